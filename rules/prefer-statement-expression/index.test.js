import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { testCases } from '#harness/cases.js';
import { buildAndRun, needsCompilers, TOOLCHAINS } from '#harness/compilers.js';
import { lint } from '#harness/lint.js';

const RULE = 'prefer-statement-expression';
const only = [RULE];
const TYPES = `
struct Flags { unsigned on : 1; int count; };
struct [[nodiscard]] Status { int code; explicit operator bool() const { return !code; } bool ok() const { return !code; } };
struct Plain { int n; explicit operator bool() const { return n; } int operator*() const { return n; } };
struct Unique { Unique(); Unique(Unique &&); explicit operator bool() const; int operator*() const; };
struct Guard { ~Guard(); explicit operator bool() const; int operator*() const; };
template <class T> struct Maybe { int error; T held; bool ok() const { return !error; } T &value() { return held; } };
int number(); int *pointer(); Status status(); Plain plain(); Unique unique(); Guard guard(); Maybe<int> maybe();
bool parse(int &); void note(int); void reset(); extern int global;
`;
const HEADERS = ['cstdio', 'optional', 'string', 'string_view', 'memory', 'map']
  .map((name) => `#include <${name}>\n`)
  .join('');
const source = (macro, code) => `${TYPES}#define M${macro}\n${code}\n`;
const IF_FALSE = '(a) if (!(a)) return false';
const SOUND = '(a) do { if (!(a)) return false; } while (0)';
const RETURNS = '(a) if (!(a)) return (a)';
const NEGATIVE = '(a) do { if ((a) < 0) return (a); } while (0)';
const ASSIGNS = '(lhs, e) auto held = (e); if (!held) return 1; lhs = *held';
const MOVES = '(lhs, e) auto held = (e); if (!held) return 1; lhs = std::move(*held)';
const TEXT = 'std::optional<std::string> text();';
const HELPER = '#define W(c) do { if (c) return 1; } while (0)\n';

