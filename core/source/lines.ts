/** Maps offsets to lines. A line ends at LF, CRLF or a lone CR, as it does for compilers. */
export class Lines {
  private readonly starts = [0];

  constructor(private readonly text: string) {
    for (const end of text.matchAll(/\r\n?|\n/g)) this.starts.push(end.index + end[0].length);
  }

  get count(): number {
    return this.starts.length;
  }

  /** Counted from 1. */
  lineAt(offset: number): number {
    return lastAtOrBefore(this.starts, offset) + 1;
  }

  /** Counted from 1, in UTF-16 units. */
  columnAt(offset: number): number {
    return offset - this.start(this.lineAt(offset)) + 1;
  }

  start(line: number): number {
    return this.starts[line - 1] ?? this.text.length;
  }

  /** Without its ending. */
  textOf(line: number): string {
    return this.text.slice(this.start(line), this.start(line + 1)).replace(/\r?\n$|\r$/, '');
  }

  /** The ending that a line inserted at `offset` should take: its own line's, else the one before. */
  endingAt(offset: number): string {
    const end = this.start(Math.min(this.lineAt(offset) + 1, this.count));
    return /\r?\n$|\r$/.exec(this.text.slice(Math.max(0, end - 2), end))?.[0] ?? '\n';
  }
}

/** The index of the last of the ascending `offsets` that is at most `offset`, or -1. */
export function lastAtOrBefore(offsets: ArrayLike<number>, offset: number): number {
  // This is `partitionPoint` written out, since it runs for each node of each tree.
  let low = 0;
  for (let high = offsets.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if ((offsets[middle] as number) <= offset) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
