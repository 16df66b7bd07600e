import fs from 'node:fs';
import path from 'node:path';
import { starterConfig } from '../../core/config/describe.js';
import { hasConfig } from '../../core/config/lookup.js';
import { UsageError } from '../../core/usage-error.js';
import { builtInRules } from '../../rules/index.js';
import { foreignGlobsIn } from '../files/foreign-globs.js';
import { realPath, statOf } from '../files/paths.js';
import { reasonOf } from '../files/system-error.js';
import type { Command } from '../invocation.js';
import { tell } from '../output/streams.js';

const NAME = '.cxxlintrc.json';

export const command: Command = async ({ cwd, paths }) => {
  const [name = '.'] = paths;
  const folder = realPath(path.resolve(cwd, name));
  const file = path.join(name, NAME);
  if (hasConfig(folder)) {
    throw new UsageError('the folder already has a cxxlint config; edit that, or delete it and run --init again');
  }
  const foreign = statOf(folder)?.isDirectory() ? await foreignGlobsIn(folder) : [];
  // These are warnings by default only so that an upgrade fails no build. A new config has none to protect.
  const errors = Object.entries(builtInRules)
    .filter(([, { meta }]) => meta.wrongToday && meta.docs?.recommended === 'warn')
    .map(([id]) => id);
  try {
    fs.writeFileSync(path.join(folder, NAME), starterConfig(foreign, errors), { flag: 'wx' });
  } catch (error) {
    throw new UsageError(`cannot write '${file}': ${reasonOf(error)}`);
  }
  const ignoring = foreign.length > 0 ? ", with the vendored and generated files in 'ignores'" : '';
  tell(`wrote ${file}${ignoring}; see the rules with --list-rules, and accept today's findings with --suppress-all`);
};
