import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { readSource, stampOf, UnreadableFile } from '#dist/cli/files/read.js';
import { scratch } from '#harness/scratch.js';

const refusal = (pattern) => (error) => error instanceof UnreadableFile && pattern.test(error.message);

test('gives the decoded text, and a stamp that follows the file', () => {
  const file = path.join(scratch({ 'a.c': '\ufeffint a;' }), 'a.c');
  const { text, stamp } = readSource(file);
  assert.equal(text, 'int a;');
  assert.equal(stampOf(file), stamp);
  fs.utimesSync(file, 1, 1);
  assert.notEqual(stampOf(file), stamp);
  fs.rmSync(file);
  assert.equal(stampOf(file), undefined);
});

test('says why a file cannot be linted', () => {
  const folder = scratch({ 'binary.c': Buffer.from([1, 0, 0, 0, 2]), 'huge.c': '' });
  fs.truncateSync(path.join(folder, 'huge.c'), 32 * 2 ** 20 + 1);
  assert.throws(() => readSource(path.join(folder, 'binary.c')), refusal(/binary/));
  assert.throws(() => readSource(path.join(folder, 'huge.c')), refusal(/over the limit of 32 MiB/));
  assert.throws(() => readSource(path.join(folder, 'gone.c')), refusal(/no such file/));
  assert.throws(() => readSource(path.join(folder, 'caf\ufffd.c')), refusal(/not in UTF-8; rename it/));
});

test('does not wait on a FIFO', { skip: process.platform === 'win32' }, () => {
  const fifo = path.join(scratch(), 'pipe.c');
  execFileSync('mkfifo', [fifo]);
  assert.throws(() => readSource(fifo), refusal(/not a regular file/));
});
