import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { lintFiles, lintText } from '#dist/index.js';
import { scratch } from '#harness/scratch.js';

const cwd = scratch();
const configOf = (rule) => ({ extends: 'cxxlint:none', customRules: { r: { message: 'm', ...rule } } });
const lint = async (rule, code, options) => (await lintText(code, { cwd, config: configOf(rule), ...options }))[0];

/** The code marks each expected match with «». */
async function assertMatches(rule, marked, options) {
  const code = marked.replace(/[«»]/g, '');
  const starts = [0, ...Array.from(code.matchAll(/\n/g), ({ index }) => index + 1)];
  const marks = (await lint(rule, code, options)).messages.flatMap(
    ({ line, column, endLine, endColumn, fatal, message }) => {
      assert.ok(!fatal, message);
      return [
        [starts[line - 1] + column - 1, '«'],
        [starts[endLine - 1] + endColumn - 1, '»'],
      ];
    },
  );
  const insert = (text, [at, mark]) => text.slice(0, at) + mark + text.slice(at);
  assert.equal(marks.sort(([a], [b]) => b - a).reduce(insert, code), marked);
}

const body = (code) => `void t() { ${code} }`;

const MATCHES = [
  ['delete $P', body('«delete (p)»; delete[] (p); delete[] p;')],
  ['delete[] $P', body('delete (p); «delete[] (p)»; «delete[] p»;')],
  [
    'OLD($A == $B)',
    body('«OLD(x + 1 == y)»; «OLD( /* c */ f(a, b)==\n*p )»; OLD(a == b && c); OLD(a != b); OLD((a == b));'),
  ],
  [
    'old($A)',
    `void old(int);\nstruct S { void old(int); };\n${body('«old(«old(1)»)»; old(); old(1, 2); s.old(1); n::old(1); "old(1)";')}`,
  ],
  [
    'old($A)',
    '#define M(x) «old(x)»\n#define OPEN(x) if (1 + «old(x)») {} else\n#define BARE «old(1)», \n#define old(a) a\n',
  ],
  ['old($A)', body('\n#if A\n«old(1)»;\n#elif B\n«old(2)»;\n#endif\n#if 0\nold(3);\n#endif\n')],
  ['$A == NULL', `#define UNLESS(p) if («p == NULL») {} else\n${body('x = «a->b == NULL» || NULL == c;')}`],
  ['f($$$ARGS)', body('«f()»; «f(1)»; «f(1, g(2, 3))»;')],
  ['f($A, $$$REST)', body('f(); «f(1)»; «f(1, 2, 3)»;')],
  ['f($$$FIRST, 0)', body('«f(0)»; «f(1, 2, 0)»; f(0, 1); f(g(1, 0)); f(1 + 0);')],
  ['$A = $A', body('«a[i] = a[ i ]»; a[i] = a[j];')],
  ['g($_, $_)', body('«g(1, 2)»;')],
  ['$A * $B', body('x = a + «b * c»; T * p = 0;')],
  ['$O.size() == 0', body('«v.size() == 0»; «a.b().size() == 0»; *p.size() == 0;')],
  ['std::auto_ptr<$T>', '«std::auto_ptr<std::pair<A, B>>» a;\nstd::vector<«std::auto_ptr<int>»> b;\nauto_ptr<int> c;'],
  [
    'std::auto_ptr<$T>',
    '#define A «std::auto_ptr<std::pair<A, B>>» a;\n#define B std::vector<«std::auto_ptr<int>»> b;',
  ],
  ['static_cast<$T>($A)', body('x = «static_cast<const Box<int> &>(y)».z;')],
  ['NULL', `#define NONE «NULL»\n${body('p = «NULL»; // NULL\n')}`],
  ['if ($C) $S', body('«if (a) b();» if (c) d(); else e();')],
  ['goto $L;', `#define BAIL «goto out»\n${body('«goto out;»')}`],
  ['return $A', body('«return 1»; return;')],
  ['{ lock(); $$$ unlock(); }', 'void a() «{ lock(); x(); y(); unlock(); }»\nvoid b() { lock(); if (x) unlock(); }'],
  ['catch (...) { $$$ }', body('try {} catch (E e) {} «catch (...) { x(); }»')],
  [
    'class $C : public Old { $$$ };',
    '«class A : public Old { Q_OBJECT int a; void f() {} }»;\nclass B : public New {};',
  ],
  ['struct $C { int only; }', '«struct A { int only; }»;\nstruct B { int only; int more; };'],
  ['int $X = 0;', 'struct S { «int a = 0;» };\n«int b = 0;»\nlong c = 0;'],
  ['GUARDED($M)', '#define GUARDED(m) __attribute__((guarded_by(m)))\nstruct S { int a «GUARDED(mu)»; };'],
  ['EACH($X, $L)', `#define EACH(x, l) for (x : l)\n${body('«EACH(auto a, list)» { g(); }')}`],
  ['TEST(Old, $NAME)', '«TEST(Old, Works)» {}\nTEST(New, Works) {}'],
  ['VERSION($N)', '#define VERSION(n) n\n#if «VERSION(3)» > 2\n#endif'],
  ['#include <iostream>', '«#  include <iostream>»\n#include <ostream>'],
  ['#define $NAME($$$) $$$', '«#define F(a, b) a»\n«#define G()»\n#define ONE (1)'],
];

