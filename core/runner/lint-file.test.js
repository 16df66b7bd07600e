import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { lintText } from '#dist/index.js';
import { lintWith, say } from '#harness/plugin.js';

const texts = ({ messages }) => messages.map(({ message }) => message);
const gotos = (context) => ({ goto_statement: (node) => say(context, node) });

describe('the walk', () => {
  it('covers macro bodies and every branch but #if 0, and reports each finding once', async () => {
    const code =
      '#define M goto a;\nvoid f() {\n  goto b;\n#if A\n  goto c;\n#elif 0\n  goto d;\n#else\n  goto e;\n#endif\n}';
    assert.deepEqual(texts(await lintWith({ gotos }, code)), ['goto a;', 'goto b;', 'goto c;', 'goto e;']);
  });

  it('enters a node before its children and leaves it after them', async () => {
    const seen = [];
    const keys = ['function_definition', 'return_statement', 'function_definition:exit'];
    await lintWith(
      { order: () => Object.fromEntries(keys.map((key) => [key, () => seen.push(key)])) },
      'int f() { return 1; }',
    );
    assert.deepEqual(seen, keys);
  });

  it("gives the user's text and UTF-16 columns", async () => {
    const rule = (context) => ({ return_statement: (node) => say(context, node) });
    const { messages } = await lintWith({ rule }, 'int f() { /* é😀 */ return a.*&S::m; }');
    assert.deepEqual([messages[0].message, messages[0].column], ['return a.*&S::m;', 21]);
  });

  it('parses only what the triggers ask for, and all of it for a rule with none', async () => {
    const code = 'void a() { goto x; }\nvoid b() {}\nvoid c() { goto y; }';
    const create = (context) => ({ function_declarator: (node) => say(context, node) });
    const when = (tokens, index) => tokens.text(index + 1) === 'y';
    assert.deepEqual(texts(await lintWith({ rule: { create, triggers: { tokens: ['goto'] } } }, code)), ['a()', 'c()']);
    assert.deepEqual(texts(await lintWith({ rule: { create, triggers: { tokens: ['goto'], when } } }, code)), ['c()']);
    assert.deepEqual(
      texts(await lintWith({ rule: { create, triggers: { tokens: ['goto'] } } }, code, { triggers: false })),
      ['a()', 'b()', 'c()'],
    );
    assert.deepEqual(texts(await lintWith({ create }, code)), ['a()', 'b()', 'c()']);
  });

  it('runs a rule only on the files that it asks for', async () => {
    const files = {
      'guard.h': '#ifndef G\n#define G 1\n#endif\nint plain(int (n)) const;',
      'body.h': '#define M(x) x',
      'call.c': 'int a = M(1);',
      'cast.c': 'int *p = (int *)q;',
      'group.c': 'void f() { ({ g(); }); }',
    };
    const create = (context) => ({ translation_unit: (node) => say(context, node) });
    const expected = { 'macro body': 'body.h', 'macro call': 'body.h,call.c', cast: 'cast.c', '( {': 'group.c' };
    for (const [feature, names] of Object.entries(expected)) {
      const { messages } = await lintWith(
        { rule: { create, triggers: { file: (file) => file.mayHold(feature) } } },
        files,
      );
      assert.equal(messages.map(({ file }) => file).join(), names);
    }
  });

  it('sends a use only where the macro expands', async () => {
    const rule = (context) => ({ MacroUse: (use) => say(context, use) });
    assert.deepEqual(texts(await lintWith({ rule }, 'int F(0);\n#define F(x) x\n#define G F(1)\nint F, y = F(G);')), [
      'F(1)',
      'F(G)',
      'G',
    ]);
  });
});

describe('reports', () => {
  it('keep the highest rank among rivals', async () => {
    const ranked = (rank) => (context) => ({
      MacroDefinition: (node) => say(context, node, { rivalry: { topic: 'shape', rank } }),
    });
    const { messages } = await lintWith({ low: ranked(0), high: ranked(2), middle: ranked(1) }, '#define M 1');
    assert.deepEqual(
      messages.map(({ ruleId }) => ruleId),
      ['t/high'],
    );
  });

  it('lose their fix when the branches of an #if disagree on it', async () => {
    const rule = (context) => ({
      return_statement(node) {
        const type = node.parent.firstNamedChild.firstChild.text;
        say(context, node, { fix: (fixer) => fixer.insertTextAfter(node, ` // ${type}`) });
      },
    });
    const split = 'int f(\n#if A\n) { int n;\n#else\n) { long n;\n#endif\nreturn n; }';
    const [{ fix, fixWithheld }] = (await lintWith({ rule }, split)).messages;
    assert.deepEqual([fix, fixWithheld], [undefined, 'the branches of an #if need different fixes']);
  });
});

describe('a rule that fails', () => {
  it('is told of a misspelt handler, and makes no directive look unused', async () => {
    const rule = { meta: { messages: {} }, create: () => ({ goto_statment() {} }) };
    const config = { plugins: { t: { rules: { rule } } }, rules: { 't/rule': 'warn' } };
    const [result] = await lintText('void f() { goto a; } // cxxlint-disable-line t/rule', { config });
    assert.match(
      texts(result).join('\n'),
      /^[^\n]*'goto_statment', which is no node type; did you mean 'goto_statement'\?$/,
    );
  });

  const mistakes = {
    'out of luck': () => {
      throw new Error('out of luck');
    },
    'not in meta.messages': (context, node) => context.report({ node, messageId: 'other' }),
    "'node' must be": (context) => context.report({ messageId: 'found' }),
    overlap: (context, node) =>
      say(context, node, { fix: (fixer) => [fixer.remove(node), fixer.remove(node.lastChild)] }),
    'inside its file': (context, node) => say(context, node, { fix: (fixer) => fixer.removeRange([0, 999]) }),
  };
  for (const [cause, mistake] of Object.entries(mistakes)) {
    it(`is named with its cause (${cause}), and the others go on`, async () => {
      const meta = { messages: { found: '{{text}}' }, fixable: 'code' };
      const bad = { meta, create: (context) => ({ goto_statement: (node) => mistake(context, node) }) };
      const config = { plugins: { t: { rules: { bad, good: { meta, create: gotos } } } } };
      const [{ messages }] = await lintText('void f() { goto a; goto b; }', { config, only: ['t/bad', 't/good'] });
      assert.deepEqual(
        messages.map(({ ruleId }) => ruleId),
        [null, 't/good', 't/good'],
      );
      assert.match(messages[0].message, new RegExp(`^the rule 't/bad' failed on this file: .*${cause}`));
    });
  }
});
