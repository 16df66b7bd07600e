// Small programs that a fix would damage. Each meets all conditions of its rule's safe shape but one.
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { lint } from '#harness/lint.js';
import { testVerdicts } from '#harness/verdicts.js';

const use = (definition, code = '') => `#define ${definition}\n${code}\n`;
const call = (definition, code, before = '') =>
  use(definition, `${before}\nint f(int a, int b, int *p) {\n${code};\n}`);
const inC = (text) => ({ 'main.c': text });

testVerdicts('macro-parentheses', {
  fixed: [
    [call('M(x) x * 2', 'long wide = M(a + 1L)'), '((x) * 2)'],
    [use('M 8 + 4', 'constexpr int frame = M * 2;'), '(8 + 4)'],
    [call('M 2 + 2', 'char row[M * 2]; memset(row, 0, sizeof row); row[0] = 1'), '(2 + 2)'],
    [call('M(i) i + 1', 'int row[5] = {}; a = row[2 * M(1)]'), '((i) + 1)'],
    [call('M 4UL * 1024', 'a = b * M'), '(4UL * 1024)'],
  ],
  unsafe: [
    use('M 4 - 1', 'int cells[2 * M];'),
    use('M 100 + 10', 'constexpr int steps[] = {M * 2};'),
    use('M 100 + 10', 'constexpr int stride() { return M * 2; } signed char c{stride()};'),
    call('M(x, y) x < y', 'a = b + M(one, two)', 'enum A { one = 1 }; enum B { two = 2 };'),
    inC(call('M(q, n) q + n', 'a = M(p, b ? 1 : 2) ? 3 : 4')),
    call('M(x) x * 2', 'signed char c; c = a = M(60 + 10)'),
    inC(call('M(i) i + 1', 'struct P { int x, y; } t[] = {1, 2, 3, 4}; g(t[2 * M(0)])')),
    call('M 2 + 2', 'char to[M * 2]; memcpy(to, "abcde", sizeof to)'),
    call('M 2 + 2', 'char from[M * 4], to[11]; sprintf(to, "%s", from)'),
    use('M(x) x * 2', 'constexpr int f(int n) { return M(n + 60); } signed char c = f(5);'),
    call('M(x) ~x', 'unsigned char c = 1, d = 2; if (M(c & d) == c) g()'),
    call('M(x) x | 0x80000000', 'if (M(a) < b) g()'),
    call('M(x) x & 15', 'if (M(a) == 16) g()'),
    call('M(w, h) w * h', 'a = M(40000 + 10000, 1 + 49999)'),
    call('M 3 + 1', 'char from[5] = "abcd", to[M * 2]; memcpy(to, from, sizeof to)'),
    call('M(i) i = i + 1', 'b += M(a) * a'),
    call('M(i, n) i < n', '#pragma omp simd\nfor (int i = 0; M(i, 4); i++) p[i] = i'),
    call('M(n) n & 1', 'switch (M(a) != 0) {}'),
    use('M(n) n * 4', 'bool big(int k) { return M(k + 1); }'),
    call('M(m, i) m[i + 1]', 'g(offsetof(struct S, M(cells, 1)))'),
    call('M(x) (x - 1)', 'g(M(unseen()))'),
    use('M 1 + 1', 'struct Wire { char head[M * 2]; };'),
    use('M 1 + 1', 'enum { open = M * 2, shut = 4 };'),
    use('M 8 + 4', 'constexpr int frame = M * 2; static_assert(frame == 16);'),
    use('M(x) x * 2', 'constexpr int f(int n) { return M(n + 1); } static_assert(f(1) == 3);'),
    use('M 2 + 2', '#if M * 4 > 12\n#error too large\n#endif'),
    call('M 100 + 10', 'signed char c = M * 2'),
    call('M 120 + 10', 'unsigned char c = g(); h(c == M * 2)'),
    call('M 2 + 1', 'int row[5] = {}; g(row[M * 2])'),
    call('M 12 + 8', 'g(a << M * 2)'),
    inC(use('M 2 + 1', 'int row[5] = {[M * 2] = 1};')),
    call('M 4 + 4', 'char line[12]; memset(line, 0, M * 2)'),
    call('M(c) c ? 2 : 3', 'a = !M(b)'),
    call('M(x, y) x & y', 'unsigned u = 1; a = M(u, 3u) >= 0'),
    call('M 2 + 3', 'Flags s; s.mode = 2 * M', 'struct Flags { unsigned mode : 3; };'),
    call('M 4 - 5', 'p = new int[2 * M]'),
    call('M(x) x & 3', 'switch (M(a) == 3) {}'),
    call('M(x) x & 3', 'auto n = M(a) == 3; n++'),
    call('M(x) x & 3', 'larger(M(a) == 3, 1)', 'template <class T> T larger(T, T);'),
    call('M(c, x, y) c ? x : y', 'bump(a && M(b, a, b))', 'void bump(int &);'),
    use('M kinds - 1', 'enum { kinds = 4 }; int seen[2 * M];'),
    use('M 2 + 2', 'extern int table[M * 2]; int table[6];'),
    call('M 2 + 2', 'int row[M * 2]; first(row)', 'int first(int (&)[6]);'),
    call('M 3 - 3', 'a %= 2 * M'),
    use('M 2 + 2', 'char row[M * 2]; static_assert(sizeof row == 6);'),
    call('M 2 + 2', 'int grid[2][M * 2]; first(grid)'),
    call('M step + 10', 'signed char all[] = {M * 2}', 'enum { step = 100 };'),
    inC(call('M 2 + 2', 'int row[6]; int (*q)[M * 2] = &row')),
    call('M 100 + 10', 'const int n = M * 2; signed char c = n'),
    call('M 4u - 8', 'long at = 100; g(at + M)'),
    call('M 3 - 3', 'g(a / M)'),
    inC(call('M(c) c ? on() : off()', 'a && M(b)', 'void on(void), off(void);')),
    call('M(c) c ? "yes" : "no"', 'puts(a && M(b))'),
    call('M(x) x == 0', 'long total = 3; printf("%d", total * M(a))'),
    call('M(v) v = b', 'M(a) + 4'),
    call('M(d) d + 1', 'Day d{}; d = M(d) * 2', 'enum class Day {}; Day operator+(Day, int);'),
    call('M(c, x, y) c ? x : y', 'unsigned u = 3; u = a < M(b, u, u)'),
  ],
  withheld: [
    call('M(x) x + 1', 'g(M(a), M(meters()))', 'struct meters {};'),
    call('M(x) x - 1', 'g(M(a), M(int(Zero())))', 'struct Zero { operator int(); };'),
  ],
  quiet: [call('M 4 * 1024\n#define WIDE(x) UINT64_C(x)', 'g(WIDE(M), 1 + M)')],
});

