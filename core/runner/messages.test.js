import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { lintWith } from '#harness/plugin.js';

async function messageFor(partsOf, code = 'void f() { goto a; }') {
  let calls = 0;
  const rule = {
    meta: { fixable: 'code', messages: { found: 'found' } },
    create: (context) => ({
      goto_statement(node) {
        const fix = (fixer) => fixer.replaceText(node, ';');
        context.report({ node, messageId: 'found', fix, ...partsOf({ node, fix, call: calls++ }) });
      },
    }),
  };
  return (await lintWith({ rule }, code)).messages[0];
}

describe('what a report says of its fix', () => {
  it('takes a plain reason for a doubt that no compiler can settle', async () => {
    const { unsafeFix } = await messageFor(() => ({ unsafe: 'why' }));
    assert.deepEqual(Object.keys(unsafeFix), ['reason', 'edits']);
  });

  it('marks a fix whose doubts are all about types', async () => {
    const { unsafeFix } = await messageFor(() => ({ unsafe: 'why', onlyTypesInDoubt: true }));
    assert.equal(unsafeFix.onlyTypesInDoubt, true);
  });

  it('keeps a graver doubt that only another branch of an #if shows', async () => {
    const code = 'void f(\n#if A\nint a) {\n#else\nlong a) {\n#endif\ngoto a; }';
    const { unsafeFix } = await messageFor(
      ({ call }) => ({ unsafe: `why ${call}`, onlyTypesInDoubt: call === 0 }),
      code,
    );
    assert.deepEqual([unsafeFix.reason, unsafeFix.onlyTypesInDoubt], ['why 1', undefined]);
  });

  it('gives the repaired uses to the fix, and to a bolder one', async () => {
    const { fix, unsafeFix } = await messageFor(({ node, fix }) => ({
      repairs: [{ node, message: 'no longer jumps' }],
      unsafeFix: { reason: 'why', fix },
    }));
    assert.deepEqual(
      fix.repairs.map(({ message, column }) => [message, column]),
      [['no longer jumps', 12]],
    );
    assert.deepEqual(unsafeFix.repairs, fix.repairs);
  });
});
