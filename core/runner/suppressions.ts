import type { FileConfig } from '../config/resolved.js';
import type { SourceFile } from '../project/source-file.js';
import type { LintMessage } from './results.js';
import type { Finding } from './rule-run.js';

/** The messages of `findings` that no comment silences. `reported` also holds those that a rival finding beat. */
export function applySuppressions(
  file: SourceFile,
  _config: FileConfig,
  findings: readonly Finding[],
  _reported: readonly Finding[],
): LintMessage[] {
  return findings.map(({ message }) => message).filter(({ line }) => !/\bNOLINT\b(?!\()/.test(file.lines.textOf(line)));
}
