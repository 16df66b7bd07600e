import type { SourceFile } from '../../project/source-file.js';
import { isKnownAs } from '../known-names.js';

/** `tests`, `pool_test`, `PoolTest`, `test_pool`, `tst_pool`. */
const TEST_NAME = /^(unit_?)?(te?st|Test)(s|ing|suite)?($|[-_A-Z])|[-_](unit)?tests?$|[a-z]Tests?$/;

/** Whether a place looks like part of a test, by its path or by its function's head. Names decide it, so it may only silence. */
export function looksLikeTest({ file, start }: { readonly file: SourceFile; readonly start: number }): boolean {
  const { code } = file.tokens;
  const { kind, from, open } = file.regionAt(start);
  const head = kind === 'function' ? code.slice(from, open) : [];
  const called = head.filter((_, index) => head[index + 1]?.text === '(').map(({ text }) => text);
  const pathParts = file.path
    .slice(file.project.root.length)
    .replace(/\.\w+$/, '')
    .split(/[\\/]/);
  return (
    called.some((name) => isKnownAs(name, 'headsTest')) ||
    [...pathParts, called[0] ?? ''].some((name) => TEST_NAME.test(name))
  );
}
