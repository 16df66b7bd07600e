import path from 'node:path';
import { headerName } from '../../core/project/includes.js';
import type { Project } from '../../core/project/project.js';
import { isUnit } from '../../core/project/units.js';
import { withSlashes } from '../files/paths.js';

/** The header names in a text, with their quotes or angle brackets. It is much quicker than a scan. */
export function includesIn(text: string): string[] {
  const found = text.matchAll(/#[ \t]*(?:include|import)\w*[ \t]*("[^"\n]+"|<[^>\n]+>)/g);
  // A slice of the text would keep all of the text alive.
  return Array.from(found, ([, include = '']) => Buffer.from(include).toString());
}

/**
 * Which ignored sources can see a file of the index. A fetched library may well have a `MIN` or a `T` too, but it
 * includes nothing of the project's. Names are compared in lower case and by their ends, which errs towards seeing.
 */
export class IgnoredIncludes {
  private readonly includersByBaseName = new Map<string, { includer: string; suffix: string }[]>();

  constructor(
    private readonly project: Project,
    private readonly includes: ReadonlyMap<string, readonly string[]>,
  ) {
    for (const [includer, own] of includes) {
      for (const suffix of own.map(suffixOf)) {
        const name = path.posix.basename(suffix);
        const same = this.includersByBaseName.get(name);
        if (same) same.push({ includer, suffix });
        else this.includersByBaseName.set(name, [{ includer, suffix }]);
      }
    }
  }

  /** Makes a test of whether an ignored source may see any of these files. */
  seersOf(targets: readonly string[]): (ignored: string) => boolean {
    const includers = new Set(targets);
    const includedNames = new Set<string>();
    for (const file of includers) {
      const name = `/${withSlashes(file).toLowerCase()}`;
      for (const includer of this.project.includersOf(file)) includers.add(includer);
      for (const { includer, suffix } of this.includersByBaseName.get(path.posix.basename(name)) ?? []) {
        if (name.endsWith(suffix)) includers.add(includer);
      }
      for (const include of this.includes.get(file) ?? this.project.factsOf(file)?.includes ?? []) {
        includedNames.add(path.posix.basename(suffixOf(include)));
      }
    }
    // A file that includes nothing is a fragment, which takes its names from wherever it is put.
    const fragmentsSee = !targets.every(isUnit);
    return (ignored) =>
      includers.has(ignored) ||
      includedNames.has(path.basename(ignored).toLowerCase()) ||
      (fragmentsSee && this.includes.get(ignored)?.length === 0);
  }
}

function suffixOf(include: string): string {
  return `/${headerName(include).replace(/^.*\.\.\/|^\.?\//, '')}`.toLowerCase();
}