testVerdicts('no-broken-expansion', { reported: [call('M(x) (x & 0xff)', 'a = M(a | b)')] });

testVerdicts('no-multi-statement-macro', {
  fixed: [[call('M(n) Cell cell(n); a += cell.id', 'M(b)', 'struct Cell { int id; Cell(int n) : id(n) {} };'), 'do {']],
  unsafe: [
    inC(call('M() p = (Row){1, 2}; a++', 'M()', 'typedef int Row[2];')),
    call(
      'M(n) Frame frame(n); a += frame.id',
      'M(b)',
      'void *top; struct Frame { int id; Frame(int) { top = this; } };',
    ),
    call(
      'M() Box box{4}; id = box',
      'M()',
      'struct Box { int n; operator long() const { return (long)&n; } }; long id;',
    ),
    call('M() Tag tag{3}; if (!tag) a++', 'M()', 'struct Tag { int n; }; bool operator!(const Tag &);'),
    call('M() int v = a; if (e == v) a++', 'M()', 'struct Expect { bool operator==(const int &); } e;'),
    call(
      'M() Sub s{}; b = s.go()',
      'M()',
      'int *w; struct Base { int n; void lend() { w = &n; } }; struct Sub : Base { int go() { Base::lend(); return 1; } };',
    ),
    inC(call('M() int v = a; enlist(v)', 'M()')),
    call('M() union { float x; int y; }; x = 1', 'M(); return y'),
    use('M() a++; stop()', '[[noreturn]] void f(int a) { if (a) M(); }'),
    {
      'named.h':
        '#define J(a, b) a##b\n#define JOIN(a, b) J(a, b)\n#define NAMED int JOIN(at_, __LINE__)\n\n\n\nNAMED;\n',
      'main.cpp': '#include "named.h"\n#define M(a) \\\n  a++; \\\n  a++\nNAMED;\nvoid f(int a) { M(a); }\n',
    },
    call('M() b++; return 1', 'int c; if (a) M(); return c'),
    call('M() Flag f = none; f |= none', 'M()', 'enum Flag { none }; Flag &operator|=(Flag &, Flag);'),
    call('M(q) a++; *(q) = 1', 'int c; p = &c; if (a) M(p); return c'),
    call('M(c) if (c) g()', 'int c; if (a) M(b); else c = 0; return c'),
    call('M() puts("no"); assert(0)', 'if (a > 0) return a; if (a <= 0) M()'),
    call('M() b++; return 1', 'if (a) M(); int c; return c'),
    call('M() P q{}; last = q', 'M()', 'struct P { const P *from; void operator=(const P &q) { from = &q; } } last;'),
    call('M(q) q.x = 0; q.y = 0', 'P c; if (a) M(c); return c.y', 'struct P { int x, y; P() {} };'),
    call('M() auto [lock, ok] = take(); g(lock.id, ok)', 'M()'),
    inC(call('M(n) int slot = (n); tagged = (uintptr_t)&slot | 1', 'M(a)')),
    call('M() g(); return -1', 'if (a >= 0) return a; if (a < 0) M()'),
    inC(call('M() struct utsname u = g(); last = u.sysname', 'M()', 'char *last;')),
    inC(call('M() jmp_buf frame; push(frame)', 'M()')),
    inC(call('M(n) char row[n]; row[0] = 1; p = alloca(row[0])', 'M(a)')),
    call('M() std::initializer_list<int> both = {a, b}; last = both', 'M()', 'std::initializer_list<int> last;'),
    call('M() Hook hook; hook += a', 'M()', 'struct Hook { void operator+=(int); };'),
    use('M(a) a++; a++', 'constexpr int f(int a) { if (a) M(a); return a; } static_assert(f(0) == 1);'),
    call('M() int level = a; std::exchange(p, &level)', 'M()'),
    inC(call('M() int held = a; keep(&held)', 'M()', 'char slot[8]; void keep(int *q) { memcpy(slot, &q, 8); }')),
    call('M() int mark = a; marks[&mark] = 1', 'M()'),
    call('M() int item = a; sink << item', 'M()', 'struct Sink { void operator<<(const int &); } sink;'),
    call(
      'M() Ctx ctx; printf("%d", ctx.id)',
      'M()',
      '#define ENDS(T) ~T() { g(); }\nstruct Ctx { int id; ENDS(Ctx) };',
    ),
    call('M(x, y) x = 1; y = 2', 'int c; if (a) M(b, c); return c'),
    call('M() int key = a; b = memo[key]', 'M()', 'struct Memo { int operator[](const int &); } memo;'),
    call('M(x, y) x = 1; fill(&y)', 'int c; if (a) M(b, c); return c'),
    call('M() g(); quit()', 'if (a > 0) return a; if (a <= 0) M()', '[[noreturn]] void quit();'),
    call(
      'M() Hold hold{Lock(), 1}; printf("%d", hold.id)',
      'M()',
      'struct Lock; struct Hold { const Lock &kept; int id; };',
    ),
    call('M(n) for (int i = 0; i < (n); i++) if (p[i]) a++', '#pragma omp simd\nM(b)'),
    call('M() int total = g(); h(total)', 'M();\n#include "rest.inc"\n'),
    call('M() int t_start = g(); h(t_start)\n#define SINCE(which) t_##which', 'M(); return SINCE(start)'),
  ],
});

