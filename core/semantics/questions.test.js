// `context.semantics`, asked as a plugin asks it.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { lint } from '#harness/lint.js';

/** What `ask` answers at each call of `probe`, or at each event of another handler. */
async function answers(code, ask, event = 'call_expression') {
  const rule = {
    meta: { messages: { answer: '{{answer}}' } },
    create: ({ semantics, report }) => ({
      [event](node) {
        const isCall = event === 'call_expression';
        if (isCall && node.firstChild.text !== 'probe') return;
        const answer = ask(semantics, isCall ? (node.lastChild.firstNamedChild ?? node) : node);
        report({ node, messageId: 'answer', data: { answer: JSON.stringify(answer ?? null) } });
      },
    }),
  };
  const config = { plugins: { test: { rules: { ask: rule } } }, rules: { 'test/ask': 'warn' } };
  const { messages } = await lint(code, { config, only: ['test/ask'] });
  return messages.map(({ message }) => JSON.parse(message));
}

describe('context.semantics', () => {
  it('gives types with their aliases resolved, and unknown for what the project does not declare', async () => {
    const code = `struct Node { const char *name; }; using Handle = Node *;
      void f(Handle h, std::vector<int> v, QString q) { probe(*h); probe(h->name); probe(v); probe(q); probe(g()); }`;
    const brief = ({ kind, name, isConst, target, arguments: given }) =>
      [isConst && 'const', kind, name, target && brief(target), ...given.map(brief)].filter(Boolean).join(' ');
    assert.deepEqual(await answers(code, (semantics, node) => brief(semantics.typeOf(node))), [
      'class Node',
      'pointer const scalar char',
      'class std::vector scalar int',
      'unknown QString',
      'unknown',
    ]);
  });

  it('tells what a declarator declares', async () => {
    const code = 'struct Row {}; void f(std::vector<Row> rows) { for (auto copy : rows) {} for (Row &row : rows) {} }';
    const ask = (semantics, loop) => {
      const declarator = loop.childForFieldName('declarator');
      const { name, isReference } = semantics.typeOf(declarator);
      return [semantics.declarationsOf(declarator)[0].name, name, isReference];
    };
    assert.deepEqual(await answers(code, ask, 'for_range_loop'), [
      ['copy', 'Row', false],
      ['row', 'Row', true],
    ]);
  });

  it('looks names and members up', async () => {
    const code = `struct S { long n; }; int n; void g(int); void g(char);
      void f(S s) { probe(n); { char &n = *h(); probe(n); } probe(s.n); probe(g); probe(unseen); }`;
    const ask = (semantics, node) =>
      semantics
        .declarationsOf(node)
        .map(({ kind, type }) => `${kind} ${type.name ?? ''}${type.isReference ? '&' : ''}`);
    assert.deepEqual(await answers(code, ask), [
      ['variable int'],
      ['variable char&'],
      ['field long'],
      ['function ', 'function '],
      [],
    ]);
  });

  it("tells the effects of a macro's arguments, through the project's functions", async () => {
    const code = `#define CHECK(c) (void)(c)
      int n; int next() { return ++n; } int peek() { return n; }
      void f() { CHECK(next()); CHECK(peek()); CHECK(unseen()); }`;
    const ask = (semantics, use) => semantics.hasEffect(semantics.expressionOf(use.arguments[0]));
    assert.deepEqual(await answers(code, ask, 'MacroUse'), ['yes', 'no', 'unknown']);
  });

  it('tells whether code runs, and when', async () => {
    const code =
      'int f() { return sizeof(probe()); }\nconstexpr int g() { return probe(); }\nint h() { return probe(); }';
    const ask = (semantics, node) => [semantics.isEvaluated(node), semantics.isConstantEvaluated(node)];
    const [unevaluated, ...rest] = await answers(code, ask);
    assert.equal(unevaluated[0], 'no');
    assert.deepEqual(rest, [
      ['yes', 'yes'],
      ['yes', 'no'],
    ]);
  });

  it('finds the function and the loops around a use', async () => {
    const code = `#define HERE() (void)0
      struct S { S() { HERE(); } ~S(); int get() { for (;;) while (1) HERE(); } };
      S::~S() { HERE(); }
      void run() { for (;;) [] { HERE(); }(); }`;
    const ask = (semantics, use) => {
      const { kind, name, returnType } = semantics.functionAround(use);
      return [kind, name, returnType.name, ...semantics.loopsAround(use).map(({ type }) => type)].join(' ').trim();
    };
    assert.deepEqual(await answers(code, ask, 'MacroUse'), [
      'constructor S void',
      'function get int while_statement for_statement',
      'destructor ~S void',
      'lambda',
    ]);
  });

  it('finds the jumps that leave a node, through macros, and the target of a break', async () => {
    const code = '#define BAIL() return\nvoid f() { for (;;) { if (g()) { BAIL(); while (g()) break; continue; } } }';
    const kinds = (semantics, node) => semantics.jumpsLeaving(node).map(({ kind }) => kind);
    assert.deepEqual(await answers(code, kinds, 'if_statement'), [['return', 'continue']]);
    const target = (semantics, node) => semantics.targetOf(node).type;
    assert.deepEqual(await answers(code, target, 'break_statement'), ['while_statement']);
  });

  it('expands a use in every branch, and names the macros on the way', async () => {
    const code = '#ifdef A\n#define IN 1\n#else\n#define IN g()\n#endif\n#define OUT IN\nint n = OUT;';
    const ask = (semantics, use) =>
      semantics
        .expansionsOf(use)
        .expansions.map(({ root, macros }) => `${root.firstChild.type} ${macros.map(({ name }) => name)}`);
    assert.deepEqual((await answers(code, ask, 'MacroUse')).at(-1), [
      'number_literal OUT,IN',
      'call_expression OUT,IN',
    ]);
  });

  it('knows which definition is in force, and where it ends', async () => {
    const code = '#define N 1\nint a = probe();\n#undef N\nint b = probe();\n#define N 2\n#if X\n#undef N\n#endif\n';
    const inForce = (semantics, node) => semantics.definitionsAt('N', node).map(({ body }) => body[0].text);
    assert.deepEqual(await answers(code, inForce), [['1'], []]);
    const undef = (semantics, definition) => semantics.undefOf(definition)?.start;
    assert.deepEqual(await answers(code, undef, 'MacroDefinition'), [code.indexOf('#undef'), null]);
  });

  it('reads the conditions around a place', async () => {
    const code = '#ifdef A\n#define X 1\n#else\n#if B > 1\n#define X 2\n#endif\n#endif\n#ifndef A\n#define X 3\n#endif';
    const ask = (semantics, definition) => [
      ...semantics.conditionsAround(definition).map(({ text, holds }) => `${text}: ${holds}`),
      semantics.canHoldTogether(definition, definition.file.definitions[2]),
    ];
    assert.deepEqual(await answers(code, ask, 'MacroDefinition'), [
      ['ifdef A: true', 'no'],
      ['if B > 1: true', 'ifdef A: false', 'yes'],
      ['ifndef A: true', 'yes'],
    ]);
  });
});
