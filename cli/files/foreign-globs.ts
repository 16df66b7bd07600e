import path from 'node:path';
import { isWithin } from '../../core/config/lookup.js';
import { groupBy } from '../../core/group-by.js';
import { discover } from './discover.js';
import { originsIn } from './origins.js';
import { withSlashes } from './paths.js';

/** Fewer generated files than this are no sign that the next one beside them, or named like them, will be too. */
const ENOUGH_ALIKE = 3;

/** A short list of globs that match a folder's vendored and generated sources, and none of its own. */
export async function foreignGlobsIn(top: string): Promise<string[]> {
  const targets = await discover(['.'], { cwd: top });
  const originOf = await originsIn(targets, ['.'], top);
  const files = targets.flatMap(({ linted }) => linted).filter((filePath) => isWithin(top, filePath));
  const isForeign = (filePath: string) => originOf(filePath) !== undefined;
  const globOf = (place: string) => escaped(withSlashes(path.relative(top, place)));

  const loose: string[] = [];
  const wholeFolders = (folder: string, held: readonly string[]): string[] => {
    if (folder !== top && held.every(isForeign)) {
      const places = new Set(held.map((filePath) => originOf(filePath)?.place ?? filePath));
      const isMarked = [...places].some((place) => isWithin(place, folder));
      if (isMarked || places.size >= ENOUGH_ALIKE) return [`${globOf(folder)}/**`];
    }
    const entryOf = (filePath: string) => path.join(folder, path.relative(folder, filePath).split(path.sep)[0] ?? '');
    return [...groupBy(held, entryOf)].flatMap(([entry, below]) => {
      if (!below.some(isForeign)) return [];
      if (below[0] !== entry) return wholeFolders(entry, below);
      loose.push(entry);
      return [];
    });
  };
  const folders = wholeFolders(top, files);

  const endingOf = (filePath: string) => /\.[^.]+\.[^.]+$/.exec(path.basename(filePath))?.[0] ?? '';
  const ownEndings = new Set(['', ...files.filter((filePath) => !isForeign(filePath)).map(endingOf)]);
  const others = [...groupBy(loose, endingOf)].flatMap(([ending, alike]) =>
    alike.length >= ENOUGH_ALIKE && !ownEndings.has(ending) ? [`**/*${escaped(ending)}`] : alike.map(globOf),
  );
  return [...folders, ...others.sort()];
}

/** `?` stands in for each character that a glob would read as syntax. */
function escaped(name: string): string {
  return name.replace(/[*[\]{}|\\]|^!|[?+@!](?=\()/g, '?');
}
