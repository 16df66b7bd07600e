import assert from 'node:assert/strict';
import { it } from 'node:test';
import { testCases } from '#harness/cases.js';
import { lint } from '#harness/lint.js';
import { testVerdicts } from '#harness/verdicts.js';

const use = (definition, code = '') => `#define ${definition}\n${code}\n`;
const call = (definition, code) => use(definition, `void f(int a, int b, int *p) { ${code}; }`);
const QUOTE = '#define S(x) #x\n#define Q(x) S(x)\n';

testCases('macro-parentheses');

testVerdicts('macro-parentheses', {
  quiet: [
    use('M(x) implementation-defined'),
    use('M(s) s << 1; s << 2'),
    '#ifndef __ASSEMBLY__\n#else\n#define M(r) r + 8\n#endif\n',
    use('M(p) (p->next)'),
    use('M(t, n) t[n]', 'enum hue { red }; void f() { g(sizeof(M(hue, 3))); }'),
    use('M(t, n) t[n]', 'template <class cell> void f() { g(sizeof(M(cell, 3))); }'),
    use('M(s) (!s.bits)'),
    use('M(T, n) T[n]', 'struct Cell; using Row = M(Cell, 3);'),
    use('M(T, n) T[n]', 'using Row = M(uint8_t, 3);'),
    use('M(T, n) T[n]', 'using Row = M(std::vector<int>, 3);'),
    use('M(name) name[4]', 'int M(row);'),
    call('M(items) items[0]', 'a = box.M(cells)'),
    { 'lib/detail/a.h': use('M(x) x % 10') },
    use('M -1'),
    use('M (1 + 2)'),
    use('M ~0u'),
    use('M(x) (int)(x)'),
    use('M(x) ((x) * 2)'),
    use('M(x) g(x, a[x], y = x, c ? x : x)'),
    use('M(x) return x'),
    use('M(x) (void)x'),
    use('M(x) g(&x, ++x)'),
    use('M(f, x) f(x)'),
    use('M(x) x'),
    use('M(T) T *'),
    use('M(T) const T &'),
    use('M(T) std::vector<T>'),
    use('M(T, U) std::map<T, std::vector<U>>'),
    use('M(T, n) T *n'),
    use('M(T, n) T **n = 0'),
    use('M(T, n) T &&n'),
    use('M(T) void g(T *first, T &second)'),
    use('M(T) g(T *first, T &second)'),
    use('M(T, p) ((T *)(p))'),
    use('M(T) sizeof(T[2])'),
    use('M(a) (sizeof(a) / sizeof(a[0]))'),
    use('M(a) g(sizeof(a) / sizeof(*a) - 1, a)'),
    use('M(T, n) new T[n]'),
    use('M(T, x) T<int>(x)'),
    use('M(T) (T::size * 2)'),
    use('M(m) (s.m * 2 + p->m)'),
    use('M(C, m) &C::m'),
    use('M(n) (n##_size * 2)'),
    use('M(n) (n##u * n)'),
    use('M(s) "<" s ">"'),
    use('M(a, op, b) ((a) op (b))'),
    use('M(name) int name[4]'),
    use('M(name) int *name = 0; g(*name)'),
    use('M(n) struct S { int a[n * 2]; }'),
    use('M(...) (__VA_ARGS__ + 1)'),
    use('M(x) std::cerr << x << std::endl'),
    use('M(out, x) (out) << x'),
    use('M(c) (c) ? (void)0 : Voidify() & stream()'),
    use('M(c) (c) ? (void)0 : fail()'),
    use('M(x) (x) = 0'),
    use('M(p, n) ((p) = grow(p, n, sizeof(*p)))'),
    use('M 1 + 2, 3'),
    use('M riscv-none-elf'),
    use('M boost/config.hpp'),
    use('M(tag) optional<tag'),
    use('M + 1'),
    use('M(x) if (x > 1) {'),
    use('M(x) (x * 2)', '#undef M'),
    use('M(x) if (name == x) return;', '#include "list.def"'),
    use('M dir / file', '#include M'),
    use('M(T, n) T * n', 'struct A; M(A, first);'),
    use('M(T) sizeof(T *) * 2', '#undef M'),
    call('M(x) ((x) ? 1 : 0)', 'g(M(a | b))'),
    call('M(T, x) (T)-(x)', 'g(M(long, a))'),
    call('M(fn, args) (fn) args', 'M(g, (a, b))'),
    call('M(x) (x * 2)', 'g(M(1 + ))'),
    call('M(x) (x + 2)', 'g(M())'),
    call('M(s) (std::string("a") + s)', 'g(M("b" + name + "c"))'),
    call('M(x) (out << x)', 'M("a" << a)'),
    call('M(x) (out << x)', 'M(a << b)'),
    call('M(e) check(#e, Decomposer() <= e)', 'M(a == b)'),
    call('M(s) (s.size())', 'g(M(name))'),
    call('M(n) do { if (n % 4) n += 1; } while (0)', 'M(a)'),
    call('M(f) f(1)', 'g(M(!valid))'),
    call('M(c) !(c) ? skip() : stream()', 'M(a) << "text"'),
    call('M size + 1', 'g(s.M)'),
    call('M 0xff & table', 'g((M[a]))'),
    call('M x = 1', 'int M'),
    `${QUOTE}#define M 1 + 2\nconst char *text = Q(M);\n`,
    `${QUOTE}#define M(x) Q(x + 1)\n`,
    '#define P(a, b) a##b\n#define C(a, b) P(a, b)\n#define M 1 + 2\nint n = C(M, u);\n',
    '#define P(a, b) a##b\n#define M(n) (P(v, n) * n)\n',
  ],
  fixed: [
    [call('M(c) (c == 0)', `g(M('x'), M("text"))`), '((c) == 0)'],
    [call('M 4 * 1024', 'a = b * M'), '(4 * 1024)'],
    [call('M(x) x > 0 && x < 5', 'if (b && M(a)) g()'), '((x) > 0 && (x) < 5)'],
    [use('M 4 + 4', 'int n __attribute__((aligned(M)));'), '(4 + 4)'],
    [use('M(p, n) p->size + n'), '((p)->size + (n))'],
    [{ 'main.c': use('M(v, n) (v >> n)') }, '((v) >> (n))'],
    [use('M(x) (1 +\\\n  x * 2 +\\\n  3 + \\\n  4)'), '(x) * 2 +\\\n'],
    [
      use('M(x) (1 +   \\\n  x * 2 + 3 + x + 4 \\\n  + 5               \\\n  )'),
      'M(x) (1 +   \\\n  (x) * 2 + 3 + (x) + 4 \\\n  + 5               \\\n',
    ],
    [use('M 1 + 2'), 'M (1 + 2)'],
    [{ 'lib/detail/a.h': use('M(x) (x % 10)', 'int n = M(9 + 2);') }, '((x) % 10)'],
    [use('M 1<<3 // bit'), 'M (1<<3) // bit'],
    [use('M A | B'), 'M (A | B)'],
    [use('M-1 + 2'), 'M (-1 + 2)'],
    [use('M(x) x * x'), '((x) * (x))'],
    [use('M(a, b) a > b ? a : b'), '((a) > (b) ? (a) : (b))'],
    [use('M(a, b) ((a) < b ? (a) : b)'), '((a) < (b) ?'],
    [use('M(x) (-x)'), '(-(x))'],
    [use('M(x) (!x)'), '(!(x))'],
    [use('M(x) ((long)x)'), '((long)(x))'],
    [use('M(p) (*p)'), '(*(p))'],
    [use('M(p) (p->next + *p)'), '((p)->next + *(p))'],
    [use('M(a) (sizeof(a[0]) * 2)'), 'sizeof((a)[0])'],
    [use('M(n) (1u << n)'), '(1u << (n))'],
    [use('M(v, n) ((v >> n) & 1)'), '(((v) >> (n)) & 1)'],
    [use('M(x) log(#x, x * 2)'), 'log(#x, (x) * 2)'],
    [use('M(c) do { if (!c) g(); } while (0)'), 'if (!(c))'],
    [use('M(n) for (int i = 0; i < n; ++i)'), 'i < (n);'],
    [use('M(x) /* a */ x /* b */ + \\\n  1'), '/* a */ ((x) /* b */ + \\\n  1)'],
    [use('M defined(A) || defined(B)', '#if M || C\n#endif'), '(defined(A) || defined(B))'],
    [use('M 4-1', 'int n = M * 2;'), '(4-1)'],
    [use('M(name, n) char name[n * 2]', 'M(buffer, 1 + 3);'), 'name[(n) * 2]'],
    [use('M(x) (x * 2)', 'int n = M(1 + 1);\n#undef M'), '((x) * 2)'],
    [use('M 2 + 2', 'std::array<int, M> a;'), '(2 + 2)'],
    [call('M(x, y) x * y', 'a = M(a, b)'), '((x) * (y))'],
    [call('M(x, y) x & y', 'if (M(a, 1) == 0) g()'), '((x) & (y))'],
    [call('M(v, n) (v) << (n)', 'a = M(a, b) + 1'), '((v) << (n))'],
    [call('M(v, n) (v << n)', 'a = M(a | 1, b & 3)'), '((v) << (n))'],
    [call('M(x) (x++)', 'M(*p)'), '((x)++)'],
    [call('M(q) (*q)', 'a = M(p + 1)'), '(*(q))'],
    [call('M(c) c = getchar()', 'while (M(a) != 0) g()'), '(c = getchar())'],
    [call('M(x) (10 - x)', 'g(M(a - b))'), '(10 - (x))'],
    [call('M(x) (x == 0)', 'a = M(a & b)'), '((x) == 0)'],
    [call('M(n) (1 << n)', 'g(M(a << b))'), '(1 << (n))'],
    [`#define N(y) M(y)\n${call('M(x) (b << x)', 'a = N(a & b)')}`, '(b << (x))'],
    [{ 'a.h': '#define M(x) x + 1\r\n', 'main.c': '#include "a.h"\nint n = 2 * M(1);' }, '((x) + 1)\r\n'],
    [`${QUOTE}#define M 1 + 2\nconst char *text = S(M);\n`, '(1 + 2)'],
    ['#if A\n#define M 1 + 2\n#else\n#define M 3\n#endif\n', '(1 + 2)'],
  ],
  unsafe: [
    use('M defined(A) || defined(B)', '#if M && C\n#endif'),
    call('M(x) (x == 0)', 'g(M(a & b))'),
    use('M 2 * 3', 'Row<12 / M> row;'),
    use('M 1 + 2', 'int cells[9 - M] = {1, 2, 3, 4, 5, 6, 7};'),
    use('M 100 + 10', 'signed char small{M * 2};'),
    use('M 2 + 2', 'int n = 8 / (4 - M);'),
    call('M(x) (wide | x)', 'long wide; unsigned u; g(M(a | u))'),
    use('M(x) x * 2', 'struct V { V operator+(V); V operator*(int); } v, w = M(v + v);'),
    call('M 5 / 9', 'a = b * M'),
    call('M(x) (2 * x)', 'g(M(unseen + 1))'),
    call('M(x) (p + x)', 'g(M(a - b))'),
    call('M 4 * 1024', 'double d = 0; d = d * M'),
    use('M 1 + 2', 'static_assert(M * 2 == 5);'),
    call('M 1 + 2', 'switch (a) { case M * 2: case 6: break; }'),
    { 'a.h': use('M 5 / 9') },
    call('M(T, x) ((T)x)', 'g(M(double, a / b))'),
    call('M(x) (out << x)', 'M(a & b)'),
    call('M(s) (s.next)', 'g(M(*p))'),
    call('M(x) (x * 2)', 'g(M(p + 1))'),
    call('M(x) (!x)', 'g(M(a * b))'),
    call('M(x) ((char *)x)', 'void *v; g(M(v + 1))'),
    call('M(q) (q++)', 'const char *s; g(M(*s))'),
    call('M base + 1', 'g(&M)'),
    call('M *p', 'g(M.next)'),
    `${QUOTE}#define CHECK(c) check(c, Q(c))\n#define M(x) CHECK(x > 0)\n`,
    `${QUOTE}#define CHECK(c) check(c, Q(c))\n#define M 1 + 2\nint n = CHECK(M);\n`,
    '#define OP_ADD 1 + 2\n#define GET(name) OP_##name\nint n = GET(ADD);\n',
  ],
  withheld: [
    call('M(x) (x - 1)', 'g(M(int()))'),
    call('M(x) (out << x)', 'M("a" << a); M(a & b)'),
    call('M(x) (x * 2)', 'g(M(a + b), M(1 + ))'),
    call('M size + 1', 'g(s.M, 2 * M)'),
    call('M(x) x * 2', 'g(s.M(size), M(a + b))'),
    { 'a.h': '#define M 1 + 2\n', 'main.cpp': '#include "a.h"\n#define M 1 + 2 // NOLINT\n' },
  ],
});

