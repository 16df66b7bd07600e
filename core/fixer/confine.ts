import path from 'node:path';
import type { Fix, LintMessage, Origin } from '../runner/results.js';

/** A copy of the message without any fix that edits a file outside `linted`, or a vendored or generated one. */
export function confined(
  message: LintMessage,
  linted: ReadonlySet<string>,
  root: string,
  originOf?: (filePath: string) => Origin | undefined,
): LintMessage {
  const { fix, unsafeFix, ...rest } = message;
  const outside = (made: Fix | undefined) =>
    made?.edits.find(({ filePath }) => !linted.has(filePath) || originOf?.(filePath))?.filePath;
  const copy: LintMessage = rest;
  if (fix && !outside(fix)) copy.fix = fix;
  if (unsafeFix && !outside(unsafeFix)) copy.unsafeFix = unsafeFix;
  const other = outside(fix) ?? outside(unsafeFix);
  if (other && !copy.fix && !copy.unsafeFix) {
    const name = path.relative(root, other);
    copy.fixWithheld = linted.has(other)
      ? `the fix would edit ${name}, which is ${originOf?.(other)?.kind}; to allow that, name it or pass --no-ignore`
      : `the fix must also edit ${name}, which is not being linted`;
  }
  return copy;
}
