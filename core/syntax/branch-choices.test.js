import assert from 'node:assert/strict';
import { test } from 'node:test';
import { randomSource } from '#harness/random.js';
import { errorsOf, fileOf, textsOf } from '#harness/trees.js';

const repeat = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('');
/** For each view, the functions that it calls. */
const callsByView = (text) =>
  fileOf(text)
    .parse()
    .map(({ root }) =>
      root
        .descendantsOfType('call_expression')
        .map((call) => call.firstChild.text)
        .join(' '),
    );

test('the branches in a function go to separate views, nested ones too', () => {
  const text = 'void f() {\n#if A\na();\n#if B\nb();\n#else\nc();\n#endif\n#elif 0\nnever();\n#else\nd();\n#endif\n}';
  assert.deepEqual(callsByView(text), ['a b', 'd', 'a c']);
});

test('a repeated condition gets one answer, however it is spelt', () => {
  const text =
    'void f() {\n#ifdef A\na();\n#endif\n#if !defined(A)\nb();\n#else\nc();\n#endif\n#ifndef A\nd();\n#endif\n}';
  assert.deepEqual(callsByView(text), ['a c', 'b d']);
});

test('a branch that contradicts the one around it is still taken', () => {
  assert.deepEqual(callsByView('void f() {\n#ifndef A\n#define A\n#ifdef A\na();\n#endif\n#endif\n}'), ['', 'a']);
});

test('branches of whole declarations share one view', () => {
  assert.deepEqual(callsByView('#if A\nint n = a();\n#elif B\nint n = b();\n#else\nint n = c();\n#endif'), ['a b c']);
});

const SPLITS = {
  'a statement': 'void f() {\n#if A\nif (a)\n#else\nif (b)\n#endif\nc();\n}',
  braces: 'void f() {\n#ifndef A\nif (a) {\n#endif\nb();\n#ifdef A\nc();\n#else\n}\n#endif\n}',
  linkage: '#ifdef __cplusplus\nextern "C" {\n#endif\nint n;\n#if defined(__cplusplus)\n}\n#endif',
  'a function head': '#if A\nint f(int a) {\n#else\nint f() {\n#endif\nreturn 1;\n}',
  'a class head': '#if A\nclass C : public B {\n#else\nclass C {\n#endif\nint m;\nint n;\n};',
  initialisers: 'C::C()\n#if A\n: a(1)\n#else\n: b(2)\n#endif\n#if B\n, c(3)\n#endif\n{}',
};
for (const [title, text] of Object.entries(SPLITS)) {
  test(`a conditional may split ${title}`, () => {
    const file = fileOf(text);
    assert.deepEqual(errorsOf(file), []);
    const start = text.search(/c\(|m;|n;|b\(|return/);
    const nodes = file.nodesAt({ start, end: start + 1 });
    assert.ok(nodes.length > 0);
    for (const node of nodes) assert.equal(node.closest('translation_unit').hasError, false);
  });
}

test('thousands of conditionals need two views', () => {
  const file = fileOf(`void f() {\n${repeat(3000, (n) => `#if A${n}\na();\n#else\nb();\n#endif\n`)}}`);
  assert.equal(file.parse().length, 2);
  assert.equal(textsOf(file, 'call_expression').length, 6000);
});

test('a long chain of statements needs few views', () => {
  const file = fileOf(`void f() {\n#if A\n${repeat(1000, (n) => `a();\n#elif A == ${n}\n`)}#endif\n}`);
  assert.ok(file.parse().length < 10);
  assert.equal(textsOf(file, 'call_expression').length, 1000);
});

test('a long chain inside an expression is taken in full', () => {
  const file = fileOf(`int m;\nint n =\n#if A\n${repeat(200, (n) => `a()\n#elif A == ${n}\n`)}0\n#endif\n;`);
  assert.deepEqual(errorsOf(file), []);
  assert.equal(textsOf(file, 'call_expression').length, 200);
});

test('branches beyond the budget are errors', () => {
  const chain = `#if A\n${repeat(500, (n) => `a()\n#elif A == ${n}\n`)}0\n#endif\n`;
  const file = fileOf(`int n[] = {${'1,'.repeat(500)}\n${chain}};`);
  const lost = errorsOf(file).filter((text) => text === 'a()');
  assert.ok(lost.length > 0);
  assert.equal(lost.length + textsOf(file, 'call_expression').length, 500);
});

test('every live branch of generated conditionals is in some view', () => {
  for (let seed = 0; seed < 100; seed++) {
    const { below, chance, pick, times } = randomSource(seed);
    let calls = 0;
    const condition = () => pick(['A', '!A', 'defined(B)', 'C > 1', 'D']);
    const lines = (depth) =>
      times(1 + below(2), () => (depth < 4 && chance(0.6) ? conditional(depth + 1) : `f${calls++}();\n`)).join('');
    const conditional = (depth) =>
      `#if ${condition()}\n${lines(depth)}${chance(0.3) ? `#elif ${condition()}\n${lines(depth)}` : ''}${chance(0.5) ? `#else\n${lines(depth)}` : ''}#endif\n`;
    const file = fileOf(`void f() {\n${lines(0)}}`);
    assert.equal(textsOf(file, 'call_expression').length, calls, `seed ${seed}`);
  }
});
