import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { test } from 'node:test';
import { Script } from 'node:vm';
import { awkwardProject, sampleProject, typicalProject } from '#harness/sample-results.js';

test('shows each finding with its frame, and each fix as a diff', async () => {
  const page = await typicalProject().format('html');
  assert.equal(page.match(/<article /g).length, 4);
  for (const piece of [
    '#define <mark>return_if_false</mark>(a)',
    '<mark>next_id(seed)</mark>',
    '<del data-line="3">- struct Peek : Socket {};</del>',
    '<ins data-line="3">+   auto&amp;&amp; t = (a); \\</ins>',
    "unsafe, with --fix-unsafe: 'Socket' is outside the project",
    '<b>no fix:</b> it jumps forward',
    '<code>({ ... })</code>',
  ]) {
    assert.ok(page.includes(piece), piece);
  }
});

test('the rule filter offers exactly the rules of the findings', async () => {
  for (const project of [typicalProject(), awkwardProject()]) {
    const page = await project.format('html');
    const valuesOf = (text, pattern) => new Set(Array.from(text.matchAll(pattern), (match) => match[1]));
    const [menu] = /<select name="rule">.*?<\/select>/.exec(page);
    assert.deepEqual(valuesOf(menu, /value="([^"]+)"/g), valuesOf(page, /data-rule="([^"]+)"/g));
  }
});

test('the page loads nothing, and its policy admits its own script and style', async () => {
  const page = await typicalProject().format('html');
  const contentOf = (tag) => new RegExp(`<${tag}>(.*)</${tag}>`, 's').exec(page)[1];
  assert.doesNotMatch(page, /\b(src|href)=|url\(|@import/);
  assert.doesNotThrow(() => new Script(contentOf('script')));
  for (const tag of ['script', 'style']) {
    assert.ok(page.includes(`${tag}-src 'sha256-${createHash('sha256').update(contentOf(tag)).digest('base64')}'`));
  }
});

test('markup in names, messages, help and source stays text', async () => {
  const page = await awkwardProject().format('html');
  assert.doesNotMatch(page, /<i>|<b id|acme\/<b>/);
  assert.equal(page.match(/<pre>/g).length, page.match(/<\/pre>/g).length);
});

test('a clean run says so', async () => {
  assert.match(await sampleProject({ 'a.c': '', 'b.c': '' }).format('html'), /No problems in 2 files/);
});
