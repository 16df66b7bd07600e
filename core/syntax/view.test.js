import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { errorsOf, fileOf, textsOf } from '#harness/trees.js';

const inFunction = (code) => `void test() {\n${code}\n}\n`;

/** Each row is code, and optionally a node type with the texts of all its nodes. It must parse, with LF and CRLF. */
function parses(title, rows, name) {
  describe(title, () => {
    for (const [code, type, ...texts] of rows.map((row) => [row].flat())) {
      test(code.replace(/\s+/g, ' '), () => {
        const file = fileOf(code, name);
        assert.deepEqual(errorsOf(file), []);
        assert.deepEqual(errorsOf(fileOf(code.replaceAll('\n', '\r\n'), name)), []);
        if (type) assert.deepEqual(textsOf(file, type), texts);
      });
    }
  });
}

parses('decorations, defined nowhere', [
  ['class API Voice FINAL : public Base {};', 'type_identifier', 'Voice', 'Base'],
  ['struct LIB_EXPORT ALIGNED(8) Box final : A<int>, private B {};', 'base_class_clause', ': A<int>, private B'],
  ['class dllapi widget : public base { int n; };', 'type_identifier', 'widget', 'base'],
  ['class LIB_EXPORT Later;', 'type_identifier', 'Later'],
  ['LIB_API Result WINAPI open_file(IN const char *path OPTIONAL) NO_THROW;', 'identifier', 'open_file', 'path'],
  ['DEPRECATED("old") size_t ZIP_read(Zip *zip);', 'identifier', 'ZIP_read', 'zip'],
  ['struct A { int n GUARDED_BY(mutex) = 0; void f() const LOCKS(mutex) override; };', 'field_identifier', 'n', 'f'],
  ['struct A { LIB_INLINE explicit A(int) NO_THROW : n(1) {} LIB_API ~A(); };', 'field_initializer', 'n(1)'],
  ['typedef int (CALLBACK *Handler)(void *);', 'type_identifier', 'Handler'],
  ['enum Mode { Old DEPRECATED_X("no") = 1, New };', 'identifier', 'Old', 'New'],
  ['int deflate OF((stream s, int flush));', 'parameter_declaration', 'stream s', 'int flush'],
  ['PACKED_STRUCT(4) Point FINAL_CLASS { public: int x; };', 'field_declaration', 'int x;'],
  'namespace std VISIBLE(default) { int n; }',
  'template <class T> RESULT_OF(T, int) convert(T t) { return t; }',
]);

parses('macros for declarations', [
  [
    'class A : public B {\n  Q_OBJECT\n  Q_PROPERTY(int n READ n)\npublic slots:\n  void f();\nsignals:\n  void g();\n};',
    'function_declarator',
    'f()',
    'g()',
  ],
  ['LIB_BEGIN_NAMESPACE\nclass A : B {};\nLIB_END_NAMESPACE\n', 'class_specifier', 'class A : B {}'],
  ['#define OPEN(n) namespace n {\nOPEN(lib)\nint f() { return 1; }\n}\n', 'return_statement', 'return 1;'],
  ['#define CLOSE }\nnamespace lib {\nint n;\nCLOSE\n', 'declaration', 'int n;'],
  ['#define SPACE(n) namespace n\nSPACE(lib) { int n; }', 'function_definition'],
  ['TEST(Suite, Name) { run(); }', 'function_definition', 'TEST(Suite, Name) { run(); }'],
  ['TEST_CASE("adds", "[math]" * tag(1)) { run(); }', 'call_expression', 'tag(1)', 'run()'],
  ['MAIN { return 0; }', 'function_definition', 'MAIN { return 0; }'],
  ['DECLARE_CLASS(A) : public B { int n; };', 'base_class_clause', ': public B'],
  ['REGISTER(a, (Sub *)&base)\nREGISTER(b, 0)\nint n;', 'cast_expression', '(Sub *)&base'],
  ['struct A { METHOD(int, get, (int a, char *b), (const, override)); int n; };', 'field_identifier', 'n'],
  'static DEFINE_LOCK(lock);\nDEFINE_TABLE(t) = {1, 2};\nint JOIN(a, b) = 3;',
  'enum Kind {\n  KINDS(X)\n  MORE_KINDS\n  Last\n};\nEntry table[] = {\n  ENTRY(a)\n  ENTRY(b)\n  {0, 0}\n};',
]);

