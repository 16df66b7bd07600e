import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { project } from '#harness/configs.js';
import { findingsIn, placesIn, textIn } from '#harness/findings.js';

const PLUGIN = `
const word = (name, clangTidy) => ({
  meta: { docs: { description: name, clangTidy }, fixable: 'code', messages: { found: name } },
  create: (context) => ({
    identifier(node) {
      if (node.text === name) context.report({ node, messageId: 'found', fix: (fixer) => fixer.replaceText(node, 'ok') });
    },
  }),
});
// Blames the last definition of the macro that the first argument names, as a rule about arguments does.
const effect = {
  meta: { messages: { found: 'effect' } },
  create: (context) => ({
    MacroUse(use) {
      const [[name, step] = []] = use.arguments ?? [];
      if (step?.text !== '++') return;
      const node = context.project.definitionsOf(name.text.toUpperCase()).at(-1);
      context.report({ node: step, messageId: 'found', related: [{ node, message: 'here' }] });
    },
  }),
};
export default { rules: { a: word('a', ['bugprone-twin']), b: word('b'), off: word('off'), effect } };`;

function withPlugin(files) {
  const rules = { 'p/a': 'warn', 'p/b': 'warn', 'p/effect': 'warn' };
  const texts = Object.entries(files).map(([name, lines]) => [name, `${lines.join('\n')}\n`]);
  const config = { extends: 'cxxlint:none', plugins: { p: './p.mjs' }, rules };
  return project({ '.cxxlintrc.json': config, 'p.mjs': PLUGIN, ...Object.fromEntries(texts) });
}

/** Each line is paired with the rules that must still be reported on it. */
function expectIn(files, args) {
  const code = Object.entries(files).map(([name, lines]) => [name, lines.map(([text]) => text)]);
  const expected = Object.entries(files).flatMap(([name, lines]) =>
    lines.flatMap(([, ...ids], index) => ids.map((id) => `${name}:${index + 1} ${id}`)),
  );
  assert.deepEqual(placesIn(withPlugin(Object.fromEntries(code)), args).sort(), expected.sort());
}
const expect = (lines, args) => expectIn({ 'a.cpp': lines }, args);
const UNUSED = 'unused-directive';

test('line directives take rules and a reason', () => {
  expect([
    ['int x = a + b; // cxxlint-disable-line'],
    ['int x = a + b; /* cxxlint-disable-line p/a -- not p/b */', 'p/b'],
    ['// cxxlint-disable-next-line p/a, p/b -- a reason that'],
    ['// runs on'],
    ['int x = a + b;'],
    ['int x = a;', 'p/a'],
    ['/* cxxlint-disable-next-line'],
    [' * p/b */'],
    ['int x = a + b;', 'p/a'],
    ['int x = f(a, "// cxxlint-disable-line NOLINT"); // see cxxlint-disable-line', 'p/a'],
  ]);
});

test('disable and enable work on all rules or on some', () => {
  expect([
    ['// cxxlint-disable p/a, p/b'],
    ['int x = a + b;'],
    ['// cxxlint-enable p/a'],
    ['int x = a + b;', 'p/a'],
    ['// cxxlint-enable'],
    ['int x = /* cxxlint-disable */ a /* cxxlint-enable */ + b;', 'p/b'],
    ['// cxxlint-disable -- generated'],
    ['int x = a + b;'],
    ['// cxxlint-enable p/b'],
    ['int x = a + b;', 'p/b'],
  ]);
});

test('NOLINT counts bare, with our name, with a twin or with a glob, and is never called unused', () => {
  expect([
    ['int x = a + b; // NOLINT: a reason'],
    ['int x = a + b; // old code NOLINT(p/b)', 'p/a'],
    ['int x = a + b; /* NOLINT(cert-x, bugprone-twin) */', 'p/b'],
    ['int x = a + b; // NOLINT(bug*-*)', 'p/b'],
    ['int x = a + b; // NOLINT(*,-p/a)'],
    ['int x = a; // NOLINT(-p/b) NOLINT(-*)', 'p/a'],
    ['int x = a; // NOLINT(readability-x) NOLINT() NOLINTS', 'p/a'],
    ['int x = a; // NOLINTNEXTLINE(p/b)', 'p/a'],
    ['int x = b;'],
    ['// NOLINTBEGIN(p/a)'],
    ['// NOLINTBEGIN(p/b)'],
    ['int x = a + b;'],
    ['// NOLINTEND(p/b)'],
    ['int x = a + b;', 'p/b'],
    ['// NOLINTEND(p/a)'],
    ['int x = 1; // NOLINT'],
    ['// NOLINTBEGIN'],
    ['int x = a;', 'p/a'],
  ]);
});

test('a directive inside or just above a #define covers the whole macro, and no other', () => {
  expect([
    ['#define M1 (a + \\'],
    ['  1 /* NOLINT */ + \\'],
    ['  b)'],
    ['#define M2 a', 'p/a'],
    ['// cxxlint-disable-next-line p/a'],
    ['#define M3 (1 + \\'],
    ['  a + b)', 'p/b'],
    ['// NOLINT'],
    ['#define M4 a'],
    ['int x; // NOLINT'],
    ['#define M5 a', 'p/a'],
  ]);
});

