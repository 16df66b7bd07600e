import assert from 'node:assert/strict';
import { test } from 'node:test';
import { stripVTControlCharacters } from 'node:util';
import { builtInFormatters } from '#dist/formatters/index.js';
import { awkwardProject, sampleProject, typicalProject } from '#harness/sample-results.js';

for (const name of Object.keys(builtInFormatters)) {
  test(`${name} writes no control character, bidi mark or lone surrogate`, async () => {
    const output = await awkwardProject().format(name);
    assert.match(output, /U\+001B|u001b/);
    assert.doesNotMatch(output, /(?!\n)[\p{Cc}\p{Cs}\p{Bidi_Control}]/u);
    assert.ok(output.endsWith('\n'));
  });

  test(`${name} reports findings whose source is gone`, async () => {
    assert.match(await typicalProject().format(name, { sourceOf: () => undefined }), /use a loop/);
  });

  test(`${name} takes a rule named like a property of every object`, async () => {
    const project = sampleProject({ 'a.c': 'x' }).report('a.c', 'x', { ruleId: 'constructor' });
    assert.match(await project.format(name), /constructor/);
  });
}

test('the line-based formats print nothing for a clean run', async () => {
  for (const name of ['pretty', 'stylish', 'compiler', 'github']) {
    assert.equal(await sampleProject({ 'a.c': 'int x;\n' }).format(name), '');
  }
});

test('only pretty and stylish use colour, and it changes nothing else', async () => {
  for (const name of Object.keys(builtInFormatters)) {
    const coloured = await typicalProject().format(name, { color: true });
    assert.equal(coloured.includes('\x1b['), name === 'pretty' || name === 'stylish', name);
    assert.equal(stripVTControlCharacters(coloured), await typicalProject().format(name), name);
  }
});

test('json gives back the results exactly, lone surrogates included', async () => {
  const project = awkwardProject();
  assert.deepEqual(JSON.parse(await project.format('json')), project.results());
});
