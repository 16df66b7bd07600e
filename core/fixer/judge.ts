// How something outside the engine, such as a compiler, has its say on the fixes of a pass.
import type { Fix, FixRejection, Grade, LintMessage } from '../runner/results.js';
import type { Candidate } from './select.js';

export interface ProposedFix extends Candidate {
  /** The file of its finding. */
  filePath: string;
  /** It is unsafe, and is proposed only in the hope that the judge can settle its doubts. */
  mustSettle: boolean;
}

export type Ruling = { grade: Grade } | { rejection: FixRejection };

/** Gives a ruling for each fix. `changedPaths` are the files that the project already holds in a fixed form. */
export type Judge = (fixes: readonly ProposedFix[], changedPaths: readonly string[]) => Promise<Ruling[]>;

/** Shows in a message what became of one of its fixes. One that is held back stays on offer, as an unsafe fix. */
export function noteRejection(message: LintMessage, fix: Fix, rejection: FixRejection): void {
  message.rejection = rejection;
  const isSafe = fix === message.fix;
  if (isSafe) delete message.fix;
  if (rejection.verdict === 'held back' && isSafe) message.unsafeFix ??= { reason: rejection.reason, ...fix };
  if (rejection.verdict !== 'dropped') return;
  if (!isSafe) delete message.unsafeFix;
  if (!message.fix && !message.unsafeFix) message.fixWithheld = rejection.reason;
}
