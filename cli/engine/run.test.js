import assert from 'node:assert/strict';
import { it } from 'node:test';
import { cxxlint } from '#harness/cli.js';
import { scratch } from '#harness/scratch.js';

const CLASSES = 'struct Base { int n; };\nstruct Peek : Base { int get() { return n; } };\n';

it('says in one line that a rule needed code which does not parse', () => {
  const { stderr } = cxxlint(
    scratch({ 'a.cpp': `${CLASSES}int f(Base &b) {\n  int = = ;\n  return static_cast<Peek &>(b).get();\n}` }),
  );
  assert.match(stderr, /^cxxlint: the code at a\.cpp:4 could not be parsed[^\n]*\n$/);
});

it('says nothing of broken code that no rule needed', () => {
  const { stderr, status } = cxxlint(scratch({ 'a.cpp': `${CLASSES}void f() { int = = ; }` }));
  assert.deepEqual([stderr, status], ['', 0]);
});

it('reads headers on include paths, and never reports them', () => {
  const sdk = scratch(
    { 'sdk/max.h': '#include "detail"\n', 'sdk/detail': '#define max(a, b) (a > b ? a : b)\n' },
    { git: false },
  );
  const config = JSON.stringify({ includePaths: [sdk] });
  const { stdout } = cxxlint(
    scratch({ 'a.c': '#include <sdk/max.h>\nint f(int n) { return max(n++, 1); }', '.cxxlintrc.json': config }),
    ['-f', 'json'],
  );
  assert.deepEqual(
    JSON.parse(stdout).map(({ messages }) => messages.map(({ ruleId }) => ruleId)),
    [['no-repeated-side-effects']],
  );
});

it('reads a header with no extension that an #include names, and no program of that name', () => {
  const { stdout, stderr } = cxxlint(
    scratch({
      'include/lib/Limits': '#pragma once\n#define max(a, b) ((a) > (b) ? (a) : (b))\n',
      'bin/memory': '\x7fELF\0\0\0\0',
      'a.cpp': '#include <lib/Limits>\n#include <memory>\nint f(int n) { return max(n++, 1); }\n',
    }),
    ['-f', 'json'],
  );
  const found = JSON.parse(stdout).flatMap(({ messages }) => messages.map(({ ruleId }) => ruleId));
  assert.deepEqual([found, stderr], [['no-repeated-side-effects'], '']);
});
