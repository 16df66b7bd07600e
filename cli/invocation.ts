import type { ConfigOptions } from '../core/config/resolved.js';
import type { RunRequest } from './engine/request.js';
import type { Flags } from './flags.js';

/** A command line that has passed its checks. */
export interface Invocation {
  cwd: string;
  flags: Flags;
  /** Paths and globs, as typed. */
  paths: string[];
  config: ConfigOptions;
  /** Which fixes to make, whether they are then written or only shown. */
  fix: RunRequest['fix'];
  maxWarnings: number | undefined;
  concurrency: number | undefined;
  verify: RunRequest['verify'];
}

/** Gives the exit code, where that can be other than 0. Throws a UsageError for a mistake of the user's. */
export type Command = (invocation: Invocation) => Promise<number> | Promise<void>;
