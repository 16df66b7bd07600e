import { groupBy } from '../group-by.js';
import type { Project } from '../project/project.js';
import { regionOf } from '../runner/messages.js';
import type { AppliedFix, Edit, Fix, FixRejection, Grade, Region } from '../runner/results.js';
import { partitionPoint } from '../source/search.js';
import type { ProposedFix } from './judge.js';

interface MovingSpan {
  path: string;
  start: number;
  end: number;
}

/** The fixes that have been applied or rejected. Their places follow the text as later passes edit it. */
export class FixHistory {
  private readonly spans: MovingSpan[] = [];
  private readonly applied: (() => [filePath: string, fix: AppliedFix])[] = [];
  private readonly rejected: { key(): string; rejection: FixRejection }[] = [];
  private rejections = new Map<string, FixRejection>();

  constructor(private readonly project: Project) {}

  addApplied({ filePath, message, fix, mustSettle }: ProposedFix, grade: Grade | undefined): void {
    const place = this.follow(filePath, message);
    const repairs = fix.repairs?.map((use) => [use, this.follow(use.filePath, use)] as const);
    const settledDoubt = mustSettle ? message.unsafeFix?.reason : undefined;
    this.applied.push(() => [
      filePath,
      {
        ruleId: message.ruleId as string,
        message: message.message,
        ...place(),
        ...(repairs && { repairs: repairs.map(([use, now]) => ({ ...use, ...now() })) }),
        ...(grade && { grade }),
        ...(settledDoubt && { settledDoubt }),
        ...(message.heldBackByMsvc && { heldBackByMsvc: true }),
      },
    ]);
  }

  addRejected({ message: { ruleId }, fix }: ProposedFix, rejection: FixRejection): void {
    const spans = fix.edits.map(({ filePath, range: [start, end] }) => ({ path: filePath, start, end }));
    this.spans.push(...spans);
    const key = () =>
      keyOf(
        ruleId,
        fix,
        spans.map(({ start }) => start),
      );
    this.rejected.push({ key, rejection });
    this.rejections.set(key(), rejection);
  }

  /** The rule offers a rejected fix again in each pass. */
  rejectionOf(ruleId: string | null, fix: Fix): FixRejection | undefined {
    if (this.rejections.size === 0) return undefined;
    return this.rejections.get(
      keyOf(
        ruleId,
        fix,
        fix.edits.map(({ range }) => range[0]),
      ),
    );
  }

  /** Each file's edits must be sorted and disjoint. */
  move(edits: ReadonlyMap<string, readonly Edit[]>): void {
    const movers = new Map([...edits].map(([path, own]) => [path, moverOf(own)]));
    for (const span of this.spans) {
      const moved = movers.get(span.path);
      if (moved) [span.start, span.end] = [moved(span.start), moved(span.end)];
    }
    this.rejections = new Map(this.rejected.map(({ key, rejection }) => [key(), rejection]));
  }

  /** By the file of the finding, in the order of the text. */
  get appliedFixes(): Map<string, AppliedFix[]> {
    const all = this.applied.map((now) => now()).sort(([, a], [, b]) => a.line - b.line || a.column - b.column);
    return new Map(
      [...groupBy(all, ([filePath]) => filePath)].map(([filePath, own]) => [filePath, own.map(([, fix]) => fix)]),
    );
  }

  private follow(path: string, { line, column, endLine, endColumn }: Region): () => Region {
    const { lines } = this.project.file(path);
    const span = { path, start: lines.start(line) + column - 1, end: lines.start(endLine) + endColumn - 1 };
    this.spans.push(span);
    return () => regionOf(this.project.file(path), span);
  }
}

function keyOf(ruleId: string | null, { edits }: Fix, starts: readonly number[]): string {
  return JSON.stringify([
    ruleId,
    starts,
    edits.map(({ filePath, range, text }) => [filePath, range[1] - range[0], text]),
  ]);
}

/** An offset inside replaced text keeps its distance from the start of it, as far as the new text goes. */
function moverOf(edits: readonly Edit[]): (offset: number) => number {
  const shifts = [0];
  for (const { range, text } of edits) shifts.push((shifts.at(-1) as number) + text.length - (range[1] - range[0]));
  return (offset) => {
    const passed = partitionPoint(edits.length, (index) => (edits[index] as Edit).range[1] <= offset);
    const next = edits[passed];
    return Math.min(offset, next ? next.range[0] + next.text.length : offset) + (shifts[passed] as number);
  };
}
