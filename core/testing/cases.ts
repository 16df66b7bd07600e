import type { Compiler } from '../config/resolved.js';

/** Texts by relative path. */
export type Files = Readonly<Record<string, string>>;

export interface ValidCase {
  name?: string;
  /** The text of `filename`. */
  code?: string;
  /** `main.cpp` by default. */
  filename?: string;
  /** More files of the project. All are linted. */
  files?: Files;
  /** What follows the severity in a config. */
  options?: readonly unknown[];
  /** As in a config. */
  settings?: { compilers?: readonly Compiler[]; standard?: string; macros?: readonly string[] };
  only?: boolean;
}

/** Only the keys that are given are compared. */
export interface ExpectedFinding {
  messageId?: string;
  message?: string | RegExp;
  help?: string | RegExp;
  /** Why its unsafe fix is unsafe. */
  unsafe?: string | RegExp;
  file?: string;
  line?: number;
  column?: number;
  endLine?: number;
  endColumn?: number;
}

export interface InvalidCase extends ValidCase {
  /** Their number, or each in order of file and position. */
  errors: number | readonly ExpectedFinding[];
  /** `code` after `--fix`, or each file that it changes. Without it, `--fix` must change nothing. */
  output?: string | Files | null;
  /** The same for `--fix-unsafe`. Without it, there must be no unsafe fix. */
  unsafeOutput?: string | Files | null;
}
