import fs from 'node:fs';
import path from 'node:path';
import { UsageError } from '../../core/usage-error.js';
import { printableLines } from '../../formatters/terminal-text.js';
import { BASELINE_NAME, kindOf } from '../files/kinds.js';
import { realPath, statOf } from '../files/paths.js';
import { codeOf, reasonOf } from '../files/system-error.js';

export type Stream = 'stdout' | 'stderr';

/** How a reader that has had enough, such as `head`, shows itself. */
const CLOSED = new Set(['EPIPE', 'EOF', 'ECONNRESET', 'ERR_STREAM_DESTROYED']);

const ignore = () => {};

function open(name: Stream): NodeJS.WriteStream {
  // Errors also reach each write's callback. With no listener they would end the process.
  return process[name].off('error', ignore).on('error', ignore);
}

/** Resolves once the system has taken all of the data, or the reader has gone. */
export async function print(data: string | Uint8Array, stream: Stream = 'stdout'): Promise<void> {
  if (data.length === 0) return;
  const error = await new Promise((resolve) => open(stream).write(data, resolve));
  if (error && !CLOSED.has(codeOf(error) ?? '')) throw new UsageError(`cannot write the output: ${reasonOf(error)}`);
}

/** Writes to standard error as it is. There is nowhere to report a failure. */
export function printAside(text: string): void {
  open('stderr').write(text);
}

/** A message for the user, which may quote file names and other text of unknown origin. */
export function tell(message: string): void {
  printAside(`cxxlint: ${printableLines(message).join('\n')}\n`);
}

/** Catches a forgotten value, as in `cxxlint -o src/a.c src/b.c`, before it costs a source file. */
export function checkOutputFile(file: string): void {
  if (path.basename(file) === BASELINE_NAME) {
    throw new UsageError(`the output would overwrite '${file}'; --suppress-all writes that file by itself`);
  }
  const stats = statOf(file);
  if (stats?.isDirectory()) throw new UsageError(`cannot write '${file}': it is a folder; name a file`);
  if (!stats) return;
  const kinds = [file, realPath(file)].map(kindOf);
  if (kinds.includes('source') || kinds.includes('user')) {
    throw new UsageError(`the output would overwrite the source file '${file}'; name another file`);
  }
}

/** Writes a report in place, since its file may be a device or a pipe. */
export function printToFile(file: string, data: string | Uint8Array): void {
  checkOutputFile(file);
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, data);
  } catch (error) {
    const reason = codeOf(error) === 'EEXIST' ? reasonOf({ code: 'ENOTDIR' }) : reasonOf(error);
    throw new UsageError(`cannot write '${file}': ${reason}`);
  }
}

/** Writes a command's one result where `-o` says, or else to standard output. */
export async function deliver(data: string | Uint8Array, file: string | undefined): Promise<void> {
  if (file === undefined || file === '-') await print(data);
  else printToFile(file, data);
}
