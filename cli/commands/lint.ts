import path from 'node:path';
import { isWithin } from '../../core/config/lookup.js';
import { fatalMessage, type LintResult, resultOf } from '../../core/runner/results.js';
import { counted } from '../../formatters/summary.js';
import type { RunOutcome, RunRequest, Target } from '../engine/request.js';
import { run } from '../engine/run.js';
import { BASELINE_NAME } from '../files/kinds.js';
import { realPath, statOf } from '../files/paths.js';
import { readBytes } from '../files/read.js';
import { gatherInput, type Input } from '../input.js';
import type { Command, Invocation } from '../invocation.js';
import { withProgress } from '../output/progress.js';
import { planReports, writeReports } from '../output/reports.js';
import { printAside, tell } from '../output/streams.js';
import { baselineSummary, emptySummary, msvcSummary, unparsedSummary, unsafeSummary } from '../output/summary.js';
import { version } from '../package.js';

export const command: Command = async (invocation) => {
  const { cwd, flags, fix } = invocation;
  // A patch or a fixed text has standard output to itself.
  const stream = flags.diff || (flags.stdin && fix && !flags['fix-dry-run']) ? 'stderr' : 'stdout';
  const reports = await planReports(invocation, flags.diff ? undefined : flags['output-file']);
  const input = await gatherInput(invocation);
  const outcome = await lint(input, invocation);

  const { results, rulesMeta } = outcome;
  const sourceOf = (filePath: string) => outcome.sourceOf(filePath);
  const context = { cwd: realPath(cwd), root: rootOf(input.request.targets, cwd), rulesMeta, sourceOf, warn: tell };
  const shown = flags.quiet ? results.map(errorsOnly) : results;
  const folding = { showAll: flags['show-all'], originOf: input.request.originOf };
  await writeReports(reports, shown, { ...context, ...folding, bytesOf, version: version() }, { flags, stream });

  if (flags.statistics) printAside((await import('../output/statistics.js')).statistics(outcome));
  const notices = [
    results.length === 0 && emptySummary(flags.since),
    unparsedSummary(outcome, cwd),
    baselineSummary(outcome, flags.quiet),
    ...outcome.notices,
    fix !== 'unsafe' && msvcSummary(shown),
    fix === 'safe' && unsafeSummary(outcome),
  ];
  for (const notice of notices) if (notice) tell(notice);
  return exitCode(results, invocation);
};

async function lint(input: Input, invocation: Invocation): Promise<RunOutcome> {
  const { request, piped } = input;
  const { flags, fix, verify } = invocation;
  const runWith = (extra: Partial<RunRequest>) =>
    withProgress((onProgress) => run({ ...request, ...extra, onProgress }));
  const hasBaseline =
    !flags['no-baseline'] && request.targets.some(({ root }) => statOf(path.join(root, BASELINE_NAME)));
  const sift = hasBaseline ? (await import('../baseline/sift.js')).baselineSift(request.targets) : undefined;

  let outcome: RunOutcome | undefined;
  if (fix) {
    const { deliverFixes } = await import('../fixing.js');
    outcome = await deliverFixes(await runWith({ sift, fix, verify }), input, invocation, () => runWith({ sift }));
  }
  if (flags['suppress-all'] || flags['prune-suppressions']) {
    const { updateBaselines } = await import('../baseline/update.js');
    const updated = await updateBaselines(await runWith({}), request.targets, invocation);
    return outcome ? afterFixing(updated, outcome) : updated;
  }
  outcome ??= await runWith({ sift });

  const problem = piped?.problem;
  if (!problem) return outcome;
  return { ...outcome, results: outcome.results.map(({ filePath }) => resultOf(filePath, [fatalMessage(problem)])) };
}

/** Carries what a fixing run did, and its failures to write, into the outcome of a later run. */
function afterFixing(later: RunOutcome, fixing: RunOutcome): RunOutcome {
  const earlier = new Map(fixing.results.map((result) => [result.filePath, result]));
  const results = later.results.map(({ filePath, messages }) => {
    const fixed = earlier.get(filePath);
    const failures = fixed?.messages.filter(({ fatal }) => fatal) ?? [];
    return { ...fixed, ...resultOf(filePath, [...failures, ...messages.filter(({ fatal }) => !fatal)]) };
  });
  return { ...later, results, notices: [...new Set([...fixing.notices, ...later.notices])] };
}

/** What an upload would hash, which is the file on disk. */
function bytesOf(filePath: string): Uint8Array | undefined {
  try {
    return readBytes(filePath).bytes;
  } catch {
    return undefined;
  }
}

function errorsOnly(result: LintResult): LintResult {
  const errors = result.messages.filter(({ severity }) => severity === 2);
  return { ...result, ...resultOf(result.filePath, errors) };
}

/** Of several projects, formats that need one root get the one that the user is in. */
function rootOf(targets: readonly Target[], cwd: string): string {
  const here = realPath(cwd);
  if (targets.length === 1 && targets[0]) return targets[0].root;
  return targets.find(({ root }) => isWithin(root, here))?.root ?? here;
}

function exitCode(results: readonly LintResult[], { maxWarnings }: Invocation): number {
  const warnings = results.reduce((sum, { warningCount }) => sum + warningCount, 0);
  const tooMany = maxWarnings !== undefined && warnings > maxWarnings;
  if (tooMany) tell(`found ${counted(warnings, 'warning')}, and --max-warnings allows ${maxWarnings}`);
  return tooMany || results.some(({ errorCount }) => errorCount > 0) ? 1 : 0;
}
