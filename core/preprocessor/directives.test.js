import assert from 'node:assert/strict';
import { test } from 'node:test';
import { encloses, excludes } from '#dist/core/preprocessor/directives.js';
import { Tokenized } from '#dist/core/preprocessor/tokenize.js';

const codeOf = ({ code }, from = 0, to = code.length) =>
  code
    .slice(from, to)
    .map(({ text }) => text)
    .join(' ');
const NESTED = 'a\n#ifdef A\nb\n#  if B  &&  C\nc\n#endif\n#elif D\nd\n#else\ne\n#endif\nf';

test('conditionals nest, and each branch has its condition and its tokens', () => {
  const file = new Tokenized('', NESTED);
  const described = file.conditionals.map(({ branches }) =>
    branches.map(({ condition, from, to }) => `${condition}: ${codeOf(file, from, to)}`),
  );
  assert.deepEqual(described, [['ifdef A: b c', 'elif D: d', 'else: e'], ['if B && C: c']]);
  assert.equal(file.conditionals[1].parent, file.conditionals[0].branches[0]);
});

test('a branch encloses those in it, and excludes its siblings', () => {
  const file = new Tokenized('', NESTED);
  const offset = (name) => NESTED.search(new RegExp(`^${name}$`, 'm'));
  const branch = (name) => file.branchAt(offset(name));
  assert.deepEqual(
    [...'abcdef'].filter((name) => encloses(branch(name), branch('c'))),
    [...'abcf'],
  );
  assert.deepEqual(
    [...'abcdef'].filter((name) => excludes(branch('c'), offset(name))),
    [...'de'],
  );
});

test('#if 0 hides its code and its directives', () => {
  const file = new Tokenized(
    '',
    "#if 0\nit's\n#if A\n#define B\n#else\nb\n#endif\n#elif (0) && C\nc\n#elif 0 || D\nd\n#else\ne\n#endif",
  );
  assert.equal(codeOf(file), 'd e');
  assert.deepEqual(
    file.directives.map(({ name }) => name),
    ['if', 'elif', 'elif', 'else', 'endif'],
  );
});

test('stray and missing ends are tolerated', () => {
  const file = new Tokenized('', '#endif\n#else\na\n#if A\nb\n#if 0\nc');
  assert.equal(codeOf(file), 'a b');
  assert.equal(file.conditionals[0].branches[0].to, 2);
});

test('deep nesting needs no deep stack', () => {
  assert.equal(new Tokenized('', `${'#if A\n'.repeat(50_000)}a`).conditionals.length, 50_000);
});
