import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { test } from 'node:test';
import { bin } from '#harness/cli.js';
import { toyConfig, toyProject } from '#harness/toy-project.js';

const MIXED = 'int old_a, risky_b, bad_c;\n';
const SPANNING = { 'm.h': '#define OLD 1\n', 'use.c': '#include "m.h"\nint a = OLD;\n', 'other.c': 'int old_a;\n' };

/** One source in many encodings, as it is with the given word for `old`. */
function encodings(word) {
  const text = `// größe\r\n\tint ${word}_a;\nint ${word}_b;`;
  return {
    'plain.c': Buffer.from(text),
    'größe [1].c': Buffer.from(`\ufeffint ${word}_a;\r\n`),
    'sub/latin1.c': Buffer.from(text, 'latin1'),
    'sjis.c': Buffer.from(`// \x82\xa0\x95\x5c\nint ${word}_a;\nchar *s = "\x83\x5c"; int ${word}_b;\n`, 'latin1'),
    'invalid.c': Buffer.from(`/* \xff\xc3\xa9\x80 */ int ${word}_a;\n`, 'latin1'),
    'le.c': Buffer.from(`\ufeff${text}`, 'utf16le'),
    'be.c': Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
    'unmarked.c': Buffer.from(text, 'utf16le'),
  };
}

function assertBytes(project, expected) {
  for (const [name, bytes] of Object.entries(expected)) assert.deepEqual(project.read(name, null), bytes, name);
}

test('--fix applies the safe fixes, reports what remains, and sums up', () => {
  const { lint, read } = toyProject({ 'a.c': MIXED });
  const { status, findings, stderr } = lint(['--fix']);
  assert.equal(read('a.c'), 'int new_a, risky_b, bad_c;\n');
  assert.deepEqual([status, findings], [1, ["a.c:1 found 'risky_b'", "a.c:1 found 'bad_c'"]]);
  assert.match(stderr, /^cxxlint: applied 1 fix in 1 file \(1 toy\/old\)\ncxxlint: 1 unsafe fix waits; .*\n$/);
  assert.match(lint(['--fix']).stderr, /no fixes to apply/);
  assert.doesNotMatch(lint(['--fix-unsafe']).stderr, /wait/);
  assert.equal(read('a.c'), 'int new_a, new_b, bad_c;\n');
});

test('--fix keeps every other byte', () => {
  const project = toyProject(encodings('old'));
  assert.deepEqual(project.lint(['--fix']).findings, []);
  assertBytes(project, encodings('new'));
});

test('--fix writes through a symbolic link, once', () => {
  const { at, lint, read } = toyProject({ 'real.c': 'int old_a;\n' });
  fs.symlinkSync('real.c', at('link.c'));
  assert.match(lint(['--fix', 'link.c', 'real.c']).stderr, /applied 1 fix in 1 file/);
  assert.deepEqual([fs.readlinkSync(at('link.c')), read('real.c')], ['real.c', 'int new_a;\n']);
});

test('a fix that spans files is written whole or not at all, and the report is of what is on disk', () => {
  const { at, lint, read } = toyProject(SPANNING);
  fs.chmodSync(at('use.c'), 0o444);
  const { status, findings, stdout, stderr } = lint(['--fix']);
  assert.deepEqual(
    JSON.parse(stdout).map(({ output }) => output),
    [undefined, 'int new_a;\n', undefined],
  );
  assert.deepEqual([read('m.h'), read('use.c'), read('other.c')], [SPANNING['m.h'], SPANNING['use.c'], 'int new_a;\n']);
  assert.equal(status, 1);
  assert.match(findings.join('\n'), /^m.h:1 .*not written.*'use.c'.*\nm.h:1 old macro\nuse.c:1 .*it is read-only$/);
  assert.match(stderr, /fixed 1 of 3 files; 2 could not be written/);
  assert.equal(lint(['--fix', '--suppress-all']).status, 1);

  fs.rmSync(at('cxxlint-suppressions.json'));
  fs.chmodSync(at('use.c'), 0o644);
  assert.equal(lint(['--fix']).status, 0);
  assert.deepEqual([read('m.h'), read('use.c')], ['#define NEW 1\n', '#include "m.h"\nint a = NEW;\n']);
});

test('a file that is saved during the run is left alone', () => {
  const editor = `import fs from 'node:fs';
    const identifier = (node) => node.text === 'new_a' && fs.writeFileSync('a.c', 'int saved;\\n');
    export default { rules: { saves: { meta: { messages: {} }, create: () => ({ identifier }) } } };`;
  const config = {
    plugins: { ...toyConfig.plugins, editor: './editor.mjs' },
    rules: { 'toy/old': 1, 'editor/saves': 1 },
  };
  const { lint, read } = toyProject({ 'a.c': 'int old_a;\n', 'editor.mjs': editor }, config);
  const { status, findings } = lint(['--fix']);
  assert.deepEqual([status, read('a.c')], [1, 'int saved;\n']);
  assert.match(findings.join(), /changed while cxxlint was running/);
});

