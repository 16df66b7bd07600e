/** Offsets in a text; `end` is exclusive. */
export interface OffsetRange {
  readonly start: number;
  readonly end: number;
}

/** Text that the parser reads at an offset of a view, though the file has no room for it there. */
export interface Supplied {
  readonly at: number;
  readonly text: string;
  /** For a second parse, where the first fails. */
  readonly isHint: boolean;
}

const [LF, CR, SPACE] = [10, 13, 32];

/** One stretch of a view in the making. It starts out blank but for its line ends, and is written from left to right. */
export class ViewBuffer {
  private readonly units: Uint16Array;

  constructor(
    private readonly text: string,
    private readonly span: OffsetRange,
    /** Where the stretch starts in the view. */
    private readonly offset: number,
    private readonly supplied: Supplied[],
    private readonly ends: Map<number, number>,
  ) {
    this.units = new Uint16Array(span.end - span.start);
    this.blank(span.start, span.end);
  }

  blank(start: number, end: number): void {
    const { units, text } = this;
    const origin = this.span.start;
    for (let at = start; at < end; at++) {
      const unit = text.charCodeAt(at);
      units[at - origin] = unit === LF || unit === CR ? unit : SPACE;
    }
  }

  keep(start: number, end: number): void {
    const { units, text } = this;
    const origin = this.span.start;
    // The parser takes a null character for the end of the text.
    for (let at = start; at < end; at++) units[at - origin] = text.charCodeAt(at) || SPACE;
  }

  /** Writes over the token from `start` to `end` a text that stands for all up to `reach`. */
  standIn(start: number, end: number, reach: number, text: string): void {
    let at = start;
    for (; at < end && at - start < text.length && this.units[at - this.span.start] === SPACE; at++) {
      this.units[at - this.span.start] = text.charCodeAt(at - start);
    }
    if (at - start < text.length) this.supply(at, text.slice(at - start));
    if (at < reach) this.ends.set(at, reach);
  }

  supply(at: number, text: string, isHint = false): void {
    this.supplied.push({ at: at - this.span.start + this.offset, text, isHint });
  }

  toString(): string {
    return Buffer.from(this.units.buffer).toString('utf16le');
  }
}
