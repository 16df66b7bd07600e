import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { sampleProject } from '#harness/sample-results.js';

/** 120 KB of text that compresses only to 90. */
const noise = (seed) => createHash('shake256', { outputLength: 90_000 }).update(String(seed)).digest('base64');

/** Warnings, and then one error. */
async function runOf(count, fieldsOf) {
  const project = sampleProject({ 'a.c': 'x' });
  for (let index = 1; index <= count; index++) {
    project.report('a.c', 'x', { severity: index === count ? 2 : 1, ...fieldsOf(index, project) });
  }
  const text = await project.format('sarif');
  const [{ results, invocations }] = JSON.parse(text).runs;
  const notices = invocations[0].toolExecutionNotifications.map(({ message }) => message.text);
  assert.deepEqual(notices, project.warnings);
  assert.ok(gzipSync(text).length <= 10_000_000);
  assert.equal(results.at(-1).level, 'error');
  return { results, notices };
}

test('5,000 results need no notice', async () => {
  assert.deepEqual((await runOf(5000, () => ({}))).notices, []);
});

test('25,000 results pass untouched, but the user is told how many GitHub keeps', async () => {
  const { results, notices } = await runOf(25_000, () => ({}));
  assert.equal(results.length, 25_000);
  assert.deepEqual(notices, ['GitHub keeps only the 5000 most severe of these 25000 results']);
});

test('past 25,000 results the most severe are kept, and the user is told', async () => {
  const { results, notices } = await runOf(25_010, () => ({}));
  assert.equal(results.length, 25_000);
  assert.match(notices[0], /the 25000 most severe of 25010 findings/);
});

test('past 10 MB gzipped the fixes go before any finding', async () => {
  const { results, notices } = await runOf(120, (index, { edit }) => ({
    fix: { edits: [edit('a.c', 'x', noise(index))] },
  }));
  assert.equal(results.length, 120);
  assert.match(notices[0], /every finding, without fixes/);
});

test('then the least severe findings go', async () => {
  const { results, notices } = await runOf(120, (index) => ({ message: noise(index) }));
  assert.ok(results.length > 100 && results.length < 120);
  assert.match(notices[0], /most severe of 120 findings/);
});
