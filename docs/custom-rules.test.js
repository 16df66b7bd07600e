// Runs the examples of custom-rules.md as they are written there.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { cxxlint } from '#harness/cli.js';
import { project } from '#harness/configs.js';
import { placesIn, textIn } from '#harness/findings.js';

const page = fs.readFileSync(new URL('custom-rules.md', import.meta.url), 'utf8');
const blocks = Array.from(page.matchAll(/^```\w+\n(.*?)^```$/gms), ([, code]) => code);
const blockWith = (text) => blocks.find((block) => block.includes(text));

/** Fixes the files with one block as the config. What remains must be the lines that end in `// RULE`. */
function fixedWith(text, files, more = {}) {
  const texts = Object.entries(files).map(([name, lines]) => [name, `${lines.join('\n')}\n`]);
  const config = `extends: cxxlint:none\n${blockWith(text)}`;
  const folder = project({ '.cxxlintrc.yaml': config, ...Object.fromEntries(texts), ...more });
  const marked = Object.entries(files).flatMap(([name, lines]) =>
    lines.flatMap((line, index) => (line.includes('// ') ? [`${name}:${index + 1} ${line.split('// ')[1]}`] : [])),
  );
  assert.deepEqual(placesIn(folder, ['--fix']), marked);
  return (name) => textIn(folder, name).split('\n');
}

test('a rewritten check, an effect in a DCHECK and a prefix on public macros need only the config', () => {
  const linesOf = fixedWith('check-eq:', {
    'a.cpp': [
      '#define SAME(a, b) OLD_CHECK(a == b)',
      'int n; bool advance() { return ++n; }',
      'void f() {',
      '  OLD_CHECK(n + 1 == 2); OLD_CHECK(n == 1 || n == 2);',
      '  DCHECK(n > 0);',
      '  DCHECK(advance()); // custom/pure-dcheck',
      '}',
    ],
    'include/acme/a.h': [
      '#define ACME_OK 1',
      '#define MIN(a, b) a // custom/macro-prefix',
      '#define BARE // custom/macro-prefix',
    ],
  });
  assert.equal(linesOf('a.cpp')[0], '#define SAME(a, b) CHECK_EQ(a, b)');
  assert.equal(linesOf('a.cpp')[3], '  CHECK_EQ(n + 1, 2); OLD_CHECK(n == 1 || n == 2);');
});

test('the two plugins are short, and see through wrappers', () => {
  const plugins = Object.fromEntries(
    ['lint/undef.mjs', 'lint/status.mjs'].map((name) => [name, blockWith(`// ${name}`)]),
  );
  for (const code of Object.values(plugins)) assert.ok(code.trimEnd().split('\n').length <= 15);
  const header = [
    '#define HELPER_A 1',
    '#define HELPER_B 2 // undef/helpers',
    '#undef HELPER_A',
    '#define RETURN_IF_ERROR(e) do { int s = (e); if (s) return s; } while (0)',
    '#define TRY(e) RETURN_IF_ERROR(e)',
    '#define TRY_OPEN() TRY(open())',
    '#define LOG(e) log(e)',
  ];
  const source = [
    '#include "a.h"',
    'int ok() { RETURN_IF_ERROR(open()); TRY_OPEN(); return 0; }',
    'void direct() { RETURN_IF_ERROR(open()); } // status/returned',
    'struct S { ~S() { TRY_OPEN(); } }; // status/returned',
    'void inner() { LOG(1); auto f = []() -> int { TRY(open()); return 0; }; }',
    'int outer() { auto f = []() -> void { TRY(open()); }; return 0; } // status/returned',
  ];
  fixedWith('plugins:', { 'a.cpp': source, 'a.h': header }, plugins);
});

test("the examples of 'inside'", () => {
  fixedWith('no-reload:', {
    'a.cpp': [
      'void f() {',
      '  reload(); while (a) { if (once) reload(); }',
      '  while (a) { reload(1, 2); } // custom/no-reload',
      '  for (auto e : v) w.erase(e);',
      '  for (auto e : v) { v.erase(e); } // custom/erase-in-loop',
      '}',
    ],
  });
});

test('the queries and the macro name', () => {
  const lines = ['#define CLEAR(p) bzero((p), sizeof *(p))', 'void f() { OLD_ASSERT_EQ(1, 2); }'];
  const queried = fixedWith('no-goto:', { 'a.c': [...lines, 'void g() { goto out; } // custom/no-goto'] });
  assert.equal(queried('a.c')[0], '#define CLEAR(p) memset((p), 0, sizeof *(p))');
  assert.equal(fixedWith('old-assert:', { 'a.c': lines })('a.c')[1], 'void f() { CHECK_EQ(1, 2); }');
});

test('the printed tree', () => {
  const [, input, tree] = /'(.*?)'.*?\n(.*)/s.exec(blockWith('--print-ast'));
  assert.equal(cxxlint(project({}), ['--print-ast', '-'], { input }).stdout, tree);
});