test("a macro's directive covers its uses in other files, also through other macros", () => {
  expectIn({
    'a.h': [
      ['// cxxlint-disable-next-line p/effect'],
      ['#define QUIET(x) (x + x)'],
      ['#define BARE(x) (x + x) // NOLINT'],
      ['#define LOUD(x) (x + x)'],
      ['#define WRAP(x) QUIET(x) + LOUD(x)'],
      ['// NOLINTBEGIN'],
      ['int y;'],
      ['#define RANGED(x) (x + x)'],
      ['// NOLINTEND'],
      ['#ifdef X'],
      ['#define SPLIT(x) (x) // NOLINT'],
      ['#else'],
      ['#define SPLIT(x) (x + x)'],
      ['#endif'],
    ],
    'b.cpp': [
      ['#include "a.h"'],
      ['int x = QUIET(quiet++) + BARE(bare++) + RANGED(ranged++) + WRAP(quiet++);'],
      ['int x = LOUD(loud++);', 'p/effect'],
      ['int x = WRAP(loud++);', 'p/effect'],
      ['int x = SPLIT(split++);', 'p/effect'],
      ['int x = LOUD(bare++);', 'p/effect'],
      ['int x = BARE(a);', 'p/a'],
    ],
  });
});

test('a directive that silences nothing is a warning that says why', () => {
  const code = [
    '// cxxlint-disable-next-line p/a, p/b',
    'int x = a;',
    'int y; // cxxlint-disable-line',
    'int y; // cxxlint-disable-line p/efect',
    '// cxxlint-disable-nextline',
    '// cxxlint-enable',
    '#define LOCAL 1 // cxxlint-disable-line p/a',
  ];
  const found = findingsIn(withPlugin({ 'a.cpp': code }));
  assert.ok(found.every(({ ruleId, severity }) => ruleId === UNUSED && severity === 1));
  assert.deepEqual(
    found.map(({ line, column, message, help }) => `${line}:${column} ${message}; ${help}`),
    [
      "1:35 'cxxlint-disable-next-line' silences no finding of 'p/b'; remove it",
      "3:11 'cxxlint-disable-line' silences no finding; remove it",
      "4:32 'cxxlint-disable-line' names the unknown rule 'p/efect'; did you mean 'p/effect'?",
      "5:4 'cxxlint-disable-nextline' is not a directive; did you mean 'cxxlint-disable-next-line'?",
      "6:4 'cxxlint-enable' follows no 'cxxlint-disable'; remove it",
      "7:41 'cxxlint-disable-line' silences no finding of 'p/a'; remove it",
    ],
  );
});

test('a directive is not called unused where its rule did not run', () => {
  expect([['int x; // cxxlint-disable-line p/off, absent/rule'], ['#if 0'], ['// cxxlint-disable-line'], ['#endif']]);
  expect(
    [
      ['int x = b; // cxxlint-disable-line'],
      ['int x; // cxxlint-disable-line p/b'],
      ['int x; // cxxlint-disable-line p/a', UNUSED],
    ],
    ['--only', 'p/a'],
  );
});

test('a suppressed finding is not fixed', () => {
  const folder = withPlugin({ 'a.cpp': ['int x = a + b; // NOLINT(p/a)', 'int y = a;'] });
  assert.deepEqual(placesIn(folder, ['--fix']), []);
  assert.equal(textIn(folder, 'a.cpp'), 'int x = a + ok; // NOLINT(p/a)\nint y = ok;\n');
});

test('the cache notices a directive added to a macro in another file', () => {
  const folder = withPlugin({ 'a.h': ['#define M(x) (x + x)'], 'b.cpp': ['#include "a.h"', 'int x = M(m++);'] });
  assert.deepEqual(placesIn(folder, ['--cache']), ['b.cpp:2 p/effect']);
  fs.writeFileSync(path.join(folder, 'a.h'), '#define M(x) (x + x) // NOLINT\n');
  assert.deepEqual(placesIn(folder, ['--cache']), []);
});

test("a built-in rule's clang-tidy twin, above a macro, covers uses in other files and through wrappers", () => {
  const header = '#define TWICE(x) ((x) + (x))\n#define WRAP(x) TWICE(x)\n#define MORE(x) (1 + WRAP(x))\n';
  const files = {
    'b.cpp':
      '#include "a.h"\nint f(int n) { return TWICE(++n); }\nint g(int n) { return WRAP(++n); }\nint h(int n) { return MORE(++n); }\n',
  };
  const under = (comment) => placesIn(project({ ...files, 'a.h': `// ${comment}\n${header}` }));
  assert.deepEqual(under('NOLINTNEXTLINE(cert-x)'), [
    'b.cpp:2 no-repeated-side-effects',
    'b.cpp:3 no-repeated-side-effects',
    'b.cpp:4 no-repeated-side-effects',
  ]);
  assert.deepEqual(under('NOLINTNEXTLINE(bugprone-macro-repeated-side-effects)'), []);
  assert.deepEqual(under('NOLINTNEXTLINE'), ['b.cpp:4 no-repeated-side-effects']);
});