const FILL = 'M(value) for (int i = 0; i < 4; i++) p[i] = (value)';

testVerdicts('no-macro-capture', {
  fixed: [
    [
      call('M(at) do { struct p *p = g(sizeof(struct p)); h(p, at); } while (0)', '{ struct p *p = g(0); M(p); }'),
      'p_ = g(sizeof(struct p))',
    ],
    [
      call('M(n) do { int a = (n); g(a, __builtin_offsetof(S, a)); } while (0)', 'M(a)'),
      '(a_, __builtin_offsetof(S, a))',
    ],
    [call('M(n) do { int a = (n); g(a, offsetof(struct S, a)); } while (0)', 'M(a)'), '(a_, offsetof(struct S, a))'],
    [call('M(r) do { int s = g(); r = s + 1; } while (0)', 'int s; M(s); return s'), 'r = s_ + 1'],
    [call(FILL, 'int i; for (i = 0; i < b; i++) M(i * i)'), 'p[i_]'],
    [call('M(row) for (int i = 0; i < 4; i++) (row)[i] = 0', 'int i, m[2][4]; i = 1; M(m[i])'), '(row)[i_]'],
  ],
  unsafe: [
    call(FILL, 'int i; M(i * i)'),
    call('M(r) do { int s = g(); r = s + 1; } while (0)', 'int s; M(s); { int s = 0; return s; }'),
    call('M(r) do { int s = g(); r = s + 1; } while (0)', 'int s; M(s)'),
    call('M(x) do { int *q = p; g(*q, x); } while (0)', 'volatile int *q = p; M(q)'),
    inC(call('M(x) do { int (*h)(void) = one; g(h(), (x)()); } while (0)', 'int (*h)(int) = id; M(h)')),
    call('M(d) do { P q = {1}; (d) = q.x; } while (0)', 'P q = {0}; M(q.x)', 'struct P { int x; };'),
    inC(call('M(x) do { static int a = 0; static int *q = &(x); g(q, a); } while (0)', 'M(a)')),
    inC(call('M(x) do { int n = 1; g(n + (x)); } while (0)', 'switch (a) { int n = 3; case 1: M(n); }')),
    use('M(x) do { int n = 1; decltype(x) m = 2; g(n, m); } while (0)', 'void f(int &n) { M(n); }'),
    use(
      'M(x) do { int n = 1; r += n + (x); } while (0)',
      'constexpr int f(int n) { int r = 0; M(n); return r; } static_assert(f(5) == 2);',
    ),
    use('M(x) do { int *row = 0; g(row, sizeof(x)); } while (0)', 'void f(int row[4]) { M(row); }'),
    call('M(x) ({ int n = (x); n * 2; })', 'int n = M(n)'),
    call('M(x) [] { int a = 2; return a + (x); }()', 'g(M(a))'),
    call('M(x) do { int n = 1; g(n + (x)); } while (0)', '[[deprecated]] int n = 3; M(n)'),
    call('M(x) do { int n = 1; g(n + (x)); } while (0)', '#ifdef TRACE\nint n = 3;\n#endif\nM(n)'),
    call('M(x) do { int n = 1; g(n + (x)); } while (0)', 'M(n)', 'extern int n;'),
    use('M(x) do { int n = 1; g(n, x); } while (0)', 'class B { int n; }; struct D : B { void f() { M(n); } };'),
    call('M(x) do { int a = 1; g(a, x); } while (0)', 'struct L { static void h() { M(a); } }'),
    call('M(x) do { int a = 1; (x) += a; } while (0)', '[=] { M(a); }()'),
    call('M(x) do { const int a = 2; int row[x] = {a}; } while (0)', 'M(a)'),
    use('M(x) do { int n = 1; g(n); ++(x); } while (0)', 'struct S { int n; void f() const { M(n); } };'),
    use('M(x) do { int n = 1; g(n, &(x)); } while (0)', 'struct S { int n : 4; void f() { M(n); } };'),
    call('M(x) do { int n = 1; g(n, &(x)); } while (0)', 'register int n = 1; M(n)'),
    call('M(x) do { int n = 1; g(n, x); } while (0)', 'const int n = 1; M(n++)'),
    call('M(x) do { constexpr int a = 2; int row[x] = {a}; } while (0)', 'M(a)'),
    call('M(x) do { int n = 1; printf("%d %d", n, x); } while (0)', 'long n = 1; M(n)'),
    call('M(x) do { int a = 1; char __attribute__((aligned(sizeof(a)))) c; g(a, c, x); } while (0)', 'M(a)'),
    call('M(x) do { int top = g(); (x) = top; } while (0)', 'const int top = 3; M(top)'),
    call('M(ok) do { int rc = g(); if (ok) h(rc); } while (0)', 'int rc; M(rc > 0)'),
    call('M(x) do { int a = g(); h(a * (x)); } while (0)', '[] { M(a); }()'),
    call('M(x) do { Item *a = g(); h(a, x); } while (0)', 'M(a->price)', 'struct Item { int price; };'),
    call('M(x) do { int a = 1; struct L { int a; int get() { return a; } }; h(a + (x)); } while (0)', 'M(a)'),
    call('M(x) do { int item = g(); a += item + (x); } while (0)', 'M(item * 2)', 'int item();'),
    use('M(x) do { int k = g(); h(k + (x)); } while (0)', 'struct S { int k; static void f() { M(k); } };'),
  ],
});

