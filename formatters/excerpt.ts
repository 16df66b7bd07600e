import { eastAsianWidth } from 'get-east-asian-width';
import type { Region } from '../core/runner/results.js';
import type { Lines } from '../core/source/lines.js';
import { printable } from './terminal-text.js';

const maxWidth = 120;
/** What is kept before the marked part when a line loses its start. */
const leadWidth = 40;
const tabWidth = 4;

/** One printable line, in three parts. */
export interface LineExcerpt {
  before: string;
  marked: string;
  after: string;
}

/** A line of a code frame, or the number of lines that the frame skips. */
export type FrameRow = (LineExcerpt & { line: number; inRegion: boolean }) | { skipped: number };

/** The terminal columns that printable text takes. */
export function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  let width = 0;
  for (const character of text.replace(/[\p{Mn}\p{Me}\p{Cf}]/gu, '')) {
    width += eastAsianWidth(character.codePointAt(0) as number);
  }
  return width;
}

/** Shows the part of a line around `from`, with tabs as spaces, so that a marker below it lines up anywhere. */
export function excerptOf(line: string, from: number, to = from): LineExcerpt {
  if (line.length <= maxWidth && /^[ -~]*$/.test(line)) {
    return { before: line.slice(0, from), marked: line.slice(from, to), after: line.slice(to) };
  }
  // A generated line may hold megabytes. The slice reaches past what is shown, so its ends are never seen.
  const start = Math.max(0, from - 2 * maxWidth);
  const cells = cellsOf(line.slice(start, from + 4 * maxWidth), start);
  const total = cells.at(-1)?.right ?? 0;
  const focus = cells.find(({ offset }) => offset >= from)?.left ?? total;
  const left = total <= maxWidth || focus <= maxWidth - leadWidth ? 0 : focus - leadWidth;
  const shown = cells.filter((cell) => cell.left >= left && cell.right <= left + maxWidth);
  const between = (low: number, high: number) =>
    shown.reduce((text, cell) => (cell.offset >= low && cell.offset < high ? text + cell.text : text), '');
  return {
    before: (left > 0 ? '…' : '') + between(0, from),
    marked: between(from, to),
    after: between(to, line.length) + (total > left + maxWidth ? '…' : ''),
  };
}

function cellsOf(text: string, start: number) {
  let offset = start;
  let left = 0;
  return Array.from(text, (character) => {
    const shown = character === '\t' ? ' '.repeat(tabWidth - (left % tabWidth)) : printable(character);
    const cell = { text: shown, offset, left, right: left + widthOf(shown) };
    offset += character.length;
    left = cell.right;
    return cell;
  });
}

/** A region's lines, with `margin` more on each side. A long region keeps its first two and its last. */
export function frameOf(lines: Lines, region: Region, margin = 0): FrameRow[] {
  const first = region.line;
  if (first < 1 || first > lines.count) return [];
  const endsAtLineStart = region.endLine > first && region.endColumn === 1;
  const last = Math.max(first, Math.min(region.endLine - (endsAtLineStart ? 1 : 0), lines.count));
  const lastWithText = lines.textOf(lines.count) === '' ? lines.count - 1 : lines.count;
  const rows: FrameRow[] = [];
  for (let line = Math.max(1, first - margin); line <= Math.max(last, Math.min(last + margin, lastWithText)); line++) {
    if (line === first + 2 && last - line > 1) {
      rows.push({ skipped: last - line });
      line = last;
    }
    const text = lines.textOf(line);
    const inRegion = line >= first && line <= last;
    const from = line === first ? Math.max(0, region.column - 1) : Math.max(0, text.search(/\S/));
    const to = line === region.endLine ? region.endColumn - 1 : text.length;
    rows.push({ line, inRegion, ...excerptOf(text, from, inRegion ? Math.max(from, to) : from) });
  }
  return rows;
}