parses('macros in functions', [
  [inFunction('EXPECT_EQ(static_cast<Sub &>(base).n, 1) << "why";'), 'field_expression', 'static_cast<Sub &>(base).n'],
  [inFunction('  TRACE(a)\n  next();'), 'expression_statement', 'TRACE(a)', 'next();'],
  [inFunction('if (a) CHECK(b) else stop();'), 'else_clause', 'else stop();'],
  [
    inFunction('foreach (const Item &item, items) { use(item); }'),
    'for_statement',
    'foreach (const Item &item, items) { use(item); }',
  ],
  [inFunction('  each (a, b)\n    use(a);\n  done();'), 'for_statement', 'each (a, b)\n    use(a);'],
  [inFunction('foreach (a, b) use(a);'), 'for_statement', 'foreach (a, b) use(a);'],
  [inFunction('forever { break; }'), 'for_statement', 'forever { break; }'],
  [
    `#define UNLESS(c) if (!(c))\n${inFunction('UNLESS(a) b(); else c();')}`,
    'if_statement',
    'UNLESS(a) b(); else c();',
  ],
  [`#define EACH(i) for (;;)\n${inFunction('EACH(i)\nuse(i);')}`, 'for_statement', 'EACH(i)\nuse(i);'],
  [inFunction('emit changed(a); emit model->reset();'), 'call_expression', 'changed(a)', 'model->reset()'],
  [inFunction('lock guard(mutex); int emit = 1;'), 'call_expression'],
  [
    inFunction('ASSIGN_OR_RETURN(const auto &v, load());'),
    'call_expression',
    'ASSIGN_OR_RETURN(const auto &v, load())',
    'load()',
  ],
  [inFunction('RUN(a(); return b, 2);'), 'return_statement', 'return b'],
  [
    inFunction('EXPECT_THROW({ a(); }, std::vector<int> *);'),
    'compound_statement',
    '{\nEXPECT_THROW({ a(); }, std::vector<int> *);\n}',
    '{ a(); }',
  ],
  [
    inFunction('n = va_arg(list, unsigned long); p = container_of(q, struct node, link);'),
    'type_descriptor',
    'unsigned long',
    'struct node',
  ],
  [
    inFunction('print(PREFIX "a %"PRIu64 STR(x) "b" SUFFIX);'),
    'concatenated_string',
    'PREFIX "a %"PRIu64 STR(x) "b" SUFFIX',
  ],
  [inFunction('TRY { a(); } CATCH(const E &e) { b(); } END_TRY'), 'expression_statement', 'a();', 'b();', 'END_TRY'],
  [inFunction('try { a(); } CATCH_ALL { b(); }'), 'catch_clause', 'CATCH_ALL { b(); }'],
  inFunction('COMPARE(a, <=, b); EMPTY(, a,); LOG(<< a << b); switch (a) { CASE(1): break; }'),
  `#define KB *1024\n${inFunction('n = 4 KB + size KB;')}`,
]);

parses('macros for the heads of statements', [
  [inFunction('  DEFER { return; };'), 'lambda_expression', ' { return; }'],
  [`#define ON_EXIT auto g = Guard() + [&]()\n${inFunction('ON_EXIT { a(); };')}`, 'for_statement'],
  [inFunction('DISPATCH(a) { case 1: break; }'), 'switch_statement', 'DISPATCH(a) { case 1: break; }'],
  [inFunction('DISABLE_WARNING(4)\n  a();\n  b();'), 'for_statement'],
  [`#define EACH(i) for (;;) if (i)\n${inFunction('EACH(i) { break; }')}`, 'for_statement', 'EACH(i) { break; }'],
  ['ENUM_BEGIN(Color) { red, green }\nENUM_END(Color)', 'enumerator', 'red', 'green'],
]);