const TEXT = 'struct Text { int n; Text(); Text(const Text &o) : n(o.n) {} Text(Text &&o) : n(o.n) { o.n = 0; } };';
const inMain = (types, code) => `${types}\nvoid f() { ${code}; }\n`;

testVerdicts('no-statement-expression-copy', {
  withheld: [inMain('class Row { Row(Row &&); public: Row(); Row(const Row &) { g(); } };', 'Row r = ({ Row b; b; })')],
  unsafe: [
    inMain(
      `struct Audit { void *last; ~Audit(); };
       struct Row { Row(Audit &a) { a.last = this; } Row(const Row &) { g(); } Row(Row &&) {} };`,
      'Row r = ({ Audit a; Row b(a); b; })',
    ),
  ],
});

testVerdicts('prefer-iife', {
  unsafe: [
    inMain('struct Key { int n; }; struct Wipe { Key &k; ~Wipe(); };', 'Key r = ({ Key k{7}; Wipe w{k}; k; })'),
    inMain(
      'struct Key { int n; }; struct Wipe { Key &k; ~Wipe(); };',
      'Key r = ({ Key k{7}; Wipe w{k}; std::move(k); })',
    ),
    inMain('[[noreturn]] void die(); int g;', '({ if (g) die(); else die(); })'),
    inMain('[[noreturn]] void die();', '({ do { die(); } while (0); })'),
    inMain(TEXT, 'Text t = ({ Text r; r; })'),
    inMain(`${TEXT} Text &&next();`, 'Text t = ({ Text &&r = next(); r; })'),
    `#define ONE(a) ({ int x = (a); x; })\n#define AS(a) (__typeof__(a))(a)\nint f(int n) { return AS(ONE(n)); }\n`,
  ],
  withheld: [
    inMain('struct Log { int info(const char * = __builtin_FUNCTION()); } log;', 'int n = ({ log.info(); 1; })'),
    inMain('struct Trace { Trace(const char * = __builtin_FUNCTION()); };', 'int n = ({ Trace t; 1; })'),
    inMain('struct At { At(int, const char * = __builtin_FUNCTION()); }; void log(At);', 'int n = ({ log(2); 1; })'),
  ],
});

