import assert from 'node:assert/strict';
import { it } from 'node:test';
import { testCases } from '#harness/cases.js';
import { lint } from '#harness/lint.js';
import { testVerdicts } from '#harness/verdicts.js';

const RULE = 'no-broken-expansion';
const call = (definition, code) => `#define ${definition}\nvoid f(int a, int b, int *p, bool on) { ${code}; }\n`;
const STREAM = 'struct Out { Out &operator<<(int); } out;\n';
const STATUS = 'M(c) do { if ((c) != 0) report(c); } while (0)';

testCases(RULE);

testVerdicts(RULE, {
  quiet: [
    call('M 4 * 1024', 'a = 2 * M + M * b'),
    call('M(x) x', 'if (on && M(a && b) && M(a == b)) M(a = b)'),
    call('M 1 + 2\n#define SAME(x) x\n#define TWICE(x) ((x) * 2)', 'g(SAME(M), TWICE(M))'),
    call('M 1 << 3', 'a = b * M'),
    call('M 1 | 2', 'a = b | M'),
    call('M 1 + 2', 'a = (M) * 2 + g(M, p[M])'),
    call('M 5 / 9', 'a = b * M'),
    call('M(x) (10 + x)', 'g(M(a - b))'),
    call('M(x) ((long)x)', 'g(M(a * b), M(a + b))'),
    call('M(x) (!x)', 'if (M(g() == 0)) g()'),
    call('M(x) (on && x)', 'g(M(a && b))'),
    call('M(x) (2 * x)', 'g(M(a + p))'),
    call('M(x) x++ = 1', 'M(*p)'),
    call('M(from, to) (from >= to ? from - to : to - from)', 'g(M(12 + 16, 16))'),
    call('M(x) #x', 'g(M(a + b) + 1)'),
    call('S(x) #x\n#define Q(x) S(x)\n#define M 1 + 2', 'g(Q(2 * M))'),
    call('M(T) sizeof(T * 2)', 'g(M(a))'),
    call('M(x) check(Decomposer() <= x)', 'M(a == b)'),
    call('M(x) g(h() == x)', 'M(0 && a == 0); M(INT32_MAX && a && b); M(-1 || on)'),
    call('M(x) g(x < h())', 'M(on && 4)'),
    call('M(x) (root / x)', 'g(M(folder / file))'),
    call('M(c) !(c) ? (void)0 : Voidify() & stream()', 'M(a) << b'),
    call('M Finisher() = Message()', 'M << a'),
    STREAM + call('M(x) out << x', 'M(a << b)'),
    call('M(x) g(x); h(x)', 'M(a); if (on) { M(b); }'),
    call('M(x) g(x); (void)0', 'if (on) M(a)'),
    call('M(x) g(x);', 'if (on) M(a); M(b) *p = 1'),
    call('M(x) g(x); h(x);', 'M(a) M(b) M(on)'),
    call('M(c) if (c) g()', 'if (on) M(a); M(b); else h()'),
    call('M(c) if (c) g()', 'if (on) M(a); else h(); else g()'),
    call('M(c) if (c) {} else g()', 'if (on) M(a); else h()'),
    call(STATUS, 'M(a); M(strlen("a")); M(is_open(a)); M(g() + 1)'),
    call('M(c) do { int rc = (c); if (rc) report(rc); } while (0)', 'M(reserve(a))'),
    call('M(x) ((x) > 0 ? (x) : 0)', 'a = M(width(b))'),
    `#ifdef A\n#define M 1 + 2\n#else\n#define M 3\nint n = 2 * M;\n#endif\n`,
    { 'a.h': '#define M 1 + 2\n', 'main.c': 'int n = 2 * M;\n' },
  ],
  reported: [
    call('M 1u << 5', 'a &= ~M'),
    call('M(x) x', 'if (!M(a && b)) g()'),
    call('M(x) x', 'if (on) M(g(); h())'),
    call('M 1 + 2\n#define SAME(x) x', 'g(SAME(SAME(M)) * 2)'),
    call('M 1 + 2\n#define TWICE(x) (x * 2)\n#define APPLY(f, x) f(x)', 'g(APPLY(TWICE, M))'),
    call('M g(); h()\n#define SAME(x) x', 'if (on) SAME(M)'),
    call('M g(); h()\n#define WHEN(c, s) do { if (c) s; } while (0)', 'WHEN(on, M)'),
    call('M(x) g(x); if (x)', 'M(a) M(b) h()'),
    call('M(x) g(x); h(x);', 'if (on) M(a) M(b)'),
    call('M(x) g(on == x)', 'M(a && b == 0)'),
    call('M A | B', 'if (a & M) g()'),
    call('M a > 0 ? a : b', 'g(1 + M)'),
    call('M(c) c = next()', 'while (M(a) != 0) g()'),
    call('M(x) (!x)', 'g(M(a && b))'),
    call('M(x) (x == 0)', 'g(M(a & b))'),
    call('M(x) (x < 0)', 'if (M(a = g())) h()'),
    call('M(x) x = 0', 'M(on ? a : b)'),
    call('M(q) (*q)', 'a = M(p + 1)'),
    call('M(x) x++', 'M(*p)'),
    call('N(x) (x * 2)\n#define M(x) N(x)', 'g(M(a + b))'),
    call('N(x) (x * 2)\n#define M a + b', 'g(N(M))'),
    call('N 1 + 2\n#define M (2 * N)', 'g(M, M)'),
    call('N 1 + 2\n#define M N', 'g(2 * M)'),
    '#define M 1 || 0\n#if M && 0\n#endif\n',
    `#ifdef A\n#define M 1 + 2\n#else\n#define M 3\n#endif\nint n = 2 * M;\n`,
    STREAM + call('M(x) out << x', 'M(on ? a : b)'),
    STREAM + call('M 1 << 3', 'out << M'),
    STREAM + call('M(x) if (g(x)) out << x', 'M(a << 2)'),
    call('M(x) g(x); h(x)', 'while (on) M(a)'),
    call('M(x) g(x); h(x)', 'if (on) {} else M(a)'),
    call('M(x) g(x); h(x)\n#define RUN(s) do { if (on) s; } while (0)', 'RUN(M(a))'),
    call('M(c) if (c) g()', 'if (on) for (;;) M(a); else h()'),
    call('M 10;', 'a = M - 2'),
    call(STATUS, 'M(reserve(a))'),
  ],
});

it('shows what a use really computes', async () => {
  const messageOf = async (text) => (await lint(text, { only: [RULE] })).messages[0].message;
  assert.match(await messageOf(call('M 1u << 5', 'a &= ~M')), /computes '\(~1u\) << 5', not '~\(1u << 5\)'$/);
  assert.match(await messageOf(call('M(x) g(x); h(x)', 'if (on) M(a)')), /this 'if', so 'h\(a\)' always runs$/);
  assert.match(await messageOf(call('M(c) if (c) g()', 'if (on) M(a); else h()')), /joins the 'if \(a\)' in 'M'/);
});
