import fs from 'node:fs';
import { decode, isBinary } from '../../core/source/encoding.js';
import { codeOf, reasonOf } from './system-error.js';

const MEBIBYTE = 2 ** 20;
const MAX_BYTES = 32 * MEBIBYTE;

export const BINARY = "the file is binary, not source text; add it to 'ignores'";

/** A file that cannot be linted. The message gives the reason, and leaves naming the file to the caller. */
export class UnreadableFile extends Error {
  override readonly name = 'UnreadableFile';
}

/** Holds each file only until it is decoded. A buffer for each would keep the garbage collector busy. */
const landing = Buffer.allocUnsafeSlow(4 * MEBIBYTE);

export function readSource(path: string): { text: string; stamp: string } {
  const { bytes, stats } = readBytes(path, MAX_BYTES, landing);
  return { text: decodeSource(bytes).text, stamp: stampFrom(stats) };
}

/** For a file that need not exist. */
export function textOrEmpty(path: string): string {
  return textIfReadable(() => readSource(path)) ?? '';
}

/** The text that `read` gives, or nothing for a file that cannot be linted. */
export function textIfReadable(read: () => { text: string }): string | undefined {
  try {
    return read().text;
  } catch (error) {
    if (error instanceof UnreadableFile) return undefined;
    throw error;
  }
}

/** Differs when the file has been written to. Undefined when it cannot be reached. */
export function stampOf(path: string): string | undefined {
  try {
    return stampFrom(fs.statSync(path));
  } catch {
    return undefined;
  }
}

/** Decodes bytes that are fit to be linted. */
export function decodeSource(bytes: Uint8Array) {
  checkSize(bytes.length, MAX_BYTES);
  if (isBinary(bytes)) throw new UnreadableFile(BINARY);
  return decode(bytes);
}

export function readBytes(path: string, limit = MAX_BYTES, spare?: Buffer): { bytes: Buffer; stats: fs.Stats } {
  let descriptor: number | undefined;
  try {
    // Opening a FIFO would otherwise wait for a writer.
    descriptor = fs.openSync(path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
    const stats = fs.fstatSync(descriptor);
    if (!stats.isFile()) throw new UnreadableFile('this is not a regular file; to lint a stream, use --stdin');
    checkSize(stats.size, limit);
    const bytes = spare && stats.size <= spare.length ? spare.subarray(0, stats.size) : Buffer.allocUnsafe(stats.size);
    let length = 0;
    while (length < bytes.length) {
      const count = fs.readSync(descriptor, bytes, length, bytes.length - length, null);
      if (count === 0) break;
      length += count;
    }
    return { bytes: bytes.subarray(0, length), stats };
  } catch (error) {
    if (error instanceof UnreadableFile) throw error;
    // Node lists a name that is not UTF-8 with replacement characters, and no file goes by that name.
    const isMisnamed = codeOf(error) === 'ENOENT' && path.includes('\ufffd');
    const reason = isMisnamed ? 'its path is not in UTF-8; rename it' : reasonOf(error);
    throw new UnreadableFile(`the file cannot be read: ${reason}`, { cause: error });
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

function checkSize(size: number, limit: number): void {
  if (size > limit) {
    throw new UnreadableFile(`the file is over the limit of ${limit / MEBIBYTE} MiB; add it to 'ignores'`);
  }
}

export function stampFrom({ size, mtimeMs }: fs.Stats): string {
  return `${size}:${mtimeMs}`;
}
