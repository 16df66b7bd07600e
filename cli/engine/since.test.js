import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { reachOfChange } from '#dist/core/project/change-reach.js';
import { projectOf } from '#dist/core/project/project.js';
import { cxxlint } from '#harness/cli.js';
import { gitIn } from '#harness/repository.js';
import { scratch } from '#harness/scratch.js';
import { toyProject } from '#harness/toy-project.js';

function committed(files, config) {
  const project = toyProject(files, config);
  const { git, commit } = gitIn(project.cwd);
  git('init', '-qb', 'main');
  commit();
  const places = (...args) => project.lint(['--since', ...args]).findings.map((finding) => finding.split(' ')[0]);
  return { ...project, git, commit, places };
}

test('reports committed, staged, unstaged and untracked files, but not what the other branch changed', () => {
  const names = ['committed.c', 'staged.c', 'unstaged.c', 'theirs.c', 'same.c', 'gone.c', 'moved.c'];
  const { git, commit, write, places, lint } = committed(Object.fromEntries(names.map((name) => [name, 'int bad_a;'])));
  git('branch', 'topic');
  write('theirs.c', '\nint bad_a;');
  commit();
  git('checkout', '-q', 'topic');
  assert.match(
    lint(['--since', 'main']).stderr,
    /^cxxlint: nothing to report: no file to lint has changed since 'main'/,
  );
  write('committed.c', '\nint bad_a;');
  commit();
  write('staged.c', '\nint bad_a;');
  git('add', 'staged.c');
  git('rm', '-q', 'gone.c');
  git('mv', 'moved.c', 'renamed.c');
  write('unstaged.c', '\nint bad_a;');
  write('é"new".c', 'int bad_a;');
  write('notes.md', 'int bad_a;');
  assert.deepEqual(places('main'), ['committed.c:2', 'renamed.c:1', 'staged.c:2', 'unstaged.c:2', 'é"new".c:1']);
  assert.deepEqual(places('main', 'staged.c', 'same.c'), ['staged.c:2']);
});

const REPEATS = { rules: { 'no-repeated-side-effects': 'error' } };
const OLD = '#define TWICE(x) ((x) + (x))\n';
const CALLERS = {
  'base.h': Buffer.from(`\uFEFF${OLD}#define SQUARE(x) square(x)\n`, 'utf16le'),
  'wrap.h': '#include "base.h"\n#define AREA(x) SQUARE(x)\n',
  'a.c': '#include "wrap.h"\nint f(int i) {\n  return TWICE(i++);\n}\nint g(int i) {\n  return AREA(i++);\n}\n',
  'b.c': '#include "base.h"\nint h(int i) { return TWICE(i++); }\n',
};

test('reports what a changed macro causes in unchanged callers, and not their old findings', () => {
  const { write, places, run } = committed(CALLERS, REPEATS);
  run(['--cache']);
  write('base.h', `// Moves the lines.\n${OLD}#define SQUARE(x) ((x) * (x))\n`);
  for (const flags of [[], ['--cache'], ['--cache'], ['--concurrency', '2'], ['--fix']]) {
    assert.deepEqual(places('HEAD', ...flags), ['a.c:6'], flags.join());
  }
  assert.deepEqual(places('HEAD', 'b.c'), []);
});

test('with a warm cache, only the changed file is linted, and then none', () => {
  const plugin = `const create = ({ filename }) => void console.error('linting', filename.slice(-3));
    export default { rules: { spy: { create } } };`;
  const files = { 'spy.mjs': plugin, 'a.h': 'int bad_h;\n', 'a.c': '#include "a.h"\n', 'b.c': '' };
  const { lint, read, run, write, commit } = committed(files);
  const config = JSON.parse(read('.cxxlintrc.json'));
  config.plugins.spy = './spy.mjs';
  write('.cxxlintrc.json', JSON.stringify({ ...config, rules: { ...config.rules, 'spy/spy': 'warn' } }));
  commit();
  run(['--cache']);
  write('a.c', '#include "a.h"\nint a;\n');
  const linted = (...flags) => lint(['--since', 'HEAD', ...flags]).stderr.match(/(?<=linting ).*/g);
  assert.deepEqual([linted(), linted('--cache'), linted('--cache')], [['a.c', 'a.h', 'a.h'], ['a.c'], null]);
});

test('reports a cast that a changed class, or a deleted file, makes wrong', () => {
  const classes = (member) => `struct Base { int a; };\nstruct Sub : Base { int get() { return a; } ${member} };\n`;
  const files = {
    'sub.h': classes(''),
    'make.cpp': '#include "sub.h"\nBase *make() { return new Sub; }\n',
    'known.cpp': '#include "sub.h"\nint f() {\n  Base b;\n  return static_cast<Sub &>(b).get();\n}\n',
    'use.cpp': '#include "sub.h"\nint g(Base &b) { return static_cast<Sub &>(b).get(); }\n',
  };
  const rules = { 'no-stateless-downcast': 'error', 'no-invalid-downcast': 'error' };
  const { at, git, write, places } = committed(files, { rules });
  fs.rmSync(at('make.cpp'));
  assert.deepEqual(places('HEAD'), ['use.cpp:2']);
  git('checkout', '-q', '.');
  write('sub.h', classes('int state;'));
  assert.deepEqual(places('HEAD'), ['known.cpp:4']);
});