/** The macro, its callers, and what the safe fix makes of it. */
const FIXED = [
  // The wrapper alone.
  [IF_FALSE, 'bool f(int n) { M(n); return true; }', '__extension__ ({ if (!(a)) return false; })'],
  [
    IF_FALSE,
    'bool f(Unique &u, Flags s) { M(u); M(s.on); M(status()); return true; }',
    '({ if (!(a)) return false; })',
  ],
  [IF_FALSE, 'bool f() { M(false); }', '({ if (!(a)) return false; })'],
  [IF_FALSE, 'bool f(int n) { if constexpr (true) { M(n); } return true; }', '({ if'],
  [IF_FALSE, 'template <class T> bool f(T t) { M(t); return true; } bool g() { return f(1); }', '({ if'],
  [RETURNS, 'int f(int n, Flags s) { M(n); M(n + 1); M(s.on); return 1; }', '({ if (!(a)) return (a); })'],
  [
    '(x, e) { int x##_rc = (e); if (x##_rc < 0) return x##_rc; }',
    'int f() { M(n, number()); return 0; }',
    'return x##_rc; })',
  ],
  ['(c, s) s; if (c) return 1', 'int f(int n) { M(n, note(1); note(2)); return 0; }', '({ s; if (c)'],
  [
    '(e) int got = (e); if (got) return 1',
    '#define W() do { int got = 0; note(got); } while (0)\nint f() { { M(2); W(); } return 0; }',
    '({ int got',
  ],
  ['(a) if (a) return 0;', 'int f(int n) { if (n) M(n); return 1; }', '({ if (a) return 0; })'],
  ['(a, u) if (a) return 0; (u).reset()', 'int f(std::unique_ptr<int> u) { M(!u, u); return 1; }', '(void)0; })'],
  ['(a) if (a) break', 'void f(int n) { switch (n) { case 1: M(n); reset(); break; } }', '({ if (a) break; })'],
  [' if (global) return 1', 'int f() { M; return 0; }', 'M __extension__ ({ if (global) return 1; })'],
  ['(a) if (!(a)) { reset(); if (!(a)) return 0; }', 'int f() { M(number()); return 1; }', 'if (!(a)) return 0; }'],
  ['(a) if (!(a)) { (a) = 1; return (a); }', 'int f(int n) { M(n); return 1; }', '({ if (!(a)) { (a) = 1;'],
  ['(p, v) if (!(p) || (v) < 0) return (v)', 'int f(int *p) { M(p, number()); return 1; }', 'if (!(p) || (v) < 0)'],

  ['(e) if ((global = (e)) < 0) return global', 'int f() { M(number()); return 0; }', 'return global; (void)0; })'],
  ['(c) if (c) return global', 'int f() { M(global++ < 0); return 0; }', 'return global; (void)0; })'],
  [
    '(c) if (c) return 1; port = 1',
    'extern volatile int port; int f(int n) { M(n); return 0; }',
    'port = 1; (void)0; })',
  ],

  // A temporary.
  [NEGATIVE, 'int f(int n) { M(number()); M(n); return 1; }', '({ const auto a_ = (a); if (a_ < 0) return a_; })'],
  [
    RETURNS,
    'std::unique_ptr<int> box(); std::unique_ptr<int> f() { M(box()); return {}; }',
    '({ auto a_ = (a); if (!a_) return a_;',
  ],
  [RETURNS, 'Status f(Status &s) { M(s); M(status()); return {}; }', 'return static_cast<decltype(a_)&&>(a_); })'],
  [RETURNS, 'int &next(); int &f(int &n) { M(n); M(next()); return n; }', 'auto &&a_ = (a); if (!a_) return a_;'],
  [RETURNS, 'int f(Flags s) { M(s.on); M(number()); return 1; }', 'const auto a_'],
  ['(a) if(!(a))return(a)', 'int f() { M(number()); return 1; }', 'if(!a_)return a_; a_; })'],
  ['(a) if ((a) < 0) { puts("no"); return (a); }', 'int f() { M(number()); return 1; }', 'puts("no"); return a_; }'],
  [
    '(c, v) if (c) { printf("%d", v); return v; }',
    'int f(int n) { M(n, number()); return 1; }',
    'if (c) { const auto v_ = (v); printf("%d", v_);',
  ],
  ['(a) if (!(a)) return sizeof #a + (a)', 'long f() { M(number()); return 1; }', 'return sizeof #a + a_;'],
  ['(...) if (!(__VA_ARGS__)) return (__VA_ARGS__)', 'int f() { M(number()); return 1; }', 'value_ = (__VA_ARGS__);'],
  [
    '(s) if (!(s).ok()) return (s).code',
    'int f() { M(status()); return 0; }',
    'auto s_ = (s); if (!s_.ok()) return s_.code;',
  ],
  [
    '(r) __extension__ ({ if (!(r).n) return -1; (r).n; })',
    'int f() { return M(plain()); }',
    '({ auto r_ = (r); if (!r_.n) return -1; r_.n; })',
  ],
  [
    '(e) W((e) < 0, e)',
    '#define W(c, v) do { if (c) return v; } while (0)\nint f() { M(number()); return 0; }',
    '({ const auto e_ = (e); W(e_ < 0, e_); })',
  ],

  // A yielded value.
  [
    SOUND,
    'bool f(int n) { M(n > 0); M(pointer()); return true; }',
    '({ const auto a_ = (a); if (!a_) return false; a_; })',
  ],
  [RETURNS, 'int f() { M(number()); return 1; }', 'return a_; a_; })'],
  [IF_FALSE, 'bool f() { M(plain()); M(1 < global); return true; }', 'static_cast<decltype(a_)&&>(a_); })'],
  [IF_FALSE, 'bool f() { M(std::make_unique<int>(1)); return true; }', 'auto a_ = (a);'],
  [IF_FALSE, '#define W(x) M((x) > 0); M(pointer())\nbool f(int n) { W(n); return true; }', 'a_; })'],
  ['(e) do { auto p = (e); if (!p) return 0; } while (0)', 'int f() { M(pointer()); return 1; }', 'return 0; p; })'],
  ['(a) do { if (!(a)) return 0; } while (/* once */ 0)', 'int f() { M(pointer()); return 1; }', '}) /* once */'],
  ['(a) if (a) {} else return 0', 'int f() { M(pointer()); return 1; }', 'if (a_) {} else return 0; a_; })'],

  // No yield where it is in doubt, or worth nothing.
  [IF_FALSE, 'bool f() { M(number()); return true; }', '({ if (!(a)) return false; })'],
  [IF_FALSE, 'bool f() { M(guard()); return true; }', '({ if (!(a)) return false; })'],
  [IF_FALSE, 'bool f() { M(std::to_string(1).c_str()); return true; }', '({ if (!(a)) return false; })'],
  ['(a) if ((a) < 0) return -1', 'int f() { M(number()); return 1; }', '({ if ((a) < 0) return -1; })'],
  ['(e) { int rc = (e); if (rc < 0) return rc; }', 'int f() { M(number()); return 1; }', 'return rc; })'],

  // An assigned value.
  [
    ASSIGNS,
    'int f() { M(int n, plain()); return n; }',
    'lhs = __extension__ ({ auto held = (e); if (!held) return 1; *held; })',
  ],
  [`${ASSIGNS};`, 'int f() { { M(int n, plain()) note(n); } M(int m, plain()); return m; }', '*held; });'],
  [
    '(x, e) auto x##_or = (e); if (!x##_or) return 1; const auto x = *x##_or',
    'int f() { M(n, plain()); return n; }',
    'const auto x = __extension__ ({ auto x##_or',
  ],
  [MOVES, `${TEXT} int f() { M(std::string s, text()); return s.size(); }`, 'std::move(*held); })'],
  [MOVES, `${TEXT} int f(std::pair<std::string, int> &out) { M(out.first, text()); return 0; }`, 'lhs = __extension__'],
  [MOVES, 'std::optional<int *> find(); int f() { M(int *p, find()); return *p; }', 'lhs = __extension__'],
  [
    '(lhs, e) do { auto r = (e); if (!r) return 1; (lhs) = r; } while (0)',
    'int f() { M(global, number()); return 0; }',
    '(lhs) = __extension__ ({ auto r',
  ],
  [
    '(lhs, e) auto r = (e); if (!r) return 1; lhs = r',
    'int f() { M(auto p, std::make_shared<int>()); return *p; }',
    'static_cast<decltype(r)&&>(r); })',
  ],

  // The exit lies in a helper, or is an argument.
  [
    '(c) if (c) W()',
    '#ifdef STRICT\n#define W() reset()\n#else\n#define W() return 1\n#endif\nint f(int n) { M(n); return 0; }',
    '({ if (c) W();',
  ],
  [
    '(lhs, e) auto r = (e); W(!r.ok()); lhs = r.value();',
    `${HELPER}int f() { M(int n, maybe()); return n; }`,
    'lhs = __extension__ ({ auto r = (e); W(!r.ok()); r.value(); })',
  ],
  ['(a) W(a); reset()', `${HELPER}int f(int n) { M(n); return 0; }`, '({ W(a); reset(); })'],
  ['(c, leave) if (c) leave', 'int f(int n) { M(n, return 1); M(!n, return 2); return 0; }', '({ if (c) leave;'],
  [
    '(check, lhs, e) auto r = (e); check(!r); lhs = *r',
    `${HELPER}int f() { M(W, int n, plain()); return n; }`,
    'lhs = __extension__ ({',
  ],
];

