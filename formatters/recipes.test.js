// Runs the recipes of docs/ci.md and docs/formats.md, as written there, through the built command.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { load } from 'js-yaml';
import { lineHashes } from '#dist/formatters/sarif/line-hashes.js';
import { bin, cxxlint } from '#harness/cli.js';
import { gitIn } from '#harness/repository.js';
import { validRun } from '#harness/sarif.js';
import { scratch } from '#harness/scratch.js';

const name = 'src (old)/é [1].c';
const faulty = 'void f(void) {\n  goto end;\nend:;\n}\n';

function recipe(page, heading) {
  const text = fs.readFileSync(new URL(`../docs/${page}`, import.meta.url), 'utf8');
  return /```\w+\n(.*?)```/s.exec(text.split(`\n## ${heading}\n`)[1])[1];
}

const plugin = `export default { rules: { 'no-goto': {
  meta: { type: 'problem', docs: { description: 'Forbid goto' }, messages: { found: 'use a loop' } },
  create: (context) => ({ goto_statement: (node) => context.report({ node, messageId: 'found' }) }),
} } };`;

function project(files = {}) {
  const config = JSON.stringify({ plugins: { acme: './acme.mjs' }, rules: { 'acme/no-goto': 'error' } });
  return scratch({ '.cxxlintrc.json': config, 'acme.mjs': plugin, [name]: faulty, ...files });
}

const tools = scratch({ cxxlint: `#!/bin/sh\nexec "${process.execPath}" "${bin}" "$@"\n` }, { git: false });
fs.chmodSync(path.join(tools, 'cxxlint'), 0o755);

function shell(cwd, command, variables) {
  const outsideCi = { ...process.env, GITHUB_BASE_REF: '', CI_MERGE_REQUEST_DIFF_BASE_SHA: '' };
  const env = { ...outsideCi, ...variables, PATH: `${tools}${path.delimiter}${process.env.PATH}` };
  return spawnSync('sh', ['-ec', command], { cwd, env, encoding: 'utf8' });
}

const read = (folder, file) => fs.readFileSync(path.join(folder, file), 'utf8');

test('the GitHub workflow fails on an error, and still uploads valid SARIF', () => {
  const workflow = load(recipe('ci.md', 'GitHub code scanning'));
  const [lint, upload] = workflow.jobs.cxxlint.steps.slice(-2);
  assert.equal(workflow.permissions['security-events'], 'write');
  assert.ok(upload.if.includes(`!cancelled() && hashFiles('${upload.with.sarif_file}')`));

  const folder = project();
  const { status, stdout, stderr } = shell(folder, lint.run);
  assert.equal(status, 1, stderr);
  assert.match(stdout, /error: use a loop/);
  const [result] = validRun(read(folder, upload.with.sarif_file)).results;
  assert.equal(result.ruleId, 'acme/no-goto');
  assert.equal(result.partialFingerprints.primaryLocationLineHash, lineHashes(faulty)[1]);

  fs.writeFileSync(path.join(folder, name), 'int x;\n');
  assert.equal(shell(folder, lint.run).status, 0);
  assert.deepEqual(validRun(read(folder, upload.with.sarif_file)).results, []);
});

test('SARIF names a file from the root, also from a subfolder reached through a link', () => {
  const link = path.join(scratch({}, { git: false }), 'link');
  fs.symlinkSync(path.join(project(), path.dirname(name)), link);
  const [{ locations }] = validRun(cxxlint(link, ['-f', 'sarif', link]).stdout).results;
  assert.equal(locations[0].physicalLocation.artifactLocation.uri, 'src%20(old)/%C3%A9%20%5B1%5D.c');
});

test('the GitLab job writes the report that it declares', () => {
  const { script, artifacts } = load(recipe('ci.md', 'GitLab')).cxxlint;
  const folder = project();
  assert.equal(shell(folder, script.join('\n')).status, 1);
  assert.equal(artifacts.when, 'always');
  assert.equal(JSON.parse(read(folder, artifacts.reports.codequality))[0].location.path, name);
});

test('in a pull or merge request, and in the hook for changes, only a new error fails', () => {
  const folder = project();
  const { git, commit } = gitIn(folder);
  git('init', '-q');
  commit();
  git('update-ref', 'refs/remotes/origin/main', 'HEAD');
  const variables = { GITHUB_BASE_REF: 'main', CI_MERGE_REQUEST_DIFF_BASE_SHA: git('rev-parse', 'HEAD') };
  const hooks = load(fs.readFileSync(new URL('../.pre-commit-hooks.yaml', import.meta.url), 'utf8'));
  const commands = [
    load(recipe('ci.md', 'GitHub code scanning')).jobs.cxxlint.steps.at(-2).run,
    load(recipe('ci.md', 'GitLab')).cxxlint.script.join('\n'),
    hooks.find(({ id }) => id === 'cxxlint-changed').entry,
  ];
  const statuses = () => commands.map((command) => shell(folder, command, variables).status);
  assert.deepEqual(statuses(), [0, 0, 0]);
  assert.equal(JSON.parse(read(folder, 'gl-code-quality-report.json')).length, 1);
  fs.writeFileSync(path.join(folder, 'new.c'), faulty);
  assert.deepEqual(statuses(), [1, 1, 1]);
});

const noCMake = spawnSync('cmake', ['--version']).status !== 0 && 'needs cmake';

test('the CMake target fails with a path that an IDE can open', { skip: noCMake }, () => {
  const lists = `cmake_minimum_required(VERSION 3.10)\nproject(demo NONE)\n${recipe('ci.md', 'CMake')}`;
  const folder = project({ 'CMakeLists.txt': lists, '.gitignore': 'build\n' });
  const { status, stdout, stderr } = shell(folder, 'cmake -B build && cmake --build build --target lint');
  assert.notEqual(status, 0);
  assert.ok(stdout.includes(`${path.join(folder, name)}:2:3: error: use a loop`), stdout + stderr);
});

test('the example of a custom format works', () => {
  const folder = project({ 'count.mjs': recipe('formats.md', 'Your own format') });
  assert.equal(cxxlint(folder, ['-f', './count.mjs']).stdout, '1 findings\n');
});

test('the pre-commit hooks show their output when warnings let them pass', () => {
  const hooks = load(fs.readFileSync(new URL('../.pre-commit-hooks.yaml', import.meta.url), 'utf8'));
  assert.deepEqual(
    hooks.map(({ verbose }) => verbose),
    [true, true, true],
  );
});
