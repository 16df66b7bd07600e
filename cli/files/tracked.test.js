import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { checkoutOf } from '#dist/cli/files/checkout.js';
import { discover } from '#dist/cli/files/discover.js';
import { cxxlint } from '#harness/cli.js';
import { scratch } from '#harness/scratch.js';

const git = (cwd, ...args) => execFileSync('git', args, { cwd, stdio: 'pipe' });

function repository(files, tracked) {
  const cwd = scratch(files, { git: false });
  git(cwd, 'init');
  git(cwd, 'add', '--force', ...tracked);
  return cwd;
}

const FILES = {
  '.gitignore': 'build/\n*.gen.c\n',
  'a.c': '',
  'kept é.gen.c': '',
  'made.gen.c': '',
  'build/.gitignore': '!*.c\n',
  'build/tools/kept.c': '',
  'build/tools/made.c': '',
  'build/made.c': '',
  'build/out/made.c': '',
};
const TRACKED = ['kept é.gen.c', 'build/tools/kept.c'];

test('a tracked file is never ignored, and its neighbours still are', async () => {
  const cwd = repository(FILES, TRACKED);
  const linted = async (...args) => (await discover(args, { cwd }))[0].linted.map((file) => path.relative(cwd, file));
  assert.deepEqual(await linted('.'), ['a.c', 'build/tools/kept.c', 'kept é.gen.c']);
  assert.deepEqual(await linted('build'), ['build/tools/kept.c']);
  assert.deepEqual(await linted('build/tools/kept.c', 'build/tools/made.c', 'made.gen.c'), ['build/tools/kept.c']);
});

test("a hook's variables do not lead git to another repository", () => {
  const env = { ...process.env, GIT_DIR: '/nowhere', GIT_INDEX_FILE: '/nowhere/index' };
  const { stdout } = cxxlint(repository(FILES, TRACKED), ['-f', 'json'], { env });
  assert.equal(JSON.parse(stdout).length, 3);
});

test('without git the run goes on, and says what it left out', () => {
  const { stdout, stderr } = cxxlint(repository(FILES, TRACKED), ['-f', 'json'], { env: { PATH: '/nowhere' } });
  assert.equal(JSON.parse(stdout).length, 1);
  assert.match(stderr, /git is not installed; so tracked files that \.gitignore matches were not linted/);
});

test('a checkout takes in its submodules, but not a clone that merely lies in it', () => {
  const top = scratch({
    '.gitmodules': '[submodule "x"]\r\n\tpath = libs/own folder\r\n',
    'libs/own folder/.git/HEAD': '',
    'libs/a/.git': 'gitdir: ../../.git/modules/a\n',
    'libs/a/b/.git': 'gitdir: ../../../.git/modules/a/modules/b\n',
    'clone/.git/HEAD': '',
    'tree/.git': 'gitdir: ../.git/worktrees/tree\n',
  });
  const names = ['libs', 'libs/own folder', 'libs/a', 'libs/a/b', 'clone', 'tree'];
  assert.deepEqual(
    names.map((name) => path.relative(top, checkoutOf(path.join(top, name)))),
    ['', '', '', '', 'clone', 'tree'],
  );
});

test("reports for a host name a submodule's files from the top of the checkout", () => {
  const top = scratch({
    'libs/a/.git': 'gitdir: ../../.git/modules/a\n',
    'libs/a/a.c': '#define TWICE(x) x * 2\nint a = TWICE(1 + 1);\n',
  });
  const formats = ['sarif', 'github', 'gitlab'].flatMap((name) => ['-f', `${name}=${path.join(top, name)}`]);
  const report = (name) => fs.readFileSync(path.join(top, name), 'utf8');
  cxxlint(top, ['libs/a', ...formats]);
  assert.match(report('sarif'), /"uri": ?"libs\/a\/a\.c"/);
  assert.match(report('github'), /file=libs\/a\/a\.c,/);
  assert.equal(JSON.parse(report('gitlab'))[0].location.path, 'libs/a/a.c');
});