/** The same where MSVC may build the project. */
const PORTABLE = [
  [IF_FALSE, 'bool f() { M(pointer()); return true; }', 'M(a) do { if (!(a)) return false; } while (0)'],
  [RETURNS, 'int f() { M(number()); return 1; }', 'do { const auto a_ = (a); if (!a_) return a_; } while (0)'],
  [NEGATIVE, 'int f() { M(number()); return 1; }', 'do { const auto a_ = (a); if (a_ < 0) return a_; } while (0)'],
  ['(a) { if (a) return 1; }', 'int f(int n) { M(n); return 0; }', 'do { if (a) return 1; } while (0)'],
  ['(a) do { if (a) return 1; } while (false);', 'int f(int n) { M(n); return 0; }', '} while (false)'],
  [
    '(a) if (a) continue',
    'void f(int n) { while (n--) { M(n); reset(); } }',
    'if (1) { if (a) continue; } else (void)0',
  ],
  [
    ASSIGNS,
    'int f(int n) { M(n, plain()); return n; }',
    'do { auto held = (e); if (!held) return 1; lhs = *held; } while (0)',
  ],
];
const MSVC = '#ifdef _MSC_VER\n#endif\n';

/** The macro, its callers, and why there is no fix. */
const WITHHELD = [
  [ASSIGNS, 'int f() { M(int n, plain()) + 1; return n; }', /use/],
  [
    '(x, e) auto held = (e); if (!held) return 1; auto &x = *held',
    'int f() { M(n, pointer()); return n; }',
    /reference/,
  ],
  [IF_FALSE, 'constexpr bool f(int n) { if (n) { M(n); } return true; }', /while compiling/],
  [IF_FALSE, 'void g() { auto f = [](int n) { M(n); return true; }; static_assert(f(1)); }', /while compiling/],
  [IF_FALSE, '#define FN(f) constexpr bool f(int n) { M(n); return true; }\nFN(g)', /while compiling/],
  [IF_FALSE, '#define W(n) M(n)\nconstexpr bool f(int n) { W(n); return true; }', /while compiling.*main.cpp:12/],
  [IF_FALSE, 'bool f(int n) { M(n); else reset(); return true; }', /else/],
  [IF_FALSE, 'bool f(int n) { M(n) || n; return true; }', /use/],
  [IF_FALSE, '#define S(x) #x\n#define T(x) S(x)\nauto s = T(M(1));', /stringified/],
  ['(a) { if (a) return 1; }', 'int f(int n) { M(n) return 0; }', /';'/],
  ['(a) { again: if (a) return 1; }', 'int f(int n) { M(n); return 0; }', /label/],
  [ASSIGNS, 'int f() { M(const auto &n, plain()); return n; }', /reference/],
  [ASSIGNS, 'int f(Plain n) { { M(int n, n); return n; } }', /own initialiser/],
  [
    '(x, e) using T = int; T *p = (e); if (!p) return 1; T x = *p',
    'int f() { M(n, pointer()); return n; }',
    /names 'T'/,
  ],
  [
    NEGATIVE,
    'constexpr int less(int &n) { return --n; } constexpr int f(int n) { M(less(n)); return 5; }',
    /while compiling/,
  ],
  [ASSIGNS, 'int f() { M(static int n, plain()); return n; }', /static/],
  [MOVES, `${TEXT} int f(std::string_view v) { M(v, text()); return v[0]; }`, /point into/],
  [
    '(t, lhs, e) auto t = (e); if (!t) return 1; lhs = *t',
    'int f() { M(p, int n, plain()); return n + p.n; }',
    /uses 'p'/,
  ],
];

