import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { toyProject } from '#harness/toy-project.js';

const NAME = 'cxxlint-suppressions.json';
const stored = (name) => fs.readFileSync(new URL(`../../fixtures/baseline/${name}`, import.meta.url));

function adopted(files) {
  const project = toyProject(files);
  const { status, findings } = project.lint(['--suppress-all']);
  assert.deepEqual([status, findings], [0, []]);
  const entries = () => JSON.parse(project.read(NAME)).suppressions.map(({ file, code }) => `${file} ${code}`);
  return { ...project, entries };
}

test('--suppress-all records errors and warnings, sorted, at the root', () => {
  const project = toyProject({ 'src/b.c': 'int old_z;\nint bad_y;\n', 'a.c': 'int bad_x;\n' });
  const { stderr } = project.lint(['--suppress-all', '..'], { cwd: project.at('src') });
  const { version, suppressions } = JSON.parse(project.read(NAME));
  assert.match(stderr, /holds 3 findings \(added 3, dropped 0\)/);
  assert.equal(version, 1);
  assert.deepEqual(
    suppressions.map(({ file, rule }) => `${file} ${rule}`),
    ['a.c toy/bad', 'src/b.c toy/bad', 'src/b.c toy/old'],
  );
  assert.equal(project.lint(['--max-warnings', '0']).status, 0);
  assert.deepEqual(project.lint(['--stdin-filename', 'a.c'], { input: '\nint bad_x;' }).findings, []);
});

test('entries survive moved lines, spacing, line endings and a new encoding', () => {
  const { lint, read, write } = adopted({ 'a.c': 'int bad_a; // größe\nint bad_b=1;\n' });
  const before = read(NAME);
  write('a.c', Buffer.from('// new\r\n\tint bad_b = 1;\r\n\r\nint bad_a;  // größe\r\n', 'latin1'));
  assert.deepEqual(lint().findings, []);
  lint(['--suppress-all']);
  assert.equal(read(NAME), before);
});

test('a new finding is reported alone, even on a line that equals an old one', () => {
  const body = (name) => `void ${name}() {\n  bad_call();\n}\n`;
  const { lint, write } = adopted({ 'a.c': body('f') + body('g') });
  write('a.c', `${body('f')}${body('added')}${body('g')}int bad_new;\n`);
  assert.deepEqual(lint().findings, ["a.c:5 found 'bad_call'", "a.c:10 found 'bad_new'"]);
});

test('one line counts what the baseline hides, and --no-baseline shows it', () => {
  const { lint, write } = adopted({ 'a.c': 'int bad_a;\nint old_a;\n', 'b.c': 'int bad_b;\n', 'c.c': '' });
  write('b.c', 'int old_new;\n');
  const line = `cxxlint: ${NAME} hides 2 findings; --no-baseline shows them\n`;
  assert.equal(lint().stderr, line);
  assert.ok(lint(['--fix']).stderr.includes(line));
  assert.match(lint(['--quiet']).stderr, /hides 1 error; --no-baseline shows it/);
  assert.equal(lint(['c.c']).stderr, '');
  const { status, findings, stderr } = lint(['--no-baseline']);
  assert.deepEqual([status, findings, stderr], [1, ["a.c:1 found 'bad_a'", "a.c:2 found 'old_a'"], '']);
  assert.throws(() => lint(['--no-baseline', '--prune-suppressions']), /do not go together/);
});

test('a recorded finding is not fixed', () => {
  const { lint, read, write } = adopted({ 'a.c': 'int old_a;\n' });
  write('a.c', 'int old_b;\nint old_a;\n');
  assert.deepEqual(lint(['--fix', '--prune-suppressions']).findings, []);
  assert.equal(read('a.c'), 'int new_b;\nint old_a;\n');
});

test('--fix --suppress-all records only what fixing leaves', () => {
  const { lint, read } = toyProject({ 'a.c': 'int old_a;\nint bad_b;\n' });
  assert.match(lint(['--fix', '--suppress-all']).stderr, /applied 1 fix.*holds 1 finding /s);
  assert.equal(read('a.c'), 'int new_a;\nint bad_b;\n');
});

