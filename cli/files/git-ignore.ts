import { createRequire } from 'node:module';
import path from 'node:path';
import type { Ignore, Options } from 'ignore';
import { isWithin } from '../../core/config/lookup.js';
import { statOf, upwards, withSeparator, withSlashes } from './paths.js';
import { textOrEmpty } from './read.js';

/** The ignore files that apply in one folder, the one that takes precedence first. */
export type IgnoreScope = readonly { prefix: string; patterns: Ignore }[];

/** The scope inside `folder`, given the scope around it and a test for its entries. */
export function enter(outer: IgnoreScope, folder: string, holds: (name: string) => boolean): IgnoreScope {
  // A repository inside another is not subject to the outer one's patterns.
  const scope = holds('.git') ? extend([], folder, excludeFile(folder)) : outer;
  return holds('.gitignore') ? extend(scope, folder, path.join(folder, '.gitignore')) : scope;
}

export function excludes(scope: IgnoreScope, entry: string, isFolder: boolean): boolean {
  for (const [depth, { prefix, patterns }] of scope.entries()) {
    const { ignored, unignored } = patterns.test(withSlashes(entry.slice(prefix.length)) + (isFolder ? '/' : ''));
    if (ignored) return true;
    if (!unignored) continue;
    // An outer list that ignores this folder would go on to ignore all that is in it.
    for (const outer of isFolder ? scope.slice(depth + 1) : []) {
      outer.patterns.add(`!/${withSlashes(entry.slice(outer.prefix.length)).replace(/[\\*?[\]]/g, '\\$&')}/`);
    }
    return false;
  }
  return false;
}

/** The ignore files from one folder downwards, for paths that are named rather than walked to. */
export class GitIgnore {
  readonly #top: string;
  readonly #scopes = new Map<string, IgnoreScope | undefined>();

  constructor(top: string) {
    this.#top = top;
  }

  /** The scope in which an entry lies. Undefined when it, or a folder above it, is ignored. */
  around(entry: string, isFolder: boolean): IgnoreScope | undefined {
    if (entry === this.#top || !isWithin(this.#top, entry)) return [];
    const scope = this.#inside(path.dirname(entry));
    return scope && !excludes(scope, entry, isFolder) ? scope : undefined;
  }

  #inside(folder: string): IgnoreScope | undefined {
    if (!this.#scopes.has(folder)) {
      const outer = this.around(folder, true);
      this.#scopes.set(folder, outer && enter(outer, folder, (name) => !!statOf(path.join(folder, name))));
    }
    return this.#scopes.get(folder);
  }
}

/** The nearest folder, from this one upwards, that holds `.git`. */
export function repositoryOf(folder: string): string | undefined {
  return upwards(folder).find((candidate) => statOf(path.join(candidate, '.git')));
}

function extend(scope: IgnoreScope, folder: string, file: string): IgnoreScope {
  const text = textOrEmpty(file);
  if (!/^[^#\r\n]/m.test(text)) return scope;
  const ignore: (options: Options) => Ignore = createRequire(import.meta.url)('ignore');
  const ignorecase = process.platform === 'win32' || process.platform === 'darwin';
  const patterns = ignore({ ignorecase, allowRelativePaths: true }).add(text);
  return [{ prefix: withSeparator(folder), patterns }, ...scope];
}

/** In a submodule or a linked work tree, `.git` is a file that points to the real folder. */
function excludeFile(repository: string): string {
  let gitFolder = path.join(repository, '.git');
  const pointer = statOf(gitFolder)?.isFile() && /^gitdir: (.+)/.exec(textOrEmpty(gitFolder))?.[1];
  if (pointer) {
    gitFolder = path.resolve(repository, pointer);
    gitFolder = path.resolve(gitFolder, textOrEmpty(path.join(gitFolder, 'commondir')).trim());
  }
  return path.join(gitFolder, 'info', 'exclude');
}
