import type { SourceFile } from '../../project/source-file.js';
import { isKnownAs } from '../known-names.js';

const TEST_WORD = /(^|[^a-z])(unit)?test(s|ing|suite)?([^a-z]|$)/;

/** Whether a place looks like part of a test, by its path or by its function's head. Names decide it, so it may only silence. */
export function looksLikeTest({ file, start }: { readonly file: SourceFile; readonly start: number }): boolean {
  const { code } = file.tokens;
  const { kind, from, open } = file.regionAt(start);
  const head = kind === 'function' ? code.slice(from, open) : [];
  const called = head.filter((_, index) => head[index + 1]?.text === '(').map(({ text }) => text);
  const names = [file.path.slice(file.project.root.length), ...called.slice(0, 1)];
  const isNamedSo = (name: string) => TEST_WORD.test(name.replace(/([a-z])([A-Z])/g, '$1_$2').toLowerCase());
  return called.some((name) => isKnownAs(name, 'headsTest')) || names.some(isNamedSo);
}
