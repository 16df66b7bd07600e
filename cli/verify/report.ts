// What `--verify` says on standard error, once the fixes are known.

import type { Grade, LintResult } from '../../core/runner/results.js';
import { shownPath } from '../../formatters/paths.js';
import { counted } from '../../formatters/summary.js';

const GRADES: readonly Grade[] = ['same code', 'builds', 'not reached'];
const VERDICTS = ['dropped', 'held back', 'not settled'] as const;
/** Of each list. The JSON has them all. */
const SHOWN = 20;

export function verificationSummary(results: readonly LintResult[], cwd: string): string[] {
  const placed = <Item extends { ruleId: string | null; line: number; column: number }>(
    itemsOf: (result: LintResult) => readonly Item[],
  ) =>
    results.flatMap((result) =>
      itemsOf(result).map((item) => ({
        ...item,
        head: `${shownPath(cwd, result.filePath)}:${item.line}:${item.column} [${item.ruleId}]`,
      })),
    );
  const applied = placed(({ appliedFixes = [] }) => appliedFixes);
  const remaining = placed(({ messages }) => messages);
  const graded = (grade: Grade) => applied.filter((fix) => fix.grade === grade);
  const rejected = (verdict: string) =>
    remaining.flatMap(({ head, rejection }) => (rejection?.verdict === verdict ? `${head}: ${rejection.reason}` : []));
  const list = (title: (fixes: string) => string, lines: readonly string[]) => {
    const rest = lines.length > SHOWN ? [`and ${lines.length - SHOWN} more; -f json lists them all`] : [];
    const head = `${title(counted(lines.length, 'fix', 'fixes'))}:`;
    return lines.length > 0 ? [[head, ...lines.slice(0, SHOWN), ...rest].join('\n  ')] : [];
  };
  const counts = [
    ...GRADES.map((grade) => `${graded(grade).length} ${grade}`),
    ...VERDICTS.filter((verdict) => rejected(verdict).length > 0).map(
      (verdict) => `${rejected(verdict).length} ${verdict}`,
    ),
  ];
  if (applied.length === 0 && counts.length === GRADES.length) return [];
  return [
    ...list((fixes) => `dropped ${fixes}`, rejected('dropped')),
    ...list((fixes) => `held back ${fixes} for review`, rejected('held back')),
    ...list((fixes) => `could not settle the doubts about ${fixes}`, rejected('not settled')),
    ...list(
      (fixes) => `settled the doubts about ${fixes}`,
      applied.flatMap(({ head, settledDoubt }) => (settledDoubt ? `${head}: ${settledDoubt}` : [])),
    ),
    ...list(
      (fixes) => `no unit in this configuration reaches ${fixes}`,
      graded('not reached').map(({ head }) => head),
    ),
    `verified: ${counts.join(', ')}`,
  ];
}
