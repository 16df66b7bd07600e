import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { lineHashes } from '#dist/formatters/sarif/line-hashes.js';
import { awkwardName, awkwardProject, sampleProject, typicalProject } from '#harness/sample-results.js';
import { validRun } from '#harness/sarif.js';

const runOf = async (project, context) => validRun(await project.format('sarif', context));
const placeOf = (result) => result.locations[0].physicalLocation;
const oneFinding = (fields, text = 'int x;\n') => sampleProject({ 'a.c': text }).report('a.c', 'x', fields);

test('the schema check refuses a result on line 0', async () => {
  const text = await oneFinding().format('sarif');
  assert.throws(() => validRun(text.replace('"startLine":1', '"startLine":0')), /startLine/);
});

test('a clean run has empty results, a column kind and no category of its own', async () => {
  const run = await runOf(sampleProject({ 'a.c': '' }));
  assert.deepEqual(run.results, []);
  assert.equal(run.columnKind, 'utf16CodeUnits');
  assert.equal(run.automationDetails, undefined);
  assert.equal(run.tool.driver.semanticVersion, '1.2.3');
});

test('a result has its rule, a place from the root, and a link to each related location', async () => {
  const project = typicalProject();
  const { results, tool } = await runOf(project, { cwd: path.join(project.root, 'src') });
  assert.deepEqual(
    results.map(({ level }) => level),
    ['warning', 'error', 'warning'],
  );
  for (const { ruleId, ruleIndex } of results) assert.equal(tool.driver.rules[ruleIndex].id, ruleId);
  assert.deepEqual(placeOf(results[0]), {
    artifactLocation: { uri: 'src/net.h', uriBaseId: '%SRCROOT%' },
    region: { startLine: 2, startColumn: 9, endLine: 2, endColumn: 24 },
  });
  assert.match(results[0].message.text, /\nhelp: .*\nnote: \[src\/net\.cpp:2\]\(1\): this argument has a side effect$/);
  assert.equal(results[0].relatedLocations[0].id, 1);
});

test('a documented rule has help in Markdown, tags and a precision', async () => {
  const { rules } = (await runOf(typicalProject())).tool.driver;
  const rule = rules.find(({ id }) => id === 'prefer-statement-expression');
  assert.equal(rule.fullDescription.text, 'The macro evaluates its argument twice.');
  assert.match(rule.help.markdown, /Write it as `\(\{ \.\.\. \}\)`/);
  assert.equal(rule.helpUri, undefined);
  assert.deepEqual(rule.properties, {
    tags: ['maintainability', 'macros'],
    precision: 'high',
    'problem.severity': 'warning',
  });
});

test('a rule that says nothing of itself still has what GitHub requires', async () => {
  for (const rulesMeta of [{}, { 'some-rule': { messages: {} } }, { 'some-rule': { docs: { description: '' } } }]) {
    const [rule] = (await runOf(oneFinding({ severity: 2 }), { rulesMeta })).tool.driver.rules;
    for (const key of ['shortDescription', 'fullDescription', 'help']) assert.match(rule[key].text, /some-rule/);
    assert.equal(rule.defaultConfiguration.level, 'error');
  }
});

test('a rule that says too much is cut to the limits', async () => {
  const tags = Array.from({ length: 60 }, (_, index) => `tag${index >> 1}`);
  const docs = { description: 'd', details: `# Title\n\n${'😀'.repeat(900)}`, tags, url: 'https://example.com/a b' };
  const [rule] = (await runOf(oneFinding(), { rulesMeta: { 'some-rule': { docs } } })).tool.driver.rules;
  assert.equal(rule.fullDescription.text, `${'😀'.repeat(511)}…`);
  assert.equal(new Set(rule.properties.tags).size, 20);
  assert.equal(rule.helpUri, 'https://example.com/a%20b');
});

test('each segment of a URI is encoded, and no string holds half a surrogate pair', async () => {
  const text = await awkwardProject().format('sarif');
  const { uri } = placeOf(validRun(text).results[0]).artifactLocation;
  assert.match(uri, /^a%20b\/[\w%.]+$/);
  assert.equal(decodeURIComponent(uri), awkwardName);
  assert.doesNotMatch(text, /\\ud[89a-f]/);
});

