import fs from 'node:fs';
import { kindOf } from './kinds.js';
import { withSeparator } from './paths.js';
import { NEVER_ENTERED } from './walk.js';

/** Whether a file of that name may be built, and so may use a macro or construct a class. */
function mayHoldUses(name: string): boolean {
  const kind = kindOf(name);
  return kind === 'source' || kind === 'user';
}

/**
 * The sources among the files and in the folders that git ignores, shallow ones first. A folder ends in a separator.
 * The list ends once `budget` entries have been seen. Links are not followed: they lead back into the project, or out.
 */
export function* ignoredSources(ignored: readonly string[], budget: number): Iterable<string> {
  const folders = ignored.filter((entry) => entry === withSeparator(entry));
  yield* ignored.filter(mayHoldUses);
  let seen = 0;
  for (const folder of folders) {
    for (const entry of entriesOf(folder, budget - seen)) {
      seen++;
      if (entry.isFile() && mayHoldUses(entry.name)) yield folder + entry.name;
      else if (entry.isDirectory() && !NEVER_ENTERED.has(entry.name)) folders.push(withSeparator(folder + entry.name));
    }
    if (seen >= budget) return;
  }
}

/** A folder is read piecemeal, since one alone may hold far more than is wanted. */
function entriesOf(folder: string, most: number): fs.Dirent[] {
  const entries: fs.Dirent[] = [];
  let opened: fs.Dir | undefined;
  try {
    opened = fs.opendirSync(folder, { bufferSize: 256 });
    for (let entry = opened.readSync(); entry && entries.length < most; entry = opened.readSync()) entries.push(entry);
  } catch {
    // A build may remove its folders at any time, and no compiler of this user's reads a closed one.
  } finally {
    opened?.closeSync();
  }
  return entries.sort((a, b) => (a.name < b.name ? -1 : 1));
}
