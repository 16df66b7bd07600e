// These shapes are the `json` format and the package's API, so they only ever grow.

/** 1 is a warning, 2 an error. */
export type Severity = 1 | 2;

/** Lines and columns count from 1, columns in UTF-16 units. The end is exclusive. */
export interface Region {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export interface RelatedLocation extends Region {
  filePath: string;
  message: string;
}

export interface Edit extends Region {
  filePath: string;
  /** Offsets into the decoded text, which has no byte-order mark. */
  range: [start: number, end: number];
  text: string;
}

/** Edits in one file or several, sorted and disjoint, applied whole or not at all. */
export interface Fix {
  edits: Edit[];
  /** The uses whose behaviour it changes on purpose. A fix without any should leave the program as it is. */
  repairs?: RelatedLocation[];
  /** @internal It shares no pass with a fix that makes one of its edits too. */
  waits?: true;
}

export interface UnsafeFix extends Fix {
  /** What could not be shown to be harmless. */
  reason: string;
  /** All that is in doubt is types and declarations, which a compiler can settle. */
  onlyTypesInDoubt?: true;
}

export interface LintMessage extends Region {
  /** Null when the file could not be linted. */
  ruleId: string | null;
  severity: Severity;
  message: string;
  messageId?: string;
  fatal?: true;
  help?: string;
  related?: RelatedLocation[];
  /** What `--fix` applies. */
  fix?: Fix;
  /** What `--fix-unsafe` applies, in preference to `fix`. */
  unsafeFix?: UnsafeFix;
  /** Why a rule that can fix offers no fix here. */
  fixWithheld?: string;
  /** `--fix` would write a statement expression here if `compilers` left MSVC out. */
  heldBackByMsvc?: true;
  /** Why `--verify` did not apply its fix. */
  rejection?: FixRejection;
}

/** What `--verify` could show of a fix that it kept. */
export type Grade = 'same code' | 'builds' | 'not reached';

export interface FixRejection {
  verdict: 'dropped' | 'held back' | 'not settled';
  reason: string;
  /** The source file whose compilation showed it. */
  unit?: string;
  compilerMessage?: string;
  /** The function or the data whose machine code differs. */
  symbol?: string;
}

/** A finding that was fixed. Its places are in the fixed text. */
export interface AppliedFix extends Region {
  ruleId: string;
  message: string;
  repairs?: RelatedLocation[];
  grade?: Grade;
  /** Why the fix was unsafe until `--verify` had compiled it. */
  settledDoubt?: string;
  /** It is the portable repair, in place of a statement expression. */
  heldBackByMsvc?: true;
}

export interface LintResult {
  /** Absolute, with symlinks resolved. */
  filePath: string;
  messages: LintMessage[];
  errorCount: number;
  fatalErrorCount: number;
  warningCount: number;
  fixableErrorCount: number;
  fixableWarningCount: number;
  /** The text after fixing, where fixes changed it. The messages then refer to this text. */
  output?: string;
  appliedFixes?: AppliedFix[];
}

/** Why a file is not the project's to edit. */
export interface Origin {
  kind: 'vendored' | 'generated';
  /** The folder that makes it so, or else the file itself. */
  place: string;
}

export function resultOf(filePath: string, messages: LintMessage[]): LintResult {
  const count = (test: (message: LintMessage) => unknown) => messages.filter(test).length;
  return {
    filePath,
    messages,
    errorCount: count(({ severity }) => severity === 2),
    fatalErrorCount: count(({ fatal }) => fatal),
    warningCount: count(({ severity }) => severity === 1),
    fixableErrorCount: count(({ severity, fix }) => severity === 2 && fix),
    fixableWarningCount: count(({ severity, fix }) => severity === 1 && fix),
  };
}

/** Says that a file, or one rule's share of it, could not be linted. */
export function fatalMessage(message: string): LintMessage {
  return { ruleId: null, severity: 2, fatal: true, message, line: 1, column: 1, endLine: 1, endColumn: 1 };
}
