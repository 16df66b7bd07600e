import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { starterConfig } from '#dist/core/config/describe.js';
import { hasConfig } from '#dist/core/config/lookup.js';
import { configsIn, project } from '#harness/configs.js';

const strict = (severity, options) => [severity, { style: 'pointer', depth: 1, ...options }];
const DEFAULTS = { mild: 'warn', optional: 'off', strict: strict('error') };
const rulesOf = async (files, options) => (await configsIn(project(files), ['a.cpp'], options)).of().rules;

test('with no config, an empty one or the starter, the recommended rules are on', async () => {
  assert.deepEqual(await rulesOf({}), DEFAULTS);
  for (const text of ['', '// nothing yet\n', '# nothing yet\n', '{}', starterConfig()]) {
    assert.deepEqual(await rulesOf({ '.cxxlintrc': text }), DEFAULTS);
  }
});

test('with no config, no library is loaded', () => {
  const folder = project({
    'refuse.mjs': `export function resolve(specifier, context, next) {
      if (!/^(node:|file:|\\.)/.test(specifier)) throw new Error('loaded ' + specifier);
      return next(specifier, context);
    }`,
    'run.mjs': `import { register } from 'node:module';
      register('./refuse.mjs', import.meta.url);
      const { loadConfigs } = await import('${import.meta.resolve('#dist/core/config/load.js')}');
      const options = { cwd: process.cwd(), only: ['a'], rules: ['a: error'], compilers: ['gcc'] };
      await loadConfigs([], options, { a: { meta: {} } });`,
  });
  const run = () => spawnSync(process.execPath, ['run.mjs'], { cwd: folder, encoding: 'utf8' });
  assert.equal(run().stderr, '');
  fs.writeFileSync(path.join(folder, '.cxxlintrc'), '{}');
  assert.match(run().stderr, /loaded \w+/);
});

test('a config may have a byte-order mark, UTF-16, comments and trailing commas', async () => {
  const texts = {
    '.cxxlintrc.json': '// é\r\n{ /* why */ "rules": { "mild": "off", }, }',
    '.cxxlintrc': '/* é */ { "rules": { "mild": "off", }, }',
    '.cxxlintrc.yaml': '# é\r\nrules:\r\n  mild: off\r\n',
    'package.json': '{ "cxxlint": { "rules": { "mild": "off" } } }',
  };
  for (const [name, text] of Object.entries(texts)) {
    const wide = (content) => Buffer.from(content, 'utf16le');
    for (const bytes of [`\uFEFF${text}`, wide(`\uFEFF${text}`), wide(`\uFEFF${text}`).swap16(), wide(text)]) {
      assert.equal((await rulesOf({ [name]: bytes })).mild, 'off', name);
    }
  }
});

test('a package.json is a config only with the key at its top level', () => {
  assert.equal(hasConfig(project({ 'package.json': { devDependencies: { cxxlint: '1' } } })), false);
  assert.equal(hasConfig(project({ 'package.json': '{ broken' })), false);
  assert.equal(hasConfig(project({ '.cxxlintrc/file': '' })), false);
  assert.equal(hasConfig(project({ 'package.json': { cxxlint: {} } })), true);
});

test('files with the same settings share one object', async () => {
  const folder = project({ '.cxxlintrc': { overrides: [{ files: 'tests', standard: 'c++20' }] } });
  const names = ['a.cpp', 'src/b.cpp', 'tests/c.cpp', 'tests/deep/d.cpp'];
  const { configs } = await configsIn(folder, names);
  assert.equal(new Set(names.map((name) => configs.for(path.join(folder, name)))).size, 2);
});

test('presets apply in order, and a base with no preset does not undo one', async () => {
  const base = { 'base.json': { rules: { optional: 'error' } } };
  assert.deepEqual(await rulesOf({ '.cxxlintrc': { extends: 'cxxlint:all' } }), { ...DEFAULTS, optional: 'warn' });
  assert.deepEqual(await rulesOf({ ...base, '.cxxlintrc': { extends: './base.json' } }), {
    ...DEFAULTS,
    optional: 'error',
  });
  assert.deepEqual(await rulesOf({ ...base, '.cxxlintrc': { extends: ['cxxlint:none', './base.json'] } }), {
    mild: 'off',
    optional: 'error',
    strict: 'off',
  });
});

test('two bases may share a third', async () => {
  const rules = await rulesOf({
    '.cxxlintrc': { extends: ['./a.json', './b.json'] },
    'a.json': { extends: './shared.yaml' },
    'b.json': { extends: './shared.yaml' },
    'shared.yaml': 'rules: { mild: 2 }',
  });
  assert.equal(rules.mild, 'error');
});

