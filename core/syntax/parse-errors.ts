import type { Lines } from '../source/lines.js';
import { errorsIn, type Tree } from './tree.js';

export interface ParseErrors {
  lines: number;
  /** The lines under an `ERROR` node or holding a missing node, in any view. */
  linesInErrors: number;
  errors: { line: number; endLine: number }[];
}

export function parseErrorsOf(trees: readonly Tree[], lines: Lines): ParseErrors {
  const ends = new Map<number, number>();
  for (const { start, end } of trees.flatMap(({ root }) => errorsIn(root))) {
    const line = lines.lineAt(start);
    ends.set(line, Math.max(ends.get(line) ?? line, lines.lineAt(end - 1)));
  }
  const errors = [...ends].map(([line, endLine]) => ({ line, endLine })).sort((a, b) => a.line - b.line);
  let linesInErrors = 0;
  let counted = 0;
  for (const { line, endLine } of errors) {
    linesInErrors += Math.max(0, endLine - Math.max(line - 1, counted));
    counted = Math.max(counted, endLine);
  }
  return { lines: lines.count - Number(lines.textOf(lines.count) === ''), linesInErrors, errors };
}
