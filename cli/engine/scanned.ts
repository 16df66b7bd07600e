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

/** Scanned files as a few flat values, which cross threads and reach the disk far quicker than many small ones. */
export interface PackedFiles {
  keys: Int32Array;
  table: string;
  /** The shared memory that holds their tokens. */
  blocks: ArrayBufferLike[];
}

type Row = [
  path: string,
  stamp: string,
  digest: string,
  problem: string,
  keyCount: number,
  includes: string[],
  tokens: [block: number, byteOffset: number, length: number] | null,
];

export function pack(files: readonly ScannedFile[]): PackedFiles {
  const total = files.reduce((sum, file) => sum + file.keys.length, 0);
  const keys = new Int32Array(new SharedArrayBuffer(total * Int32Array.BYTES_PER_ELEMENT));
  const blocks = [...new Set(files.flatMap(({ tokens }) => tokens?.buffer ?? []))];
  let at = 0;
  const rows = files.map(({ path, stamp, digest, problem, includes, tokens, keys: own }): Row => {
    keys.set(own, at);
    at += own.length;
    const place: Row[6] = tokens ? [blocks.indexOf(tokens.buffer), tokens.byteOffset, tokens.length] : null;
    return [path, stamp, digest, problem, own.length, includes, place];
  });
  return { keys, table: JSON.stringify(rows), blocks };
}

export function unpack({ keys, table, blocks }: PackedFiles): ScannedFile[] {
  let at = 0;
  return (JSON.parse(table) as Row[]).map(([path, stamp, digest, problem, keyCount, includes, place]) => {
    at += keyCount;
    const tokens = place ? new Int32Array(blocks[place[0]] as ArrayBufferLike, place[1], place[2]) : undefined;
    return { path, stamp, digest, problem, keys: keys.subarray(at - keyCount, at), includes, tokens };
  });
}