for (const [pattern, marked] of MATCHES) {
  test(`${pattern} matches in ${JSON.stringify(marked)}`, () => assertMatches({ pattern }, marked));
}

const EFFECTS = 'int n; int next() { return n++; } int pure() { return n; }\n';
const TYPES = 'namespace ui { struct Box {}; } using Id = long;\n';
const TYPED = 'void t(const std::string &s, const char *c, char *m, ui::Box b, Id i, std::vector<int> v) {';

const CONDITIONS = [
  [{ matches: '^k[A-Z]' }, body('«f(kOne)»; f(key);')],
  [{ hasEffect: true }, EFFECTS + body('«f(n++)»; «f(next() > 0)»; f(pure()); f(unseen()); f(sizeof(n++));')],
  [{ hasEffect: false }, EFFECTS + body('f(n++); «f(pure())»; f(unseen());')],
  [{ hasEffect: 'maybe' }, EFFECTS + body('«f(n++)»; f(pure()); «f(unseen())»;')],
  [{ hasEffect: true }, `#define STEP n++\n#define M(a) «f(a = 1)», f(a)\n${EFFECTS}${body('«f(STEP)»;')}`],
  [{ type: 'std::string' }, `${TYPES}${TYPED} «f(s)»; f(c); f(unseen); }`],
  [{ type: 'const char *' }, `${TYPES}${TYPED} «f(c)»; «f(c + 1)»; f(m); f(*c); }`],
  [{ type: 'pointer' }, `${TYPES}${TYPED} «f(c)»; «f(&b)»; f(b); }`],
  [{ type: ['Box', 'Id'] }, `${TYPES}${TYPED} «f(b)»; «f(i)»; «f(1L)»; f(1); }`],
  [{ type: 'ui::Box' }, `${TYPES}${TYPED} «f(b)»; f(&b); }`],
  [{ type: 'std::vector' }, `${TYPES}${TYPED} «f(v)»; f(s); }`],
  [{ type: 'std::vector<long>' }, `${TYPES}${TYPED} f(v); }`],
];

for (const [condition, marked] of CONDITIONS) {
  test(`where ${JSON.stringify(condition)}`, () =>
    assertMatches({ pattern: 'f($A)', where: { A: condition } }, marked));
}

test('inside and notInside take node types and patterns, for all three kinds of rule', async () => {
  const loops = (use) => body(`GO(); for (;;) { if (a) ${use}; } for (x : y) { ${use}; }`);
  const inside = ['for_statement', 'for_range_loop'];
  await assertMatches({ pattern: 'GO()', inside }, loops('«GO()»'));
  await assertMatches({ macro: 'GO', inside }, loops('«GO»()'));
  await assertMatches({ query: '(call_expression) @report', inside }, loops('«GO()»'));
  await assertMatches({ macro: 'GO', notInside: 'call_expression' }, body('«GO»(); f(GO());'));
  await assertMatches({ pattern: 'GO()', notInside: 'preproc_function_def' }, '#define A() GO()\n#define B «GO()»');
  await assertMatches(
    { pattern: 'GO()', notInside: 'namespace detail { $$$ }' },
    'namespace detail { int a; void f() { GO(); } int b; }\nnamespace api { void f() { «GO()»; } }',
  );
});

