import { testCases } from '#harness/cases.js';
import { testVerdicts } from '#harness/verdicts.js';

const ADD = 'M(x) do { int t = 1; sum += t + (x); } while (0)';
const call = (definition, code) => `#define ${definition}\nvoid f(int t, int n, S s) { ${code}; }\n`;

testCases('no-macro-capture');

testVerdicts('no-macro-capture', {
  quiet: [
    call(ADD, 'M(n)'),
    call('M(x) auto get = [](int v) { return v + x; }; g(get)', 'M(v * 2)'),
    call('M(x) Callback again = [&] { x; }; again()', 'M(again())'),
    call('M(x) do { Node head = {x}; g(head); } while (0)', 'M(&head)'),
    call('M(x) g([](int t) { return x; })', 'M(t * 2)'),
    call('M(xs, s) for (auto &t : xs) { s; }', 'M(all, g(t))'),
    call(ADD, 'M(s.t + p->t + ns::t)'),
    call(ADD, 'M("t"[0])'),
    call(ADD, 'M([](int t) { return t; }(1))'),
    call(ADD, 'M(({ int t = 2; t; }))'),
    call(`${ADD}\n#define FIELD(o, m) (o).m`, 'M(FIELD(s, t))'),
    call('M(x) do { g(x); int t = 1; h(t); } while (0)', 'M(t)'),
    call('M(x) do { { int t = 1; h(t); } g(x); } while (0)', 'M(t)'),
    call('M(x) do { int t = 1; g(#x, t); } while (0)', 'M(t)'),
    call('M(m) do { int t = 1; s.m = t; } while (0)', 'M(t)'),
    call('M(x) for (int t : x) g(t)', 'M(t)'),
    call('M(x) [t = x] { return t; }', 'M(t)'),
    call('M(v, x) for (int v = 0; v < (x); ++v)', 'M(t, t) g()'),
    call('M(s) for (int it = 0; it < 3; ++it) s', 'M(g(it))'),
    call('M(a) ({ int a_ = (a); a_ * a_; })', 'M(M(n))'),
    call('M(x) do { struct { int t; } v = {x}; } while (0)', 'M(t)'),
    `#define ${ADD}\n#define N(t) M(t)\nvoid f(int n) { N(n); }`,
    `#define ${ADD}\nvoid f() { { int t; } M(t); }`,
  ],
  fixed: [
    [call(ADD, 'M(t)'), 'int t_ = 1; sum += t_ + (x);'],
    [call(ADD, 'int t_; M(t + t_)'), 'int m_t_ = 1;'],
    [call(`${ADD}\n#define CURRENT t`, 'M(CURRENT)'), 'int t_ = 1;'],
    [call(`${ADD}\n#define N(y) M(y)`, 'N(t)'), 'int t_ = 1;'],
    [call(`${ADD}\n#define N(y) do { int t = y; M(t); } while (0)`, 'N(n)'), 'int t_ = 1;'],
    [call('M(x) ({ __typeof__(x) t = (x); t * t; })', 'M(t)'), 't_ = (x); t_ * t_;'],
    [call('M(x) do { int a = 0, t = 1; s.t = t + (x); } while (0)', 'M(t)'), 't_ = 1; s.t = t_ +'],
    [call('M(x) for (int t = 0; t < (x); ++t) g(t)', 'M(t)'), 'int t_ = 0; t_ < (x); ++t_) g(t_)'],
    [call('M(x) [&](int t) { return t + (x); }', 'M(t)'), '(int t_)'],
    [call('M(x) do { const int &t = get(); g(t, 2 * x); } while (0)', 'M(t)'), 'const int &t_'],
    [call('I(v, x) do { int v = 1; g(v, x); } while (0)\n#define M(x) I(t, x)', 'M(t)'), 'I(t_, x)'],
    [`#define M(x) do { int t = (x); g(t); } while (0)\nvoid f(int t) { M(t); }`, 'int t_ = (x);'],
    [{ 'a.h': `#define ${ADD}\n`, 'main.c': '#include "a.h"\nvoid f(int t) { M(t); }' }, 'int t_ = 1;'],
  ],
  unsafe: [
    `#define ${ADD}\nint t;\nvoid f() { M(t); }`,
    `#define ${ADD}\nstruct S { int t; void f() { M(t); } };`,
    call('M(s) do { Guard t(mutex); h(s); } while (0)', 'M(g(t))'),
    call('M(s) do { int t = h(); if (t) s; } while (0)', 'M(g(t))'),
    call('M(s) do { int t = h(); if (t) { s; } } while (0)', 'M(return t)'),
    call('S(x) #x\n#define M(x) do { int t = 1; g(S(t), t + (x)); } while (0)', 'M(t)'),
    call('M(x) do { int t = (x); UNSEEN(); } while (0)', 'M(t)'),
  ],
  withheld: [
    `#define M(x) do { int t = (x); g(t); } while (0)\nvoid f() { M(t); }`,
    `${call(ADD, 'M(t)')}void g() { M(t * 2); }`,
    call('T t\n#define M(x) do { int t = 1; g(T, x); } while (0)', 'M(t)'),
    call('M(x) for (int t = 0; t < (x); ++t)', 'M(t) g(t)'),
    call('M(x) int t = 1; g(x)', '{ M(t); h(t); }'),
  ],
});
