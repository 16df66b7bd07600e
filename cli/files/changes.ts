// What git knows to have changed since a commit.
import path from 'node:path';
import { UsageError } from '../../core/usage-error.js';
import { GitFailure, git, gitBytes, gitList } from './git.js';
import { statOf } from './paths.js';
import { decodeSource, textIfReadable } from './read.js';

/** By path, where each changed file's earlier content is stored. A new file has none. */
export type Changes = Map<string, { repository: string; blob: string } | undefined>;

const SUBMODULE_MODE = '160000';

/** All that differs from the merge base of `ref` and HEAD: committed, staged, unstaged and untracked. */
export function changesSince(repository: string, ref: string): Changes {
  if (!statOf(path.join(repository, '.git'))) {
    throw new UsageError(`--since needs a git repository, and '${repository}' is in none`);
  }
  return changesIn(repository, mergeBase(repository, ref));
}

/** The earlier texts of some changed files. One that is new, or was not text, has none. */
export function textsBefore(changes: Changes, paths: readonly string[]): Map<string, string | undefined> {
  const texts = new Map<string, string | undefined>(paths.map((filePath) => [filePath, undefined]));
  for (const repository of new Set(paths.flatMap((filePath) => changes.get(filePath)?.repository ?? []))) {
    const stored = paths.filter((filePath) => changes.get(filePath)?.repository === repository);
    const blobs = stored.map((filePath) => `${changes.get(filePath)?.blob}\n`);
    const output = gitBytes(repository, ['cat-file', '--batch'], blobs.join(''));
    let at = 0;
    for (const filePath of stored) {
      const start = output.indexOf('\n', at) + 1;
      const [, type, size] = output.toString('latin1', at, start - 1).split(' ');
      at = type === 'blob' ? start + Number(size) + 1 : start;
      if (type === 'blob')
        texts.set(
          filePath,
          textIfReadable(() => decodeSource(output.subarray(start, at - 1))),
        );
    }
  }
  return texts;
}

/** Nothing before the first commit, when every file is new. */
function mergeBase(repository: string, ref: string): string | undefined {
  const isShallow = git(repository, ['rev-parse', '--is-shallow-repository']).trim() === 'true';
  const advice = (otherwise: string) =>
    isShallow ? `this clone is shallow, so fetch the history of both it and HEAD ('git fetch --unshallow')` : otherwise;
  const commit = commitOf(repository, ref);
  if (!commit && ref === 'HEAD') return undefined;
  if (!commit) throw new UsageError(`--since: git knows no commit '${ref}'; ${advice('check the name, or fetch it')}`);
  const base = answerOf(repository, ['merge-base', commit, 'HEAD']);
  if (base) return base;
  throw new UsageError(
    `--since: '${ref}' shares no commit with HEAD; ${advice('name one that this branch grew from')}`,
  );
}

function commitOf(repository: string, ref: string): string | undefined {
  if (ref.startsWith('-')) return undefined;
  return answerOf(repository, ['rev-parse', '--quiet', '--verify', `${ref}^{commit}`]);
}

function answerOf(repository: string, args: readonly string[]): string | undefined {
  try {
    return git(repository, args).trim();
  } catch (error) {
    if (error instanceof GitFailure) return undefined;
    throw error;
  }
}

function changesIn(repository: string, base: string | undefined): Changes {
  const changes: Changes = new Map();
  const enter = (folder: string, commit?: string) => {
    if (!statOf(path.join(folder, '.git'))) return;
    for (const [inner, stored] of changesIn(folder, commit && commitOf(folder, commit))) changes.set(inner, stored);
  };
  const listing = ['ls-files', '-z', '--others', '--exclude-standard', ...(base ? [] : ['--cached'])];
  for (const name of gitList(repository, listing)) {
    const place = path.resolve(repository, name);
    // Git lists a nested repository as one entry.
    if (statOf(place)?.isDirectory() && (name.endsWith('/') || !base)) enter(place);
    else changes.set(place, undefined);
  }
  if (!base) return changes;

  const options = ['--raw', '-z', '--no-renames', '--no-abbrev', '--ignore-submodules=none'];
  const fields = gitList(repository, ['diff', ...options, base, '--']);
  for (let at = 0; at < fields.length; at += 2) {
    const [oldMode = '', newMode, blob = ''] = (fields[at] ?? '').slice(1).split(' ');
    const place = path.resolve(repository, fields[at + 1] ?? '');
    if (newMode === SUBMODULE_MODE) enter(place, oldMode === SUBMODULE_MODE ? blob : undefined);
    else changes.set(place, oldMode.startsWith('100') ? { repository, blob } : undefined);
  }
  return changes;
}
