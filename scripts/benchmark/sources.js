import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { scratch } from '#harness/scratch.js';
import { debianIndexes, unpackSource } from '../blind-trial/debian.js';
import { HOME } from '../corpus.js';

/** The folder of one of Debian's source packages. It is reused, so change only copies of it. */
export function sourceCorpus(name) {
  const folder = path.join(HOME, `src-${name}`);
  if (fs.existsSync(folder)) return folder;
  const version = debianIndexes().sources.findLast(({ Package }) => Package === name)?.Version;
  if (!version || !unpackSource({ name, version }, folder))
    throw new Error(`Debian's mirror has no source for ${name}`);
  // It marks the project's root.
  fs.mkdirSync(path.join(folder, '.git'));
  return folder;
}

/** A repository with one commit, which holds a folder's files. */
export function committedCopy(folder) {
  const cwd = scratch();
  fs.cpSync(folder, cwd, {
    recursive: true,
    preserveTimestamps: true,
    filter: (entry) => path.basename(entry) !== '.git',
  });
  const identity = ['-c', 'user.name=benchmark', '-c', 'user.email=benchmark@example.com'];
  for (const command of ['init --quiet', 'add --all', 'commit --quiet --message copy'])
    execFileSync('git', [...identity, ...command.split(' ')], { cwd, stdio: 'ignore' });
  return cwd;
}