/** The macro, its callers, and why its one fix is unsafe. */
const UNSAFE = [
  [IF_FALSE, 'bool f(int n) { M(n); UNSEEN_EACH(M); return true; }', /followed/],
  [IF_FALSE, 'Task f(int n) { M(n); co_await g(); }', /coroutines/],
  ['(a) if (a) co_return', 'Task f(int n) { M(n); }', /coroutines/],
  ['(a) TRACE_SCOPE(1); if (a) return 1', 'int f(int n) { M(n); return 0; }', /TRACE_SCOPE/],
  ['(e) auto lock = (e); if (!lock) return 1', 'int f() { M(guard()); return 0; }', /life of 'lock'/],
  [ASSIGNS, `${MSVC}int f() { M(int n, plain()); return n; }`, /MSVC/],
  [ASSIGNS, 'int f() { M(int n, guard()); return n; }', /destroyed before/],
  [ASSIGNS, 'int f(std::map<int, int> &m) { M(m[1], plain()); return 0; }', /before the test/],
  [ASSIGNS, `${TEXT} int f(std::string s) { M(s, text()); return 0; }`, /once more/],
  [ASSIGNS, 'int f() { M(auto n, unseen()); return n; }', /not known/],
  [
    '(lhs, e) auto s = (e); if (s.empty()) return 1; lhs = s.c_str()',
    'int f() { M(auto p, std::to_string(1)); return *p; }',
    /destroyed before/,
  ],
  [
    '(lhs, e) auto r = (e); if (!r) return 1; lhs = &r.n',
    'int f() { M(int *p, plain()); return *p; }',
    /destroyed before/,
  ],
  [
    '(lhs, e) auto r = (e); if (!r.at) return 1; lhs = r.at',
    'struct Text { char all[4]; char *at = all; }; int f() { M(char *p, Text()); return *p; }',
    /destroyed before/,
  ],
  [MOVES, 'std::optional<Guard> lock(); int f() { M(Guard held_lock, lock()); return 0; }', /destroyed before/],
  [IF_FALSE, 'bool f(int n) { switch (n) { case 0: M(false); case 1: break; } return true; }', /falls through/],
  [
    '(lhs, p) if (!(p)) return 1; lhs = *(p)',
    'struct Buf { Buf &operator=(Buf &); }; int f(Buf b, Buf *p) { M(b, p); return 0; }',
    /once more/,
  ],
  ['(lhs, n) if (n) return 1; lhs = &(Plain){n}', 'int f(Plain *p, int n) { M(p, n); return p->n; }', /point into/],
  ...[
    ['if ((a) < 0) { ++global; return (a); }', 'int f() { M(number()); return 0; }', /may change/],
    ['if ((a) < 0) return sink(a);', 'int sink(int &&); int f() { M(number()); return 0; }', /rvalue reference/],
    ['if (!(a)) return keep(a);', 'int keep(Unique); int f() { M(unique()); return 0; }', /copied, not moved/],
    ['if (!(a)) return (a);', 'Unique f() { M(unique()); return {}; }', /copied, not moved/],
    ['if (!(a)) return (a);', 'Unique f() { Unique u; M(u); M(unique()); return {}; }', /copied, not moved/],
    ['if (!(a)) return (a);', 'int f() { M(unseen()); return 0; }', /type of 'unseen\(\)' is not known/],
    ['if (!(a)) return (a);', 'int *f() { M(pointer()); M(0); return nullptr; }', /value of '0'/],
    ['if ((a) > sizeof global) return (a);', 'int f(int n) { M(number()); M(n & 7); return 0; }', /value of 'n & 7'/],
    ['if ((a) - 5 < 0) return (a);', 'int f(Flags s) { M(number()); M(s.on); return 0; }', /promoted/],
    ['if (!(a)[0]) return 1 + (a)[1];', 'int f() { M(std::to_string(number()).c_str()); return 0; }', /temporary/],
    [
      'if (!(a)) return (a);',
      'struct Fixed { Fixed(Fixed &&) = delete; }; Fixed get(); Fixed f() { M(get()); }',
      /copied, not moved/,
    ],
    [
      'if (!(a)) return 1; note(*(a));',
      'int *first(std::vector<int>); int f() { M(first({1})); return 0; }',
      /temporary/,
    ],
    ['if (!a) return a;', 'int f() { M(number() == 2); return 0; }', /grouped/],
    ['if (number() < (a)) return (a);', 'int f() { M(number()); return 0; }', /run before/],
    ['if (!(a)) return *(a); reset();', 'int f() { M(guard()); return 0; }', /destroyed at another time/],
  ].map(([body, code, reason]) => [`(a) do { ${body} } while (0)`, code, reason]),
];

