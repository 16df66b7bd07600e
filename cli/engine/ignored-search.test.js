import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { run } from '#dist/cli/engine/run.js';
import { discover } from '#dist/cli/files/discover.js';
import { cxxlint } from '#harness/cli.js';
import { scratch } from '#harness/scratch.js';

const HEADER = '#define NEED(c) if (!(c)) { return 1; }\n';
const MACRO = {
  '.gitignore': 'build/\n*.gen.c\n',
  'need.h': HEADER,
  'a.c': '#include "need.h"\nint f(int n) {\n  NEED(n);\n  return 0;\n}\n',
};
const WITHOUT_SEMICOLON = '#include "need.h"\nint g(int n) {\n  NEED(n)\n  return 0;\n}\n';
const CAST = {
  '.gitignore': 'build/\n',
  'open.h': 'class Base {\n protected:\n  int n;\n};\nstruct Open : Base {\n  using Base::n;\n};\n',
  'a.cpp': '#include "open.h"\nint f(Base &base) { return static_cast<Open &>(base).n; }\n',
};
const CONSTRUCTS = '#include "open.h"\nBase *make() { return new Open; }\n';
/** More sources than a glance takes in. */
const CROWD = Object.fromEntries(Array.from({ length: 210 }, (_, index) => [`build/${index}.c`, 'int a;\n']));

async function findings(cwd, rule, request = {}) {
  const { results } = await run({ targets: await discover([], { cwd }), config: { cwd, only: [rule] }, ...request });
  return results.flatMap(({ messages }) => messages);
}
const isSafe = async (cwd, request) =>
  (await findings(cwd, 'prefer-statement-expression', request)).some(({ fix }) => fix);

test('a use in an ignored source keeps a fix from being safe', async () => {
  assert.equal(await isSafe(scratch(MACRO)), true);
  assert.equal(await isSafe(scratch({ ...MACRO, 'b.gen.c': WITHOUT_SEMICOLON })), false);
  assert.equal(await isSafe(scratch({ ...MACRO, 'build/x/b.c': Buffer.from(WITHOUT_SEMICOLON, 'utf16le') })), false);
});

test('so does one through a macro of another ignored file', async () => {
  const cwd = scratch({
    ...MACRO,
    'build/wrap.h': '#include "need.h"\n#define WRAP(c) NEED(c)\n',
    'build/b.c': WITHOUT_SEMICOLON.replace('need.h', 'wrap.h').replace('NEED', 'WRAP'),
  });
  assert.equal(await isSafe(cwd), false);
});

test("an ignored source counts if it can see the macro, and another library's use of the name does not", async () => {
  const body = WITHOUT_SEMICOLON.replace('"need.h"', '<stdio.h>');
  const withUse = (more) => isSafe(scratch({ ...MACRO, 'build/lib/use.h': body, ...more }));
  assert.equal(await withUse({}), true);
  assert.equal(await withUse({ 'build/b.c': '#include "../need.h"\n#include <lib/use.h>\n' }), false);
  assert.equal(await withUse({ 'build/lib/use.h': body.replace(/.*/, '') }), false);
  assert.equal(
    await withUse({ 'build/lib/use.h': `#include <all.h>\n${body}`, 'build/all.h': '#include <need.h>\n' }),
    false,
  );
});

test('workers and a warm cache see a new ignored use', async () => {
  const cwd = scratch({ ...MACRO, 'build/b.c': '' });
  assert.equal(await isSafe(cwd, { cache: true }), true);
  fs.writeFileSync(path.join(cwd, 'build/b.c'), WITHOUT_SEMICOLON);
  assert.equal(await isSafe(cwd, { cache: true }), false);
  assert.equal(await isSafe(cwd, { concurrency: 2 }), false);
});

test("a build folder's probes, copies and binary files change nothing", async () => {
  const cwd = scratch({
    ...MACRO,
    'build/probe.cpp': '#include "need.h" // NEED\n#ifdef _MSC_VER\n#endif\n',
    'build/include/need.h': HEADER,
    'build/old/need.h': '#define NEED(c) if (c) {} else\n',
    'build/a.pch': Buffer.alloc(100),
  });
  fs.mkdirSync(path.join(cwd, 'include'));
  fs.renameSync(path.join(cwd, 'need.h'), path.join(cwd, 'include/need.h'));
  const { stderr } = cxxlint(cwd, ['--fix', '--only', 'prefer-statement-expression']);
  assert.match(fs.readFileSync(path.join(cwd, 'include/need.h'), 'utf8'), /\(\{/);
  assert.equal(fs.readFileSync(path.join(cwd, 'build/include/need.h'), 'utf8'), HEADER);
  assert.doesNotMatch(stderr, /build/);
});

test('a class that an ignored source constructs is constructed, however large the folder', async () => {
  const count = async (files) =>
    (await findings(scratch(files), 'no-stateless-downcast', { fixesAreUnused: true })).length;
  assert.equal(await count(CAST), 1);
  assert.equal(await count({ ...CAST, ...CROWD, 'build/x/make.cpp': CONSTRUCTS }), 0);
});

test('a large folder is searched whole only for fixes that are handed out', async (t) => {
  const cwd = scratch({ ...MACRO, ...CROWD, 'build/x/b.c': WITHOUT_SEMICOLON });
  const opened = t.mock.method(fs, 'openSync');
  const readInBuild = () =>
    opened.mock.calls.map(({ arguments: [file] }) => file).filter((file) => file.includes('build'));
  await findings(cwd, 'no-macro-capture');
  assert.deepEqual(readInBuild(), []);
  await isSafe(cwd, { fixesAreUnused: true });
  assert.equal(new Set(readInBuild()).size, 200);

  const only = ['--only', 'prefer-statement-expression'];
  assert.doesNotMatch(cxxlint(cwd, [...only, '-f', 'json']).stdout, /"fix":/);
  cxxlint(cwd, [...only, '--fix']);
  assert.equal(fs.readFileSync(path.join(cwd, 'need.h'), 'utf8'), HEADER);
});
