import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { test } from 'node:test';
import { checkInvalid, checkValid } from '#dist/core/testing/check.js';
import { scratch } from '#harness/scratch.js';

const replacing = (text, report, more) => ({
  meta: { fixable: 'code', messages: { found: "'{{name}}' is old" } },
  create: (context) => ({
    identifier(node) {
      if (!node.text.startsWith('old')) return;
      const fix = (fixer) => fixer.replaceText(node, text ?? `${node.text}_`);
      context.report({ node, messageId: 'found', data: { name: node.text }, fix, ...report });
    },
  }),
  ...more,
});
const code = 'int x = old;';
const output = 'int x = fresh;';
const sound = replacing('fresh');
const unsafe = replacing('fresh', { unsafe: 'it may differ' });

test('cases that are right pass', async () => {
  await checkValid('r', sound, { code: output });
  await checkInvalid('r', sound, { code, errors: [{ message: /'old'/, messageId: 'found', column: 9 }], output });
  await checkInvalid('r', unsafe, { code, errors: [{ unsafe: 'it may differ' }], unsafeOutput: output });
  await checkInvalid('r', sound, {
    code,
    files: { 'lib/a.h': code, 'b.h': output },
    errors: [{ file: 'lib/a.h' }, { file: 'main.cpp' }],
    output: { 'lib/a.h': output, 'main.cpp': output },
  });
});

const FAULTS = {
  'a wrong count': [sound, { code, errors: 2, output }, /expected 2 findings, but got 1:\nmain\.cpp:1:9/],
  'no errors': [sound, { code: output, errors: [] }, /needs 'errors'/],
  'a wrong position': [sound, { code, errors: [{ line: 2 }], output }, /expected line to be 2, but it is 1/],
  'a misspelt key': [sound, { code, errors: [{ messageID: 'x' }], output }, /did you mean 'messageId'/],
  'a wrong output': [sound, { code, errors: 1, output: 'int x;' }, /int x = fresh;/],
  'an unasserted fix': [sound, { code, errors: 1 }, /fixes main\.cpp, but 'output' does not assert it/],
  'an unasserted fix of another file': [sound, { code, files: { 'a.h': code }, errors: 2, output }, /fixes a\.h/],
  'an unasserted unsafe fix': [unsafe, { code, errors: 1 }, /'unsafeOutput' does not assert it/],
  'an unsafe fix taken for safe': [unsafe, { code, errors: 1, output }, /int x = old;/],
  'a fix that does not parse': [replacing('(fresh'), { code, errors: 1 }, /does not parse/],
  'an unsafe fix that does not parse': [replacing('(', { unsafe: 'why' }), { code, errors: 1 }, /does not parse/],
  'a fix that does not settle': [replacing(), { code, errors: 1, output: 'int x = old_;' }, /does not settle/],
  'a rule that throws': [replacing('fresh', { messageId: 'none' }), { code, errors: 1 }, /not in meta\.messages/],
  'options that the schema refuses': [sound, { code, errors: 1, options: [1] }, /takes no options/],
  'triggers that lose a finding': [
    replacing('fresh', {}, { triggers: { tokens: ['goto'] } }),
    { code, errors: 1, output },
    /the triggers lose findings/,
  ],
};

for (const [fault, [rule, testCase, message]] of Object.entries(FAULTS)) {
  test(`a case fails on ${fault}`, () => assert.rejects(checkInvalid('r', rule, testCase), { message }));
}

test('RuleTester declares a test for each case, and a failing one fails the run', () => {
  const folder = scratch({
    'rule.mjs': `import { RuleTester } from '${import.meta.resolve('#dist/index.js')}';
      const create = (context) => ({ goto_statement: (node) => context.report({ node, messageId: 'found' }) });
      new RuleTester({ filename: 'a.c' }).run('no-goto', { meta: { messages: { found: 'goto' } }, create }, {
        valid: ['int x;', { name: 'wrongly valid', code: 'void f() { goto a; }' }],
        invalid: [{ code: 'void f() { goto a; }', errors: [{ file: 'a.c' }] }],
      });`,
  });
  const env = { ...process.env, NODE_TEST_CONTEXT: undefined };
  const { status, stdout } = spawnSync(process.execPath, ['--test-reporter=tap', 'rule.mjs'], {
    cwd: folder,
    encoding: 'utf8',
    env,
  });
  assert.equal(status, 1);
  assert.match(stdout, /not ok 2 - wrongly valid[\s\S]*expected no finding[\s\S]*# pass 2\n# fail 1/);
});
