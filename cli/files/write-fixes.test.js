import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { writeFixes } from '#dist/cli/files/write-fixes.js';
import { scratch } from '#harness/scratch.js';

const posixOnly = { skip: process.platform === 'win32' };
const UNTOUCHED = { a: 'old', b: 'old', c: 'old' };

/** Three files, of which `a` and `b` share a fix. `contents` shows stray temporary files too. */
function setUp() {
  const folder = scratch(UNTOUCHED, { git: false });
  const at = (name) => path.join(folder, name);
  const change = (name) => ({ filePath: at(name), before: 'old', after: 'new' });
  const contents = () =>
    Object.fromEntries(fs.readdirSync(folder).map((name) => [name, fs.readFileSync(at(name), 'utf8')]));
  return { at, contents, groups: [[change('a'), change('b')], [change('c')]] };
}

/** Makes one call of a file-system function fail, counting from 1. */
function failOn(context, name, call, code) {
  const real = fs[name];
  let calls = 0;
  context.mock.method(fs, name, (...args) => {
    if (++calls === call) throw Object.assign(new Error(code), { code });
    return real(...args);
  });
}

async function assertRefused({ groups, contents, at }, reason, expected = {}) {
  const { refusals } = await writeFixes(groups);
  assert.deepEqual(
    refusals.map(({ cause }) => [cause.filePath, cause.message]),
    [[at('b'), reason]],
  );
  assert.deepEqual(contents(), { ...UNTOUCHED, c: 'new', ...expected });
}

test('keeps the mode and the owner', posixOnly, async () => {
  const { at, groups, contents } = setUp();
  if (process.getuid() === 0) fs.chownSync(at('a'), 1234, 5678);
  fs.chmodSync(at('a'), 0o764);
  const attributes = ({ mode, uid, gid }) => ({ mode, uid, gid });
  const before = attributes(fs.statSync(at('a')));
  assert.deepEqual(await writeFixes(groups), { refusals: [], unlinked: [] });
  assert.deepEqual(contents(), { a: 'new', b: 'new', c: 'new' });
  assert.deepEqual(attributes(fs.statSync(at('a'))), before);
});

test('leaves the other names of a hard-linked file alone, and says so', async () => {
  const { at, groups, contents } = setUp();
  fs.linkSync(at('a'), at('snapshot'));
  assert.deepEqual((await writeFixes(groups)).unlinked, [at('a')]);
  assert.deepEqual(contents(), { a: 'new', b: 'new', c: 'new', snapshot: 'old' });
});

test('a file that changed since it was read stops its group', async () => {
  const files = setUp();
  fs.writeFileSync(files.at('b'), 'odd');
  await assertRefused(files, 'it changed while cxxlint was running', { b: 'odd' });
});

test('so does one that changes while its group is being prepared', async (context) => {
  const files = setUp();
  context.mock.method(fs, 'fsyncSync', () => fs.writeFileSync(files.at('b'), 'saved just now'));
  await assertRefused(files, 'it changed while cxxlint was running', { b: 'saved just now' });
});

test('a read-only file stops its group, for root too', async () => {
  const files = setUp();
  fs.chmodSync(files.at('b'), 0o444);
  await assertRefused(files, 'it is read-only');
});

test('a full disk stops the group', async (context) => {
  const files = setUp();
  failOn(context, 'fsyncSync', 2, 'ENOSPC');
  await assertRefused(files, 'the disk is full');
});

for (const hasLinks of [true, false]) {
  test(`a failed rename undoes the earlier ones, ${hasLinks ? 'with' : 'without'} hard links`, async (context) => {
    const files = setUp();
    if (!hasLinks) failOn(context, 'linkSync', 1, 'EPERM');
    failOn(context, 'renameSync', 2, 'EACCES');
    await assertRefused(files, 'permission denied');
  });
}

for (const signal of ['SIGINT', 'SIGTERM']) {
  test(`${signal} in the middle of a group ends the process after that group`, posixOnly, () => {
    const { groups, contents } = setUp();
    const script = `
      import fs from 'node:fs';
      import { writeFixes } from ${JSON.stringify(new URL('../../dist/cli/files/write-fixes.js', import.meta.url))};
      const rename = fs.renameSync;
      fs.renameSync = (...args) => (rename(...args), process.kill(process.pid, '${signal}'));
      await writeFixes(${JSON.stringify(groups)}, (done) => fs.writeSync(1, 'done ' + done));`;
    const child = spawnSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' });
    assert.deepEqual([child.signal, child.stdout], [signal, 'done 1']);
    assert.deepEqual(contents(), { a: 'new', b: 'new', c: 'old' });
  });
}
