import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { configsIn, project } from '#harness/configs.js';

const rules = (description) => `{ x: { meta: { docs: { description: ${description} }, messages: {} }, create() {} } }`;
const using = (plugin) => ({ '.cxxlintrc.json': { plugins: { acme: plugin } } });
const described = async (folder) => (await configsIn(folder)).configs.rules.get('acme/x').meta.docs.description;

test('a plugin may be of either module kind, by path or by package', async () => {
  const esm = `export default { rules: ${rules("'found'")} };`;
  const packaged = (exports) => ({ 'node_modules/@acme/lint/package.json': { type: 'module', exports } });
  const projects = [
    { ...using('./p.mjs'), 'p.mjs': esm },
    { ...using('lint/p.mjs'), 'lint/p.mjs': `export const rules = ${rules("'found'")};` },
    { ...using('./p'), 'p.js': `module.exports = { rules: ${rules("'found'")} };` },
    { ...using('./p.cjs'), 'p.cjs': `exports.__esModule = true; exports.default = { rules: ${rules("'found'")} };` },
    { ...using('@acme/lint'), ...packaged({ import: './p.js' }), 'node_modules/@acme/lint/p.js': esm },
    { ...using('@acme/lint/p'), ...packaged({ './*': { import: './*.js' } }), 'node_modules/@acme/lint/p.js': esm },
    { 'cxxlint.config.mjs': `export default { plugins: { acme: { rules: ${rules("'found'")} } } };` },
  ];
  for (const files of projects) assert.equal(await described(project(files)), 'found');
});

test('a faulty plugin is a config error that names it', async () => {
  const loading = (code) => configsIn(project({ ...using('./p.mjs'), 'p.mjs': code }));
  const refused = (code, message) => assert.rejects(loading(code), { name: 'UsageError', message });
  await refused('export default {', /plugins\.acme: cannot load '\.\/p\.mjs': Unexpected end/);
  await refused('export default 1', /plugins\.acme: this is not a plugin/);
  await refused('export default { rules: { x() {} } }', /plugins\.acme: rule 'x': a rule must be an object/);
  await refused('export default { rules: { x: { meta: 1, create() {} } } }', /meta: expected an object/);
  await refused(
    'export default { rules: { x: { meta: { messages: {}, schema: {} }, create() {} } } }',
    /rule 'x': meta\.schema: expected a list, not an object/,
  );
});

const RELOADS = {
  'an ES module': [
    { ...using('./p.mjs'), 'p.mjs': `import word from './word.mjs'; export default { rules: ${rules('word')} };` },
    'word.mjs',
    (word) => `export default '${word}';`,
  ],
  'a CommonJS module': [
    { ...using('./p.cjs'), 'p.cjs': `module.exports = { rules: ${rules("require('./word')")} };` },
    'word.js',
    (word) => `module.exports = '${word}';`,
  ],
  'a JavaScript config': [
    {},
    '.cxxlintrc.mjs',
    (word) => `export default { plugins: { acme: { rules: ${rules(`'${word}'`)} } } };`,
  ],
};

for (const [kind, [files, edited, code]] of Object.entries(RELOADS)) {
  test(`an edit to ${kind} is seen by the next load, also after a broken state`, async () => {
    const folder = project({ ...files, [edited]: code('old') });
    const edit = (text) => fs.writeFileSync(path.join(folder, edited), text);
    assert.equal(await described(folder), 'old');
    const before = (await configsIn(folder)).configs;
    assert.ok(before.sources.includes(path.join(folder, edited)));
    edit('}{');
    await assert.rejects(described(folder), { name: 'UsageError' });
    edit(code('new'));
    assert.equal(await described(folder), 'new');
    assert.notEqual((await configsIn(folder)).configs.fingerprint(), before.fingerprint());
  });
}