const QUIET = [
  ['(a) do { if (a) return 1; } while (0)', 'int f(int n) { M(n); return 0; }'],
  [NEGATIVE, 'int f(int n, int *p) { M(n); M(*p + 1); M(-3); return 0; }'],
  ['(a) ({ if ((a) < 0) return 1; (a); })', 'int f(int n) { return M(n); }'],
  // Nothing is worth yielding, or no yield is safe.
  [SOUND, 'bool f(int n) { M(n > 0); M(status().ok()); M(number()); M(1); return true; }'],
  [SOUND, 'bool f(int *p, Unique &u) { M(p); M(u); return true; }'],
  [SOUND, 'bool f() { M(status()); return true; }'],
  [SOUND, 'bool f(Unique &u) { M(u); M(pointer()); return true; }'],
  [SOUND, 'constexpr bool f() { M(pointer()); return true; }'],
  [SOUND, `${MSVC}bool f() { M(pointer()); return true; }`],
  [SOUND, ''],
  ['(a) do { if (!(a)) { puts(#a); return 1; } } while (0)', 'int f() { M(pointer()); return 0; }'],
  ['(e) do { const bool ok = (e); if (!ok) return 1; } while (0)', 'int f() { M(pointer()); return 0; }'],
  ['(v) do { if (!pointer()) return 1; v = number(); } while (0)', 'int f() { int n; M(n); return n; }'],
  ['(a) do { if (!(a)) return 0; if (global) break; } while (0)', 'int f() { M(pointer()); return 1; }'],
  ['(a, s) do { if (!(a)) return; s; } while (0)', 'void f() { for (;;) { M(pointer(), break); } }'],
  ['(a) do { while (!(a)) { if (global) return (a); } } while (0)', 'int f() { M(number()); return 1; }'],
  // It is no early exit.
  ['(a) do { if (!(a)) break; reset(); } while (0)', 'void f(int n) { M(n); }'],
  ['(a) if (a) return 1; else return 2', 'int f(int n) { M(n); }'],
  ['(a) reset(); return a', 'int f(int n) { M(n); }'],
  ['(a) for (;;) { if (a) break; }', ''],
  ['(a) if (a) throw 1', ''],
  ['(c, s) if (c) s', 'int f(int n) { M(n, reset()); M(n, note(1)); M(n, return 1); return 0; }'],
  // It has another purpose.
  ['(a) case a: if (global) return 1; break', 'int f(int n) { switch (n) { M(1); } return 0; }'],
  ['(a) if (a) {} else return Status()', ''],
  ['(e) int rc = (e); if (rc) return 1', 'int f() { M(2); return rc; }'],
  ['(e) Guard lock; if (e) return 1', 'int f() { M(2); return 0; }'],
  ['(e, f) const int e = f; if (e < 0) return e', 'int f() { M(n, number()); return n; }'],
  ['(d, n) d = number(); if (!n) return 1', 'int f() { M(int n, n); return n; }'],
  // It is a row.
  ['(n) if (global == n) { return n; }', 'int f() { M(1) M(2) return 0; }\n#undef M'],
  ['(z, n) if (global == n) return n;', 'int f() { REPEAT(3, M); return 0; }'],
  ['(n) if (global == n) return n', '#define EACH(row) row(1); row(2)\nint f() { EACH(M); return 0; }'],
  ['(n) if (global == n) return n;', '#define ALL M(1) M(2)\nint f() { ALL return 0; }'],
  // The flaw is the other macro's.
  ['(a) WHEN(a, return)', '#define WHEN(c, s) if (c) s'],
  ['(a) W(!(a));', `${HELPER}int f() { M(pointer()); return 0; }`],
  ['(a) do { W(a); reset(); } while (0)', `${HELPER}int f() { M(number()); return 0; }`],
];