test('a write that runs out of room leaves the original', { skip: process.platform === 'win32' }, () => {
  const source = `int old_a;\n${'// padding\n'.repeat(1000)}`;
  const { cwd, read } = toyProject({ 'a.c': source });
  const limited = ['-c', 'ulimit -f 4; exec "$@"', 'sh', process.execPath, bin, '--fix'];
  const { status, stderr } = spawnSync('sh', limited, { cwd, encoding: 'utf8' });
  assert.deepEqual([status, read('a.c')], [1, source]);
  assert.match(stderr, /cannot write 'a.c': the file would be larger/);
  assert.deepEqual(fs.readdirSync(cwd).sort(), ['.cxxlintrc.json', '.git', 'a.c']);
});

test('--fix-dry-run gives the fixed text in the results and writes nothing', () => {
  const { lint, read } = toyProject({ 'a.c': MIXED });
  const { stdout, stderr } = lint(['--fix-dry-run', '--fix-unsafe']);
  assert.equal(JSON.parse(stdout)[0].output, 'int new_a, new_b, bad_c;\n');
  assert.match(stderr, /would apply 2 fixes/);
  assert.equal(read('a.c'), MIXED);
});

test('--diff writes nothing, and git applies its patch in every encoding, from any folder', () => {
  const project = toyProject(encodings('old'));
  const cwd = project.at('sub');
  execFileSync('git', ['init', '-q'], { cwd: project.cwd });
  const { status, stdout } = project.run(['--diff', '..'], { cwd, encoding: 'buffer' });
  assert.equal(status, 0);
  assertBytes(project, encodings('old'));
  execFileSync('git', ['-c', 'core.autocrlf=false', 'apply'], { cwd: project.cwd, input: stdout, stdio: 'pipe' });
  assertBytes(project, encodings('new'));
});

test('--diff keeps findings off standard output, and -o takes the patch', () => {
  const { run, read } = toyProject({ 'a.c': MIXED });
  const { status, stdout, stderr } = run(['--diff']);
  assert.equal(status, 1);
  assert.match(stdout, /^diff --git a\/a.c b\/a.c\n.*\n\+int new_a, risky_b, bad_c;\n$/s);
  assert.match(stderr, /found 'bad_c'/);
  assert.equal(run(['--diff', '-o', 'fixes.patch']).stdout, '');
  assert.equal(read('fixes.patch'), stdout);
});

test('--stdin lints the text in place of the named file', () => {
  const { lint } = toyProject({ 'a.c': 'int bad_disk;\n' });
  const input = 'int bad_piped;\n';
  assert.deepEqual(lint(['--stdin', '--stdin-filename', 'a.c'], { input }).findings, ["a.c:1 found 'bad_piped'"]);
  assert.deepEqual(lint(['-'], { input }).findings, ["stdin.cpp:1 found 'bad_piped'"]);
  assert.match(lint(['-'], { input: Buffer.alloc(9) }).findings.join(), /^stdin.cpp:1 .*binary/);
});

test('--stdin --fix is a filter that keeps the encoding and touches no file', () => {
  const { run, read } = toyProject({ 'a.c': MIXED, ...SPANNING, '.gitignore': 'build' }, { ignores: ['vendor'] });
  const filter = (name, input) => run(['--stdin', '--fix', '--stdin-filename', name], { input, encoding: 'buffer' });
  const [before, after] = [encodings('old')['be.c'], encodings('new')['be.c']];
  assert.deepEqual(filter('a.c', before).stdout, after);
  assert.match(filter('a.c', Buffer.from(MIXED)).stderr.toString(), /found 'bad_c'/);
  assert.equal(read('a.c'), MIXED);
  const unchanged = {
    'vendor/a.c': before,
    'build/a.c': before,
    'a.c': Buffer.alloc(9),
    'm.h': Buffer.from(SPANNING['m.h']),
  };
  for (const [name, input] of Object.entries(unchanged)) assert.deepEqual(filter(name, input).stdout, input, name);
});

test('--stdin --diff is a patch against the piped text', () => {
  const { stdout } = toyProject({}).run(['--diff', '--stdin-filename', 'src/a.c'], { input: 'int old_a;\n' });
  assert.match(stdout, /\+\+\+ b\/src\/a.c\n.*\n-int old_a;\n\+int new_a;\n$/);
});
