import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { discover, targetAround } from '#dist/cli/files/discover.js';
import { randomSource } from '#harness/random.js';
import { scratch } from '#harness/scratch.js';

const project = (names, texts = {}, options = {}) =>
  scratch({ ...Object.fromEntries(names.map((name) => [name, ''])), ...texts }, options);
const relative = (cwd, files) => files.map((file) => path.relative(cwd, file).replaceAll(path.sep, '/'));
const link = (cwd, name, target) => fs.symlinkSync(target, path.join(cwd, name));

async function linted(cwd, args, options = {}) {
  const targets = await discover(args, { cwd, ...options });
  return targets.flatMap((target) => relative(cwd, target.linted));
}

test('lints the named folder and indexes the whole project', async () => {
  const cwd = project(['src/a.CPP', 'src/t.inc', 'src/notes.txt', 'include/a.h', 'v.h.in', 'p.y', 'CMakeLists.txt']);
  const [target, ...others] = await discover(['.'], { cwd: path.join(cwd, 'src') });
  assert.deepEqual(others, []);
  assert.equal(target.root, cwd);
  assert.deepEqual(relative(cwd, target.linted), ['src/a.CPP']);
  assert.deepEqual(relative(cwd, target.indexed), ['include/a.h', 'p.y', 'src/a.CPP', 'src/t.inc', 'v.h.in']);
  assert.deepEqual(relative(cwd, target.buildFiles), ['CMakeLists.txt']);
});

test('the root is the repository, else the folder with a config, else the named folder', async () => {
  const rootOf = async (cwd, args) => relative(cwd, [(await discover(args, { cwd }))[0].root])[0];
  const config = { 'lib/.cxxlintrc': '{}' };
  assert.equal(await rootOf(project(['lib/src/a.c'], config), ['lib/src']), '');
  assert.equal(await rootOf(project(['lib/src/a.c'], config, { git: false }), ['lib/src']), 'lib');
  assert.equal(await rootOf(project(['lib/src/a.c'], {}, { git: false }), ['lib/src']), 'lib/src');
});

test('folders named together outside a repository are one project', async () => {
  const cwd = project(['src/a.c', 'include/a.h', 'other/b.c'], {}, { git: false });
  const targets = await discover(['src', 'include'], { cwd });
  assert.deepEqual(
    targets.map(({ root, indexed }) => [root, relative(cwd, indexed)]),
    [[cwd, ['include/a.h', 'src/a.c']]],
  );
});

test('each repository is its own project', async () => {
  const cwd = project(['one/.git/HEAD', 'one/a.c', 'two/.git/HEAD', 'two/b.c'], {}, { git: false });
  const targets = await discover(['two', 'one'], { cwd });
  assert.deepEqual(
    targets.map(({ indexed }) => relative(cwd, indexed)),
    [['one/a.c'], ['two/b.c']],
  );
});

test('a lone file sees a bounded neighbourhood, nearest first, and no other repository', async () => {
  const far = Array.from({ length: 1100 }, (_, index) => `far/${index}.c`);
  const cwd = project(['z.c', 'z.h', 'clone/.git/HEAD', 'clone/x.c', ...far], {}, { git: false });
  const indexed = relative(cwd, (await discover(['z.c'], { cwd }))[0].indexed);
  assert.equal(indexed.length, 1000);
  assert.ok(indexed.includes('z.h') && !indexed.includes('clone/x.c'));
});

test('globs', async () => {
  const cwd = project(['a.c', 'src/b.c', 'src/b.h', 'src/t.inc', 'src/README', 'src/gen/c.c', '.dot/d.c']);
  assert.deepEqual(await linted(cwd, ['./**/*.c']), ['.dot/d.c', 'a.c', 'src/b.c', 'src/gen/c.c']);
  assert.deepEqual(await linted(cwd, ['src/*']), ['src/b.c', 'src/b.h', 'src/gen/c.c']);
  assert.deepEqual(await linted(cwd, ['src/*.{h,inc}']), ['src/b.h', 'src/t.inc']);
  assert.deepEqual(await linted(cwd, [path.join(cwd, '*.c')]), ['a.c']);
  assert.deepEqual(await linted(cwd, ['src', '!**/gen']), ['src/b.c', 'src/b.h']);
  assert.deepEqual(await linted(cwd, ['!src', 'src/b.h']), ['src/b.h']);
  assert.deepEqual(await linted(cwd, ['!src/gen/c.c', '!*.c']), ['.dot/d.c', 'src/b.c', 'src/b.h']);
});

test('names with spaces, brackets, other scripts and Windows separators', async () => {
  const cwd = project(['lib (old)/[id]/größe.c', 'lib (old)/i/x.c', 'tables.def']);
  for (const argument of ['lib (old)/[id]', 'lib (old)\\[id]\\größe.c', '.\\lib (old)\\[id]\\*.c']) {
    assert.deepEqual(await linted(cwd, [argument]), ['lib (old)/[id]/größe.c']);
  }
  assert.deepEqual(await linted(cwd, ['tables.def']), ['tables.def']);
});

