import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { patchOf } from '#dist/formatters/patch.js';
import { randomSource } from '#harness/random.js';
import { scratch } from '#harness/scratch.js';

function assertApplies(changes) {
  const folder = scratch(Object.fromEntries(changes.map(([name, before]) => [name, before])), { git: false });
  const input = changes.map((change) => patchOf(...change)).join('');
  execFileSync('git', ['-c', 'core.autocrlf=false', 'apply', '--whitespace=nowarn'], { cwd: folder, input });
  for (const [name, , after] of changes) assert.equal(fs.readFileSync(path.join(folder, name), 'utf8'), after, name);
}

test('equal texts give no patch', () => {
  assert.equal(patchOf('a.c', 'x\n', 'x\n'), '');
});

test('git applies patches to files with odd names', () => {
  const names = ['a b.c', 'dir [1]/é漢.c', 'quote".c', 'tab\t.c', 'line\n a.c', 'back\\slash.c', '-x.c', 'a b/c $1.c '];
  assertApplies(names.map((name) => [name, 'one\ntwo\n', 'one\n2\n']));
});

test('git applies patches across line endings, a byte-order mark and a missing last newline', () => {
  assertApplies([
    ['crlf.c', 'a\r\nb\r\n', 'a\r\nB\r\n'],
    ['cr.c', 'a\rb\r', 'a\rB\r'],
    ['mark.c', '\ufeffa\n', '\ufeffb\n'],
    ['open.c', 'a\nb', 'A\nb'],
    ['closed.c', 'a', 'a\n'],
    ['empty.c', '', 'a\n'],
    ['emptied.c', 'a\n', ''],
  ]);
});

test('git applies patches between random texts', () => {
  const { times, pick, below } = randomSource(1);
  const pieces = ['a', 'b', '\n', '\n', '\r\n', '\r', '-- a', '++ b', '\\', ' '];
  const text = () => times(below(40), () => pick(pieces)).join('');
  assertApplies(times(200, (index) => [`f ${index}.c`, text(), text()]));
});
