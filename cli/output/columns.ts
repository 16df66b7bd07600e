import { printable } from '../../formatters/terminal-text.js';

/** Lines with their cells aligned: to the left, or to the right in the columns listed. */
export function columns(rows: readonly (readonly string[])[], rightAligned: readonly number[] = []): string[] {
  const cells = rows.map((row) => row.map(printable));
  const widths: number[] = [];
  for (const row of cells) for (const [at, cell] of row.entries()) widths[at] = Math.max(widths[at] ?? 0, cell.length);
  const pad = (cell: string, at: number) => cell[rightAligned.includes(at) ? 'padStart' : 'padEnd'](widths[at] ?? 0);
  return cells.map((row) => row.map(pad).join('  ').trimEnd());
}
