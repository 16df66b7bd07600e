import fs from 'node:fs';
import path from 'node:path';
import { starterConfig } from '../../core/config/describe.js';
import { hasConfig } from '../../core/config/lookup.js';
import { UsageError } from '../../core/usage-error.js';
import { reasonOf } from '../files/system-error.js';
import type { Command } from '../invocation.js';
import { tell } from '../output/streams.js';

const NAME = '.cxxlintrc.json';

export const command: Command = async ({ cwd, paths }) => {
  const [folder = '.'] = paths;
  const file = path.join(folder, NAME);
  if (hasConfig(path.resolve(cwd, folder))) {
    throw new UsageError('the folder already has a cxxlint config; edit that, or delete it and run --init again');
  }
  try {
    fs.writeFileSync(path.resolve(cwd, file), starterConfig(), { flag: 'wx' });
  } catch (error) {
    throw new UsageError(`cannot write '${file}': ${reasonOf(error)}`);
  }
  tell(`wrote ${file}; see the rules with --list-rules, and accept today's findings with --suppress-all`);
};
