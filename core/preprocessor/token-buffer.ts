import { STRIDE, TokenList } from './tokens.js';

/** Tokens as the lexer gathers them. */
export class TokenBuffer {
  data = new Int32Array(1 << 14);
  size = 0;

  push(start: number, end: number, id: number, flags: number): void {
    if (this.size === this.data.length) {
      const grown = new Int32Array(this.size * 2);
      grown.set(this.data);
      this.data = grown;
    }
    const { data, size } = this;
    data[size] = start;
    data[size + 1] = end;
    data[size + 2] = id;
    data[size + 3] = flags;
    this.size = size + STRIDE;
  }

  /** Empties the buffer into a list. A `borrowed` one is not copied, and lasts only until the buffer is used again. */
  take(path: string, text: string, borrowed: boolean): TokenList {
    const list = new TokenList(path, text, borrowed ? this.data.subarray(0, this.size) : this.data.slice(0, this.size));
    this.size = 0;
    return list;
  }
}
