import { testCases } from '#harness/cases.js';
import { testVerdicts } from '#harness/verdicts.js';

const inFunction = (code, before = '') => `${before}\nint f(int i, int *p) { ${code}; return i; }\n`;
const either = (debug, release) => `#ifdef CHECKED\n#define ${debug}\n#else\n#define ${release}\n#endif`;
const MUST = either('M(c) do { if (!(c)) abort(); } while (0)', 'M(c) ((void)0)');
const PRINT = either('M(...) printf(__VA_ARGS__)', 'M(...)');
const ROWS = 'int rows; int count() { return rows; }';
const FILE_MAGIC = 'struct file { int magic; };\nint kind(struct file *in, int magic) { return in->magic + magic; }\n';
const summing = (code) => `struct Sum {
  Sum() : total(0) {}
  bool add(int n) { total += n; return true; }
  void clear() { this->total = 0; }
  int value() const { return total; }
  bool isEven() const;
  int total;
};
bool Sum::isEven() const { int rest = total % 2; return rest == 0; }
void f(Sum *sum) { sum->clear(); assert(sum->add(2)); ${code} }
`;

testCases('no-dropped-side-effects');

testVerdicts('no-dropped-side-effects', {
  quiet: [
    inFunction('assert(i == 1)'),
    inFunction('assert(unseen(&i))'),
    inFunction('assert(sizeof(i++))'),
    inFunction('assert(count() > 0)', ROWS),
    inFunction('assert(i || !puts("none"))'),
    inFunction('assert(valid(p))', 'int valid(int *p) { puts("checking"); return *p; }'),
    inFunction('assert(get())', `${ROWS} int get() { if (!rows) rows = 4; return rows; }`),
    inFunction('assert(sum(p))', 'int sum(int *p) { int n = 0; while (*p) n += *p++; return n; }'),
    inFunction('int turns = 0; while (g()) assert(++turns < 9); (void)turns'),
    inFunction('int *q = p + 1; assert(--q == p)'),
    inFunction('assert(++visits < 9); assert(visits)', 'int visits;'),
    inFunction('assert(++visits < 9)', '#ifndef NDEBUG\nint visits;\n#endif\nint g() { return visits; }'),
    inFunction('\n#ifndef NDEBUG\nassert(i++);\n#endif\n'),
    inFunction('assert(i++)', '#undef NDEBUG\n#include <assert.h>'),
    inFunction('assert(i++)', '#ifdef NDEBUG\n#error assertions must be on\n#endif'),
    inFunction('assert(i++)', '#define assert(c) do { if (!(c)) abort(); } while (0)'),
    inFunction('DCHECK(i++)', 'void DCHECK(int ok) { if (!ok) abort(); }'),
    inFunction('M(i++)', '#define M(c) ((void)sizeof(c))'),
    inFunction('M(i++)', either('M(s) do { s; } while (0)', 'M(s)')),
    inFunction('M(i++)', either('M(c) assert(c)', 'M(c) ((void)(c))')),
    inFunction('M(i++)', either('M(c) g(c)', 'M(c) h(c)')),
    inFunction('M(i++, 1)', either('M(a, b) g(a, b)', 'M(a, b) g(a)')),
    inFunction('\n#ifdef CHECKED\nM(i++);\n#endif\n', MUST),
    inFunction('M(++seen)', `${MUST}\n#ifdef CHECKED\nint seen; int g() { return seen; }\n#endif`),
    inFunction('M(audit())', `${MUST}\n${ROWS}\n#ifdef CHECKED\nint audit() { return ++rows; }\n#endif`),
    inFunction('M(i++)', '#if 0\n#define M(c)\n#else\n#define M(c) g(c)\n#endif'),
    { 'a.h': '#define M(c)\n', 'b.h': '#define M(c) g(c)\n', 'main.cpp': inFunction('M(i++)', '#include "b.h"') },
    inFunction(
      '\n#if WIDTH != 32\nM(i++);\n#endif\n',
      '#if WIDTH == 8\n#define M(c) g(c)\n#else\n#define M(c) 0\n#endif',
    ),
    inFunction('M(name(i))', `${MUST}\nchar *name(int n) { static char s[9]; sprintf(s, "%d", n); return s; }`),
    `${either('M(c) g(c)\n#define CASE(n) void n()', 'M(c)\n#define CASE(n) static void n()')}\nCASE(one) { M(close(1)); }`,
    inFunction('M(close(i))', either('M(call) ::call', 'M(call) ::_##call')),
    inFunction('M(close(i))', `#define JOIN(a, b) a##b\n${either('M(call) call', 'M(call) JOIN(_, call)')}`),
    inFunction('assert(all(1, 2))', 'int all(int n, ...) { va_list ap; va_start(ap, n); return va_arg(ap, int); }'),
    inFunction('assert(has(i))', `${ROWS} int has(int n) { if (n > rows) rows *= 2; return n; }`),
    inFunction(
      'assert(has(i))',
      `${ROWS} void push() { rows++; } void hold() { push(); } void release(); int has(int n) { hold(); release(); return n; }`,
    ),
    inFunction('assert(sane())', 'int n; int sane() { thread_local int seed = n++; return seed; }'),
    inFunction('assert(!std::exchange(*borrowed(), true))', 'bool *borrowed();'),
    summing('assert(sum->isEven());'),
    summing('\n#ifndef NDEBUG\nif (!sum->isEven()) abort();\n#endif\n'),
    inFunction('assert(tick() < 9)', 'static int ticks; static int tick() { return ++ticks; }'),
    inFunction('assert(++visits < 9); visits = 0', 'extern int visits; int visits;'),
    inFunction('int n = 0; while (g()) { if (n < 8) M(n++); n += 2; }', MUST),
    inFunction('int n; assert(parse(&n)); assert(n == 1)', 'int parse(int *out) { *out = 1; return 1; }'),
    `${FILE_MAGIC}struct list {\n#ifndef NDEBUG\nint magic;\n#endif\n};\nvoid f(struct list *l) { assert(l->magic = 7); }`,
    `${FILE_MAGIC}struct list { int magic; };\nvoid f(struct list *l) { assert(l->magic = 7); assert(l->magic == 7); }`,
    inFunction(
      'assert(id())',
      'int known; int id() { int n = known; if (!known) { n = ask(); known = n; } return n; } int g() { return known; }',
    ),
    inFunction('char s[9]; assert(is_word(strcpy(s, "a"))); fill(s)'),
    inFunction('M("%d", wrapped(p))', `${PRINT}\nint wrapped(int *n) { if (*n > 59) *n -= 60; return *n; }`),
    inFunction('va_list ap; va_start(ap, p); assert(va_arg(ap, int) == 0); va_end(ap)'),
  ],
  reported: [
    inFunction('va_list ap; va_start(ap, p); assert(va_arg(ap, int) == 0); i = va_arg(ap, int); va_end(ap)'),
    inFunction('M("%d", next(p))', `${PRINT}\nint next(int *n) { return ++*n; }`),
    'struct list { int size; };\nint f(struct list *l) { assert(l->size = 7); return l->size; }',
    inFunction('char s[9]; assert(strcpy(s, "a")); puts(s)'),
    inFunction('assert(step())', `${ROWS} int step() { int n = rows; if (rows) { n = n * 2; rows = n; } return n; }`),
    summing('assert(sum->isEven()); g(sum->value());'),
    summing('g(sum->isEven());'),
    inFunction('assert(tick() < 9); i = tick()', 'static int ticks; static int tick() { return ++ticks; }'),
    inFunction('int n = 0; while (g()) { if (n < 8) { M(n++); h(); } }', MUST),
    inFunction('int n = 0; while (g()) { if (n < 8) M(n++); else h(); }', MUST),
    inFunction('char *s; assert(make(&s)); free(s)', 'int make(char **out) { *out = malloc(1); return 1; }'),
    inFunction('assert(i++ < 9)'),
    inFunction('assert(i = 1)'),
    inFunction('assert((*p)++)'),
    inFunction('Q_ASSERT(--i)'),
    inFunction('assert(sscanf("1", "%d", &i) == 1)'),
    inFunction('assert(close(i) == 0)'),
    inFunction('assert(fwrite(p, 1, 4, out) == 4)'),
    inFunction('std::set<int> all; assert(all.insert(i).second); g(all)'),
    inFunction('assert(add(2))', `${ROWS} int add(int n) { rows += n; return 1; }`),
    inFunction('assert(parse("1", &i))', 'int parse(char *s, int *out) { if (!s) return 0; *out = *s; return 1; }'),
    inFunction('assert(one())', `${ROWS} int add(int n) { return rows += n; } int one() { return add(1); }`),
    inFunction('assert(pop())', `${ROWS} int pop() { if (rows > 0) return rows--; return 0; }`),
    inFunction('M(i++)', either('M(c) g(c)', 'M(c) puts(#c)')),
    inFunction('M(i++)', MUST),
    inFunction('N(1, i++)', `${MUST}\n#define N(a, b) M((a) < (b))`),
    inFunction('N(i++)', `${MUST}\n#define N M`),
    inFunction('M(i++)', '#define M(c) assert((c) != 0)'),
    inFunction('M(i++)', either('M(c) assert(c)', 'M(c)')),
    inFunction('M(i++)', either('M(c) g(c)', 'M(c) do {} while (0 && (c))')),
    inFunction('M(i++)', either('M(c) g(c)', 'M(c) (void)sizeof(c)')),
    inFunction('M("%d", i++)', PRINT),
    inFunction('M(i++)', `${either('ON 1', 'ON 0')}\n#define M(c) do { if (ON) g(c); } while (0)`),
    '#define POP(s) (assert((s)->size-- > 0), (s)->items[(s)->size])\nstruct stack { int size; };',
  ],
});
