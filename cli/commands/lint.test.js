import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { text } from 'node:stream/consumers';
import { test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { bin } from '#harness/cli.js';
import { toyProject } from '#harness/toy-project.js';

const FILES = { 'clean.c': 'int a;\n', 'warns.c': 'int old_a, old_b;\n', 'fails.c': 'int bad_a;\n' };
const colored = (output) => output.includes('\x1b[');
const envWith = (variables) => ({ env: { ...process.env, NO_COLOR: '', FORCE_COLOR: '', ...variables } });

test('errors and too many warnings give exit code 1', () => {
  const { run } = toyProject(FILES);
  assert.equal(run(['clean.c', 'warns.c']).status, 0);
  assert.equal(run([]).status, 1);
  assert.equal(run(['warns.c', '--max-warnings', '2']).status, 0);
  assert.equal(run(['warns.c', '--max-warnings', '-1']).status, 0);
  const { status, stderr } = run(['warns.c', '--max-warnings', '1', '--quiet']);
  assert.deepEqual([status, stderr], [1, 'cxxlint: found 2 warnings, and --max-warnings allows 1\n']);
});

test('--quiet reports errors only', () => {
  assert.deepEqual(toyProject(FILES).lint(['--quiet']).findings, ["fails.c:1 found 'bad_a'"]);
});

test('a file that cannot be linted is reported, and the rest are linted', () => {
  const project = toyProject({ 'binary.c': Buffer.alloc(9), 'huge.c': '', 'warns.c': 'int old_a;\n' });
  fs.truncateSync(project.at('huge.c'), 33 * 2 ** 20);
  const { status, findings } = project.lint();
  assert.equal(status, 1);
  assert.match(findings.join('\n'), /^binary.c:1 .*binary.*\nhuge.c:1 .*32 MiB.*\nwarns.c:1 found 'old_a'$/);
});

test('ignores apply to named files, unless --no-ignore', () => {
  const { lint } = toyProject({ ...FILES, '.gitignore': 'fails.c' }, { ignores: ['warns.c'] });
  const { status, findings, stderr } = lint(['fails.c', 'warns.c']);
  assert.deepEqual([status, findings], [0, []]);
  assert.match(stderr, /nothing was linted/);
  assert.equal(lint(['--no-ignore']).findings.length, 3);
  assert.deepEqual(toyProject(FILES).lint(['--ignore-pattern', 'w*.c', '--ignore-pattern', 'f*.c']).findings, []);
});

test('code that a rule needed and the parser could not read gets one line', () => {
  const { status, stderr } = toyProject({ 'a.c': 'int a;\nint ) = ;\n' }).lint();
  assert.equal(status, 0);
  assert.match(stderr, /^cxxlint: .*a\.c:2.* could not be parsed.*--parse-report\n$/);
});

test('several formats, each to its own place', () => {
  const { run, read } = toyProject(FILES);
  const { stdout } = run(['-f', 'compiler', '-f', 'json=out/new folder/a=b.json', 'fails.c']);
  assert.equal(stdout, "fails.c:1:5: error: found 'bad_a' [toy/bad]\n");
  assert.equal(JSON.parse(read('out/new folder/a=b.json'))[0].errorCount, 1);
  assert.equal(run(['-f', 'compiler', '-o', 'report.txt', 'fails.c']).stdout, '');
  assert.equal(read('report.txt'), stdout);
  run(['-f', 'compiler', '-o', 'report.txt', 'clean.c']);
  assert.equal(read('report.txt'), '');
});

test('formatter modules, by path or package', () => {
  const { run } = toyProject({
    ...FILES,
    'count.mjs': 'export default async (results, { sourceOf }) => results.length + sourceOf(results[0].filePath);',
    'node_modules/tidy/index.js': 'module.exports = (_, { warn }) => (warn("careful"), "tidy");',
    'throws.cjs': 'module.exports = () => { throw new Error("oops"); };',
    'silent.cjs': 'module.exports = () => {};',
    'object.cjs': 'module.exports = {};',
  });
  assert.equal(run(['-f', 'count.mjs']).stdout, '3int a;\n');
  assert.deepEqual(run(['-f', 'tidy']).output.slice(1), ['tidy\n', 'cxxlint: careful\n']);
  for (const [name, message] of [
    ['throws', /failed: oops\n$/],
    ['silent', /return a string/],
    ['object', /default export/],
  ]) {
    const { status, stderr } = run(['-f', `./${name}.cjs`]);
    assert.equal(status, 2);
    assert.match(stderr, message);
  }
});

test('colour follows the flags, then the environment, and never goes into a file', () => {
  const { run, read } = toyProject(FILES);
  for (const [args, variables, expected] of [
    [[], {}, false],
    [[], { FORCE_COLOR: '1' }, true],
    [[], { FORCE_COLOR: '0' }, false],
    [[], { FORCE_COLOR: '1', NO_COLOR: '1' }, false],
    [['--no-color', '--color'], { NO_COLOR: '1' }, true],
    [['--color', '--no-color'], { FORCE_COLOR: '1' }, false],
  ]) {
    assert.equal(colored(run(args, envWith(variables)).stdout), expected, JSON.stringify([args, variables]));
  }
  run(['--color', '-o', 'out.txt']);
  assert.equal(colored(read('out.txt')), false);
});

test('--statistics goes to standard error', () => {
  const { stderr } = toyProject(FILES).lint(['--statistics']);
  assert.match(stderr, /^toy\/old +0 +2 +2 +[\d.]+\ntoy\/bad +1 +0 +0 +[\d.]+$/m);
  assert.match(stderr, /^stage +ms\n\S.* [\d.]+$/m);
});

const startLarge = () =>
  spawn(process.execPath, [bin, '-f', 'json'], { cwd: toyProject({ 'a.c': 'int old_a;\n'.repeat(5000) }).cwd });

test('large output reaches a slow reader whole', async () => {
  const child = startLarge();
  await once(child.stdout, 'readable');
  await setTimeout(200);
  assert.equal(JSON.parse(await text(child.stdout))[0].messages.length, 5000);
});

test('a closed pipe ends the run quietly', async () => {
  const child = startLarge();
  child.stdout.once('data', () => child.stdout.destroy());
  assert.deepEqual(await Promise.all([text(child.stderr), once(child, 'close')]), ['', [0, null]]);
});

test('output that cannot be written is an error', { skip: !fs.existsSync('/dev/full') }, () => {
  const full = fs.openSync('/dev/full', 'w');
  const { status, stderr } = toyProject(FILES).run([], { stdio: ['ignore', full, 'pipe'] });
  assert.deepEqual([status, stderr], [2, 'cxxlint: cannot write the output: the disk is full\n']);
});
