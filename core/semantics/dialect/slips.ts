import { HASH_SEED, hashed, idOf, wordId } from '../../preprocessor/tokens.js';
import type { Project } from '../../project/project.js';
import { KNOWN_NAMES } from '../known-names.js';
import { namesDefinedByBuild } from './build-names.js';

const CAPITALS = ['', '_', ...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'];
const LETTERS = [...CAPITALS, ...'abcdefghijklmnopqrstuvwxyz'];

/**
 * The names that one letter or `_` added, dropped, replaced or swapped makes of a name, and that the code, the build or
 * most compilers may define. Digits are left as they are. A name has a thousand slips, so they are tried by their ids.
 */
export function definedSlipsOf(project: Project, name: string): readonly string[] {
  return project.memoSmall(findSlips, name);
}

function findSlips(name: string, project: Project): string[] {
  const outside = project.memoSmall(idsFromOutside, undefined);
  const letters = /[a-z]/.test(name) ? LETTERS : CAPITALS;
  const slips = new Set<string>();
  const attempt = (at: number, hashBefore: number, middle: string, rest: number) => {
    const id = wordId(hashed(hashed(hashBefore, middle, 0), name, rest));
    if (outside.has(id) || project.has('macro', id)) slips.add(name.slice(0, at) + middle + name.slice(rest));
  };
  for (let at = 0, hash = HASH_SEED; at <= name.length; hash = hashed(hash, name[at++] ?? '', 0)) {
    const [own = '', next = ''] = [name[at], name[at + 1]];
    for (const letter of letters) attempt(at, hash, letter, at);
    if (/\d/.test(own)) continue;
    for (const letter of letters) attempt(at, hash, letter, at + 1);
    if (!/\d/.test(next)) attempt(at, hash, next + own, at + 2);
  }
  slips.delete(name);
  return [...slips];
}

function idsFromOutside(_: undefined, project: Project): Set<number> {
  return new Set([...KNOWN_NAMES.commonlyPredefined, ...namesDefinedByBuild(project)].map(idOf));
}