testVerdicts('prefer-initializer', {
  unsafe: [
    call('CHECK(c) (void)0', 'int sum; { int twice = a * 2; sum = twice + 1; } CHECK(sum > 0)'),
    'int f(int a) { int r __attribute__((cleanup(note))); { if (a) return 0; r = a; } return r; }',
  ],
});

const casting = (base, members, call) =>
  `struct Base { int n; ${base} }; struct Sub : Base { ${members} };
   int f() { Base b; return static_cast<Sub &>(b).${call}; }`;

testVerdicts('no-stateless-downcast', {
  unsafe: [
    'class Base { protected: [[noreturn]] void fail(); }; struct Sub : Base { using Base::fail; };\n' +
      'int f(Base &b) { static_cast<Sub &>(b).fail(); }',
    'struct Base { int n; }; struct Sub : Base {}; void f() { Base b; static_cast<Sub &>(b).n = 1; }',
    'class Base { protected: int n; }; struct Sub : Base { using Base::n; };\n' +
      'void f(bool c, Base &a, Base &b) { static_cast<Sub &>(c ? a : b).n += 1; }',
    'class Base { protected: int n; }; struct Sub : Base { using Base::n; };\n' +
      'void f(bool c, Base &a, Base &b) { ((Sub *)&(c ? a : b))->n += 1; }',
    '#define EITHER(c, a, b) ((c) ? (a) : (b))\nclass Base { protected: int n; }; struct Sub : Base { using Base::n; };\n' +
      'void f(bool c, Base &a, Base &b) { ((Sub &)EITHER(c, a, b)).n += 1; }',
  ],
  withheld: [
    casting('protected: int operator[](int);', 'int first() { return (*this)[0]; }', 'first()'),
    casting('protected: int *begin(), *end();', 'int first() { for (int x : *this) return x; return 0; }', 'first()'),
    casting('virtual int rank(Base &);', 'int rank() { return n; }', 'rank()'),
    `${casting('', 'int area(), edge();', 'area()')} int Sub::area() { return n; } int Sub::edge() { return n; }`,
  ],
  fixed: [
    [
      'struct stat { int n; }; struct Sub : stat {}; int f(int stat) { struct stat s; Sub &e = (Sub &)s; return e.n; }',
      'auto &e = s;',
    ],
    [
      `template <class T> struct In { struct Base { int n; }; };
       template <class T> struct Sub : In<T>::Base { int get() { return this->n; } };
       template <class T> int f(typename In<T>::Base &b) { Sub<T> &s = static_cast<Sub<T> &>(b); return s.get(); }`,
      'auto &s = b;',
    ],
    [
      `template <class T> struct In { struct Base { int n; }; };
       template <class T> struct Sub : In<T>::Base { int get() { return this->n; } };
       int f() { In<int>::Base b; return static_cast<Sub<int> &>(b).get(); }`,
      'get(typename In<T>::Base',
    ],
    [
      `namespace lib { struct Base { int n; }; struct Sub : Base {}; }
       namespace app { namespace lib {} int f(::lib::Base &b) { ::lib::Sub &s = (::lib::Sub &)b; return s.n; } }`,
      '{ ::lib::Base &s = b;',
    ],
    [
      'struct Base { int n; }; struct In { struct Sub : Base { int get() { return n; } }; };\n' +
        'int f() { Base b; return static_cast<typename In::Sub &>(b).get(); }',
      'return In::Sub::get(b);',
    ],
  ],
});