describe(RULE, () => {
  for (const [rows, prefix] of [
    [FIXED, ''],
    [PORTABLE, MSVC],
  ]) {
    for (const [macro, code, expected] of rows) {
      it(`fixes M${macro} in ${prefix}${code}`, async () => {
        const { output, messages } = await lint(source(macro, prefix + code), { only, fix: true });
        const definition = /#define M.*/.exec(output)[0];
        assert.deepEqual(
          messages.map(({ fixWithheld, unsafeFix }) => `${definition}: ${fixWithheld ?? unsafeFix?.reason}`),
          [],
        );
        assert.ok(definition.includes(expected), definition);
      });
    }

    it(
      `leaves all ${rows.length} of those building, with no new warning and nothing more to fix`,
      needsCompilers,
      async () => {
        const parts = rows.map(([macro, code], index) =>
          `#define M${macro}\nnamespace n${index} {\n${code}\n}\n`.replace(/\b[MW]\b/g, `$&${index}`),
        );
        const before = prefix + HEADERS + TYPES + parts.join('');
        const { output } = await lint(before, { fix: true });
        const again = await lint(output, { fix: true });
        assert.equal(again.output, output);
        for (const toolchain of TOOLCHAINS) {
          const after = buildAndRun({ 'main.cpp': output }, toolchain, ['-Wshadow']);
          assert.equal(after.error, undefined);
          const known =
            after.warnings.size > 0 && buildAndRun({ 'main.cpp': before }, toolchain, ['-Wshadow']).warnings;
          assert.deepEqual(
            [...after.warnings].filter((warning) => !known.has(warning)),
            [],
          );
        }
      },
    );
  }

  for (const [rows, reasonOf] of [
    [WITHHELD, ({ fixWithheld }) => fixWithheld],
    [UNSAFE, ({ unsafeFix }) => unsafeFix?.reason],
  ]) {
    for (const [macro, code, reason] of rows) {
      it(`has no safe fix for M${macro} in ${code}`, async () => {
        const [message] = (await lint(source(macro, code), { only })).messages;
        assert.equal(message?.fix, undefined);
        assert.match(reasonOf(message ?? {}) ?? JSON.stringify(message ?? 'quiet'), reason);
      });
    }
  }

  for (const [macro, code] of QUIET) {
    it(`is quiet on M${macro} in ${code}`, async () => {
      assert.deepEqual(
        (await lint(source(macro, code), { only })).messages.map(({ message }) => message),
        [],
      );
    });
  }
});

