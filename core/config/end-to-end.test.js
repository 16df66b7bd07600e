import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { builtInRules } from '#dist/rules/index.js';
import { cxxlint } from '#harness/cli.js';
import { project } from '#harness/configs.js';
import { findingsIn, placesIn, refusalIn } from '#harness/findings.js';

const CODE = 'int n = OLD(1);\n';
const banning = (name, more) => ({ customRules: { [name]: { macro: 'OLD', message: 'old' } }, ...more });
const printed = (folder, name) => JSON.parse(cxxlint(folder, ['--print-config', name]).stdout);

test('every config name is found, and the nearest config applies to each file', () => {
  const yaml = (name) => `customRules:\n  ${name}: { macro: OLD, message: old }\n`;
  const commonJs = (name) => `module.exports = ${JSON.stringify(banning(name))};`;
  const esModule = (name) => `export default ${JSON.stringify(banning(name))};`;
  const forms = Object.entries({
    '.cxxlintrc': yaml,
    '.cxxlintrc.json': (name) => Buffer.from(`\uFEFF${JSON.stringify(banning(name))}`, 'utf16le'),
    '.cxxlintrc.jsonc': (name) => `\uFEFF// why\n${JSON.stringify(banning(name)).replace(/}$/, ',}')}`,
    '.cxxlintrc.yaml': yaml,
    '.cxxlintrc.yml': yaml,
    '.cxxlintrc.js': commonJs,
    '.cxxlintrc.cjs': commonJs,
    '.cxxlintrc.mjs': esModule,
    'cxxlint.config.js': commonJs,
    'cxxlint.config.cjs': commonJs,
    'cxxlint.config.mjs': esModule,
    'package.json': (name) => ({ cxxlint: banning(name) }),
  });
  const files = { '.cxxlintrc': banning('top'), 'z/package.json': {}, 'z/a.c': CODE };
  const expected = forms.map(([name, form], index) => {
    const id = `d${index + 10}`;
    Object.assign(files, { [`${id}/${name}`]: form(id), [`${id}/deep/a.c`]: CODE });
    return `${id}/deep/a.c:1 custom/${id}`;
  });
  assert.deepEqual(placesIn(project(files)), [...expected, 'z/a.c:1 custom/top']);
});

test('extends takes presets, paths and packages, with the plugins that a package brings', () => {
  const folder = project({
    '.cxxlintrc.json': { extends: ['cxxlint:none', './lint/base.yaml', '@acme/config'] },
    'lint/base.yaml': banning('base'),
    'node_modules/@acme/config/package.json': { exports: './config.cjs' },
    'node_modules/@acme/config/config.cjs': "module.exports = { plugins: { p: 'plugin' }, rules: { 'p/r': 2 } };",
    'node_modules/@acme/config/node_modules/plugin/index.js': `exports.rules = { r: {
      meta: { messages: { found: 'found' } },
      create: (context) => ({ number_literal: (node) => context.report({ node, messageId: 'found' }) }) } };`,
    'src/a.c': CODE,
  });
  assert.deepEqual(placesIn(path.join(folder, 'src')), ['a.c:1 custom/base', 'a.c:1 p/r']);
  const { rules } = printed(folder, 'src/a.c');
  for (const id of Object.keys(builtInRules)) assert.equal(rules[id], 'off');
});

test('a cycle of extends is refused', () => {
  const files = { '.cxxlintrc': { extends: './a.json' }, 'a.json': { extends: './.cxxlintrc' }, 'a.c': CODE };
  assert.match(refusalIn(project(files)), /a\.json: extends: .* cycle: \.cxxlintrc -> a\.json -> \.cxxlintrc/);
});

test('ignores and overrides apply in order', () => {
  const overrides = [
    { files: ['tests/**', '!tests/strict.c'], rules: { 'custom/old': 'off' } },
    { files: '**/*.h', ignores: ['tests'], rules: { 'custom/old': 'error' } },
  ];
  const names = ['a.h', 'tests/a.h', 'tests/strict.c', 'v/a.c', 'v/ours/a.c', 'v/ours/gen.c'];
  const folder = project({
    '.cxxlintrc': banning('old', { ignores: ['v/', '!v/ours/**', '**/gen.c'], overrides }),
    ...Object.fromEntries(names.map((name) => [name, CODE])),
  });
  assert.deepEqual(
    findingsIn(folder).map(({ file, severity }) => `${file} ${severity}`),
    ['a.h 2', 'tests/strict.c 1', 'v/ours/a.c 1'],
  );
});

