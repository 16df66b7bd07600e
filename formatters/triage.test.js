import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { awkwardName, sampleProject } from '#harness/sample-results.js';

/** Takes rows of a file, a rule, a number of findings and a severity. */
function projectWith(rows, root) {
  const project = sampleProject(Object.fromEntries(rows.map(([name]) => [name, 'x\n'])), root);
  project.rulesMeta.wrong = { messages: {}, wrongToday: true };
  for (const [name, ruleId, count = 1, severity = 1] of rows) {
    for (let made = 0; made < count; made++) project.report(name, 'x', { ruleId, severity });
  }
  const place = path.join(project.root, 'vendor');
  const originOf = (filePath) => (filePath.startsWith(place) ? { kind: 'vendored', place } : undefined);
  return (format, context) => project.format(format, { originOf, ...context });
}

const listedIn = (output) => Array.from(output.matchAll(/^(\S+):1:1: /gm), ([, name]) => name);

const MIXED = [
  ['a.c', 'latent'],
  ['vendor/e.c', 'latent', 1, 2],
  ['vendor/w.c', 'wrong', 2],
  ['w.c', 'wrong'],
  ['z.c', 'latent', 1, 2],
];

const MANY = [
  ['src/net/a.c', 'common', 30],
  ['src/ui/deep/b.c', 'common', 9],
  ['tools/c.c', 'common', 5],
  ['d.c', 'common', 2],
  ['x/e.c', 'common', 1],
  ['src/net/a.c', 'rare'],
  ['w.c', 'wrong', 40],
];

test("errors and wrong uses come first, and other people's warnings take one line", async () => {
  const format = projectWith(MIXED);
  const output = await format('pretty');
  assert.deepEqual(listedIn(output), ['z.c', 'w.c', 'vendor/e.c', 'a.c']);
  assert.match(output, /^2 warnings in 1 vendored file \(2 in vendor\/\); --show-all lists them\n\n6 problems/m);
  assert.deepEqual(listedIn(await format('pretty', { showAll: true })).slice(4), ['vendor/w.c', 'vendor/w.c']);
});

test('many latent hazards are counted by rule and folder, and wrong uses never are', async () => {
  const format = projectWith(MANY);
  const output = await format('pretty');
  assert.deepEqual(listedIn(output), Array(40).fill('w.c'));
  assert.deepEqual(output.split('\n\n').at(-2).split('\n'), [
    '48 warnings of latent hazards; --show-all lists them, and a path or --only RULE narrows the list',
    '  47  common  30 in src/net/, 9 in src/ui/, 5 in tools/, 3 elsewhere',
    '   1  rare    1 in src/net/',
  ]);
  assert.equal(listedIn(await format('pretty', { showAll: true })).length, 88);
});

test("three dozen are still listed, and other people's warnings do not count towards them", async () => {
  const listed = async (count) => listedIn(await projectWith([['a.c', 'latent', count], MIXED[2]])('pretty')).length;
  assert.deepEqual([await listed(36), await listed(37)], [36, 0]);
});

test('a folder outside the root keeps its full name, and a name stays text', async () => {
  const outside = path.resolve('/elsewhere/lib');
  assert.ok((await projectWith([[`${outside}/a.c`, 'latent', 40]])('pretty')).includes(`40 in ${outside}`));
  const format = projectWith([[`\x1b<i>/${awkwardName}`, '<i>\x1b', 40]]);
  assert.ok(!(await format('pretty')).includes('\x1b'));
  assert.ok(!(await format('html')).includes('<i>'));
});

test('the page has the same order, and keeps the folded findings under their counts', async () => {
  const textsOf = (page, tag) =>
    Array.from(page.split('<main>')[1].matchAll(new RegExp(`<${tag}>(.*?)</${tag}>`, 'g')), ([, text]) => text);
  const mixed = await projectWith(MIXED)('html');
  assert.deepEqual(textsOf(mixed, 'h2'), ['z.c', 'w.c', 'vendor/e.c', 'a.c', 'vendor/w.c']);
  assert.match(mixed, /<details><summary>2 warnings in 1 vendored file/);

  const format = projectWith(MANY);
  const page = await format('html');
  assert.deepEqual(textsOf(page, 'summary').slice(1, 4), ['common (47)', 'src/net/ (30)', 'src/ui/ (9)']);
  assert.equal(page.match(/<article /g).length, 88);
  assert.deepEqual(textsOf(await format('html', { showAll: true }), 'summary'), []);
});

test('the other formats keep every finding', async () => {
  const format = projectWith([...MANY, MIXED[2]]);
  assert.equal(listedIn(await format('compiler')).length, 90);
  assert.equal(JSON.parse(await format('json')).flatMap(({ messages }) => messages).length, 90);
  assert.equal((await format('stylish')).match(/ warning /g).length, 90);
});
