import { createRequire } from 'node:module';
import path from 'node:path';
import { UsageError } from '../../core/usage-error.js';
import { codeOf, reasonOf } from './system-error.js';

/** Git could not be run, or it refused. The message gives git's own reason. */
export class GitFailure extends UsageError {}

/** A hook inherits these, and they would lead git to the hook's repository from any other, such as a submodule. */
const OF_ONE_REPOSITORY = /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|OBJECT_DIRECTORY|PREFIX)$/;

/** Runs git in a folder that holds `.git`, with no shell, and gives its standard output. */
export function git(repository: string, args: readonly string[], input?: string): string {
  return gitBytes(repository, args, input).toString();
}

export function gitBytes(repository: string, args: readonly string[], input?: string): Buffer {
  // Most runs need no git, and the module is slow to load.
  const { spawnSync }: typeof import('node:child_process') = createRequire(import.meta.url)('node:child_process');
  const env = {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !OF_ONE_REPOSITORY.test(name))),
    GIT_CEILING_DIRECTORIES: path.dirname(repository),
    GIT_OPTIONAL_LOCKS: '0',
  };
  // A repository's config may name any program as its file monitor. With `-C`, Windows does not look for git there.
  const { error, status, stdout, stderr } = spawnSync('git', ['-C', repository, '-c', 'core.fsmonitor=', ...args], {
    env,
    input,
    maxBuffer: Number.POSITIVE_INFINITY,
    windowsHide: true,
  });
  if (status === 0) return stdout;
  if (error && status === null) {
    throw new GitFailure(codeOf(error) === 'ENOENT' ? 'git is not installed' : `cannot run git: ${reasonOf(error)}`);
  }
  const reason = (/^(?:fatal|error): (.*)/m.exec(`${stderr}`) ?? /(.+)/.exec(`${stderr}`))?.[1];
  throw new GitFailure(`'git ${args[0]}' failed${reason ? `: ${reason}` : ''}`);
}

/** The same for a command with `-z`, whose output is a list. Paths in it are from the repository, with slashes. */
export function gitList(repository: string, args: readonly string[], input?: string): string[] {
  return git(repository, args, input).split('\0').slice(0, -1);
}
