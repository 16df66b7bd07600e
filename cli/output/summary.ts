// The sentences that follow a run, on standard error.
import { shownPath } from '../../formatters/paths.js';
import { counted } from '../../formatters/summary.js';
import type { RunOutcome } from '../engine/request.js';
import { BASELINE_NAME } from '../files/kinds.js';

export function fixSummary({ fixed, changes }: RunOutcome, written: boolean): string {
  const byRule = Object.entries(fixed)
    .filter(([, count]) => count > 0)
    .sort(([a, countA], [b, countB]) => countB - countA || (a < b ? -1 : 1));
  const total = byRule.reduce((sum, [, count]) => sum + count, 0);
  const files = changes.flat().length;
  if (files === 0) return 'no fixes to apply';
  const detail = byRule.map(([id, count]) => `${count} ${id}`).join(', ');
  return `${written ? 'applied' : 'would apply'} ${counted(total, 'fix', 'fixes')} in ${counted(files, 'file')} (${detail})`;
}

/** These were bugs, so each is worth a look: the program may have come to rely on it. */
export function repairsSummary(results: RunOutcome['results'], cwd: string, written: boolean): string[] {
  const lines = results
    .flatMap(({ appliedFixes = [] }) => appliedFixes)
    .flatMap(({ ruleId, repairs = [] }) =>
      repairs.map((use) => `  ${shownPath(cwd, use.filePath)}:${use.line}:${use.column} [${ruleId}]: ${use.message}`),
    );
  const distinct = [...new Set(lines)];
  if (distinct.length === 0) return [];
  const verb = !written ? 'would behave' : distinct.length === 1 ? 'now behaves' : 'now behave';
  return [[`${counted(distinct.length, 'use')} went wrong, and ${verb} differently:`, ...distinct].join('\n')];
}

export function unsafeSummary({ results }: RunOutcome): string | undefined {
  const count = results.flatMap(({ messages }) => messages).filter(({ unsafeFix }) => unsafeFix).length;
  if (count === 0) return undefined;
  return `${counted(count, 'unsafe fix waits', 'unsafe fixes wait')}; review with --diff --fix-unsafe, apply with --fix-unsafe`;
}

/** A portable repair leaves a sound macro, which a later run no longer reports, so the applied ones count too. */
export function msvcSummary(results: RunOutcome['results']): string | undefined {
  const places = results.flatMap(({ filePath, messages, appliedFixes = [] }) =>
    [...messages, ...appliedFixes].flatMap(({ heldBackByMsvc, line }) => (heldBackByMsvc ? `${filePath}:${line}` : [])),
  );
  const { size } = new Set(places);
  if (size === 0) return undefined;
  return `MSVC may build this project; with --compilers gcc,clang, --fix would write ${counted(size, 'statement expression')}`;
}

export function emptySummary(since: string | undefined): string {
  if (since) return `nothing to report: no file to lint has changed since '${since}', or has a new finding`;
  return 'nothing was linted: the paths hold no C or C++ file that is not ignored';
}

export function baselineSummary({ hidden }: RunOutcome, errorsOnly = false): string | undefined {
  const { length } = hidden.filter(({ severity }) => !errorsOnly || severity === 2);
  if (length === 0) return undefined;
  const them = length === 1 ? 'it' : 'them';
  return `${BASELINE_NAME} hides ${counted(length, errorsOnly ? 'error' : 'finding')}; --no-baseline shows ${them}`;
}

export function unparsedSummary({ unparsed }: RunOutcome, cwd: string): string | undefined {
  const [first] = unparsed;
  if (!first) return undefined;
  const files = counted(new Set(unparsed.map(({ filePath }) => filePath)).size, 'file');
  const example = `${shownPath(cwd, first.filePath)}:${first.line}`;
  const places = unparsed.length === 1 ? example : `${unparsed.length} places in ${files}, such as ${example},`;
  return `the code at ${places} could not be parsed and was not checked; see --parse-report`;
}
