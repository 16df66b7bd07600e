import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import path from 'node:path';
import type { Place } from './place.js';

/** Whether a file is in neither UTF-8 nor UTF-16, so that its letters outside ASCII are a guess. */
export function isInCodePage(file: string): boolean {
  const bytes = fs.readFileSync(file);
  return !isUtf8(bytes) && !bytes.includes(0);
}

/** A wrong guess would make a glob miss in silence, so the guess stands only where the disk has that very name. */
export function checkGuessedNames(globs: readonly string[], folder: string, place: Place): void {
  for (const glob of globs) {
    const guessed = /^!?[\\/]?(.*\P{ASCII}[^\\/]*)/su.exec(glob)?.[1]?.replaceAll('\\', '/');
    if (guessed && !fs.existsSync(path.resolve(folder, guessed))) {
      throw place.error(`this config is not in UTF-8, so '${glob}' may be misread; save it as UTF-8`);
    }
  }
}