const ASSIGN = 'M(lhs, v) if (!a) return 1; lhs = v';

testVerdicts('prefer-statement-expression', {
  fixed: [[inC(call('M(n) while ((n)-- > 0) if ((n) == 5) return 1', 'M(a)')), 'return 1; (void)0; })']],
  unsafe: [
    use(
      'M(c) if (!(c)) return false',
      'template <class... A> bool f(A... a) { return ([&] { M(a); return true; }() && ...); }',
    ),
    call('M(c) if (!(c)) return 0', 'auto g = [](int k) { M(k); return 1; }; char c{g(0)}'),
    call(ASSIGN, 'M(p, 0)'),
    call(ASSIGN, 'M(const int n, 3); return get<n>()'),
    call(ASSIGN, 'Ref r; M(r, *p)', 'struct Ref { Ref(); Ref(int); void operator=(const int &); };'),
  ],
});

const TWICE = 'M(x) if (failed(x)) return (x)';
const fixedBy = async (code) => (await lint(code, { only: ['prefer-statement-expression'], fix: true })).output;

it("writes no 'auto' in code that allows for C++98", async () => {
  const code = call(TWICE, 'M(next())', 'int next(); bool failed(int n) { return n < 0; }');
  assert.match(await fixedBy(code), /const auto x_/);
  assert.match(await fixedBy(`#if __cplusplus >= 201103L\n#endif\n${code}`), /__typeof__\(x\) x_/);
});

it('takes no name that is not in sight for a constant', async () => {
  const code = call('M(x) if (x) { reset(); return (x); }', 'M(STATUS); M(a++)', 'void reset();');
  const [{ unsafeFix }] = (await lint(code, { only: ['prefer-statement-expression'] })).messages;
  assert.match(unsafeFix.reason, /'STATUS' may change/);
});

it("sees that a cast to a typedef's name changes nothing", async () => {
  const before = 'typedef int Code; int shared; int next(); bool failed(int n) { return n < (Code)(-1); }';
  assert.match(await fixedBy(call(TWICE, 'M(shared); M(next())', before)), /const auto x_/);
});

it('adds no temporary that a jump would pass', async () => {
  const code = call('M(x) if (b) goto on; if (!(x)) return (x); on: a++', 'M(next())', 'int next();');
  const { output } = await lint(`#ifdef _MSC_VER\n#endif\n${code}`, {
    only: ['prefer-statement-expression'],
    fix: true,
  });
  assert.match(output, /do \{ if \(b\) goto on; if \(!\(x\)\)/);
});