describe(`${RULE} and its settings`, () => {
  const text = source(IF_FALSE, 'bool f(int n) { M(n); return true; }');
  const run = (files, config = {}, options = {}) =>
    lint({ ...files, '.cxxlintrc.json': JSON.stringify(config) }, { only, ...options });

  it('reports a sound macro under "report": "all"', async () => {
    const files = { 'main.cpp': source(...QUIET[0]) };
    const { output } = await run(files, { rules: { [RULE]: ['warn', { report: 'all' }] } }, { fix: true });
    assert.match(output, /M\(a\) __extension__ \(\{ if \(a\) return 1; \}\)\n/);
  });

  it('gives the evidence of MSVC and the setting that overrides it', async () => {
    const files = { 'main.cpp': text, 'CMakeLists.txt': 'if(MSVC)\nendif()\n' };
    assert.match((await run(files)).messages[0].help, /CMakeLists.txt:1 tests for MSVC.*"compilers"/);
    const [{ fix, unsafeFix, heldBackByMsvc }] = (await run(files)).messages;
    assert.match(fix.edits[0].text, /while \(0\)/);
    assert.match(unsafeFix.edits[0].text, /__extension__/);
    assert.ok(heldBackByMsvc);
    for (const config of [{ compilers: ['gcc'] }, { ignores: ['CMakeLists.txt'] }]) {
      assert.match((await run(files, config)).messages[0].fix.edits[0].text, /__extension__/);
    }
    assert.deepEqual((await run(files, { compilers: ['gcc', 'msvc'] })).messages, []);
  });

  it('fixes the branch that MSVC never takes, and leaves its fallback alone', async () => {
    const code = `#ifndef _MSC_VER\n#define M${IF_FALSE}\n#else\n#define M(b) if (!(b)) return false\n#endif\n`;
    const { messages } = await run({ 'main.cpp': `${code}bool f(int n) { M(n); return true; }` });
    assert.deepEqual(
      messages.map(({ line, fix }) => [line, fix.edits[0].text.includes('({')]),
      [[2, true]],
    );
  });

  it("has only an unsafe fix for a header's unused macro that its callers' code could break", async () => {
    for (const macro of [NEGATIVE, `${IF_FALSE};`]) {
      const [{ fix, unsafeFix }] = (await run({ 'a.hpp': `#define M${macro}\n` })).messages;
      assert.equal(fix, undefined);
      assert.match(unsafeFix.reason, /callers?/);
    }
  });

  it("wraps a header's unused macro where that asks nothing of any caller", async () => {
    const { files } = await run({ 'a.hpp': `#define M${IF_FALSE}\n` }, {}, { fix: true });
    assert.equal(files['a.hpp'], '#define M(a) __extension__ ({ if (!(a)) return false; })\n');
  });

  it('doubts a compound literal that would die sooner', async () => {
    const code = '#define M(e) rc = (e); if (rc) return 1\nint f(int rc) { M(keep(&(int){1})); return 0; }\n';
    assert.match((await run({ 'a.c': code })).messages[0].unsafeFix.reason, /compound literal/);
  });

  for (const [type, value] of [
    ['int *', 'pointer()'],
    ['auto ', 'unique()'],
  ]) {
    it(`folds ${value} after a safe fix, with no finding in between`, async () => {
      const code = `bool f() {\n  ${type}x = ${value};\n  M(x);\n  return !!x;\n}`;
      const safe = await run({ 'main.cpp': source(IF_FALSE, code) }, {}, { fix: true });
      assert.deepEqual(safe.messages, []);
      assert.ok(safe.output.includes(code));
      const unsafe = await run({ 'main.cpp': safe.output }, {}, { fix: 'unsafe' });
      assert.deepEqual(unsafe.messages, []);
      assert.ok(unsafe.output.includes(`${type}x = M(${value});\n  return`), unsafe.output);
      assert.match(unsafe.output, /return false; (a_|static_cast<decltype\(a_\)&&>\(a_\)); \}\)/);
    });
  }

  for (const macro of [
    '(a) ({ auto t = (a); if (!t) return false; *t; })',
    '(a) ({ auto &&t = (a); if (!t) return false; t; })',
    '(a) ({ auto t = (a); if (!t) return false; keep(a); t; })',
  ]) {
    it(`folds nothing into M${macro}`, async () => {
      const text = source(macro, 'bool f() { auto x = unique(); M(x); return true; }');
      assert.equal((await run({ 'main.cpp': text }, {}, { fix: 'unsafe' })).output, text);
    });
  }

  it('does without auto in C and before C++11', async () => {
    const code = `#define M${NEGATIVE}\nint g(void);\nint f(void) { M(g()); return 0; }\n`;
    for (const [name, standard] of [
      ['a.cpp', 'c++03'],
      ['a.c', 'c11'],
    ]) {
      assert.match((await run({ [name]: code }, { standard }, { fix: true })).files[name], /__typeof__\(a\) a_/);
    }
  });

  it('only wraps in C where MSVC may build, and then reports the repeated argument', async () => {
    const code = `${MSVC}#define M${RETURNS}\nint g(void);\nint f(void) { M(g()); return 1; }\n`;
    const { files, messages } = await run({ 'a.c': code }, {}, { fix: true });
    assert.match(files['a.c'], /M\(a\) do \{ if \(!\(a\)\) return \(a\); \} while \(0\)/);
    assert.deepEqual(
      messages.map(({ messageId, heldBackByMsvc }) => [messageId, heldBackByMsvc]),
      [['twice', true]],
    );
  });

  it('declares nothing after a statement in C90', async () => {
    const files = {
      'a.c':
        '#define M(a) do { g(); if ((a) < 0) return (a); } while (0)\nint g(void);\nint f(void) { M(g()); return 0; }\n',
    };
    assert.match((await run(files, { standard: 'c90' })).messages[0].unsafeFix.reason, /after a statement/);
    assert.ok((await run(files, { standard: 'c99' })).messages[0].fix);
  });

  it('sees an exit in a helper that each caller defines', async () => {
    const { messages } = await run({
      'take.h': '#define TAKE(lhs, e) auto held = (e); if (!held) { QUIT(); } lhs = *held\n',
      'a.cpp': '#include "take.h"\n#define QUIT() return 1\nint f(int *p) { TAKE(int n, p); return n; }\n',
      'b.cpp': '#include "take.h"\n#define QUIT() return\nvoid g(int *p) { TAKE(int n, p); }\n',
    });
    assert.deepEqual(
      messages.map(({ messageId }) => messageId),
      ['assigns'],
    );
  });

  it('puts no declaration right after a label in C', async () => {
    const code = '#define M(lhs, p) if (!(p)) return 1; lhs = *(p)\nint f(int *p) { again: M(int n, p); return n; }\n';
    assert.match((await run({ 'a.c': code })).messages[0].fixWithheld, /after a label/);
  });

  it('names the uses that it repairs', async () => {
    const code = 'int f(int n) {\n  M(n);\n  M(number());\n  if (n) M(n); else reset();\n  return 1;\n}';
    const [{ fix }] = (await run({ 'main.cpp': source(RETURNS, code) })).messages;
    assert.deepEqual(fix.repairs.map(({ line }) => line).sort(), [13, 14]);
    assert.ok(fix.repairs.some(({ message }) => message === "'number()' now runs once"));
  });

  it('says when a compiler could settle every doubt', async () => {
    const doubtOf = async (code) =>
      (await run({ 'main.cpp': source(ASSIGNS, code) })).messages[0].unsafeFix.onlyTypesInDoubt;
    assert.equal(await doubtOf('int f() { M(auto n, unseen()); return n; }'), true);
    assert.equal(await doubtOf('int f(int *p) { M(auto n, unseen()); M(p[n], plain()); return n; }'), undefined);
  });

  it('yields a doubtful type, and folds a declaration, only in the unsafe fix', async () => {
    const code = 'bool f() {\n  auto u = unique();\n  M(u);\n  long n = number();\n  M(n);\n  return true;\n}';
    const { output } = await run({ 'main.cpp': source(IF_FALSE, code) }, {}, { fix: 'unsafe' });
    assert.match(output, /static_cast<decltype\(a_\)&&>\(a_\); \}\)/);
    assert.match(output, /auto u = M\(unique\(\)\);\n {2}long n = number\(\);\n {2}M\(n\);/);
  });
});

testCases('early-return');
