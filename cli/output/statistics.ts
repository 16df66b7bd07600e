import { counted } from '../../formatters/summary.js';
import type { RunOutcome } from '../engine/request.js';
import { columns } from './columns.js';

/** Counts and times by rule, the most frequent first, and then times by stage. */
export function statistics({ results, timings }: RunOutcome): string {
  const rules = new Map<string, { errors: number; warnings: number; fixable: number }>();
  const countsOf = (id: string) => {
    const counts = rules.get(id) ?? { errors: 0, warnings: 0, fixable: 0 };
    rules.set(id, counts);
    return counts;
  };
  for (const id of Object.keys(timings.rules).sort()) countsOf(id);
  for (const { ruleId, severity, fix } of results.flatMap(({ messages }) => messages)) {
    const counts = countsOf(ruleId ?? '(not linted)');
    counts[severity === 2 ? 'errors' : 'warnings']++;
    if (fix) counts.fixable++;
  }

  const time = (milliseconds: number | undefined) => milliseconds?.toFixed(1) ?? '-';
  const byRule = [...rules]
    .sort(([, a], [, b]) => b.errors + b.warnings - a.errors - a.warnings)
    .map(([id, { errors, warnings, fixable }]) => [
      id,
      `${errors}`,
      `${warnings}`,
      `${fixable}`,
      time(timings.rules[id]),
    ]);
  const byStage = Object.entries(timings.stages).map(([stage, milliseconds]) => [stage, time(milliseconds)]);
  return [
    ...columns([['rule', 'errors', 'warnings', 'fixable', 'ms'], ...byRule], [1, 2, 3, 4]),
    '',
    ...columns([['stage', 'ms'], ...byStage], [1]),
    '',
    `${counted(results.length, 'file')} in ${process.uptime().toFixed(2)} s\n`,
  ].join('\n');
}
