import assert from 'node:assert/strict';
import { it } from 'node:test';
import { testCases } from '#harness/cases.js';
import { lint } from '#harness/lint.js';
import { testVerdicts } from '#harness/verdicts.js';

const use = (definition, code = '') => `#define ${definition}\n${code}\n`;
const call = (definition, code) => use(definition, `int f(int a, int b) { ${code} }`);

testCases('no-multi-statement-macro');

testVerdicts('no-multi-statement-macro', {
  quiet: [
    '#ifdef __ASSEMBLER__\n#define M push(a); push(b)\n#endif\n',
    use('M do { g(); h(); } while (0)'),
    use('M g(), h()'),
    use('M ({ g(); h(); })'),
    use('M [&] { g(); h(); }()'),
    use('M(c) if (c) g(); else h()'),
    use('M(c) if (c) {} else return Failure()'),
    use('M(c) if (c)'),
    use('M(n) for (int i = 0; i < (n); ++i)'),
    use('M(n) for (int i = 0; i < (n); ++i) if (ready(i))'),
    use('M(n) start(); for (;;)'),
    use('M(p) for (;; ++(p)) { g(); }'),
    use('M {}'),
    use('M { 1, 2 }'),
    use('M ;'),
    use('M { return 0; }'),
    use('M(n) case n: g(); break;'),
    use('M out: g(); return 1'),
    use('M try { g();'),
    use('M } catch (...) { g(); }'),
    use('M(n) int n;'),
    use('M(n) int n##_a; int n##_b'),
    use('M(n) int n = 0; start(&n)'),
    use('M int saved = errno; g(saved)'),
    use('M(T) T(const T &) = delete; T &operator=(const T &) = delete'),
    use('M(T) DECLARE(T); DEFINE(T);'),
    use('M(X) X(one); X(two);'),
    use('M(x) g(x); h(x)', '#undef M'),
    use('M(T) T(); T(int)', 'struct S { M(S); };'),
    use('M { g(); }', 'void f() M'),
    use('M(n) void n() { g(); h(); }', 'M(f)'),
    call('M(m) Guard guard(m); trace()', 'M(a);'),
    call('M(k) int *found = find(k); if (!found) return 1', 'M(a); return *found;'),
    call('M(k) int *found = find(k); g(found)\n#define FOUND (*found)', 'M(a); return FOUND;'),
    call('M(lhs, e) check(e); lhs = (e)', 'M(int n, a); return n;'),
    call('M(lhs, e) check(e); lhs = (e)', 'M(Node *n, a);'),
    call('M(lhs, e) check(e); lhs = (e)', 'M(std::vector<int> n, a);'),
    call('M(n) if (a == (n)) g()', 'M(1); else M(2); else h();'),
    call('M(n) if (a == (n)) { g(); }', 'M(1) else M(2)'),
    call('M int i = 0; i < 3; ++i', 'for (M) g();'),
    call('M(n) add(n);', 'M(1) M(2) M(3)'),
    call('M(n) add(n);\n#define EACH(m) m(1) m(2)', 'EACH(M)'),
    call('M using std::swap; swap(a, b)', 'M;'),
    call('INNER g(); h() // NOLINT\n#define M INNER', 'M;'),
  ],
  fixed: [
    [use('M g(); h()'), 'do { g(); h(); } while (0)'],
    [use('M g(); h();'), 'do { g(); h(); } while (0)\n'],
    [use('M(c) if (c) return'), 'do { if (c) return; } while (0)'],
    [use('M(c) if (c) { g(); }'), 'do { if (c) { g(); } } while (0)'],
    [use('M(c) if (c) g(); else if (b) h()'), 'h(); } while (0)'],
    [use('M(c) while (g()) if (c) h()'), 'h(); } while (0)'],
    [use('M(c) if (c) { g(); } h()'), 'do { if (c) { g(); } h(); } while (0)'],
    [use('M(s) g(); s = {1, 2}'), 's = {1, 2}; } while (0)'],
    [use('M { g(); h(); }'), 'do { g(); h(); } while (0)'],
    [use('M { g(); };'), 'do { g(); } while (0)\n'],
    [use('M do { g(); } while (0) ; /* why */'), 'while (0) /* why */'],
    [use('M(c) if (c) g(); else h();'), 'else h()\n'],
    [use('M g(); for (;;) { if (h()) break; }'), 'break; } } while (0)'],
    [use('M 10;', 'int n = M;'), 'M 10\n'],
    [call('M(x, y) int t = x; x = y; y = t', 'if (a) M(a, b);'), 'y = t; } while (0)'],
    [call('M(x, y) auto t = (x); (x) = (y); (y) = t', 'M(a, b);'), '(y) = t; } while (0)'],
    [call('M(x) char text[9]; sprintf(text, "%d", x); puts(text)', 'M(a);'), 'puts(text); } while (0)'],
    [call('M(x) ++x; --b', 'switch (a) { case 1: M(a); default: M(a); } end: M(b);'), 'do { ++x;'],
    [call('M(x) ++x; --b', 'auto g = [&] { M(a); };'), 'do { ++x;'],
    [call('M(x) ++x; --b', 'if (a) M(a);\n#undef M\n'), 'do { ++x;'],
    [call('M(s) g(); s', 'M(for (;;) break);'), 'do { g(); s; }'],
    [call('M(c) if (c) goto out', 'if (a) M(b); else g(); out: return 0;'), 'do { if (c) goto out; }'],
    [call('T(x)\n#define M(x) T(x); g(x)', 'M(a);'), 'do { T(x); g(x); }'],
    [call('M(x) g(x); h(x)\n#define N(x) do { M(x); } while (0)', 'N(a);'), 'do { g(x); h(x); }'],
    [call('M(x) g(x); h(x)\n#define RUN(s) do { s; } while (0)', 'RUN(M(a));'), 'do { g(x); h(x); }'],
    [
      '#define M \\\r\n  g(); \\\r\n  h()\r\n',
      '#define M \\\r\n  do { \\\r\n    g(); \\\r\n    h(); \\\r\n  } while (0)\r\n',
    ],
  ],
  unsafe: [
    { 'a.h': use('M(x) list->add(x);') },
    use('M(c, s) if (c) { g(); s; }'),
    call('M { g(); h(); }', 'M return 1;'),
    call('M(c) if (c) g();', 'M(a) return 1;'),
    call('M(x) Text t = load(x); view = t', 'M(a);'),
    call('M(x) int t = x; p = &t', 'M(a);'),
    call('M(x) UNSEEN(x); g()', 'M(a);'),
    call('M(x) g(x); h()', 'UNSEEN(b) M(a);'),
  ],
  withheld: [
    call('M(c) g(); if (c) break', 'for (;;) { M(a); }'),
    call('M(c) { if (c) continue; }', 'for (;;) { M(a); }'),
    call('STOP break\n#define M(c) if (c) STOP', 'for (;;) { M(a); }'),
    call('M(c, s) if (c) s', 'for (;;) { M(a, break); }'),
    call('M(c, s) if (c) s\n#define N(s) M(1, s)', 'for (;;) { N(continue); }'),
    call('M if (on) stream()', 'M << 1;'),
    call('M next(); g()', 'a = M;'),
    call('M g(); next()', 'return ({ M; });'),
    call('M(x) g(x);\n#define N(x) do { M(x) } while (0)', 'N(a); M(b);'),
    call('M(x) g(x); h(x)\n#define RUN(s) call((s, 1))', 'RUN(M(a)); if (a) M(b);'),
    '#if A\n#define N g()\n#else\n#define N continue\n#endif\n#define M N; h()\nvoid f() { for (;;) { M; } }',
  ],
});

it('points to the use that goes wrong, and adds a missing semicolon only when asked to', async () => {
  const text = call('M { g(); } h();', '\nM\nif (a)\nM;');
  const only = ['no-multi-statement-macro'];
  assert.equal((await lint(text, { only })).messages[0].related[0].line, 5);
  assert.match((await lint(text, { only, fix: 'unsafe' })).output, /\nM;\nif/);
});