test("a pattern in 'inside' shares its metavariables, and adds its own", async () => {
  const rule = { pattern: '$V.erase($$$)', inside: 'for (auto $X : $V) $BODY', message: '$X walks {{V}}' };
  const code = body('for (auto e : list) { other.erase(e); list.erase(e); }');
  assert.deepEqual(
    (await lint(rule, code)).messages.map(({ message }) => message),
    ['e walks list'],
  );
  await assertMatches({ ...rule, where: { $X: { matches: '^it$' } } }, code);
});

test("'files' limits a rule, with or without triggers", async () => {
  const root = scratch(Object.fromEntries(['a.c', 'src/a.c', 'src/old/a.c'].map((name) => [name, 'int n = GO();'])));
  for (const triggers of [true, false]) {
    const config = configOf({ macro: 'GO', files: ['src/**', '!src/old'] });
    const results = (await lintFiles('.', { cwd: root, config, triggers })).filter(({ warningCount }) => warningCount);
    assert.deepEqual(
      results.map(({ filePath }) => filePath),
      [path.join(root, 'src/a.c')],
    );
  }
});

const FIXES = [
  ['OLD($A == $B)', 'EQ($A, $B)', 'int n = OLD(a + 1 == f(b, c));', 'int n = EQ(a + 1, f(b, c));'],
  [
    'twice($A)',
    '$A * 2',
    'int a = twice(x + 1), b = twice(-x), c = twice(x * y);',
    'int a = (x + 1) * 2, b = -x * 2, c = x * y * 2;',
  ],
  [
    'twice($A)',
    '$A * 2',
    'int a = 8 / twice(x), b = twice(x) / 8, c = 1 + twice(x);',
    'int a = 8 / (x * 2), b = x * 2 / 8, c = 1 + x * 2;',
  ],
  [
    'twice($A)',
    '$A * 2',
    '#define M(a) twice(a)\n#define SUM 1 + 2\nint n = twice(SUM);',
    '#define M(a) ((a) * 2)\n#define SUM 1 + 2\nint n = (SUM) * 2;',
  ],
  ['minus($A, $B)', '$A - $B', 'int n = minus(a - b, c - d);', 'int n = a - b - (c - d);'],
  ['neg($A)', '-$A', 'int a = neg(-x), b = 1-neg(x), c = neg(x).y;', 'int a = -(-x), b = 1- -x, c = (-x).y;'],
  [
    'len($A)',
    '$A.size()',
    'int a = len(*p), b = len(p->v), c = len((T)p);',
    'int a = (*p).size(), b = p->v.size(), c = ((T)p).size();',
  ],
  ['$A.size() == 0', '$A.empty()', 'int a = v.size() == 0 && b;', 'int a = v.empty() && b;'],
  ['ok($A)', '$A != 0', 'int a = !ok(x), b = f(ok(x & 1));', 'int a = !(x != 0), b = f((x & 1) != 0);'],
  ['check($A)', 'CHECK($A)', 'int a = check(same<A, B>::value);', 'int a = CHECK((same<A, B>::value));'],
  ['($T)$A', 'static_cast<$T>($A)', '#define TO(T, a) (T *)a\n', '#define TO(T, a) static_cast<T *>(a)\n'],
  [
    'log($F, $$$REST)',
    'say(1, $F, $$$REST)',
    'int a = log(s), b = log(s, x + 1, y);',
    'int a = say(1, s), b = say(1, s, x + 1, y);',
  ],
  [
    'goto $L;',
    'return $L();',
    '#define B goto out\nvoid f() { goto out; }',
    '#define B return out()\nvoid f() { return out(); }',
  ],
  ['get($A)', 'S{$A}.get_$A({{A}}_key)', 'int n = get(x);', 'int n = S{x}.get_x(x_key);'],
  ['#include <stdio.h>', '#include <cstdio>', '#include <stdio.h> // io\n', '#include <cstdio> // io\n'],
];

