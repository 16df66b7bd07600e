import { diffArrays } from 'diff/lib/diff/array.js';
import { editsByFile } from '../core/fixer/edits.js';
import type { Edit, Fix } from '../core/runner/results.js';
import type { SourceLines, Sources } from './sources.js';

export interface DiffRow {
  sign: '-' | '+' | ' ';
  /** After the fix for an added line, else before it. */
  line: number;
  text: string;
  /** Where the line first differs from its counterpart: the part to show of a line too long to show whole. */
  focus: number;
}

/** Neighbouring lines that a fix changes, with the unchanged ones between them. */
export interface Hunk {
  filePath: string;
  rows: DiffRow[];
}

interface Cluster {
  first: number;
  last: number;
  edits: Edit[];
}

/** Compares only the lines that the edits touch, so the cost does not grow with the file. */
export function previewOf(fix: Fix, sources: Sources): Hunk[] {
  const hunks: Hunk[] = [];
  for (const [filePath, edits] of editsByFile(fix.edits)) {
    const source = sources(filePath);
    if (!source) continue;
    let shift = 0;
    for (const cluster of clustersOf(edits, source)) {
      const [before, after] = textsOf(cluster, source);
      const rows = rowsOf(before, after, cluster.first, cluster.first + shift);
      if (rows.length > 0) hunks.push({ filePath, rows });
      shift += after.length - before.length;
    }
  }
  return hunks;
}

function clustersOf(edits: Edit[], { lines }: SourceLines): Cluster[] {
  const clusters: Cluster[] = [];
  for (const edit of edits) {
    const first = lines.lineAt(edit.range[0]);
    const last = lines.lineAt(edit.range[1]);
    const open = clusters.at(-1);
    if (open && first <= open.last + 2) {
      open.last = last;
      open.edits.push(edit);
    } else clusters.push({ first, last, edits: [edit] });
  }
  return clusters;
}

function textsOf({ first, last, edits }: Cluster, { text, lines }: SourceLines): [string[], string[]] {
  const start = lines.start(first);
  const end = lines.start(last + 1);
  let after = '';
  let copied = start;
  for (const edit of edits) {
    after += text.slice(copied, edit.range[0]) + edit.text;
    copied = edit.range[1];
  }
  return [linesIn(text.slice(start, end)), linesIn(after + text.slice(copied, end))];
}

function linesIn(text: string): string[] {
  const lines = text.split(/\r\n?|\n/);
  return lines.at(-1) === '' ? lines.slice(0, -1) : lines;
}

function rowsOf(before: string[], after: string[], oldLine: number, newLine: number): DiffRow[] {
  // Comparing is quadratic at worst; past this many changes, all the old and then all the new reads as well.
  const changes = diffArrays(before, after, { maxEditLength: 400 }) ?? [
    { value: before, added: false, removed: true },
    { value: after, added: true, removed: false },
  ];
  return changes.flatMap(({ value, added, removed }, index) => {
    const sign = added ? '+' : removed ? '-' : ' ';
    const first = added ? newLine : oldLine;
    if (!added) oldLine += value.length;
    if (!removed) newLine += value.length;
    if (sign === ' ' && (index === 0 || index === changes.length - 1)) return [];
    const neighbour = changes[added ? index - 1 : index + 1];
    const counterparts = sign !== ' ' && (neighbour?.added || neighbour?.removed) ? neighbour.value : [];
    return value.map(
      (text, at): DiffRow => ({ sign, line: first + at, text, focus: firstDifference(text, counterparts[at] ?? '') }),
    );
  });
}

function firstDifference(one: string, other: string): number {
  let at = 0;
  while (at < one.length && one[at] === other[at]) at++;
  return at;
}
