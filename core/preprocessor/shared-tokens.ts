// A file's tokens in memory that all threads share, so that the scan's work is not done again.
import type { DirectiveLine } from './lexer.js';
import { Tokenized } from './tokenize.js';
import { TokenList } from './tokens.js';

/** In integers. */
const BLOCK_LENGTH = 1 << 20;
const LONG_FILE = 1 << 16;
/** A file starts with the lengths of its code, its directives' tokens and its comments. Its directives come last. */
const HEAD_LENGTH = 3;
const DIRECTIVE_LENGTH = 5;

export class TokenStore {
  private free = new Int32Array(0) as Int32Array;

  private bytesUsed = 0;

  constructor(private readonly capacity: number) {}

  /** Absent once the store is full. Such a file is lexed again if it is wanted. */
  add({ code, directiveTokens, comments, directives }: Tokenized): Int32Array | undefined {
    const parts = [code.data, directiveTokens.data, comments];
    const length = parts.reduce((sum, part) => sum + part.length, HEAD_LENGTH + DIRECTIVE_LENGTH * directives.length);
    // Long files are mostly generated, and few questions open them.
    if (length > LONG_FILE && 2 * this.bytesUsed > this.capacity) return undefined;
    if (length > this.free.length) {
      const bytes = Math.max(length, BLOCK_LENGTH) * Int32Array.BYTES_PER_ELEMENT;
      if (this.bytesUsed + bytes > this.capacity) return undefined;
      this.bytesUsed += bytes;
      this.free = new Int32Array(new SharedArrayBuffer(bytes));
    }
    const stored = this.free.subarray(0, length);
    this.free = this.free.subarray(length);
    let next = HEAD_LENGTH;
    parts.forEach((part, index) => {
      stored[index] = part.length;
      stored.set(part, next);
      next += part.length;
    });
    for (const { start, end, from, to, at } of directives) {
      stored[next++] = start;
      stored[next++] = end;
      stored[next++] = from;
      stored[next++] = to;
      stored[next++] = at;
    }
    return stored;
  }
}

/** What `TokenStore.add` was given. The text must be the same. */
export function restoreTokens(path: string, text: string, stored: Int32Array): Tokenized {
  let next = HEAD_LENGTH;
  const take = () => stored[next++] as number;
  const listOf = (length = 0) => {
    next += length;
    return new TokenList(path, text, stored.subarray(next - length, next));
  };
  const [code, directiveTokens] = [listOf(stored[0]), listOf(stored[1])];
  const comments: number[] = [];
  while (comments.length < (stored[2] as number)) comments.push(take());
  const directiveLines: DirectiveLine[] = [];
  while (next < stored.length)
    directiveLines.push({ start: take(), end: take(), from: take(), to: take(), at: take() });
  return new Tokenized(path, text, { code, directiveTokens, comments, directiveLines, isPaired: true });
}
