import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { Draft } from '#dist/core/fixer/draft.js';
import { projectOf } from '#dist/core/project/project.js';
import { evaluationsOf } from '#dist/core/semantics/flow/evaluations.js';
import { jumpsLeaving } from '#dist/core/semantics/flow/jumps.js';
import { bodiesOf, bodyOf } from '#dist/core/semantics/macros/expansion.js';
import { callerUsing, freshName } from '#dist/core/semantics/macros/names.js';
import { pastedPieceOf } from '#dist/core/semantics/macros/pasting.js';
import { spellingOf } from '#dist/core/semantics/macros/reach.js';
import { shapeOf } from '#dist/core/semantics/macros/shape.js';
import { twinOf } from '#dist/core/semantics/macros/twins.js';

const macro = (text) => projectOf('/p', new Map([['/p/a.cpp', text]])).definitionsOf('M')[0];
const body = (list, rest = '') => bodyOf(macro(`#define M(a) ${list}\n${rest}\n`));

function table(name, compute, rows) {
  describe(name, () => {
    for (const [input, expected] of rows) it(JSON.stringify(input), () => assert.deepEqual(compute(input), expected));
  });
}

table(
  'the variants of a body',
  (text) => bodiesOf(macro(text)).variants.map(({ tokens }) => tokens.map((t) => t.text).join(' ')),
  [
    ['#define N(x) g(x)\n#define M(a) N(a) #a a##_b', ['g ( a ) "a" a_b']],
    ['#if X\n#define N(x) g(x)\n#else\n#define N(x)\n#endif\n#define M(a) N(a);', ['g ( a ) ;', ';']],
    ['#define a 1\n#define M(a, ...) f(a, ##__VA_ARGS__) M', ['f ( a , __VA_ARGS__ ) M']],
  ],
);

table(
  'the shape of a body',
  (list) => [shapeOf(body(list).syntax)].map((s) => `${s.kind} ${s.ending} ${s.leaked.length}`)[0],
  [
    ['f(a)', 'expression open 0'],
    ['f(a);', 'expression semicolon 0'],
    ['int n = a; f(n)', 'several open 1'],
    ['if (a) return', 'bare-if open 0'],
    ['for (;;) if (a) { f(); }', 'bare-if brace 0'],
    ['if (a) {} else return', 'if-else open 0'],
    ['{ int n = a; }', 'block brace 0'],
    ['do { f(a); } while (false)', 'do-while open 0'],
    ['__extension__ ({ f(a); })', 'statement-expression open 0'],
    ['a }', 'other open 0'],
  ],
);

table(
  'the jumps that leave a body',
  (list) => jumpsLeaving(body(list).syntax.root).map((j) => j.kind + (j.conditional ? '?' : '')),
  [
    ['do { return; } while (0)', ['return']],
    ['if (a) goto out; goto in; in: break', ['goto?', 'break']],
    ['switch (a) { case 1: break; default: continue; }', ['continue?']],
    ['[&] { return a; }()', []],
  ],
);

table(
  'the evaluations of a parameter',
  (list) => evaluationsOf(body(list, '#define TWICE(x) x + x'), 'a').longest.length,
  [
    ['TWICE(a)', 2],
    ['c ? a : a', 1],
    ['f(#a, sizeof(a), (decltype(a))0, a)', 1],
    ['if (c) return a; f(a)', 1],
    ['if (!a) return a', 2],
    ['switch (c) { case 1: f(a); break; case 2: f(a); default: f(a); }', 2],
    ['__builtin_constant_p(a) ? a + a : f(a)', 1],
    ['do { if (0) f(a); f(a); } while (0)', 1],
  ],
);

table('the spelling of an expansion', (text) => spellingOf(macro(`#define M 1\n#define S(x) #x\n${text}\n`))?.kind, [
  ['S(M)', undefined],
  ['#define X(x) S(x)\n#define N M\nX(N)', 'stringified'],
  ['#define X(x) f(x, S(x))\nX(M)', 'message'],
  ['#define P(a, b) a##b\n#define C(a, b) P(a, b)\nC(M, u)', 'pasted'],
]);

describe('names', () => {
  const leaks = (code) => callerUsing(macro(`#define M int n = 0\n#define N n\n${code}`), 'n')?.text;
  it('finds callers that use a declared name', () => {
    assert.equal(leaks('void f() { M; g(N); }'), 'N');
    assert.equal(leaks('void f() { { M; s.n; } n; }'), undefined);
  });
  it('makes a fresh one', () => assert.equal(freshName(macro('#define M(a) a\nint n = M(t_);'), '__t'), 'm_t_'));
  it('sees a name that may be pasted', () => {
    const [definition] = projectOf(
      '/p',
      new Map([['/p/a.c', '#define OP_A 1\n#define GET(x) OP_##x\nint n = GET(A);']]),
    ).definitionsOf('OP_A');
    assert.equal(pastedPieceOf(definition.file.project, 'OP_A').text, 'OP_');
  });
  it('sees an identical redefinition', () => {
    assert.ok(twinOf(macro('#define M 1 + 1\n#define M 1 + 1')));
    assert.ok(!twinOf(macro('#define M 1 + 1\n#undef M\n#define M 1 + 1')));
  });
});

function wrapped(text) {
  const definition = macro(text);
  const edit = new Draft(definition).insertAfter(definition.body.at(-1), ';').wrap('do {', '} while (0)').toEdit();
  return edit.text + text.slice(edit.end);
}

table('a wrapped replacement list', wrapped, [
  ['#define M a(); b() // why', '#define M do { a(); b(); } while (0) // why'],
  [
    '#define M \\\n  a(); /* one */ \\\n  b()',
    '#define M \\\n  do { \\\n    a(); /* one */ \\\n    b(); \\\n  } while (0)',
  ],
  [
    '#define M      \\\n  a();         \\\n  b()',
    '#define M      \\\n  do {         \\\n    a();       \\\n    b();       \\\n  } while (0)',
  ],
  ['#define M\t\t\\\n\ta();\t\t\\\n\tb()', '#define M\t\t\\\n\tdo {\t\t\\\n\t\ta();\t\\\n\t\tb();\t\\\n\t} while (0)'],
  ['#define M a(); \\\n  b()', '#define M \\\n  do { \\\n    a(); \\\n    b(); \\\n  } while (0)'],
  [
    '#define M a(); \\\n          b()\nvoid f() {\n\tg();\n}',
    '#define M \\\n\tdo { \\\n\t\ta(); \\\n\t\tb(); \\\n\t} while (0)\nvoid f() {\n\tg();\n}',
  ],
  [
    '#define M \\\n  first();  \\\n  second(); \\\n  c()',
    '#define M \\\n  do {        \\\n    first();  \\\n    second(); \\\n    c();      \\\n  } while (0)',
  ],
  ['#define M a("x\\\n y"); b()', '#define M do { a("x\\\n y"); b(); } while (0)'],
]);