parses('code in macros that look like decorations', [
  ['auto f(B &b) RETURNS(static_cast<D &>(b))\nint n;', 'compound_statement', 'RETURNS(static_cast<D &>(b))'],
  [
    '#define BODY(e) { return e; }\nstruct A { int f() const BODY(g()); int n; };',
    'call_expression',
    'BODY(g())',
    'g()',
  ],
  ['void f() NO_THROW_IF(static_cast<bool>(n)) {}', 'template_function', 'static_cast<bool>'],
  [`#define DEBUG(...)\n${inFunction('DEBUG(a();) b();')}`, 'expression_statement', 'DEBUG(a();)', 'a();', 'b();'],
  ['struct alignas(8) A { alignas(T) char c; };', 'alignas_qualifier', 'alignas(8)', 'alignas(T)'],
]);

parses('declarations as arguments', [
  [
    inFunction('ASSIGN(std::unique_ptr<A> p, f()); ASSIGN(auto [a, b], g());'),
    'declaration',
    'std::unique_ptr<A> p',
    'auto [a, b]',
  ],
  ['module_init(start);', 'call_expression', 'module_init(start)'],
]);

parses('C++ that the grammar lacks', [
  [inFunction('delete[] (p); ::delete [] (char *)q;'), 'delete_expression', 'delete[] (p)', '::delete [] (char *)q'],
  ['struct A { int a : 3 = 1, b : (1 == 1); };', 'field_identifier', 'a', 'b'],
  ['auto f = [] [[nodiscard]] (int n) { return n; };', 'parameter_declaration', 'int n'],
  [inFunction('g(a < b, c > d); if (a < b && c > (d)) {}'), '<', '<', '<'],
  [inFunction('n = (a = b, c);'), 'parenthesized_expression', '(a = b, c)'],
  ['Box<IS_SMALL(a) && IS_PLAIN(b), A_FLAG & B_FLAG> box;', 'call_expression', 'IS_SMALL(a)', 'IS_PLAIN(b)'],
  'struct A : JOIN_NAMES(a, b)<int, C<D>> {};',
  ['A<a::B<c::D<E<F<G>, H<I<J<K>>::L>>, M<N<O<P<Q>>>>>::value, R<S<T<U<V<W>>>>>>> x;', 'dependent_type'],
  [inFunction('(a.*&H::f)(1); n = p->*&H::m + 1;'), 'binary_expression', 'a.*&H::f', 'p->*&H::m + 1', 'p->*&H::m'],
  [inFunction('a.*m = 1;'), '.*', '.*'],
  'typedef int (A::*Method)(int) const noexcept; using Field = int A::*; void f(void (A::*)(), int A::* = 0);',
  'void f(Options o = {}, const char * = nullptr); void g(int) = delete; A &A::operator=(A &&) = default;',
  'template <class T = const int *, int = 0, typename T::type * = nullptr, class... Ts> void f(Ts *...all);',
  'extern template class Box<int>; template void f<int>(int); template struct Box<char>;',
  'template <class T> Box(T) -> Box<T>; Box(const char *) -> Box<string>;',
  'struct A : decltype(b), Ts... { using Ts::operator()...; using typename B::type, B::f; int : 3; enum : int { a }; };',
  'struct A { inline friend bool operator==(A, A) = default; operator const char *() const; operator int() = delete; };',
  'struct A { explicit(true) A(int); void f(this A &self); virtual operator bool() const = 0; int typedef Int; };',
  'template <bool B = (1 > 2)> enable_if_t<N >= 2 && M < 3, int> f();',
  'template <class T> concept Small = requires(T t) { typename T::type; { t.f() } -> same_as<int>; requires sizeof(T) < 4; };',
  'export module lib.core;\nimport <vector>;\nimport :part;\nexport namespace lib { int f(); }\nexport { int g(); }',
  inFunction('a.operator=(b); operator()(1); a.operator int *(); p->~Box<T>(); n = c ? 1 : throw E();'),
  inFunction('p = new const T *[3]; q = new (buffer) (int); r = typename T::type{}; s = unsigned(1) + decltype(a)(2);'),
  inFunction('auto f = [p{move(q)}] mutable { return typeid(const T &); }; const T &r(a ? *b : c); S s{.a{1}};'),
  inFunction('if consteval { a(); } switch (a) case 1: b(); for (; T *p = next();) {} co_return {}; done:'),
  inFunction('return (std::get<I>(t) + ... + 0) + (... && f(args));'),
  [inFunction('kernel<<<grid, 256>>>(a, (Sub *)b);'), 'cast_expression', '(Sub *)b'],
  [
    inFunction('n = 1 + __extension__ ({ f(); }); __extension__ ({ g(); }); h(__extension__({ 1; }));'),
    'expression_statement',
    'n = 1 + __extension__ ({ f(); });',
    'f();',
    '__extension__ ({ g(); });',
    'g();',
    'h(__extension__({ 1; }));',
    '1;',
  ],
  [inFunction('in\\\nt n = 1\\\n0; s = "a\\\nb";'), 'primitive_type', 'void', 'in\\\nt'],
]);

