import { lastAtOrBefore } from '../source/lines.js';
import { partitionPoint } from '../source/search.js';
import { parseText } from './parser.js';
import { blankFailingItems, errorRangesOf } from './recovery.js';
import type { ParsedTree } from './runtime.js';
import type { View } from './view.js';
import type { OffsetRange, Supplied } from './view-buffer.js';

interface Parse {
  readonly input: ParserInput;
  readonly parsed: ParsedTree;
  /** In the input's text. */
  readonly errors: readonly OffsetRange[];
  /** Code that was left out because it fails, as offsets in the file. */
  readonly gaps: readonly OffsetRange[];
}

/** The longest declaration that hints are looked for in. */
const NEAR = 20_000;

/** Parses a view. Where that fails it tries hints, and then leaves out what makes the code after it fail too. */
export function parseView(view: View): Parse {
  const plain = parse(new ParserInput(view, new Set()));
  const hints = plain.errors.length > 0 ? hintsNearErrors(plain) : new Set<Supplied>();
  const hinted = hints.size > 0 ? better(plain, parse(new ParserInput(view, hints))) : plain;
  return hinted.errors.some(({ start, end }) => /[;{}]/.test(hinted.input.text.slice(start, end)))
    ? withoutFailingItems(view, hinted)
    : hinted;
}

function parse(input: ParserInput, gaps: readonly OffsetRange[] = []): Parse {
  const parsed = parseText(input.text);
  return { input, parsed, errors: errorRangesOf(parsed), gaps };
}

/** The one that loses less code, else the first. The other is freed. */
function better(first: Parse, second: Parse): Parse {
  const lossOf = ({ errors, gaps }: Parse) =>
    [...errors, ...gaps].reduce((sum, { start, end }) => sum + 1 + end - start, 0);
  const [kept, dropped] = lossOf(second) < lossOf(first) ? [second, first] : [first, second];
  dropped.parsed.delete?.();
  return kept;
}

function hintsNearErrors({ input, errors }: Parse): Set<Supplied> {
  const starts = errors.map(({ start }) => start);
  const isNear = (from: number, to: number) => to - from < NEAR && !/[;{}]/.test(input.text.slice(from, to));
  const hints = new Set<Supplied>();
  for (const [hint, offset] of input.skipped) {
    const index = lastAtOrBefore(starts, offset);
    if (isNear(errors[index]?.end ?? -NEAR, offset) || isNear(offset, starts[index + 1] ?? offset + NEAR))
      hints.add(hint);
  }
  return hints;
}

function withoutFailingItems(view: View, failed: Parse): Parse {
  const { input, errors } = failed;
  const items = view.items().map((inFile) => ({ ...input.rangeOf(inFile), scope: inFile.scope, inFile }));
  const { text, blanked } = blankFailingItems(input.text, items, errors);
  if (blanked.length === 0) return failed;
  const mended = new ParserInput(view, input.hints);
  mended.text = text;
  return better(
    failed,
    parse(
      mended,
      blanked.map(({ inFile }) => inFile),
    ),
  );
}

/** A view's text with what it supplies, and the way back from there to the file. */
export class ParserInput {
  text = '';
  /** The hints that were left out, with where each would have stood. */
  readonly skipped = new Map<Supplied, number>();
  private readonly starts: number[] = [];
  private readonly fileStarts: number[] = [];
  private readonly isSupplied: boolean[] = [];

  constructor(
    private readonly view: View,
    readonly hints: ReadonlySet<Supplied>,
  ) {
    const { text, viewStarts, fileStarts, supplied } = view;
    let next = 0;
    viewStarts.forEach((start, stretch) => {
      const end = viewStarts[stretch + 1] ?? text.length + Number(view.isWhole);
      const shift = (fileStarts[stretch] as number) - start;
      let at = start;
      for (let extra = supplied[next]; extra && extra.at < end; extra = supplied[++next]) {
        if (extra.isHint && !hints.has(extra)) {
          this.skipped.set(extra, this.text.length + extra.at - at);
          continue;
        }
        this.add(text.slice(at, extra.at), at + shift, false);
        this.add(extra.text, extra.at + shift, true);
        at = extra.at;
      }
      // The line end after a region's stretch is not the file's.
      const own = Math.min(end - 1, text.length);
      this.add(text.slice(at, own), at + shift, false);
      this.add(text.slice(own, end), own + shift, true);
    });
  }

  startInFile(offset: number): number {
    return this.inFile(lastAtOrBefore(this.starts, offset), offset);
  }

  endInFile(offset: number): number {
    const end = this.inFile(lastAtOrBefore(this.starts, offset - 1), offset);
    return this.view.ends.get(end) ?? end;
  }

  /** Where a range of the file lies in `text`, with what is supplied at its edges. */
  rangeOf({ start, end }: OffsetRange): OffsetRange {
    const countWhile = (holds: (inFile: number, isSupplied: boolean) => boolean) =>
      partitionPoint(this.text.length, (offset) => {
        const part = lastAtOrBefore(this.starts, offset);
        return holds(this.inFile(part, offset), !!this.isSupplied[part]);
      });
    return {
      start: countWhile((at) => at < start),
      end: countWhile((at, isSupplied) => at < end || (at === end && isSupplied)),
    };
  }

  private inFile(part: number, offset: number): number {
    return (this.fileStarts[part] ?? 0) + (this.isSupplied[part] ? 0 : offset - (this.starts[part] ?? 0));
  }

  private add(text: string, fileStart: number, isSupplied: boolean): void {
    if (!text) return;
    this.starts.push(this.text.length);
    this.fileStarts.push(fileStart);
    this.isSupplied.push(isSupplied);
    this.text += text;
  }
}
