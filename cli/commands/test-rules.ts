import path from 'node:path';
import { importFrom } from '../../core/config/modules.js';
import type { Command } from '../invocation.js';

/** `node:test` runs what the files declare, prints the results, and sets the exit code. */
export const command: Command = async ({ cwd, flags, paths }) => {
  for (const name of [flags['test-rules'] ?? '', ...paths]) await importFrom(cwd, path.resolve(cwd, name));
};