test('a file outside the repository has an absolute URI', async () => {
  const project = sampleProject({ 'a.c': 'x', '../sdk [1]/b.h': 'y' });
  project.report('a.c', 'x', { related: [project.note('../sdk [1]/b.h', 'y', 'defined here')] });
  const { artifactLocation } = (await runOf(project)).results[0].relatedLocations[0].physicalLocation;
  assert.equal(fileURLToPath(artifactLocation.uri), path.resolve(project.root, '../sdk [1]/b.h'));
  assert.equal(artifactLocation.uriBaseId, undefined);
});

test('code in a message is neither a placeholder nor a link', async () => {
  const textOf = async (message) => (await runOf(oneFinding({ message }))).results[0].message.text;
  assert.equal(await textOf('T{0} and a[i]'), 'T{{0}} and a[i]');
  assert.equal(await textOf("table[i](7) with '\\n'"), "table\\[i\\](7) with '\\\\n'");
  assert.equal(await textOf('operator['), 'operator\\[');
});

test('related locations are distinct and at most 99', async () => {
  const project = sampleProject({ 'a.c': 'x\n'.repeat(200) });
  const related = Array.from({ length: 400 }, (_, index) => project.note('a.c', [index & ~1, index | 1], 'used here'));
  const [{ relatedLocations }] = (await runOf(project.report('a.c', 'x', { related }))).results;
  assert.equal(relatedLocations.length, 99);
  assert.equal(new Set(relatedLocations.map(({ physicalLocation }) => physicalLocation.region.startLine)).size, 99);
});

test('a region keeps to its first line, and never has a line or column 0', async () => {
  const regionOf = async (fields) => Object.values(placeOf((await runOf(oneFinding(fields))).results[0]).region);
  assert.deepEqual(await regionOf({ endLine: 9, endColumn: 2 }), [1, 5, 1, 7]);
  assert.deepEqual(await regionOf({ line: 0, column: 0, endLine: 0, endColumn: 0 }), [1, 1, 1, 1]);
});

test("the fingerprint is GitHub's hash of the line, from the stored bytes where they are given", async () => {
  const hashOf = async (project, context) =>
    (await runOf(project, context)).results[0].partialFingerprints.primaryLocationLineHash;
  assert.equal(await hashOf(sampleProject({ 'a.c': ' a\nb\n  \t\tc\n d' }).report('a.c', 'a')), '271789c17abda88f:1');
  assert.equal(await hashOf(oneFinding({}, '\n\nx\udce9')), lineHashes('x\ufffd')[0]);
  const bytesOf = () => Buffer.from('\ufeffint x;\n');
  assert.equal(await hashOf(oneFinding(), { bytesOf }), lineHashes('\ufeffint x;\n')[0]);
});

test('a fix has a change for each file, and says if it is unsafe', async () => {
  const [fix] = (await runOf(typicalProject())).results[1].fixes;
  assert.match(fix.description.text, /unsafe.*'Socket' is outside the project/);
  assert.deepEqual(
    fix.artifactChanges.map(({ artifactLocation }) => artifactLocation.uri),
    ['src/net.cpp', 'src/net.h'],
  );
  assert.deepEqual(fix.artifactChanges[1].replacements, [
    {
      deletedRegion: { startLine: 3, startColumn: 22, endLine: 3, endColumn: 24 },
      insertedContent: { text: '{ using Socket::fd; }' },
    },
  ]);
});

test('a fix that holds a lone surrogate is left out', async () => {
  assert.equal((await runOf(awkwardProject())).results[0].fixes, undefined);
});

test('a file that could not be linted is a notification, and does not fail the analysis', async () => {
  const [{ executionSuccessful, toolExecutionNotifications }] = (await runOf(typicalProject())).invocations;
  assert.equal(executionSuccessful, true);
  assert.deepEqual(toolExecutionNotifications, [
    {
      level: 'error',
      message: { text: 'src/locked.c: the file could not be read' },
      locations: [{ physicalLocation: { artifactLocation: { uri: 'src/locked.c', uriBaseId: '%SRCROOT%' } } }],
    },
  ]);
});
