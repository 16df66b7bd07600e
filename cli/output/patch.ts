import path from 'node:path';
import { isWithin } from '../../core/config/lookup.js';
import { patchOf } from '../../formatters/patch.js';
import type { Target } from '../engine/request.js';
import { repositoryOf } from '../files/git-ignore.js';
import { realPath } from '../files/paths.js';
import type { Replacement } from '../files/replace.js';

/** One patch for all the files. Git matches bytes, so each file's part is in that file's own encoding. */
export function patchFor(replacements: readonly Replacement[], targets: readonly Target[], cwd: string): Buffer {
  // In a repository, `git apply` reads names from the top, whichever folder it runs in.
  const here = realPath(cwd);
  const bases = [repositoryOf(here) ?? here, ...targets.map(({ root }) => root)];
  const oneForEachByte = (bytes: Uint8Array | undefined) => Buffer.from(bytes ?? []).toString('latin1');
  const parts = replacements
    .toSorted((a, b) => (a.filePath < b.filePath ? -1 : 1))
    .map(({ filePath, original, bytes }) => {
      const base = bases.find((folder) => isWithin(folder, filePath)) ?? path.dirname(filePath);
      // The name comes back in ASCII, quoted as git does it.
      return patchOf(path.relative(base, filePath), oneForEachByte(original?.bytes), oneForEachByte(bytes));
    });
  return Buffer.from(parts.join(''), 'latin1');
}
