import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { builtInRules } from '#dist/rules/index.js';
import { cxxlint } from '#harness/cli.js';
import { scratch } from '#harness/scratch.js';
import { toyProject } from '#harness/toy-project.js';

test('--version', () => {
  const { version } = JSON.parse(fs.readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
  assert.equal(cxxlint(scratch(), ['--version']).stdout, `${version}\n`);
});

test('--init writes a config that works, and never overwrites one', () => {
  const cwd = scratch({ 'a.c': '', 'third_party/b.c': '' });
  assert.equal(cxxlint(cwd, ['--init']).status, 0);
  assert.equal(JSON.parse(cxxlint(cwd, ['-f', 'json']).stdout).length, 1);
  const again = cxxlint(cwd, ['--init']);
  assert.equal(again.status, 2);
  assert.match(again.stderr, /already has a cxxlint config/);
});

test('--print-config shows the overrides and the flags', () => {
  const { run } = toyProject(
    {},
    { overrides: [{ files: ['tests/**'], rules: { 'toy/bad': 'off' } }], ignores: ['gen'] },
  );
  const config = JSON.parse(
    run(['--print-config', 'tests/a.c', '--rule', 'toy/old: error', '--compilers', 'gcc']).stdout,
  );
  assert.deepEqual([config.rules['toy/bad'], config.rules['toy/old'], config.compilers], ['off', 'error', ['gcc']]);
  assert.match(run(['--print-config', 'gen/a.c']).stderr, /not linted/);
});

test('--list-rules shows every rule at its configured level', () => {
  const { run } = toyProject({});
  assert.match(run(['--list-rules']).stdout, /^toy\/bad +error +yes +Forbid bad_ names$/m);
  const rules = JSON.parse(run(['--list-rules', '-f', 'json']).stdout);
  assert.deepEqual(
    rules
      .filter(({ severity }) => severity === 'off')
      .map(({ id }) => id)
      .sort(),
    Object.keys(builtInRules).sort(),
  );
});

test("--explain describes a plugin's rule from its metadata", () => {
  const { stdout } = toyProject({}).run(['--explain', 'toy/old']);
  assert.match(stdout, /^# toy\/old\n\nForbid old_ names\.\n.*- found '\{\{name\}\}'/s);
});

test('--explain prints the page of each built-in rule, even beside a broken config', async (context) => {
  const cwd = scratch({ '.cxxlintrc.json': '{' });
  for (const id of Object.keys(builtInRules)) {
    await context.test(id, () => {
      const page = fs.readFileSync(new URL(`../../docs/rules/${id}.md`, import.meta.url), 'utf8');
      const headings = (text) => text.match(/^#+ .*/gm);
      assert.deepEqual(headings(cxxlint(cwd, ['--explain', id]).stdout), headings(page));
    });
  }
  assert.equal(cxxlint(cwd, ['--explain', 'acme/rule']).status, 2);
});

test('--parse-report lists what could not be parsed', () => {
  const { status, stdout } = toyProject({ 'a.c': 'int a;\n', 'b.c': 'int b;\nint ) = ;\n' }).run(['--parse-report']);
  const { files, filesWithErrors, errors } = JSON.parse(stdout);
  assert.deepEqual([status, files, filesWithErrors, errors[0].line], [0, 2, 1, 2]);
});

test('a command writes where -o or -f says', () => {
  const { run, read } = toyProject({});
  for (const [file, args, start] of [
    ['cast.h', ['--print-extend-cast', '-o', 'cast.h'], /^\/\/ extend_cast/],
    ['help.txt', ['--help', '-o', 'help.txt'], /^Usage/],
    ['version.txt', ['--version', '-o', 'version.txt'], /^\d/],
    ['rules.json', ['--list-rules', '-f', 'json=rules.json'], /^\[\n {2}\{/],
  ]) {
    assert.equal(run(args).stdout, '');
    assert.match(read(file), start);
  }
});

test("a command's JSON passes no control character to the terminal", () => {
  const macros = ['A=\u202e\u009b'];
  const { stdout } = toyProject({}, { macros }).run(['--print-config', 'a.c']);
  assert.match(stdout, /^[ -~\n]*$/);
  assert.deepEqual(JSON.parse(stdout).macros, macros);
});
