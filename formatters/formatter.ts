import type { LintResult, Origin } from '../core/runner/results.js';
import type { RuleMeta } from '../core/runner/rule-meta.js';

export interface FormatterContext {
  cwd: string;
  /** The project root: the repository's, where there is one. */
  root: string;
  /** cxxlint's own. */
  version: string;
  color: boolean;
  /** Whether the user asked for every finding to be listed. */
  showAll?: boolean;
  /** Nothing for the project's own files, and for those that the user named. */
  originOf?(filePath: string): Origin | undefined;
  /** By rule id. A message may carry an id that is not here. */
  rulesMeta: Readonly<Record<string, RuleMeta>>;
  /** The text that the results' positions refer to, for any file that they name. */
  sourceOf(filePath: string): string | undefined;
  /** The file as stored. GitHub hashes its lines as UTF-8 with the byte-order mark, whatever the real encoding. */
  bytesOf?(filePath: string): Uint8Array | undefined;
  /** Tells the user something beside the output, such as that a limit cut it short. */
  warn(message: string): void;
}

export type Formatter = (results: readonly LintResult[], context: FormatterContext) => string | Promise<string>;
