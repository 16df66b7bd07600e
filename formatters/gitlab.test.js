import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { awkwardName, awkwardProject, sampleProject, typicalProject } from '#harness/sample-results.js';

const issuesOf = async (project, context) => JSON.parse(await project.format('gitlab', context));

test('gives the fields that GitLab requires, with paths from the root', async () => {
  const project = typicalProject();
  const issues = await issuesOf(project, { cwd: path.join(project.root, 'src') });
  assert.deepEqual(
    issues.map(({ severity }) => severity),
    ['minor', 'major', 'minor', 'critical'],
  );
  const { fingerprint, ...rest } = issues[1];
  assert.match(fingerprint, /^[\da-f]{64}$/);
  assert.deepEqual(rest, {
    description: "'s' is not a 'Peek'",
    check_name: 'no-stateless-downcast',
    severity: 'major',
    location: { path: 'src/net.cpp', lines: { begin: 3, end: 3 } },
  });
});

test('a clean run is an empty list', async () => {
  assert.deepEqual(await issuesOf(sampleProject({ 'a.c': '' })), []);
});

test('identical findings have different fingerprints, and all text is well formed', async () => {
  const issues = await issuesOf(awkwardProject());
  assert.equal(new Set(issues.map(({ fingerprint }) => fingerprint)).size, 4);
  assert.equal(issues[0].location.path, awkwardName);
  assert.ok(issues.every(({ description, location }) => (description + location.path).isWellFormed()));
});

test('a fingerprint outlives a move of the line or the checkout, but not a change of the code', async () => {
  const fingerprintOf = async (text, root) =>
    (await issuesOf(sampleProject({ 'a.c': text }, root).report('a.c', 'goto')))[0].fingerprint;
  const original = await fingerprintOf('goto a;\n');
  assert.equal(await fingerprintOf('int x;\n\n\tgoto a;\n', path.resolve('/elsewhere')), original);
  assert.notEqual(await fingerprintOf('goto b;\n'), original);
});