test('mending a finding fails nothing, and pruning drops it without recording new ones', () => {
  const { at, entries, lint, write } = adopted({ 'a.c': 'int bad_a;\nint bad_b;\n', 'gone.c': 'int bad_c;\n' });
  write('a.c', 'int bad_b;\n');
  fs.rmSync(at('gone.c'));
  assert.equal(lint().status, 0);
  write('new.c', 'int bad_d;\n');
  assert.deepEqual(lint(['--prune-suppressions']).findings, ["new.c:1 found 'bad_d'"]);
  assert.deepEqual(entries(), ['a.c int bad_b;']);
});

for (const flag of ['--prune-suppressions', '--suppress-all']) {
  test(`${flag} keeps the entries of files and rules that it did not check`, () => {
    const files = { 'src/a.c': 'int bad_a;\nint old_a;\n', 'src/b.c': 'int bad_b;\n', 'lib/c.c': 'int bad_c;\n' };
    const { at, entries, lint, write } = adopted(files);
    write('src/a.c', '');
    write('src/b.c', Buffer.alloc(9));
    fs.rmSync(at('lib/c.c'));
    assert.equal(lint([flag, '--only', 'toy/bad', 'src']).status, 1);
    assert.deepEqual(entries(), ['lib/c.c int bad_c;', 'src/a.c int old_a;', 'src/b.c int bad_b;']);
  });
}

test('deleting the last entry by hand brings its finding back', () => {
  const { lint, read, write } = adopted({ 'a.c': 'int bad_a;\nint bad_b;\n' });
  write(NAME, read(NAME).replace(/.*bad_b.*\n/, ''));
  assert.deepEqual(lint().findings, ["a.c:2 found 'bad_b'"]);
});

test('pruning makes no file where there is none', () => {
  const { at, lint } = toyProject({ 'a.c': '' });
  assert.match(lint(['--prune-suppressions']).stderr, /there is no cxxlint-suppressions.json/);
  assert.equal(fs.existsSync(at(NAME)), false);
});

test('a newer or damaged file is refused, and left as it is', () => {
  for (const [content, message] of [
    ['{ "version": 2, "other": {} }', /has version 2.*upgrade cxxlint/],
    ['{ "version": 1, "suppressions": [', /is not JSON/],
    ['{\n<<<<<<< HEAD\n', /merge conflict/],
    ['null', /no valid 'version'/],
    ['{ "version": 1, "suppressions": [{ "file": "a.c" }] }', /no 'rule' in entry 1/],
  ]) {
    const { read, run } = toyProject({ 'a.c': 'int bad_a;\n', [NAME]: content });
    const { status, stderr } = run(['--suppress-all']);
    assert.deepEqual([status, read(NAME)], [2, content]);
    assert.match(stderr, message);
  }
});

// Users have committed such files. Never regenerate the fixture: a new format gets a new one beside it.
test('a version 1 file still opens and matches', () => {
  const { lint } = toyProject({ 'src/legacy.c': stored('legacy.c'), [NAME]: stored('version-1.json') });
  assert.deepEqual(lint().findings, ["src/legacy.c:9 found 'bad_call'"]);
});

test('a field that someone added to an entry outlives an update', () => {
  const project = adopted({ 'a.c': 'int bad_x;\n' });
  project.write(NAME, project.read(NAME).replace('" }', '", "why": "ABI" }'));
  project.write('b.c', 'int bad_y;\n');
  project.lint(['--suppress-all']);
  assert.deepEqual(
    JSON.parse(project.read(NAME)).suppressions.map(({ why }) => why),
    ['ABI', undefined],
  );
});

test('json tells what was fixed when the baseline is updated too', () => {
  const project = toyProject({ 'a.c': 'int old_x;\n' });
  const [{ output, appliedFixes }] = JSON.parse(project.lint(['--fix', '--suppress-all']).stdout);
  assert.deepEqual([output, appliedFixes.length], ['int new_x;\n', 1]);
});
