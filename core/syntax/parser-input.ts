import { lastAtOrBefore } from '../source/lines.js';
import { parseText } from './parser.js';
import type { ParsedTree } from './runtime.js';
import type { View } from './view.js';
import type { OffsetRange, Supplied } from './view-buffer.js';

/** Parses a view, and parses it again with hints in the declarations that failed if that mends any. */
export function parseView(view: View): { input: ParserInput; parsed: ParsedTree } {
  const plain = new ParserInput(view, new Set());
  const first = { input: plain, parsed: parseText(plain.text) };
  const errors = plain.skipped.size > 0 ? errorsOf(first.parsed) : [];
  const starts = errors.map(({ start }) => start);
  const hints = new Set<Supplied>();
  for (const [hint, offset] of errors.length > 0 ? plain.skipped : []) {
    const index = lastAtOrBefore(starts, offset);
    const isNear = (from: number, to: number) => to - from < NEAR && !/[;{}]/.test(plain.text.slice(from, to));
    if (isNear(errors[index]?.end ?? -NEAR, offset) || isNear(offset, starts[index + 1] ?? offset + NEAR))
      hints.add(hint);
  }
  if (hints.size === 0) return first;
  const input = new ParserInput(view, hints);
  const parsed = parseText(input.text);
  const weight = (all: readonly OffsetRange[]) => all.reduce((sum, { start, end }) => sum + 1 + end - start, 0);
  const isBetter = weight(errorsOf(parsed)) < weight(errors);
  (isBetter ? first.parsed : parsed).delete?.();
  return isBetter ? { input, parsed } : first;
}

/** The longest declaration that hints are looked for in. */
const NEAR = 20_000;

function errorsOf({ rootNode }: ParsedTree): OffsetRange[] {
  const faulty = rootNode.hasError ? [rootNode] : [];
  const errors: OffsetRange[] = [];
  for (const node of faulty) {
    if (node.isError || node.isMissing) errors.push({ start: node.startIndex, end: node.endIndex });
    else for (const child of node.children) if (child.hasError) faulty.push(child);
  }
  return errors.sort((a, b) => a.start - b.start);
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
    hints: ReadonlySet<Supplied>,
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
