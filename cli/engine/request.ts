import type { ConfigOptions } from '../../core/config/resolved.js';
import type { FileChange } from '../../core/fixer/passes.js';
import type { LintMessage, LintResult, Origin } from '../../core/runner/results.js';
import type { RuleMeta } from '../../core/runner/rule-meta.js';

/** One project's files. Paths are absolute, sorted and unique, with symlinks resolved. */
export interface Target {
  root: string;
  /** What the user asked for, less what `.gitignore` excludes. The configs' `ignores` are not yet applied. */
  linted: string[];
  /** Every file that informs the index, the linted ones included. */
  indexed: string[];
  /** CMake, Meson, Make, qmake, Bazel and Visual Studio files, which tell of compilers and standards. */
  buildFiles: string[];
  /** Files with no extension. Those that an `#include` names are headers, and join the index. */
  extensionless?: string[];
  /** The files and folders that git ignores, which are searched on demand. A folder ends in a separator. */
  gitIgnored?: string[];
  /** What discovery has to say, for standard error. */
  notices?: string[];
}

export interface RunRequest {
  targets: readonly Target[];
  config: ConfigOptions;
  /** Texts that stand in for files, which need not exist. */
  buffers?: ReadonlyMap<string, string>;
  /** Which fixes to apply, in memory. */
  fix?: 'safe' | 'unsafe';
  /** Has the project's compiler check each fix. This runs the commands of the compilation database. */
  verify?: { timeoutSeconds: number | undefined } | undefined;
  /** Takes findings out of a result before they are reported or fixed. */
  sift?(result: LintResult, text: () => string): LintResult;
  /** No fix edits a file that has an origin. */
  originOf?(filePath: string): Origin | undefined;
  /** Nobody will apply the fixes in the results, so they are not worth searching a large build folder for. */
  fixesAreUnused?: boolean;
  /** A git ref. Only what the changes since its merge base with HEAD can have caused is reported and fixed. */
  since?: string;
  cache?: boolean;
  concurrency?: number;
  /** False parses everything, whatever the rules' triggers say. */
  triggers?: boolean;
  /** Whether to time each rule. */
  timed?: boolean;
  onProgress?(stage: string, done: number, total: number): void;
}

export type { FileChange };

export interface RunOutcome {
  /** One for each linted file, sorted by path. After fixing, what remains. */
  results: LintResult[];
  /** Files that share a fix are in one group, to be written together or not at all. */
  changes: FileChange[][];
  /** The number of fixes applied, by rule id. */
  fixed: Record<string, number>;
  /** Whether a project has a compilation database that can be read. */
  hasDatabase: boolean;
  /** The findings that `sift` took out. */
  hidden: LintMessage[];
  /** Places that a rule needed and the parser could not read. */
  unparsed: { filePath: string; line: number }[];
  /** Sentences for standard error, such as that fixing did not settle. */
  notices: string[];
  rulesMeta: Record<string, RuleMeta>;
  /** In milliseconds. */
  timings: { stages: Record<string, number>; rules: Record<string, number> };
  sourceOf(filePath: string): string | undefined;
}
