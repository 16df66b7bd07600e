import path from 'node:path';
import type { Compiler } from '../../core/config/resolved.js';
import type { LintResult } from '../../core/runner/results.js';
import { baselineSift } from '../baseline/sift.js';
import { discover, targetAround } from '../files/discover.js';
import { originsIn } from '../files/origins.js';
import type { RunRequest } from './request.js';
import { run } from './run.js';

export interface LintOptions {
  /** What relative paths start from; the working folder by default. */
  cwd?: string;
  /** A config object, laid over the config files. */
  config?: object;
  /** As `-c`. */
  configFile?: string;
  /** False reads no config file but `configFile`. */
  configLookup?: boolean;
  only?: readonly string[];
  compilers?: readonly Compiler[];
  /** Fixes in memory: a changed file's result has its new text as `output`. Nothing is written. */
  fix?: boolean | 'unsafe';
  /** False parses everything, whatever the rules' triggers say: a way to check that they lose no finding. */
  triggers?: boolean;
  concurrency?: number;
}

export interface LintTextOptions extends LintOptions {
  /** Where the text stands. Its project and config then apply; with none, the text is a C++ file alone. */
  filePath?: string;
}

/** Lints paths or globs, as the command does. Wrong usage or configuration rejects with the command's message. */
export async function lintFiles(
  patterns: string | readonly string[],
  options: LintOptions = {},
): Promise<LintResult[]> {
  const request = requestOf(options);
  const targets = await discover([patterns].flat(), { cwd: request.config.cwd });
  const originOf = await originsIn(targets, [patterns].flat(), request.config.cwd);
  return (await run({ ...request, targets, originOf, sift: baselineSift(targets) })).results;
}

/** Lints a text. There is one result, or none if its path is ignored. */
export async function lintText(text: string, options: LintTextOptions = {}): Promise<LintResult[]> {
  const request = requestOf(options);
  const root = request.config.cwd;
  const filePath = path.resolve(root, options.filePath ?? '<text>.cpp');
  const alone = { root, linted: [filePath], indexed: [filePath], buildFiles: [] };
  const target = options.filePath ? await targetAround(filePath) : alone;
  const buffers = new Map(target.linted.map((linted) => [linted, text.replace(/^\uFEFF/, '')]));
  const sift = options.filePath ? baselineSift([target]) : undefined;
  return (await run({ ...request, targets: [target], buffers, sift })).results;
}

function requestOf(options: LintOptions): Omit<RunRequest, 'targets'> {
  const { cwd = '.', config, configFile, configLookup, only, compilers, fix, triggers, concurrency } = options;
  return {
    config: { cwd: path.resolve(cwd), overrideConfig: config, configFile, lookup: configLookup, only, compilers },
    fix: fix === 'unsafe' ? 'unsafe' : fix ? 'safe' : undefined,
    triggers,
    concurrency,
  };
}
