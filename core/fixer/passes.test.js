import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { lintWith, say } from '#harness/plugin.js';

/** A rule that replaces identifiers by a table or a function. */
const renaming = (table, extra) => (context) => ({
  identifier(node) {
    const text = typeof table === 'function' ? table(node.text) : table[node.text];
    if (text !== undefined) say(context, node, { fix: (fixer) => fixer.replaceText(node, text), ...extra });
  },
});
const fixed = (rules, input, fix = true) => lintWith(rules, input, { fix });

describe('fixing', () => {
  it('goes on until nothing is left', async () => {
    const { output, messages } = await fixed({ rule: renaming({ a: 'b', b: 'c' }) }, 'int x = a + b;');
    assert.deepEqual([output, messages], ['int x = c + c;', []]);
  });

  it('takes more passes than its patience while each one helps', async () => {
    const rule = (context) => ({
      parenthesized_expression: (node) =>
        say(context, node, { fix: (fixer) => fixer.replaceText(node, node.text.slice(1, -1)) }),
    });
    assert.equal((await fixed({ rule }, `int x = ${'('.repeat(25)}1${')'.repeat(25)};`)).output, 'int x = 1;');
  });

  it('applies an unsafe fix only when asked, and then prefers it', async () => {
    const bold = (context) => ({
      number_literal(node) {
        const to = (text) => (fixer) => fixer.replaceText(node, text);
        if (node.text === '1') say(context, node, { fix: to('2'), unsafeFix: { reason: 'untested', fix: to('3') } });
      },
    });
    const rules = { bold, doubtful: renaming({ a: 'b' }, { unsafe: 'untested' }) };
    assert.equal((await fixed(rules, 'int x = a + 1;')).output, 'int x = a + 2;');
    assert.equal((await fixed(rules, 'int x = a + 1;', 'unsafe')).output, 'int x = b + 3;');
  });

  it('gives inserted lines the ending of the line that they go in', async () => {
    const { output } = await fixed({ rule: renaming({ a: '1 +\n2' }) }, 'int x = a;\r\nint y = a;\nint z = a;');
    assert.equal(output, 'int x = 1 +\r\n2;\r\nint y = 1 +\n2;\nint z = 1 +\n2;');
  });

  for (const broken of ['1 +', '{', '}', '/* open', '1;\n#if A\nint y = 2']) {
    it(`drops a fix that writes ${JSON.stringify(broken)}, and keeps its neighbours`, async () => {
      const { output, messages } = await fixed(
        { rule: renaming({ a: 'b', bad: broken }) },
        'void f() { g(a); int x = bad; g(a); }',
      );
      assert.equal(output, 'void f() { g(b); int x = bad; g(b); }');
      assert.deepEqual(
        messages.map(({ fix, fixWithheld }) => [fix, fixWithheld]),
        [[undefined, 'the fixed code would not parse']],
      );
    });
  }

  for (const [before, after] of [
    ['step(1)', 'step(2);'],
    ['CHECK(a)', 'return;'],
    ['int first', 'int second;'],
    ['total = LIMIT', 'g();'],
  ]) {
    it(`drops a fix that loses the ';' after ${before}, which the view would make up for`, async () => {
      const code = `void f() {\n  ${before};\n  ${after}\n}\n`;
      const end = code.indexOf(';');
      const rule = {
        meta: { messages: { m: 'm' }, fixable: 'code' },
        create: (context) => ({
          function_definition: (node) =>
            context.report({ node, messageId: 'm', fix: (fixer) => fixer.removeRange([end, end + 1]) }),
        }),
      };
      const { output, messages } = await fixed({ rule }, code);
      assert.deepEqual([output, messages[0].fixWithheld], [code, 'the fixed code would not parse']);
    });
  }

  it('drops a fix that breaks a macro body or lets it spill', async () => {
    const code = '#define M(x) (x + bad + 1)\n';
    for (const bad of ['* /', '2\n']) assert.equal((await fixed({ rule: renaming({ bad }) }, code)).output, code);
  });

  it('fixes code that already had a parse error', async () => {
    assert.equal(
      (await fixed({ rule: renaming({ a: 'b' }) }, 'void f() { g(a); int = = ; }')).output,
      'void f() { g(b); int = = ; }',
    );
  });

  for (const [kind, table] of [
    ['undo each other', { a: 'b', b: 'a' }],
    ['grow for ever', (name) => (/^a+$/.test(name) ? `${name}a` : undefined)],
  ]) {
    it(`applies none of the fixes that ${kind}, and all the others`, async () => {
      const { output, messages } = await fixed(
        { loop: renaming(table), sound: renaming({ c: 'd' }) },
        'int x = a + c;',
      );
      assert.equal(output, 'int x = a + d;');
      assert.equal(messages[0].fixWithheld, "this rule's fixes do not settle");
    });
  }
});

describe('a fix that spans files', () => {
  const rule = (context) => ({
    MacroUse(use) {
      const { nameToken } = use.definitions[0];
      const fix = (fixer) => [
        fixer.replaceText(use.nameToken, 'NEW'),
        fixer.insertTextAfter(use.definitions[0], '\n#define NEW 1'),
      ];
      if (nameToken.text === 'OLD') say(context, use, { fix });
    },
  });
  const files = { 'a.h': '#define OLD 1\n', 'b.c': 'int b = OLD;', 'c.c': 'int c = OLD;' };

  it('makes an edit that several fixes share once', async () => {
    const expected = { 'a.h': '#define OLD 1\n#define NEW 1\n', 'b.c': 'int b = NEW;', 'c.c': 'int c = NEW;' };
    assert.deepEqual((await fixed({ rule }, files)).files, expected);
  });

  it('is withheld whole when one of them is not being linted', async () => {
    const result = await fixed({ rule }, { ...files, '.cxxlintrc.json': '{ "ignores": ["a.h"] }' });
    assert.equal(result.files['b.c'], files['b.c']);
    assert.equal(result.messages[0].fixWithheld, 'the fix must also edit a.h, which is not being linted');
  });
});