test('what names nothing is a usage error', async () => {
  const cwd = project(['a.c']);
  link(cwd, 'loop.c', 'loop.c');
  await assert.rejects(linted(cwd, ['scr']), { name: 'UsageError', message: /no such file or folder: 'scr'/ });
  await assert.rejects(linted(cwd, ['*.cpp']), { name: 'UsageError', message: /no C or C\+\+ file matches '\*.cpp'/ });
  await assert.rejects(linted(cwd, ['loop.c']), { name: 'UsageError', message: /form a loop/ });
});

test('ignore files apply to walks, globs and named files alike', async () => {
  const cwd = project(['a.c', 'mine.c', 'build/b.c', 'src/x.gen.c', 'src/keep.gen.c'], {
    '.gitignore': '\ufeffbuild/\r\n*.gen.c\r\n',
    'src/.gitignore': '!keep.gen.c\n',
    '.git/info/exclude': '/mine.c\n',
  });
  assert.deepEqual(relative(cwd, (await discover(['a.c'], { cwd }))[0].indexed), ['a.c', 'src/keep.gen.c']);
  assert.deepEqual(await linted(cwd, ['build', 'build/b.c', 'mine.c', 'build/*.c', 'src/x.gen.c']), []);
  assert.deepEqual(await linted(cwd, ['build', 'mine.c'], { ignore: false }), ['build/b.c', 'mine.c']);
});

test('a linked work tree uses the exclude file of its repository', async () => {
  const cwd = project(['tree/a.c', 'tree/b.c'], {
    'tree/.git': 'gitdir: ../.git/worktrees/tree\n',
    '.git/worktrees/tree/commondir': '../..\n',
    '.git/info/exclude': 'b.c\n',
  });
  assert.deepEqual(await linted(cwd, ['tree']), ['tree/a.c']);
});

test('ignores what git ignores, under generated ignore files', async () => {
  const folders = ['', 'a/', 'b/', 'a/a/', 'a/b/', 'a/b/a/'];
  const names = folders.flatMap((folder) => [`${folder}x.c`, `${folder}y.c`]);
  const patterns = ['a', 'a/', '/a', 'b/', 'a/b', 'a/*', '*', '*/', '*.c', 'x.c', '/y.c', '**/b/x.c', 'b/**'];
  const cwd = project(names, {}, { git: false });
  const git = (...args) => execFileSync('git', ['-c', 'core.excludesFile=', ...args], { cwd, encoding: 'utf8' });
  git('init', '-q');
  for (let seed = 0; seed < 150; seed++) {
    const random = randomSource(seed);
    for (const folder of ['', 'a/', 'a/b/']) {
      const lines = random.times(random.below(4), () => (random.chance(0.5) ? '!' : '') + random.pick(patterns));
      fs.writeFileSync(path.join(cwd, folder, '.gitignore'), lines.join('\n'));
    }
    const expected = git('ls-files', '--others', '--exclude-standard', '*.c').split('\n').filter(Boolean);
    assert.deepEqual(await linted(cwd, []), expected, `seed ${seed}`);
    assert.deepEqual(await linted(cwd, names), expected, `seed ${seed}, named`);
  }
});

test('a file reached by several paths is one file, and loops end', async () => {
  const cwd = project(['src/a.c', 'shared/b.c', 'other/c.c']);
  link(cwd, 'src/alias.c', 'a.c');
  link(cwd, 'src/shared', '../shared');
  link(cwd, 'shared/back', '../src');
  link(cwd, 'src/up', '..');
  link(cwd, 'src/self', 'self');
  link(cwd, 'src/broken.c', 'nowhere.c');
  assert.deepEqual(await linted(cwd, ['src', 'src/alias.c', 'src/up/src/a.c']), ['shared/b.c', 'src/a.c']);
});

test('a link out of the project is linted only when named', async () => {
  const outside = project(['x.h', 'y.h']);
  const cwd = project(['a.c']);
  link(cwd, 'x.h', path.join(outside, 'x.h'));
  link(cwd, 'sdk', outside);
  const [target] = await discover([], { cwd });
  assert.deepEqual(target.linted, [path.join(cwd, 'a.c')]);
  assert.deepEqual(target.indexed, [path.join(cwd, 'a.c'), path.join(outside, 'x.h')].sort());
  assert.deepEqual((await discover(['x.h'], { cwd }))[0].linted, [path.join(outside, 'x.h')]);
});

test('finds the project around a file that does not exist', async () => {
  const cwd = project(['a.h'], { '.gitignore': 'build/' });
  const target = await targetAround(path.join(cwd, 'new/b.c'));
  assert.equal(target.root, cwd);
  assert.deepEqual(relative(cwd, target.linted), ['new/b.c']);
  assert.deepEqual(relative(cwd, target.indexed), ['a.h', 'new/b.c']);
  assert.deepEqual((await targetAround(path.join(cwd, 'build/b.c'))).linted, []);
});

test('parentheses in a name are no group, in a glob or after !', async () => {
  const cwd = project(['a.c', 'lib (old)/b.c', 'x/lib (old)/c.c', '(d).c']);
  assert.deepEqual(await linted(cwd, ['.', '!lib (old)', '!(d).c']), ['a.c', 'x/lib (old)/c.c']);
  assert.deepEqual(await linted(cwd, ['**/lib (old)/*.c']), ['lib (old)/b.c', 'x/lib (old)/c.c']);
  assert.deepEqual(await linted(cwd, ['.', '!**/lib (old)']), ['(d).c', 'a.c']);
});
