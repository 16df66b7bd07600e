import { basename, dirname, join } from 'node:path';
import { entryNamesIn } from '../../core/config/lookup.js';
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

interface Listing {
  exists: boolean;
  /** The folder, or else the one that its path would mean on Windows or macOS. */
  real: string | undefined;
  /** The names of its entries, by those names in lower case. */
  names: Map<string, string>;
}

/** Finds the included files that discovery left out: those on include paths, git-ignored or with another extension or none. */
export class IncludeFollower {
  private readonly exists = new Map<string, boolean>();
  private readonly listings = new Map<string, Listing>();
  /** By folder, the header names that its files have been seen to include. */
  private readonly followed = new Map<string, Set<string>>();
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
      const followed = this.followed.get(dirname(path)) ?? new Set();
      this.followed.set(dirname(path), followed);
      for (const include of forcedIncludesOf(this.configs, path).concat(includes)) {
        if (followed.has(include)) continue;
        followed.add(include);
        reached.push(...this.takeExtensionless(include));
        if (this.includePaths.length === 0 && !include.startsWith('"')) continue;
        const candidates = includeCandidates(path, include, this.includePaths);
        const found =
          candidates.find((candidate) => this.isFile(candidate)) ??
          (include.startsWith('"')
            ? candidates.map((each) => this.inAnyCase(each)).find((each) => each && this.isFile(each))
            : undefined);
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

  /** The entry that a path would mean on Windows or macOS. */
  private inAnyCase(path: string): string | undefined {
    const folder = dirname(path);
    if (folder === path) return path;
    const { real, names } = this.listingOf(folder);
    const name = names.get(basename(path).toLowerCase());
    return real && name && join(real, name);
  }

  private listingOf(folder: string): Listing {
    let listing = this.listings.get(folder);
    if (!listing) {
      const exists = !!statOf(folder);
      const real = exists ? folder : this.inAnyCase(folder);
      listing = {
        exists,
        real,
        names: new Map(real ? entryNamesIn(real).map((name) => [name.toLowerCase(), name]) : []),
      };
      this.listings.set(folder, listing);
    }
    return listing;
  }

  private isFile(path: string): boolean {
    let exists = this.known.has(path) || this.exists.get(path);
    if (exists === undefined) {
      exists = this.listingOf(dirname(path)).exists && !!statOf(path)?.isFile();
      this.exists.set(path, exists);
    }
    return exists;
  }
}
