import fs from 'node:fs';
import path from 'node:path';
import { UsageError } from '../core/usage-error.js';
import type { RunRequest } from './engine/request.js';
import { discover, targetAround } from './files/discover.js';
import { originsIn } from './files/origins.js';
import { realPath, statOf } from './files/paths.js';
import { decodeSource, UnreadableFile } from './files/read.js';
import type { Invocation } from './invocation.js';

export interface Piped {
  filePath: string;
  bytes: Buffer;
  /** Absent when the bytes cannot be linted, and `problem` says why. */
  encode?: (text: string) => Uint8Array;
  problem?: string;
}

export interface Input {
  /** A plain run on what the command line names. */
  request: RunRequest;
  piped?: Piped;
}

export async function gatherInput(invocation: Invocation): Promise<Input> {
  const { cwd, flags, paths, config, concurrency } = invocation;
  const settings = {
    config,
    concurrency,
    cache: flags.cache,
    timed: flags.statistics,
    fixesAreUnused: onlyReports(invocation),
  };
  if (!flags.stdin) {
    const targets = await discover(paths, { cwd, ignore: config.ignore });
    const originOf = config.ignore ? await originsIn(targets, paths, cwd) : undefined;
    return { request: { ...settings, targets, originOf, since: flags.since } };
  }

  const name = flags['stdin-filename'] ?? 'stdin.cpp';
  const filePath = realPath(path.resolve(cwd, statOf(path.resolve(cwd, name)) ? name : name.replaceAll('\\', '/')));
  if (statOf(filePath)?.isDirectory()) throw new UsageError(`--stdin-filename needs a file, and '${name}' is a folder`);
  const target = await targetAround(filePath, { ignore: config.ignore });
  // Node reads a folder as an empty stream. Windows refuses to redirect one.
  if (process.platform !== 'win32' && fs.fstatSync(0).isDirectory()) {
    throw new UsageError('standard input is a folder; name it as a path instead');
  }
  const chunks: Buffer[] = [];
  for await (const chunk of process.stdin) chunks.push(chunk);
  const bytes = Buffer.concat(chunks);
  try {
    const { text, encode } = decodeSource(bytes);
    const request = { ...settings, targets: [target], buffers: new Map([[filePath, text]]) };
    return { request, piped: { filePath, bytes, encode } };
  } catch (error) {
    if (!(error instanceof UnreadableFile)) throw error;
    // An empty text takes the file's place, so that `ignores` still decides whether it is reported.
    const request = { ...settings, targets: [target], buffers: new Map([[filePath, '']]) };
    return { request, piped: { filePath, bytes, problem: error.message } };
  }
}

/** Whether no fix is applied, or written in a form that another program could apply. */
function onlyReports({ fix, flags }: Invocation): boolean {
  if (fix) return false;
  const hasNoEdits = /^(pretty|stylish|compiler|github|gitlab|junit|checkstyle|html)(=|$)/;
  return flags.format?.every((format) => hasNoEdits.test(format)) ?? true;
}
