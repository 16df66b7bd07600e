import { basename } from 'node:path';
import type { Configs } from '../../core/config/resolved.js';
import { includeCandidates } from '../../core/project/includes.js';
import { realPath, statOf } from '../files/paths.js';
import { textOrEmpty } from '../files/read.js';
import type { Target } from './request.js';
import type { ScannedFile } from './scanned.js';

const SIGN_OF_CODE =
  /^[ \t]*#[ \t]*(ifn?def[ \t]+\w+\s*$|include[ \t]*[<"]|pragma[ \t]+once|if[ \t]+!?[ \t]*defined)|^(class|struct|namespace|template)\b.*[{<]/m;

/** The header names that the build includes ahead of a file. */
export function forcedIncludesOf({ databases }: Configs, path: string): string[] {
  return databases.flatMap(({ forcedIncludes }) => forcedIncludes.get(path) ?? []);
}

/** Finds the included files that discovery left out: those on include paths, git-ignored or with another extension or none. */
export class IncludeFollower {
  private readonly exists = new Map<string, boolean>();
  private readonly known: Set<string>;
  private readonly extensionless = new Map<string, string[]>();

  constructor(
    { indexed, extensionless = [] }: Target,
    private readonly includePaths: readonly string[],
    private readonly configs: Configs,
  ) {
    this.known = new Set(indexed);
    for (const path of extensionless) {
      if (!this.extensionless.get(basename(path))?.push(path)) this.extensionless.set(basename(path), [path]);
    }
  }

  /** The new files that these include, which then count as known. */
  reachedFrom(files: readonly ScannedFile[]): string[] {
    const reached: string[] = [];
    for (const { path, includes } of files) {
      for (const include of forcedIncludesOf(this.configs, path).concat(includes)) {
        reached.push(...this.takeExtensionless(include));
        if (this.includePaths.length === 0 && !include.startsWith('"')) continue;
        const found = includeCandidates(path, include, this.includePaths).find((candidate) => this.isFile(candidate));
        if (!found || this.known.has(found)) continue;
        const real = realPath(found);
        if (!this.known.has(real)) reached.push(real);
        this.known.add(found).add(real);
      }
    }
    return reached;
  }

  /** The project's headers with no extension that have this name. A program or a script may be called `memory` too. */
  private takeExtensionless(include: string): string[] {
    if (this.extensionless.size === 0 || /\.\w+.$/.test(include)) return [];
    const name = include.slice(1, -1).replace(/^.*[\\/]/, '');
    const headers =
      this.extensionless.get(name)?.filter((path) => !this.known.has(path) && SIGN_OF_CODE.test(textOrEmpty(path))) ??
      [];
    this.extensionless.delete(name);
    for (const path of headers) this.known.add(path);
    return headers;
  }

  private isFile(path: string): boolean {
    let exists = this.known.has(path) || this.exists.get(path);
    if (exists === undefined) {
      exists = statOf(path)?.isFile() ?? false;
      this.exists.set(path, exists);
    }
    return exists;
  }
}