const C = [
  ['struct class { int new, private : 1; struct class *this; };', 'field_identifier', 'new', 'private', 'this'],
  'int f(struct class *class, int new, void *template) { class->new = new << 1; g(template, new); return new; }',
  [
    'int add(a, b)\n  int a;\n  char *b;\n{\n  return a;\n}',
    'function_definition',
    'int add(a, b)\n  int a;\n  char *b;\n{\n  return a;\n}',
  ],
  inFunction('typeof(a) b = a; __typeof__(int *) p; n = _Generic(a, int: 1, const char *: 2, default: 3);'),
  inFunction('int t[] = { [0 ... 3] = 1, [4].x = 2 }; switch (a) { case 1 ... 5: break; } p = &&out; goto *p; out: ;'),
  [inFunction('__asm__ __volatile__(LOCK "inc %0" : "+m"(p->n) :: "memory");'), 'field_expression', 'p->n'],
  'void f(int n, char a[static restrict 4], char *restrict p); _Static_assert(1, MESSAGE); _Atomic(int) n;',
  '__extension__ typedef __signed__ long long s64; extern int f(void) __asm__("g") __attribute__((const));',
  inFunction('__label__ out; double _Complex z; p = &(struct point){ .x = 1 }; n = a ?: b; __auto_type m = n;'),
  [
    'typedef unsigned _BitInt(N + 1) t; int f(const _BitInt(3) a) { _BitInt(4) signed b = (_BitInt(5))a; }',
    'type_identifier',
    'unsigned _BitInt(N + 1)',
    't',
    '_BitInt(3)',
    '_BitInt(4) signed',
    '_BitInt(5)',
  ],
  ['int t[] = { [4] 2, [5] { 1 }, [A] b };', 'initializer_pair', '[4] 2', '[5] { 1 }', '[A] b'],
  ['struct s { int constexpr; char *decltype, *alignas; };', 'field_identifier', 'constexpr', 'decltype', 'alignas'],
  inFunction('new++; p->template = class(p->constexpr); goto try;'),
  ['constexpr int n = 1; static thread_local T t; alignas(8) int m;', 'identifier', 'n', 't', 'm'],
];
parses(
  'C files',
  [
    ...C,
    'void delete(class *p) { new(p); try(1); }',
    ['int constexpr(T *this) { this++; co_yield(); }', 'identifier', 'constexpr', 'this', 'this', 'co_yield'],
    inFunction('if (!constexpr) constexpr = consteval(1); constinit: return;'),
  ],
  'main.c',
);
parses('what looks like C in C++', [
  ['F t[] = { [a] { f(); }, [b] NO_THROW { g(); } };', 'lambda_expression', '[a] { f(); }', '[b] NO_THROW { g(); }'],
  ['auto f = []() constexpr -> int { return 1; };', 'type_qualifier', 'constexpr'],
]);
parses(
  'old C, which leaves out int',
  [
    ['static\ng(a, b)\n  char *a;\n{ return b; }', 'function_definition', 'static\ng(a, b)\n  char *a;\n{ return b; }'],
    ['declare(a)\nint f(void) { return 1; }', 'function_definition', 'int f(void) { return 1; }'],
    ['extern t[];\nf(a) register a; { register i, *p; static n = 0; }', 'identifier', 't', 'f', 'a', 'i', 'p', 'n'],
  ],
  'main.c',
);
parses('C headers', C, 'main.h');
parses('tables', [['1, 2,\n{3, 4},\n', 'initializer_list', '1, 2,\n{3, 4},', '{3, 4}']], 'table.inl');

