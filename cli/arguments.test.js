import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { allFlags } from '#dist/cli/flags.js';
import { toyProject } from '#harness/toy-project.js';

const project = toyProject({
  'a.c': 'int old_a;\n',
  '-odd.c': 'int bad_a;\n',
  'src/b.c': '',
  'rows.inc': '',
  'stalls.mjs': 'export default () => new Promise(() => {});',
});

for (const [args, message] of [
  [['--fxi'], /unknown flag '--fxi'; did you mean '--fix'\?/],
  [['--unsafe-fixes'], /did you mean '--fix-unsafe'/],
  [['--select', 'a'], /did you mean '--only'/],
  [['--exclude=a'], /did you mean '--ignore-pattern'/],
  [['--supress-all'], /did you mean '--suppress-all'/],
  ...['--no-fix', '--list-fixes', '--lint', '--suppress', '--output', '--no-fix-unsafe'].map((flag) => [
    [flag],
    /unknown flag '.*'; (?!.*--(fix'|fix-unsafe|init|suppress-all|prune|output-file))/,
  ]),
  [['--print-ast', '.'], /needs one file/],
  [['--max-warning=3'], /did you mean '--max-warnings'/],
  [['-fix'], /unknown flag '-fix'; did you mean '--fix'/],
  [['-z'], /unknown flag '-z'; see cxxlint --help/],
  [['--constructor'], /unknown flag/],
  [['--fix=yes'], /--fix takes no value/],
  [['--only'], /--only needs a value/],
  [['-o', '--fix'], /-o needs a value/],
  [['--only', ','], /at least one name/],
  [['--only', 'toy/olf'], /toy\/old/],
  [['--compilers', 'gcc,clnag'], /clang/],
  [['--max-warnings', 'few'], /whole number, 0 or more, not 'few'/],
  [['--concurrency', '0'], /whole number, 1 or more/],
  [['--init', '--list-rules'], /do not go together/],
  [['--suppress-all', '--diff'], /do not go together/],
  [['--stdin', 'a.c'], /--stdin-filename a.c/],
  [['--stdin-filename', 'src'], /is a folder/],
  [['missing.c'], /no such file or folder: 'missing.c'/],
  [['-c', 'missing.json'], /missing\.json/],
  [['--fix', '-f', 'sariff'], /unknown format 'sariff'; did you mean 'sarif'/],
  [['-f', './missing.js'], /cannot find '.\/missing.js'/],
  [['-f', 'json='], /incomplete/],
  [['-f', 'json=out', '-f', 'sarif=out'], /would both write/],
  [['-o', 'src'], /it is a folder/],
  [['-o', 'a.c', 'src'], /would overwrite the source file/],
  [['--diff', '-o', 'a.c', 'src'], /would overwrite the source file/],
  [['-o', 'rows.inc', 'src'], /would overwrite the source file/],
  [['--suppress-all', '-o', 'cxxlint-suppressions.json'], /writes that file by itself/],
  [['-c', 'src'], /'src' is not a regular file/],
  [['-f', './stalls.mjs'], /a promise that never settles/],
  [['--explain', 'toy/olf'], /did you mean 'toy\/old'/],
]) {
  test(`cxxlint ${args.join(' ')} is refused in one line`, () => {
    const { status, stdout, stderr } = project.run(args);
    assert.deepEqual([status, stdout], [2, '']);
    assert.match(stderr, /^cxxlint: .*\n$/);
    assert.match(stderr, message);
    assert.equal(project.read('a.c'), 'int old_a;\n');
  });
}

test('a message passes no control character to the terminal', () => {
  assert.match(project.run(['\x1b[2J.c']).stderr, /^[ -~]*\n$/);
});

test('-- ends the flags, and lists add up', () => {
  const { findings } = project.lint(['--only', 'toy/bad', '--only=toy/old, toy/risky', '--', '-odd.c', 'a.c']);
  assert.deepEqual(findings, ["-odd.c:1 found 'bad_a'", "a.c:1 found 'old_a'"]);
});

test('--help and the manual name every flag', () => {
  const { status, stdout } = project.run(['--init', '-h']);
  const manual = fs.readFileSync(new URL('../docs/command-line.md', import.meta.url), 'utf8');
  assert.equal(status, 0);
  for (const name of allFlags().keys()) {
    assert.match(stdout, new RegExp(`--${name} `));
    assert.match(manual, new RegExp(`\`--${name}[ \`]`), `docs/command-line.md lacks --${name}`);
  }
});

test('a folder on standard input is refused', { skip: process.platform === 'win32' }, () => {
  const { status, stderr } = project.run(['-'], { stdio: [fs.openSync(project.cwd), 'pipe', 'pipe'] });
  assert.equal(status, 2);
  assert.match(stderr, /standard input is a folder/);
});