test('fixes only what it reports, and counts only that against the baseline', () => {
  const files = { 'a.h': 'int old_h;\nint bad_h;\n', 'a.c': '#include "a.h"\nint bad_a;\n' };
  const { commit, lint, read, run, write } = committed(files);
  write('a.c', `${files['a.c']}int old_a;\n`);
  assert.deepEqual(lint(['--since', 'HEAD', '--fix']).findings, ["a.c:2 found 'bad_a'"]);
  assert.deepEqual([read('a.h'), read('a.c')], [files['a.h'], `${files['a.c']}int new_a;\n`]);
  run(['--suppress-all']);
  commit();
  write('a.c', files['a.c']);
  assert.match(lint(['--since', 'HEAD']).stderr, /hides 1 finding;/);
  assert.throws(() => lint(['--since', 'HEAD', '--prune-suppressions']), /do not go together/);
});

test('a changed config reaches every file', () => {
  const { lint, read, write } = committed({ 'a.c': 'int bad_a;' }, { rules: {} });
  write('.cxxlintrc.json', JSON.stringify({ ...JSON.parse(read('.cxxlintrc.json')), rules: { 'toy/bad': 'error' } }));
  const { findings, stderr } = lint(['--since', 'HEAD']);
  assert.equal(findings.length, 1);
  assert.match(stderr, /\.cxxlintrc\.json has changed, so --since reports every file/);
});

test('follows a submodule to the files that changed in it', () => {
  const { at, commit, places, write } = committed({ 'a.c': '' });
  fs.mkdirSync(at('lib'));
  const inner = gitIn(at('lib'));
  inner.git('init', '-q');
  for (const name of ['lib/x.c', 'lib/y.c']) write(name, 'int bad_a;');
  inner.commit();
  assert.deepEqual(places('HEAD'), ['lib/x.c:1', 'lib/y.c:1']);
  commit();
  write('lib/y.c', '\nint bad_a;');
  inner.commit();
  assert.deepEqual(places('HEAD'), ['lib/y.c:2']);
});

test('before the first commit, every file is new', () => {
  const { cwd, lint } = toyProject({ 'a.c': 'int bad_a;' });
  const { git } = gitIn(cwd);
  git('init', '-q');
  git('add', '.');
  assert.equal(lint(['--since', 'HEAD']).findings.length, 1);
});

test('says what is missing: a repository, the commit, or the history of a shallow clone', () => {
  const refusal = (cwd, flag) => {
    const { status, stderr } = cxxlint(cwd, [`--since=${flag}`]);
    assert.equal(status, 2);
    return stderr;
  };
  assert.match(refusal(scratch({ 'a.c': '' }, { git: false }), 'main'), /needs a git repository/);
  const { cwd, git, commit, write } = committed({ 'a.c': '' });
  for (const ref of ['mian', '--all']) assert.match(refusal(cwd, ref), /knows no commit '.*'; check the name/);
  git('checkout', '-qb', 'topic');
  write('a.c', '\n');
  commit();
  const clone = scratch({}, { git: false });
  git('clone', '-q', '--depth=1', '--no-single-branch', `file://${cwd}`, clone);
  assert.match(refusal(clone, 'origin/main'), /shares no commit with HEAD; this clone is shallow.*--unshallow/);
});

test('a change reaches its translation units and the files that share its names, and no further', () => {
  const files = {
    'a.c': '#include "a.h"\nint a = LOOSE;',
    'a.h': '#include "deep.h"',
    'b.c': '#include "a.h"\n#include "b.h"',
    'b.h': '',
    'deep.h': '',
    'far.c': 'int a;',
    'loose.h': '#define LOOSE 1',
  };
  const root = path.resolve('/project');
  const project = projectOf(root, new Map(Object.entries(files).map(([name, text]) => [path.join(root, name), text])));
  const reachOf = (name) =>
    [...reachOfChange(project, new Map([[path.join(root, name), undefined]]))].map((at) => path.basename(at)).sort();
  assert.deepEqual(reachOf('a.c'), ['a.c', 'a.h', 'deep.h', 'loose.h']);
  assert.deepEqual(reachOf('deep.h'), ['a.c', 'a.h', 'b.c', 'b.h', 'deep.h']);
  assert.deepEqual(reachOf('loose.h'), ['a.c', 'loose.h']);
});
