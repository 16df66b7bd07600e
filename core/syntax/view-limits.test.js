import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Lines } from '#dist/core/source/lines.js';
import { parseErrorsOf } from '#dist/core/syntax/parse-errors.js';
import { garbage } from '#harness/garbage.js';
import { errorsOf, fileOf, textsOf } from '#harness/trees.js';

const SEEDS = Number(process.env.VIEW_CASES ?? 1500);
const lineEnds = (text) => [...text.matchAll(/[\r\n]/g)].map((match) => `${match.index}${match[0]}`);

function assertPlaced(node, text, seed) {
  assert.ok(node.start >= 0 && node.start <= node.end && node.end <= text.length, `seed ${seed}: ${node.type}`);
  for (const child of node.children) assertPlaced(child, text, seed);
}

test('a view of any text keeps its length and its line starts', () => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const text = garbage(seed);
    const file = fileOf(text);
    for (const { view, root } of file.parse()) {
      assert.equal(view.text.length, text.length, `seed ${seed}`);
      assert.deepEqual(lineEnds(view.text), lineEnds(text), `seed ${seed}`);
      assertPlaced(root, text, seed);
    }
    for (const { syntax } of file.definitions) assertPlaced(syntax.root, text, seed);
  }
});

test('each stretch of the view of a region keeps them too', () => {
  for (let seed = 0; seed < SEEDS / 3; seed++) {
    const text = `namespace a { struct B { ${garbage(seed)}\n}; }`;
    const file = fileOf(text);
    for (const { view, root } of file.treesOf(file.regionAt(text.length >> 1))) {
      view.viewStarts.forEach((start, index) => {
        const stretch = view.text.slice(start, (view.viewStarts[index + 1] ?? view.text.length) - 1);
        const own = text.slice(view.fileStarts[index], view.fileStarts[index] + stretch.length);
        assert.deepEqual(lineEnds(stretch), lineEnds(own), `seed ${seed}`);
      });
      assertPlaced(root, text, seed);
    }
  }
});

const many = (text) => text.repeat(100_000);
const HOSTILE = {
  'nested parentheses': `int n = ${many('(')}1${many(')')};`,
  'nested blocks': `void f() ${many('{')}${many('}')}`,
  'nested template arguments': `${many('a<')}b${many('>')} n;`,
  'brackets that never close': many('(['),
  'a long chain of operators': `int n = ${many('a * ')}1;`,
  'nested conditions': `void f() { ${many('if (a) ')}; }`,
  words: many('word '),
  garbage: Array.from({ length: 2000 }, (_, seed) => garbage(seed).replace(/[#"/]/g, '')).join(''),
  'unterminated strings': many('"a\n'),
  'an unterminated comment': `/* ${many('a\n')}`,
  'an unterminated raw string': `auto s = R"(${many('a\n')}`,
};
for (const [title, text] of Object.entries(HOSTILE)) {
  test(`${title}: the parse ends, and says what it gave up on`, () => {
    assert.ok(parseErrorsOf(fileOf(text).parse(), new Lines(text)).linesInErrors > 0);
  });
}

test('the code around what is given up on stays in the tree', () => {
  const file = fileOf(`int a = f();\nint b = ${many('(')}1${many(')')};\nint c = g();`);
  assert.deepEqual(textsOf(file, 'call_expression'), ['f()', 'g()']);
  assert.deepEqual(parseErrorsOf(file.parse(), file.lines).errors, [{ line: 2, endLine: 2 }]);
});

test('statements in an argument that cannot be read are an error', () => {
  assert.deepEqual(errorsOf(fileOf('void f() { RUN(a b c d; e); }')), ['a b c d; e']);
});

test('a cast that is blanked with its macro is an error', () => {
  assert.deepEqual(errorsOf(fileOf('int n ALIGNED_TO(static_cast<int>(m));')), ['ALIGNED_TO(static_cast<int>(m))']);
});

test('a long list of macros is no error', () => {
  assert.deepEqual(errorsOf(fileOf('entry(a)\n'.repeat(5000))), []);
});

test('a bad statement costs no more than itself', () => {
  const bad = (index) => `  static lower(name${index}, ${index}.5f);`;
  const body = (index) => `template <> T f${index}<T>(T a) {\n${bad(index)}\n${bad(index + 9)}\n  return g<T>(a);\n}`;
  const file = fileOf(`namespace a {\nnamespace b {\n${[1, 2, 3].map(body).join('\n')}\n}\n}\n`);
  assert.equal(parseErrorsOf(file.parse(), file.lines).linesInErrors, 6);
  assert.equal(textsOf(file, 'return_statement').length, 3);
  assert.equal(textsOf(file, 'namespace_definition').length, 2);
});

test('a macro that declares a local may follow its modifiers', () => {
  assert.deepEqual(errorsOf(fileOf('void f() { static const MAKE_PACKET(half, 0.5f); }')), []);
});