it('lists what needs parentheses', async () => {
  const { messages } = await lint('#define M(a, b, c) (a * b * c)\n', { only: ['macro-parentheses'] });
  assert.equal(messages[0].help, "put parentheses around 'a', 'b' and 'c'");
});

it('points to the use that goes wrong', async () => {
  const { messages } = await lint('#define M(x) (x * 2)\nint a = M(1);\nint b = M(1 + 2);\n', {
    only: ['macro-parentheses'],
  });
  assert.deepEqual(
    messages[0].related.map(({ line, message }) => [line, message]),
    [[3, "'*' binds to only part of '1 + 2'"]],
  );
});

it('names every use whose result the fix changes, and says when only types are in doubt', async () => {
  const findingIn = async (code) =>
    (await lint(`#define M(x) (x * 2)\n${code}`, { only: ['macro-parentheses'] })).messages[0];
  const { fix } = await findingIn('int a = M(1 + 2);\nint b = M(3);\nint c = M(4 + 5);\n');
  assert.deepEqual(
    fix.repairs.map(({ line }) => line),
    [2, 4],
  );
  assert.equal(fix.repairs[0].message, "it now computes '(1 + 2) * 2', not '1 + (2 * 2)'");
  assert.equal((await findingIn('int a = M(unseen + 2);\n')).unsafeFix.onlyTypesInDoubt, true);
});

it('names the operator that can split a parameter which is assigned to', async () => {
  const { messages } = await lint('#define M(i, n) for (i = 0; i < (n); i++)\n', { only: ['macro-parentheses'] });
  assert.match(messages[0].message, /so '\+\+' can bind/);
});