test('a bare severity keeps options, and new options start from the defaults', async () => {
  const base = { 'base.json': { rules: { strict: ['error', { depth: 3 }] } } };
  const over = (entry) => rulesOf({ ...base, '.cxxlintrc': { extends: './base.json', rules: { strict: entry } } });
  assert.deepEqual((await over('warn')).strict, strict('warn', { depth: 3 }));
  assert.deepEqual((await over([1, { style: 'function' }])).strict, strict('warn', { style: 'function' }));
});

test('the globs of a config further up keep their meaning, and those of a package take on ours', async () => {
  const folder = project({
    '.cxxlintrc': { ignores: ['lib/generated/**'] },
    'node_modules/shared/package.json': { main: 'config.json' },
    'node_modules/shared/config.json': { ignores: ['vendor/**'], includePaths: ['include'] },
    'lib/.cxxlintrc': { extends: ['../.cxxlintrc', 'shared'] },
  });
  const names = ['lib/a.c', 'lib/generated/a.c', 'lib/vendor/a.c', 'vendor/a.c'];
  const { ignored, of } = await configsIn(path.join(folder), names);
  assert.deepEqual(ignored, ['lib/generated/a.c', 'lib/vendor/a.c']);
  assert.deepEqual(of().includePaths, [path.join(folder, 'node_modules/shared/include')]);
});

test('a config inside an ignored folder is not loaded', async () => {
  const folder = project({ '.cxxlintrc': { ignores: ['vendor'] }, 'vendor/.git': '', 'vendor/.cxxlintrc': '{ broken' });
  assert.deepEqual((await configsIn(folder, ['vendor/a.c'])).ignored, ['vendor/a.c']);
  await assert.rejects(configsIn(folder, ['vendor/a.c'], { ignore: false }), /invalid JSON/);
});

test('--only takes the configured severity, else the recommended one, else a warning', async () => {
  const only = ['strict', 'optional'];
  const off = { '.cxxlintrc': { rules: { strict: ['off', { depth: 2 }] } } };
  assert.deepEqual(await rulesOf(off, { only }), {
    mild: 'off',
    optional: 'warn',
    strict: strict('error', { depth: 2 }),
  });
  assert.deepEqual((await rulesOf({ '.cxxlintrc': { rules: { strict: 1 } } }, { only })).strict, strict('warn'));
});

test('--rule reads plain, YAML and JSON forms, and outranks overrides', async () => {
  const files = { '.cxxlintrc': { overrides: [{ files: '**', rules: { strict: 'off' } }] } };
  for (const text of ['strict: warn', 'strict:1', 'strict=warn', 'mild: off, strict: warn', '{"strict": "warn"}']) {
    assert.deepEqual((await rulesOf(files, { rules: [text] })).strict, strict('warn'), text);
  }
  const rules = await rulesOf(files, { rules: ['strict:[error, {style: function}]'] });
  assert.deepEqual(rules.strict, strict('error', { style: 'function' }));
});

test('later layers add macros and include paths, and replace a macro of the same name', async () => {
  const folder = project({
    '.cxxlintrc': {
      macros: ['API=', 'LOOP(x)=for (x)'],
      includePaths: ['include'],
      overrides: [{ files: '*.cpp', macros: ['LOOP(x, y)=while (x)'], includePaths: ['near'], standard: 'c++2a' }],
    },
  });
  const { macros, includePaths, standard } = (await configsIn(folder)).of();
  assert.deepEqual(macros, ['API=', 'LOOP(x, y)=while (x)']);
  assert.deepEqual(includePaths, [path.join(folder, 'near'), path.join(folder, 'include')]);
  assert.equal(standard, 'c++20');
});

test('the fingerprint follows configs, what they extend, and options', async () => {
  const folder = project({ '.cxxlintrc': { extends: './base.json' }, 'base.json': {} });
  const fingerprint = async (options) => (await configsIn(folder, ['a.cpp'], options)).configs.fingerprint();
  const first = await fingerprint();
  assert.equal(await fingerprint(), first);
  assert.notEqual(await fingerprint({ only: ['mild'] }), first);
  fs.writeFileSync(path.join(folder, 'base.json'), '{ "ignores": ["x"] }');
  assert.notEqual(await fingerprint(), first);
  const { sources } = (await configsIn(folder)).configs;
  assert.deepEqual(sources, [path.join(folder, '.cxxlintrc'), path.join(folder, 'base.json')]);
});
