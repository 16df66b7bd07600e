import { createRequire } from 'node:module';
import path from 'node:path';
import type { Ignore, Options } from 'ignore';
import { isWithin } from '../../core/config/lookup.js';
import { statOf, upwards, withSeparator, withSlashes } from './paths.js';
import { textOrEmpty } from './read.js';
import { TrackedFiles } from './tracked.js';

/** What decides which of one folder's entries git ignores. */
export interface IgnoreScope {
  /** The ignore files that apply, the one that takes precedence first. */
  lists: readonly { prefix: string; patterns: Ignore }[];
  tracked?: TrackedFiles;
  /** In a folder that is ignored but holds tracked files. No pattern can take the others back. */
  onlyTracked?: boolean;
}

export const NOTHING_IGNORED: IgnoreScope = { lists: [] };

/** A tracked file is never ignored. */
export function isIgnoredIn(scope: IgnoreScope, entry: string, isFolder: boolean): boolean {
  // Once git has been asked, its list is quicker than the patterns.
  if (!isFolder && scope.tracked?.isListed && scope.tracked.has(entry)) return false;
  return isMatched(scope, entry, isFolder) && !scope.tracked?.has(entry);
}

function isMatched({ lists, onlyTracked }: IgnoreScope, entry: string, isFolder: boolean): boolean {
  if (onlyTracked) return true;
  for (const [depth, { prefix, patterns }] of lists.entries()) {
    const { ignored, unignored } = patterns.test(withSlashes(entry.slice(prefix.length)) + (isFolder ? '/' : ''));
    if (ignored) return true;
    if (!unignored) continue;
    // An outer list that ignores this folder would go on to ignore all that is in it.
    for (const outer of isFolder ? lists.slice(depth + 1) : []) {
      outer.patterns.add(`!/${withSlashes(entry.slice(outer.prefix.length)).replace(/[\\*?[\]]/g, '\\$&')}/`);
    }
    return false;
  }
  return false;
}

/** What git ignores from one folder downwards. */
export class GitIgnore {
  readonly notices: string[] = [];
  readonly #tracked = new Map<string, TrackedFiles>();
  readonly #top: string;
  readonly #scopes = new Map<string, IgnoreScope | undefined>();

  constructor(top: string) {
    this.#top = top;
  }

  /** The scope in which an entry lies. Undefined when it, or a folder above it, is ignored. */
  around(entry: string, isFolder: boolean): IgnoreScope | undefined {
    if (entry === this.#top || !isWithin(this.#top, entry)) return NOTHING_IGNORED;
    const scope = this.#inside(path.dirname(entry));
    return scope && !isIgnoredIn(scope, entry, isFolder) ? scope : undefined;
  }

  /** The scope inside `folder`, given the scope around it and a test for its entries. */
  enter(outer: IgnoreScope, folder: string, holds: (name: string) => boolean): IgnoreScope {
    let scope = outer;
    if (holds('.git')) {
      // A repository inside another is not subject to the outer one's patterns.
      const { own, common } = gitFoldersOf(folder);
      const tracked = this.#tracked.get(folder) ?? new TrackedFiles(folder, own, this.notices);
      this.#tracked.set(folder, tracked);
      scope = extend({ lists: [], tracked }, folder, path.join(common, 'info', 'exclude'));
    } else if (isMatched(outer, folder, true)) return { ...outer, onlyTracked: true };
    return holds('.gitignore') ? extend(scope, folder, path.join(folder, '.gitignore')) : scope;
  }

  #inside(folder: string): IgnoreScope | undefined {
    if (!this.#scopes.has(folder)) {
      const outer = this.around(folder, true);
      this.#scopes.set(folder, outer && this.enter(outer, folder, (name) => !!statOf(path.join(folder, name))));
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
  return { ...scope, lists: [{ prefix: withSeparator(folder), patterns }, ...scope.lists] };
}

/** In a submodule or a linked work tree, `.git` is a file that points to the real folder. */
export function gitFoldersOf(repository: string): { own: string; common: string } {
  const dotGit = path.join(repository, '.git');
  const pointer = statOf(dotGit)?.isFile() && /^gitdir: (.+)/.exec(textOrEmpty(dotGit))?.[1];
  if (!pointer) return { own: dotGit, common: dotGit };
  const own = path.resolve(repository, pointer);
  return { own, common: path.resolve(own, textOrEmpty(path.join(own, 'commondir')).trim()) };
}
