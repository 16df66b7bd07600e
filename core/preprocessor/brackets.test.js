import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Tokenized } from '#dist/core/preprocessor/tokenize.js';

const partnersOf = (list) => Array.from({ length: list.length }, (_, index) => list.partner(index));

const PARTNERS = [
  ['all kinds nest', '{ ( [ ] ) a }', [6, 4, 3, 2, 1, -1, 0]],
  ['a stray closer pairs with nothing', '{ ) ] }', [3, -1, -1, 0]],
  ['a brace closes past an unclosed parenthesis', '{ ( }', [2, -1, 0]],
  ['the first of two heads is closed', '#if A\n{\n#else\n{\n#endif\n}', [2, -1, 0]],
  ['an opener takes the last of two closers', '{\n#if A\n}\n#else\n}\n#endif', [2, 0, 0]],
  ['braces in separate conditionals pair', '#if A\n{\n#endif\na\n#if A\n}\n#endif', [2, -1, 0]],
  ['brackets in #if 0 do not count', '(\n#if 0\n)\n#endif\n)', [1, 0]],
];
for (const [title, text, expected] of PARTNERS) {
  test(title, () => assert.deepEqual(partnersOf(new Tokenized('', text).code), expected));
}

test('each directive pairs its own brackets', () => {
  const { directiveTokens } = new Tokenized('', '#define A (\n#define B ) ()');
  assert.deepEqual(partnersOf(directiveTokens), [-1, -1, -1, -1, -1, -1, -1, -1, 9, 8]);
});

test('deep nesting needs no deep stack', () => {
  assert.equal(new Tokenized('', '('.repeat(100_000) + ')'.repeat(100_000)).code.partner(0), 199_999);
});
