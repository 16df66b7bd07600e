import { excerptOf, type FrameRow, widthOf } from '../excerpt.js';
import type { DiffRow, Hunk } from '../fix-preview.js';
import type { Paint, Palette } from '../palette.js';
import { counted } from '../summary.js';

const maxRun = { ' ': 1, '-': 4, '+': 8 };
/** Once a diff is this long, no further change is begun. */
const maxDiffLines = 12;

function gutter(label: number | string = ''): string {
  return String(label).padStart(6);
}

export function frameLines(rows: FrameRow[], paint: Paint, palette: Palette): string[] {
  return rows.flatMap((row, index) => {
    if ('skipped' in row) return palette.dim(`${gutter()} … ${counted(row.skipped, 'more line')}`);
    const code = `${palette.dim(`${gutter(row.line)} |`)} ${row.before}${row.marked}${row.after}`.trimEnd();
    const tildes = '~'.repeat(widthOf(row.marked));
    const marker = index === 0 ? `^${tildes.slice(1)}` : tildes;
    if (!marker) return code;
    const blank = ' '.repeat(gutter(row.line).length);
    return [code, `${palette.dim(`${blank} |`)} ${' '.repeat(widthOf(row.before))}${paint(marker)}`];
  });
}

/** The start of a fix's diff, and how much more there is. A file is named when it is not the one above. */
export function diffLines(
  hunks: Hunk[],
  filePath: string,
  nameOf: (filePath: string) => string,
  palette: Palette,
): string[] {
  const lines: string[] = [];
  const unshownFiles = new Set<string>();
  let unshownLines = 0;
  let full = false;
  let current = filePath;
  let previous: Hunk | undefined;
  const ownFirst = hunks.toSorted((a, b) => Number(b.filePath === filePath) - Number(a.filePath === filePath));
  for (const hunk of ownFirst) {
    let previousSign = ' ';
    for (const run of runsOf(hunk.rows)) {
      const { sign } = run[0];
      // Lines that go are never shown without those that replace them.
      const completesChange = sign === '+' && previousSign === '-';
      full ||= !completesChange && lines.length + (sign === ' ' ? 1 : 0) >= maxDiffLines;
      if (full) {
        if (sign !== ' ') unshownLines += run.length;
        unshownFiles.add(hunk.filePath);
        continue;
      }
      if (hunk.filePath !== current) lines.push(palette.dim(`${gutter()} in ${nameOf(hunk.filePath)}`));
      else if (previous && previous !== hunk) lines.push(palette.dim(`${gutter()} …`));
      lines.push(...runLines(run, palette));
      current = hunk.filePath;
      previous = hunk;
      previousSign = sign;
    }
  }
  if (full) {
    const rest = `${counted(unshownLines, 'more changed line')} in ${counted(unshownFiles.size, 'file')}`;
    lines.push(palette.dim(`${gutter()} … ${rest}`));
  }
  return lines;
}

type Run = [DiffRow, ...DiffRow[]];

function runsOf(rows: DiffRow[]): Run[] {
  const runs: Run[] = [];
  for (const row of rows) {
    const open = runs.at(-1);
    if (open?.[0].sign === row.sign) open.push(row);
    else runs.push([row]);
  }
  return runs;
}

function runLines(run: Run, palette: Palette): string[] {
  const { sign } = run[0];
  const paint = { ' ': palette.dim, '-': palette.red, '+': palette.green }[sign];
  // Saying that one line is left out would take as much room as the line.
  const shown = run.length <= maxRun[sign] + 1 ? run : run.slice(0, sign === ' ' ? 0 : maxRun[sign]);
  const lines = shown.map(({ line, text, focus }) => {
    const { before, after } = excerptOf(text, focus);
    return `${palette.dim(gutter(line))} ${paint(`${sign} ${before}${after}`.trimEnd())}`.trimEnd();
  });
  const kind = { ' ': 'unchanged', '-': 'more removed', '+': 'more added' }[sign];
  if (shown !== run) lines.push(palette.dim(`${gutter()} … ${run.length - shown.length} ${kind} lines`));
  return lines;
}