for (const [pattern, fix, code, fixed] of FIXES) {
  test(`${pattern} becomes ${fix} in ${JSON.stringify(code)}`, async () => {
    assert.equal((await lint({ pattern, fix }, code, { fix: true })).output, fixed);
  });
}

test('a fix that repeats an effect is unsafe, and one that escapes its if or drops a comment is withheld', async () => {
  const verdicts = async (pattern, fix, code) =>
    (await lint({ pattern, fix }, code)).messages.map((found) => found.fixWithheld ?? found.unsafeFix?.reason);
  assert.deepEqual(await verdicts('sq($A)', '$A * $A', 'int i, a = sq(i), b = sq(i++), c = sq(/* c */ i);'), [
    undefined,
    "the fix repeats 'i++', which may have a side effect",
    'the fix would drop a comment',
  ]);
  assert.match((await verdicts('sq($A)', '{{ A }} * {{A }}', 'int i, a = sq(i++);'))[0], /the fix repeats/);
  const escapes = "the fix would change what an 'if' or a loop governs; add braces first";
  for (const end of [';', '']) {
    const code = body('both(); if (a) both(); while (b) { both(); }');
    assert.deepEqual(await verdicts(`both()${end}`, `one(); two()${end}`, code), [undefined, escapes, undefined]);
  }
});

const CALL = '(call_expression function: (identifier) @f) @report';

const MISTAKES = [
  [{ pattern: 'f($A +)' }, /r\.pattern: this does not parse as C\+\+ \(at column 7\)/],
  [{ pattern: 'if ($A) {\n  f($B;\n}' }, /has no partner \(at line \d, column \d+\)/],
  [{ pattern: 'f($arg)' }, /'\$arg' is no metavariable.*column 3/],
  [{ pattern: 'a(); b();' }, /one expression, statement or declaration/],
  [{ pattern: '$A' }, /no code beside the metavariables/],
  [{ pattern: 'f($ARG)', fix: 'g(1, $AGR)' }, /r\.fix: nothing binds '\$AGR' \(at column 6\); did you mean '\$ARG'/],
  [{ pattern: 'f($A)', fix: 'g($a)' }, /nothing binds '\$a'.*did you mean '\$A'/],
  [{ pattern: 'f($$$)', fix: 'g($$$)' }, /nothing binds '\$\$\$'.*give it a name/],
  [{ pattern: 'f($A)', notInside: 'g($B)', message: '$B' }, /r\.message: nothing binds '\$B'/],
  [{ pattern: 'f($A)', where: { B: { matches: 'x' } } }, /r\.where: nothing binds 'B'/],
  [{ pattern: 'f($A)', where: { A: { matches: '(' } } }, /where\.A\.matches: invalid regular expression/],
  [{ pattern: 'f($A)', where: { A: { regex: 'x' } } }, /did you mean 'matches'/],
  [{ pattern: 'f($A)', where: { A: { type: '1 +' } } }, /'1 \+' is no type/],
  [
    { pattern: 'f()', inside: 'for_statment' },
    /r\.inside: 'for_statment' is no node type; did you mean 'for_statement'/,
  ],
  [{ pattern: 'f()', notInside: 'preproc_ifdef' }, /no tree has a 'preproc_ifdef'/],
  [{ macro: 'F', where: {} }, /'where' needs/],
  [{ query: `${CALL} (#eq? @f "old")`, fix: '0' }, /'#eq\?' stands outside the pattern.*column 53/],
  [{ query: `(${CALL}) ((goto_statement) @report (#not-eq? @f "old"))` }, /'#not-eq\?' stands outside/],
];

for (const [rule, message] of MISTAKES) {
  test(`${JSON.stringify(rule)} is refused`, () => assert.rejects(lint(rule, ''), { name: 'UsageError', message }));
}
