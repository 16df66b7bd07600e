import path from 'node:path';
import { FileSet } from './file-set.js';

/** Paths that need no normalising, which is slow: none of their parts is empty or starts with a dot. */
const PLAIN_NAME = /^[^./][^/]*(?:\/[^./][^/]*)*$/;
const PLAIN_FOLDER = /^(?:\/[^./][^/]*)+$/;

/** The places where a compiler would look for a header, in order. `include` keeps its quotes or angle brackets. */
export function includeCandidates(from: string, include: string, includePaths: readonly string[]): string[] {
  const name = headerName(include);
  const folders = include.startsWith('"') ? [path.dirname(from), ...includePaths] : includePaths;
  const isPlain = path.sep === '/' && PLAIN_NAME.test(name);
  return folders.map((folder) =>
    isPlain && PLAIN_FOLDER.test(folder) ? `${folder}/${name}` : path.resolve(folder, name),
  );
}

export function headerName(include: string): string {
  return include.slice(1, -1).replaceAll('\\', '/');
}

const CLOSURE_BITS_KEPT = 8 * (12 << 20);

/**
 * Which files include which, in any branch. With no build to give the include paths, a header name that is not found
 * beside its includer stands for every file whose path ends in it. Letter case counts, unless nothing matches then:
 * code from Windows and macOS builds with the wrong one.
 */
export class IncludeGraph {
  /** In lower case. */
  private readonly byBaseName = new Map<string, number[]>();
  private readonly bySuffix = new Map<string, { exact: number[]; anyCase: number[] }>();
  private readonly byFolder = new Map<string, Map<string, number[]>>();
  private readonly edges: (number[] | undefined)[] = [];
  private reversed: number[][] | undefined;
  private readonly reached = new Map<number, FileSet>();
  private readonly reaching = new Map<number, FileSet>();

  constructor(
    private readonly paths: readonly string[],
    private readonly numbers: ReadonlyMap<string, number>,
    private readonly includesOf: (file: number) => readonly string[],
    private readonly includePaths: readonly string[],
    private readonly isGitIgnored: (path: string) => boolean,
  ) {
    for (const [filePath, file] of numbers) {
      const name = filePath.slice(filePath.lastIndexOf(path.sep) + 1).toLowerCase();
      const same = this.byBaseName.get(name);
      if (same) same.push(file);
      else this.byBaseName.set(name, [file]);
    }
  }

  resolve(from: string, include: string): number[] {
    const candidates = includeCandidates(from, include, this.includePaths);
    for (const candidate of candidates) {
      const file = this.numbers.get(candidate);
      if (file !== undefined) return [file];
    }
    const { exact, anyCase } = this.endingIn(include);
    // A build folder may hold old copies of the project's headers, which only its own files can mean.
    const isEligible = (file: number) => !this.isGitIgnored(this.paths[file] as string) || this.isGitIgnored(from);
    const files = exact.filter(isEligible);
    if (files.length > 0 || anyCase.length === 0) return files;
    for (const candidate of candidates) {
      const near = anyCase.filter((file) => this.paths[file]?.toLowerCase() === candidate.toLowerCase());
      if (near.length > 0) return near;
    }
    // `<string.h>` is the system's header, and not the project's `String.h`.
    return include.startsWith('"') || /[/\\A-Z]/.test(include) ? anyCase.filter(isEligible) : [];
  }

  private endingIn(include: string): { exact: number[]; anyCase: number[] } {
    let files = this.bySuffix.get(include);
    if (!files) {
      const name = headerName(include).replace(/^(\.\.?\/)+/, '');
      const suffix = `/${name}`.replaceAll('/', path.sep);
      const named = this.byBaseName.get(name.slice(name.lastIndexOf('/') + 1).toLowerCase()) ?? [];
      const anyCase = named.filter((file) => this.paths[file]?.toLowerCase().endsWith(suffix.toLowerCase()));
      files = { exact: anyCase.filter((file) => this.paths[file]?.endsWith(suffix)), anyCase };
      this.bySuffix.set(include, files);
    }
    return files;
  }

  included(file: number): readonly number[] {
    this.edges[file] ??= this.resolveAll(this.paths[file] as string, this.includesOf(file));
    return this.edges[file];
  }

  /** The files of one folder mostly include the same headers. */
  private resolveAll(from: string, includes: readonly string[]): number[] {
    const place = this.isGitIgnored(from) ? from : path.dirname(from);
    const known = this.byFolder.get(place) ?? new Map<string, number[]>();
    this.byFolder.set(place, known);
    const all: number[] = [];
    for (const include of includes) {
      let files = known.get(include);
      if (!files) {
        files = this.resolve(from, include);
        known.set(include, files);
      }
      for (const file of files) all.push(file);
    }
    return all;
  }

  includers(file: number): readonly number[] {
    if (!this.reversed) {
      const reversed = this.paths.map((): number[] => []);
      for (const from of this.numbers.values()) for (const to of this.included(from)) reversed[to]?.push(from);
      this.reversed = reversed;
    }
    return this.reversed[file] ?? [];
  }

  /** The file, and each that it includes, directly or not. */
  reachedFrom(from: number): FileSet {
    return this.closureOf(from, this.reached, (file) => this.included(file));
  }

  /** Whether `from` is `to` or includes it, directly or not. */
  reaches(from: number, to: number): boolean {
    // Far fewer files are asked about as targets than as sources, so the closure is taken from the target.
    const known = this.reaching.get(to);
    if (known) return known.has(from);
    return (
      this.reached.get(from)?.has(to) ?? this.closureOf(to, this.reaching, (file) => this.includers(file)).has(from)
    );
  }

  private closureOf(start: number, kept: Map<number, FileSet>, next: (file: number) => readonly number[]): FileSet {
    let closure = kept.get(start);
    if (closure) return closure;
    closure = new FileSet(this.paths.length);
    const pending = start < 0 ? [] : [start];
    for (const file of pending) closure.add(file);
    while (pending.length > 0) {
      for (const file of next(pending.pop() as number)) {
        if (closure.has(file)) continue;
        closure.add(file);
        const known = kept.get(file);
        if (known) closure.addAll(known);
        else pending.push(file);
      }
    }
    if (kept.size * this.paths.length > CLOSURE_BITS_KEPT) kept.clear();
    kept.set(start, closure);
    return closure;
  }
}
