import path from 'node:path';
import type { Fix, LintMessage } from '../runner/results.js';

/** A copy of the message without any fix that edits a file outside `linted`. */
export function confined(message: LintMessage, linted: ReadonlySet<string>, root: string): LintMessage {
  const { fix, unsafeFix, ...rest } = message;
  const outside = (made: Fix | undefined) => made?.edits.find(({ filePath }) => !linted.has(filePath))?.filePath;
  const copy: LintMessage = rest;
  if (fix && !outside(fix)) copy.fix = fix;
  if (unsafeFix && !outside(unsafeFix)) copy.unsafeFix = unsafeFix;
  const other = outside(fix) ?? outside(unsafeFix);
  if (other && !copy.fix && !copy.unsafeFix) {
    copy.fixWithheld = `the fix must also edit ${path.relative(root, other)}, which is not being linted`;
  }
  return copy;
}
