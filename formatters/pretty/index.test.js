import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { awkwardProject, sampleProject, typicalProject } from '#harness/sample-results.js';

async function frameOf(text, target) {
  const output = await sampleProject({ 'a.c': text }).report('a.c', target).format('pretty');
  return output.split('\n\n')[0].split('\n').slice(1);
}

const steps = Array.from({ length: 60 }, (_, index) => `  step${index}(a); \\\n`).join('');
const longMacro = `#define BIG(a) \\\n${steps}  done()\n`;

test('shows the frame, the notes, the help, the fix or why there is none, and a count', async () => {
  assert.equal(
    await typicalProject().format('pretty'),
    `src/net.cpp:3:10: error: 's' is not a 'Peek' [no-stateless-downcast]
     3 |     return ((Peek&)s).fd;
       |             ^~~~~~~
  fix: unsafe, with --fix-unsafe: 'Socket' is outside the project
     3 -     return ((Peek&)s).fd;
     3 +     return s.*&Peek::fd;
       in src/net.h
     3 - struct Peek : Socket {};
     3 + struct Peek : Socket { using Socket::fd; };

src/locked.c: error: the file could not be read

src/net.h:2:9: warning: 'return_if_false' evaluates 'a' twice when it fails [prefer-statement-expression]
     2 | #define return_if_false(a) if (!(a)) return (a)
       |         ^~~~~~~~~~~~~~~
  note: src/net.cpp:2:18: this argument has a side effect
     2 |     return_if_false(next_id(seed));
       |                     ^~~~~~~~~~~~~
  help: a statement expression evaluates it once
  fix: safe, with --fix
     2 - #define return_if_false(a) if (!(a)) return (a)
     2 + #define return_if_false(a) __extension__ ({ \\
     3 +   auto&& t = (a); \\
     4 +   if (!t) return t; \\
     5 + })

src/net.cpp:4:2: warning: use a loop [custom/no-goto]
     4 |     goto end;
       |     ^~~~
  no fix: it jumps forward

4 problems (2 errors, 2 warnings) in 3 files
1 fixable with --fix, 1 more with --fix-unsafe
`,
  );
});

test('names files from the working folder, and in full outside it', async () => {
  const project = typicalProject();
  assert.match(await project.format('pretty', { cwd: path.join(project.root, 'src') }), /^net\.cpp:3:10/);
  const outside = await project.format('pretty', { cwd: path.join(project.root, 'build') });
  assert.ok(outside.startsWith(path.join(project.root, 'src/net.cpp')));
});

test('the marker lines up after tabs, wide and combining characters, emoji and lone surrogates', async () => {
  assert.deepEqual(await frameOf('a\t"漢e\u0301😀\udce9" 字x;', '字x'), [
    '     1 | a   "漢e\u0301😀<U+DCE9>" 字x;',
    `       | ${' '.repeat(20)}^~~`,
  ]);
});

test('a very long line is cut to the part that matters, in the frame and in the diff', async () => {
  const project = sampleProject({ 'a.c': `${'😀'.repeat(500_000)}BAD${'y'.repeat(1_000_000)}` });
  project.report('a.c', 'BAD', { fix: { edits: [project.edit('a.c', 'BAD', 'OK')] } });
  const [, code, marker, , removed, added] = (await project.format('pretty')).split('\n');
  assert.equal(code, `     1 | …${'😀'.repeat(20)}BAD${'y'.repeat(77)}…`);
  assert.equal(marker, `       | ${' '.repeat(41)}^~~`);
  assert.match(removed, /^ +1 - …😀+BADy+…$/u);
  assert.match(added, /^ +1 \+ …😀+OKy+…$/u);
});

test('an empty range gets a caret, at the end of a file too', async () => {
  assert.deepEqual(await frameOf('ab\r\n', [2, 2]), ['     1 | ab', '       |   ^']);
  assert.deepEqual(await frameOf('ab\n', [3, 3]), ['     2 |', '       | ^']);
});

test('a long range keeps its first two lines and its last', async () => {
  const code = (await frameOf(longMacro, steps)).filter((line) => !line.includes('~'));
  assert.deepEqual(code, [
    '     2 |   step0(a); \\',
    '     3 |   step1(a); \\',
    '       … 57 more lines',
    '    61 |   step59(a); \\',
  ]);
});

test('the diff of a 60-line macro stays short and counts what it leaves out', async () => {
  const outputFor = (body) => {
    const project = sampleProject({ 'a.c': longMacro });
    return project.report('a.c', 'BIG', { fix: { edits: [project.edit('a.c', steps, body)] } }).format('pretty');
  };
  const indented = await outputFor(steps.replaceAll('  s', '    s'));
  assert.match(indented, /… 56 more removed lines\n +2 \+ +step0.*… 52 more added lines/s);
  const scattered = await outputFor(steps.replaceAll('0(a)', '0((a))'));
  assert.match(scattered, /32 \+ +step30\(\(a\)\); \\\n +… 4 more changed lines in 1 file\n/);
  for (const output of [indented, scattered]) assert.ok(output.split('\n').length < 25);
});

test('a fix that two findings share is shown once', async () => {
  const project = sampleProject({ 'a.c': 'x y\n' });
  const fix = { edits: [project.edit('a.c', 'x y', 'z')] };
  const output = await project.report('a.c', 'x', { fix }).report('a.c', 'y', { fix }).format('pretty');
  assert.equal(output.match(/\+ z/g).length, 1);
  assert.match(output, /the same change as for a\.c:1:1/);
});

test('many related locations are counted, not listed', async () => {
  const project = sampleProject({ 'a.c': 'x\n' });
  const related = Array.from({ length: 50 }, () => project.note('a.c', 'x', 'used here'));
  const output = await project.report('a.c', 'x', { related }).format('pretty');
  assert.equal(output.match(/used here/g).length, 3);
  assert.match(output, /note: and 47 more places/);
});

test('every finding of a frequent rule is listed, but only the first ones with a diff', async () => {
  const project = sampleProject({ 'a.c': 'x\n'.repeat(300) });
  for (let at = 0; at < 600; at += 2) {
    const fix = { edits: [project.edit('a.c', [at, at + 1], 'y')] };
    project.report('a.c', [at, at + 1], { fix, ruleId: at === 598 ? 'rare' : 'frequent' });
  }
  const output = await project.format('pretty', { showAll: true });
  assert.equal(output.match(/ \| x$/gm).length, 300);
  assert.equal(output.match(/ \+ y$/gm).length, 21);
  assert.match(output, /300 fixable with --fix\nonly the first 20 findings of a rule show their fix/);
});

test('quoted text cannot start a line, where a CI runner would take it for a command', async () => {
  assert.doesNotMatch(await awkwardProject().format('pretty'), /^\s*::/m);
});
