// What becomes of the fixes that the engine has made in memory.

import { fatalMessage, resultOf } from '../core/runner/results.js';
import { UsageError } from '../core/usage-error.js';
import { shownPath } from '../formatters/paths.js';
import { counted } from '../formatters/summary.js';
import type { RunOutcome } from './engine/request.js';
import { realPath } from './files/paths.js';
import { NotWritten, type Replacement } from './files/replace.js';
import { type Refusal, replacementFor, writeFixes } from './files/write-fixes.js';
import type { Input, Piped } from './input.js';
import type { Invocation } from './invocation.js';
import { deliver, print, tell } from './output/streams.js';
import { fixSummary, repairsSummary } from './output/summary.js';

const VERIFY_HINT = 'this project has a compile_commands.json, so --fix --verify can have your compiler check each fix';

/**
 * Writes the fixes, or prints them as a patch or as the fixed text. Gives the outcome to report, with a notice of
 * what was done. `relint` lints the files as they stand on disk.
 */
export async function deliverFixes(
  fixed: RunOutcome,
  { request, piped }: Input,
  { cwd, flags }: Invocation,
  relint: () => Promise<RunOutcome>,
): Promise<RunOutcome> {
  const preview = flags.diff || flags['fix-dry-run'];
  const verdicts = flags.verify
    ? (await import('./verify/report.js')).verificationSummary(fixed.results, realPath(cwd))
    : [];
  const outcome = withNotices(fixed, verdicts);
  if (flags.diff) {
    const { patchFor } = await import('./output/patch.js');
    const replacements = piped ? [pipedReplacement(outcome, piped)] : replacementsOnDisk(outcome, cwd);
    await deliver(patchFor(replacements, request.targets, cwd), flags['output-file']);
  } else if (!preview) {
    const mayVerify = outcome.hasDatabase && !flags.verify && outcome.changes.length > 0;
    if (!piped) return withNotices(await write(outcome, cwd, relint), mayVerify ? [VERIFY_HINT] : []);
    await print(pipedReplacement(outcome, piped).bytes);
  }
  return withNotices(outcome, [...repairsSummary(outcome.results, cwd, !preview), fixSummary(outcome, !preview)]);
}

async function write(outcome: RunOutcome, cwd: string, relint: () => Promise<RunOutcome>): Promise<RunOutcome> {
  const { changes } = outcome;
  const total = changes.flat().length;
  const { refusals, unlinked } = await writeFixes(changes, (done) => {
    const left = changes.slice(done).flat().length;
    tell(`interrupted with ${left} of ${counted(total, 'file')} still to fix; no fix is half applied`);
  });
  const notices = unlinked.map((file) => `'${shownPath(cwd, file)}' had other hard links, which keep the old text`);
  const refused = new Set(refusals.flatMap(({ group }) => group.map(({ filePath }) => filePath)));
  notices.push(
    ...repairsSummary(
      outcome.results.filter(({ filePath }) => !refused.has(filePath)),
      cwd,
      true,
    ),
  );
  if (refusals.length === 0) return withNotices(outcome, [...notices, fixSummary(outcome, true)]);

  // The results in hand describe text that never reached the disk.
  const actual = await relint();
  const reasons = new Map(refusals.flatMap((refusal) => explain(refusal, cwd)));
  const fixed = new Map(outcome.results.map((result) => [result.filePath, result]));
  const results = actual.results.map((result) => {
    const reason = reasons.get(result.filePath);
    if (reason) return resultOf(result.filePath, [fatalMessage(reason), ...result.messages]);
    // A file that was written keeps its `output` and `appliedFixes`.
    return fixed.get(result.filePath)?.output === undefined ? result : { ...fixed.get(result.filePath), ...result };
  });
  const summary = `fixed ${total - reasons.size} of ${counted(total, 'file')}; ${reasons.size} could not be written`;
  const causes = refusals.map(({ cause }) => `cannot write '${shownPath(cwd, cause.filePath)}': ${cause.message}`);
  const earlier = [...new Set([...outcome.notices, ...actual.notices])];
  return { ...actual, results, notices: [...earlier, ...notices, ...causes, summary] };
}

function explain({ group, cause }: Refusal, cwd: string): [filePath: string, reason: string][] {
  const culprit = shownPath(cwd, cause.filePath);
  return group.map(({ filePath }) => [
    filePath,
    filePath === cause.filePath
      ? `the fixes to this file were not written: ${cause.message}`
      : `the fixes to this file were not written: they go with those to '${culprit}', which could not be`,
  ]);
}

function replacementsOnDisk({ changes }: RunOutcome, cwd: string): Replacement[] {
  try {
    return changes.flat().map(replacementFor);
  } catch (error) {
    if (!(error instanceof NotWritten)) throw error;
    throw new UsageError(`cannot make a patch for '${shownPath(cwd, error.filePath)}': ${error.message}; run again`);
  }
}

/** Text that is ignored or cannot be linted passes through, since an editor replaces its buffer with the output. */
function pipedReplacement({ changes }: RunOutcome, { filePath, bytes, encode }: Piped): Replacement {
  const change = changes.flat().find((each) => each.filePath === filePath);
  return { filePath, original: { bytes }, bytes: change && encode ? encode(change.after) : bytes };
}

function withNotices(outcome: RunOutcome, notices: readonly string[]): RunOutcome {
  return { ...outcome, notices: [...outcome.notices, ...notices] };
}
