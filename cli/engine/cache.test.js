import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { describe, it } from 'node:test';
import { cxxlint } from '#harness/cli.js';
import { scratch } from '#harness/scratch.js';

/** Logs each file that it is run on, and reports what it learns of other files. */
const PLUGIN = `import fs from 'node:fs';
export default { rules: { tell: { meta: { messages: { m: '{{text}}' } }, create(context) {
  fs.appendFileSync('linted.log', context.filename.split(/[\\\\/]/).pop() + '\\n');
  const say = (node, text) => context.report({ node, messageId: 'm', data: { text } });
  return {
    MacroDefinition: (definition) => say(definition, 'uses: ' + definition.uses.length),
    MacroUse: (use) => say(use, 'means ' + use.expand().map(({ text }) => text).join(' ')),
  };
} } } };`;

const FILES = {
  '.cxxlintrc.json': '{ "plugins": { "t": "./plugin.mjs" }, "rules": { "t/tell": "warn" } }',
  'plugin.mjs': PLUGIN,
  'inner.h': '#define INNER 1\n',
  'other.h': '#define INNER 2\n',
  'outer.h': '#include "inner.h"\n#define OUTER INNER\n',
  'user.c': '#include "outer.h"\nint a = OUTER + LATER;\n',
  'base.cpp':
    'struct Base { int n; };\nstruct Peek : Base { int get() { return n; } };\nint f(Base &b) { return static_cast<Peek &>(b).get(); }\n',
  'alone.c': 'int alone;\n',
};

function project() {
  const folder = scratch(FILES);
  const write = (name, text) => fs.writeFileSync(path.join(folder, name), text);
  const run = (...args) => {
    write('linted.log', '');
    const { stdout, stderr } = cxxlint(folder, ['-f', 'json', ...args]);
    const linted = fs.readFileSync(path.join(folder, 'linted.log'), 'utf8').split('\n').filter(Boolean);
    return { stdout, stderr, linted };
  };
  return { folder, write, run, first: run('--cache') };
}

describe('--cache', () => {
  it('lints nothing again while nothing changes, even after a fresh checkout', () => {
    const { write, run, first } = project();
    assert.equal(first.linted.length, 6);
    assert.deepEqual(run('--cache'), { ...first, linted: [] });
    for (const [name, text] of Object.entries(FILES)) write(name, text);
    assert.deepEqual(run('--cache'), { ...first, linted: [] });
  });

  const changes = {
    'a macro that another macro uses': ({ write }) => write('inner.h', '#define INNER 3\n'),
    'a name that becomes a macro': ({ write }) => write('other.h', '#define INNER 2\n#define LATER 4\n'),
    'a new use': ({ write }) => write('base.cpp', `${FILES['base.cpp']}int b = OUTER;\n`),
    'a new file that constructs a class': ({ write }) => write('new.h', 'inline Peek peek;\n'),
    'an include': ({ write }) => write('outer.h', '#include "other.h"\n#define OUTER INNER\n'),
    'a removed file': ({ folder }) => fs.rmSync(path.join(folder, 'user.c')),
  };
  for (const [name, change] of Object.entries(changes)) {
    it(`notices ${name}, in other files too`, () => {
      const cached = project();
      change(cached);
      const warm = cached.run('--cache');
      assert.notEqual(warm.stdout, cached.first.stdout);
      assert.equal(warm.stdout, cached.run().stdout);
      assert.ok(!warm.linted.includes('alone.c'));
    });
  }

  it('keeps a result that only asked whether an edited file names a namespace, until it does', () => {
    const { write, run } = project();
    write('base.cpp', '#include "peek.h"\nint f(lib::Base &b) { return static_cast<lib::Peek &>(b).get(); }\n');
    write('peek.h', 'namespace lib { struct Base { int n; }; struct Peek : Base { int get() { return n; } }; }\n');
    write('apart.cpp', 'Peek peek;\n');
    const before = run('--cache');
    write('apart.cpp', 'int more;\nPeek peek;\n');
    assert.deepEqual(run('--cache'), { ...before, linted: ['apart.cpp'] });
    write('apart.cpp', 'int more;\nusing namespace lib;\nPeek peek;\n');
    const warm = run('--cache');
    assert.ok(warm.linted.includes('base.cpp'));
    assert.equal(warm.stdout, run().stdout);
  });

  it('notices a change that was made while other files were being linted', () => {
    const { write, run } = project();
    write('inner.h', '#define INNER 3\n');
    run('--cache', 'alone.c');
    assert.match(run('--cache').stdout, /means 3/);
  });

  it('notices a changed config, plugin or flag', () => {
    const { write, run } = project();
    write('plugin.mjs', PLUGIN.replace('means', 'gives'));
    assert.match(run('--cache').stdout, /gives 1/);
    write('.cxxlintrc.json', FILES['.cxxlintrc.json'].replace('"rules"', '"macros": ["INNER=7"], "rules"'));
    assert.match(run('--cache').stdout, /gives 7/);
    assert.doesNotMatch(run('--cache', '--rule', 't/tell: off').stdout, /gives/);
  });

  it('is rebuilt when it is corrupt', () => {
    const { folder, run, first } = project();
    const index = path.join(folder, '.cxxlint-cache', 'index');
    const sound = fs.readFileSync(index);
    for (const bytes of [
      '',
      sound.subarray(0, 200),
      Buffer.from(sound.toString('latin1').replace('means 1', 'means 9'), 'latin1'),
    ]) {
      fs.writeFileSync(index, bytes);
      assert.deepEqual(run('--cache'), first);
      assert.deepEqual(run('--cache').linted, []);
    }
  });

  it('says so when it cannot be written, and lints all the same', () => {
    const { stderr, status } = cxxlint(scratch({ 'a.c': 'int a;', '.cxxlint-cache': 'in the way' }), ['--cache']);
    assert.match(stderr, /cannot write the cache/);
    assert.equal(status, 0);
  });
});
