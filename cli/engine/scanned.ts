import type { FileFacts } from '../../core/project/facts.js';

export interface ScannedFile extends FileFacts {
  path: string;
  /** From the file system, to notice a change. Empty for a buffer and for a file that could not be read. */
  stamp: string;
  /** Of the text, when a cache will want it. */
  digest: string;
  /** Why it cannot be linted; else empty. */
  problem: string;
}

/** Scanned files as two flat values, which cross threads and reach the disk far quicker than many small ones. */
export interface PackedFiles {
  keys: Int32Array;
  table: string;
}

type Row = [path: string, stamp: string, digest: string, problem: string, keyCount: number, includes: string[]];

export function pack(files: readonly ScannedFile[]): PackedFiles {
  const total = files.reduce((sum, file) => sum + file.keys.length, 0);
  const keys = new Int32Array(new SharedArrayBuffer(total * Int32Array.BYTES_PER_ELEMENT));
  let at = 0;
  const rows = files.map((file): Row => {
    keys.set(file.keys, at);
    at += file.keys.length;
    return [file.path, file.stamp, file.digest, file.problem, file.keys.length, file.includes];
  });
  return { keys, table: JSON.stringify(rows) };
}

export function unpack({ keys, table }: PackedFiles): ScannedFile[] {
  let at = 0;
  return (JSON.parse(table) as Row[]).map(([path, stamp, digest, problem, keyCount, includes]) => {
    at += keyCount;
    return { path, stamp, digest, problem, includes, keys: keys.subarray(at - keyCount, at) };
  });
}
