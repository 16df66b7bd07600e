import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { SaxesParser } from 'saxes';
import { awkwardName, awkwardProject, sampleProject, typicalProject } from '#harness/sample-results.js';

/** Throws unless the XML is well formed. Returns a function from a tag to the attributes of its elements. */
function parse(xml) {
  const elements = [];
  const parser = new SaxesParser();
  parser.on('opentag', (element) => elements.push(element));
  parser.write(xml).close();
  return (tag) => elements.filter(({ name }) => name === tag).map(({ attributes }) => ({ ...attributes }));
}

test('junit has a failure for each finding, an error for a file not linted and a pass for a clean one', async () => {
  const all = parse(await typicalProject().format('junit'));
  assert.deepEqual(all('testsuites'), [{ name: 'cxxlint', tests: '5', failures: '3', errors: '1' }]);
  assert.equal(all('testcase').length, 5);
  assert.equal(all('testcase')[1].name, 'no-stateless-downcast at src/net.cpp:3:10');
  assert.deepEqual(
    all('failure').map(({ type }) => type),
    ['warning', 'error', 'warning'],
  );
  assert.deepEqual(all('error'), [{ type: 'error', message: 'the file could not be read' }]);
});

test('junit has a test in a clean run', async () => {
  const all = parse(await sampleProject({ 'a.c': '' }).format('junit'));
  assert.deepEqual(all('testsuites'), [{ name: 'cxxlint', tests: '1', failures: '0', errors: '0' }]);
});

test('junit keeps awkward names, and gives identical findings different ones', async () => {
  const cases = parse(await awkwardProject().format('junit'))('testcase');
  assert.equal(cases[0].file, awkwardName);
  assert.equal(new Set(cases.map(({ name }) => name)).size, 4);
});

test('checkstyle lists every file and finding', async () => {
  const all = parse(await typicalProject().format('checkstyle'));
  assert.equal(all('file').length, 4);
  assert.deepEqual(all('error')[1], {
    line: '3',
    column: '10',
    severity: 'error',
    message: "'s' is not a 'Peek'",
    source: 'cxxlint.no-stateless-downcast',
  });
});

test('checkstyle keeps awkward names and messages', async () => {
  const project = awkwardProject();
  const all = parse(await project.format('checkstyle'));
  assert.equal(all('file')[0].name, path.join(project.root, awkwardName));
  assert.ok(all('error')[0].message.startsWith('</pre><b id="x">]]> & {0} a[i](7) %0A\n::error::<U+001B>'));
});
