import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { Validator } from '@cfworker/json-schema';
import { editorSchema } from '#dist/core/config/schema.js';
import { configsIn, project, sampleRules } from '#harness/configs.js';

async function complaint(files, options) {
  const folder = project(files);
  const error = await configsIn(folder, ['a.cpp'], options).catch((thrown) => thrown);
  assert.equal(error.name, 'UsageError', error.stack);
  return error.message.replaceAll(folder + path.sep, '').replaceAll(folder, '.');
}

const editorAccepts = (config) => new Validator(structuredClone(editorSchema(sampleRules)), '7').validate(config).valid;

const MISTAKES = [
  [[], 'expected an object, not a list'],
  [{ rulse: {} }, "unknown key 'rulse'; did you mean 'rules'?"],
  [{ ignorePatterns: [] }, /^unknown key 'ignorePatterns'; /],
  [{ ignores: 'build' }, "ignores: expected a list, not 'build'"],
  [{ ignores: [''] }, 'ignores[0]: this must not be empty'],
  [{ compilers: ['gcc', 'clnag'] }, "compilers[1]: 'clnag' is not valid here; did you mean 'clang'?"],
  [{ compilers: ['icx'] }, "compilers[0]: 'icx' is not valid here; use one of gcc, clang, msvc"],
  [{ standard: 'cpp17' }, /^standard: 'cpp17' is not valid here; did you mean 'c\+\+17'/],
  [{ macros: ['A B'] }, "macros[0]: 'A B' is not valid here; write NAME, NAME=body or NAME(a, b)=body"],
  [{ overrides: [{ rules: {} }] }, "overrides[0]: the key 'files' is missing"],
  [{ overrides: [{ file: ['a'] }] }, "overrides[0]: unknown key 'file'; did you mean 'files'?"],
  [
    { overrides: [{ files: 'a', rules: { mlid: 0 } }] },
    "overrides[0].rules: unknown rule 'mlid'; did you mean 'mild'?",
  ],
  [{ rules: { mild: 'warning' } }, "rules.mild: 'warning' is not a severity; did you mean 'warn'?"],
  [{ rules: { mild: true } }, 'rules.mild: true is not a severity; use one of off, warn, error'],
  [{ rules: { mild: ['warn', {}] } }, 'rules.mild: this rule takes no options; remove the rest'],
  [{ rules: { strict: [0, { stlye: 1 }] } }, "rules.strict[1]: unknown key 'stlye'; did you mean 'style'?"],
  [
    { rules: { strict: [2, { style: 'pionter' }] } },
    "rules.strict[1].style: 'pionter' is not valid here; did you mean 'pointer'?",
  ],
  [{ rules: { strict: [2, { depth: 0 }] } }, 'rules.strict[1].depth: 0 is less than 1'],
  [{ rules: { strict: [2, 'pointer'] } }, "rules.strict[1]: expected an object, not 'pointer'"],
  [{ customRules: { x: { macro: 'A', mesage: 'm' } } }, "customRules.x: unknown key 'mesage'; did you mean 'message'?"],
];

for (const [config, expected] of MISTAKES) {
  test(`the loader and the editors' schema refuse ${JSON.stringify(config)}`, async () => {
    const message = await complaint({ '.cxxlintrc.json': config });
    if (expected instanceof RegExp) assert.match(message.replace('.cxxlintrc.json: ', ''), expected);
    else assert.equal(message, `.cxxlintrc.json: ${expected}`);
    assert.equal(editorAccepts(config), false);
  });
}

test("the editors' schema accepts options, and rules that it cannot know", () => {
  const rules = { strict: ['warn', { depth: 2 }], mild: 0, 'acme/x': ['error', 1, 2] };
  assert.equal(
    editorAccepts({ $schema: 'x', extends: 'cxxlint:all', rules, overrides: [{ files: 'a', rules }] }),
    true,
  );
});

test('a syntax error has its line and column', async () => {
  assert.equal(
    await complaint({ '.cxxlintrc.json': '{\n  "a": 1\n  "b": 2 }' }),
    '.cxxlintrc.json:3:3: invalid JSON: comma expected',
  );
  assert.match(await complaint({ '.cxxlintrc.yml': 'a: 1\na: 2' }), /^\.cxxlintrc\.yml:2:1: invalid YAML: duplicated/);
  assert.match(await complaint({ 'package.json': '{ "cxxlint": { ' }), /^package\.json:1:\d+: invalid JSON/);
});

test('a JavaScript config that throws or exports nothing is named', async () => {
  assert.equal(
    await complaint({ '.cxxlintrc.cjs': 'throw new Error("no")' }),
    '.cxxlintrc.cjs: cannot load this config: no (at .cxxlintrc.cjs:1)',
  );
  assert.match(await complaint({ '.cxxlintrc.mjs': 'export const rules = {}' }), /mjs: there is no default export/);
});

test('a fault in extends names the link', async () => {
  const extending = (name, more) => complaint({ '.cxxlintrc': { extends: name }, ...more });
  assert.match(await extending('cxxlint:recomended'), /unknown preset .*did you mean 'cxxlint:recommended'/);
  assert.match(await extending('all'), /did you mean 'cxxlint:all'/);
  assert.equal(await extending('./a.json'), ".cxxlintrc: extends: cannot find './a.json' from .; check the path");
  assert.match(await extending('@acme/config'), /install the package$/);
  assert.match(await extending('./a.json', { 'a.json': { rule: {} } }), /^a\.json: unknown key 'rule'/);
});

test('a fault on the command line names the flag', async () => {
  assert.equal(await complaint({}, { only: ['stirct'] }), "--only: unknown rule 'stirct'; did you mean 'strict'?");
  assert.match(await complaint({}, { only: ['acme/x'] }), /add 'acme' to 'plugins'$/);
  assert.match(await complaint({}, { rules: ['mild'] }), /^--rule: cannot read 'mild'; write 'id: error'/);
  assert.match(await complaint({}, { rules: ['mild: [error'] }), /^--rule: cannot read/);
  assert.match(await complaint({}, { rules: ['mild: eror'] }), /^--rule: mild: 'eror' is not a severity/);
  assert.match(await complaint({}, { compilers: ['msvs'] }), /^--compilers: .*did you mean 'msvc'/);
  assert.match(await complaint({}, { configFile: 'none.json' }), /^cannot find the config file 'none.json'/);
});

test('a config that is a function, or a link to nothing, is refused', async () => {
  assert.match(
    await complaint({ '.cxxlintrc.cjs': 'module.exports = () => ({});' }),
    /not a function; export the config/,
  );
  const folder = project({});
  fs.symlinkSync('tools/shared.json', path.join(folder, '.cxxlintrc.json'));
  await assert.rejects(configsIn(folder), /\.cxxlintrc\.json: this link leads to no file/);
});

test('a name that YAML reads as a date is a name, and an undefined setting is absent', async () => {
  const dated = project({ '.cxxlintrc.yaml': 'ignores: [2020-01-31]' });
  assert.deepEqual((await configsIn(dated, ['a.cpp', '2020-01-31/b.cpp'])).ignored, ['2020-01-31/b.cpp']);
  const scripted = project({ '.cxxlintrc.cjs': 'module.exports = { customRules: { a: undefined } };' });
  assert.equal((await configsIn(scripted)).configs.rules.has('custom/a'), false);
});