const WITNESS = {
  plugins: { p: './p.mjs' },
  rules: { 'p/r': ['warn', { label: 'sees' }] },
};
const WITNESS_PLUGIN = `export default { rules: { r: {
  meta: {
    messages: { seen: '{{label}} {{body}} in {{standard}}' },
    schema: [{ type: 'object', properties: { label: { type: 'string' } }, additionalProperties: false }],
  },
  create: ({ options: [{ label }], settings: { standard }, report }) => ({
    MacroUse(node) {
      report({ node, messageId: 'seen', data: { label, standard, body: node.definitions[0].body[0].text } });
    },
  }) } } };`;
const witnessed = (config, more) =>
  project({
    '.cxxlintrc': { ...WITNESS, ...config },
    'p.mjs': WITNESS_PLUGIN,
    'a.cpp': '#include <sdk.h>\nint n = FROM_SDK + GIVEN + SOME;\n',
    ...more,
  });
const sdk = () => project({ 'sdk.h': '#define FROM_SDK 1\nint m = FROM_SDK;\n' }, { git: false });
const messagesIn = (...args) => findingsIn(...args).map(({ file, message }) => `${file}: ${message}`);

test('macros, includePaths and standard reach the rules, and included headers are not reported', () => {
  const folder = witnessed({ macros: ['GIVEN=2'], includePaths: [sdk()], standard: 'c++14' });
  assert.deepEqual(messagesIn(folder), ['a.cpp: sees 1 in c++14', 'a.cpp: sees 2 in c++14']);
});

for (const [place, directory] of [
  ['compile_commands.json', '.'],
  ['build/compile_commands.json', '..'],
]) {
  test(`${place} gives include paths, shared definitions and the standard`, () => {
    const database = [
      { directory, file: 'a.cpp', command: `c++ -I "${sdk()}" -DGIVEN=3 -DSOME -std=c++20 -c a.cpp` },
      { directory, file: 'b.cpp', arguments: ['c++', '-D', 'GIVEN=3', '-c', 'b.cpp'] },
    ];
    assert.deepEqual(messagesIn(witnessed({}, { [place]: database })), [
      'a.cpp: sees 1 in c++20',
      'a.cpp: sees 3 in c++20',
    ]);
  });
}

test('--only switches a rule on with its configured options', () => {
  const folder = witnessed({ macros: ['GIVEN'], standard: 'c11', rules: { 'p/r': ['off', { label: 'kept' }] } });
  assert.deepEqual(messagesIn(folder), []);
  assert.deepEqual(messagesIn(folder, ['--only', 'p/r']), ['a.cpp: kept 1 in c11']);
});

test('a mistake names the file, the key and the nearest spelling', () => {
  assert.match(refusalIn(witnessed({ ignroes: [] })), /\.cxxlintrc: unknown key 'ignroes'; did you mean 'ignores'\?$/);
  assert.match(
    refusalIn(witnessed({ rules: { 'p/r': [1, { lable: '' }] } })),
    /\.cxxlintrc: rules\.p\/r\[1\]: unknown key 'lable'; did you mean 'label'\?$/,
  );
});

test('--no-config-lookup runs no code from the checkout, with or without -c', () => {
  const mark = "require('node:fs').writeFileSync('ran', ''); module.exports = {};";
  const folder = project({
    '.cxxlintrc.js': mark,
    '.config/config.js': mark,
    'lib/.cxxlintrc.json': { plugins: { p: '../.cxxlintrc.js' } },
    'lib/a.c': CODE,
    'lib/vendor/b.c': CODE,
    'c.c': '',
  });
  const trusted = path.join(project({ 'ci.json': banning('old', { ignores: ['**/vendor'] }) }), 'ci.json');
  assert.deepEqual(placesIn(folder, ['--no-config-lookup']), []);
  assert.deepEqual(placesIn(folder, ['--no-config-lookup', '-c', trusted]), ['lib/a.c:1 custom/old']);
  assert.equal(fs.existsSync(path.join(folder, 'ran')), false);
  placesIn(folder, ['c.c']);
  assert.equal(fs.existsSync(path.join(folder, 'ran')), true);
});

test("the build writes the editors' schema, with every built-in rule", () => {
  const schema = JSON.parse(fs.readFileSync(new URL(import.meta.resolve('#dist/config.schema.json')), 'utf8'));
  assert.deepEqual(Object.keys(schema.definitions.rules.properties), Object.keys(builtInRules));
});
