import type { Configs } from '../../core/config/resolved.js';
import { includeCandidates } from '../../core/project/includes.js';
import { realPath, statOf } from '../files/paths.js';
import type { ScannedFile } from './scanned.js';

/** The header names that the build includes ahead of a file. */
export function forcedIncludesOf({ databases }: Configs, path: string): string[] {
  return databases.flatMap(({ forcedIncludes }) => forcedIncludes.get(path) ?? []);
}

/** Finds the included files that discovery left out: those on include paths, git-ignored or with another extension. */
export class IncludeFollower {
  private readonly exists = new Map<string, boolean>();

  constructor(
    private readonly known: Set<string>,
    private readonly includePaths: readonly string[],
    private readonly configs: Configs,
  ) {}

  /** The new files that these include, which then count as known. */
  reachedFrom(files: readonly ScannedFile[]): string[] {
    const reached: string[] = [];
    for (const { path, includes } of files) {
      for (const include of forcedIncludesOf(this.configs, path).concat(includes)) {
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

  private isFile(path: string): boolean {
    let exists = this.known.has(path) || this.exists.get(path);
    if (exists === undefined) {
      exists = statOf(path)?.isFile() ?? false;
      this.exists.set(path, exists);
    }
    return exists;
  }
}