parses('comments and directives', [
  ['// a\nint /* b */ n; // c \\\n d\n', 'declaration', 'int /* b */ n;'],
  ['#include <a.h>\n#  include "b.h" // why\nint n;', 'preproc_include', '#include <a.h>', '#  include "b.h"'],
  ['#define A 1 /* x */ + \\\n 2\n#define B\n', 'preproc_def', '#define A 1 /* x */ + \\\n 2', '#define B'],
  ['struct A {\n#define F(a, rest...) a\n};', 'preproc_function_def', '#define F(a, rest...) a'],
  ['#pragma once\nint n =\n#undef A\n1;', 'preproc_call', '#pragma once'],
]);

test('a tree lists the comments with their own text', () => {
  const [tree] = fileOf('// a\r\nint /* b\n*/ n; // c \\\n d\rint m;').parse();
  assert.deepEqual(
    tree.comments.map(({ text }) => text),
    ['// a', '/* b\n*/', '// c \\\n d'],
  );
  assert.equal(tree.root.children.length, 2);
});

test('the macros setting comes before position', () => {
  const code = inFunction('scope(a)\nuse(a);');
  assert.deepEqual(textsOf(fileOf(code), 'for_statement'), []);
  const file = fileOf(code, 'main.cpp', { macros: ['scope(x)=for (auto x : all)'] });
  assert.deepEqual(textsOf(file, 'for_statement'), ['scope(a)\nuse(a);']);
});

test('a name that is a macro elsewhere can still be a variable', () => {
  const file = fileOf(`#define slots\n#define signals public\n${inFunction('int slots = 1; signals.add(slots);')}`);
  assert.deepEqual(errorsOf(file), []);
  assert.deepEqual(textsOf(file, 'init_declarator'), ['slots = 1']);
});

test('a use is found as a statement or inside an expression', () => {
  const code = inFunction('  A(1)\n  B(2);\n  n = C(3);\n  D(x, y) { E(4) }');
  const typesAt = (use) => {
    const [node] = fileOf(code).nodesAt({ start: code.indexOf(use), end: code.indexOf(use) + use.length });
    return `${node.type} in ${node.parent.type}`;
  };
  assert.equal(typesAt('A(1)'), 'call_expression in expression_statement');
  assert.equal(typesAt('B(2)'), 'call_expression in expression_statement');
  assert.equal(typesAt('C(3)'), 'call_expression in assignment_expression');
  assert.equal(typesAt('D(x, y)'), 'for_statement in compound_statement');
});

describe('broken code stays an error', () => {
  const statements = [
    'int n = ;',
    'n = (1 + );',
    'f(1, , 2);',
    'a = 1 b = 2;',
    'these are no words of it;',
    'f(1;',
    'return 1',
  ];
  for (const code of statements) test(code, () => assert.notDeepEqual(errorsOf(fileOf(inFunction(code))), []));
});
