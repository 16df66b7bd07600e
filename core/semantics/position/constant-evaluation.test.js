import { isConstantEvaluated } from '#dist/core/semantics/position/constant-evaluation.js';
import { isInCoroutine } from '#dist/core/semantics/position/coroutines.js';
import { testAnswers } from '#harness/answers.js';

const LAMBDA = 'auto f = [](int n) { return «here»(n); };';

testAnswers('whether code is constant-evaluated', isConstantEvaluated, {
  yes: [
    'constexpr int f() { if (1) { return «here»(); } }',
    'template <class T> consteval T f() { return «here»(); }',
    '#define CX constexpr\nCX int f() { return «here»(); }',
    '#if OLD\n#define CX\n#else\n#define CX constexpr\n#endif\nstruct S { int n; CX int f() { return «here»(); } };',
    '#if OLD\n#define CX inline\n#else\n#define CX constexpr\n#endif\ntemplate <class T> CX T f() { return «here»(); }',
    '#define CHECK(name) int name##_id; constexpr bool name()\nCHECK(f) { return «here»(); }',
    'struct S { int n; constexpr S() : n{1} { [&] { «here»(); }(); } };',
    'void g() { constexpr int n = «here»(); }',
    'void g() { if constexpr («here»()) {} }',
    'void g(int n) { switch (n) { case «here»(): break; } }',
    'Array<int, «here»(2)> a;',
    'enum { size = «here»() };',
    'void g() { auto f = []() constexpr { return «here»(); }; }',
    `void g() { ${LAMBDA} static_assert(f(1)); }`,
    `${LAMBDA} constexpr int g() { return f(1); }`,
    `${LAMBDA} auto g = [] { return f(1); }; static_assert(g());`,
    `${LAMBDA} const int size = f(1); char buffer[size];`,
  ],
  no: [
    'int f() { return «here»(); }',
    'constexpr int n = 1; int f() { constexpr int m = 2; return «here»(m); }',
    'void g(int n) { if constexpr (true) { «here»(); } switch (n) { case 1: «here»(); } }',
    'constexpr void g() { struct S { int f() { return «here»(); } }; }',
    '#define TEST(name) constexpr int name##_id = 1; void name()\nTEST(f) { «here»(); }',
    'int constexpr_count() { return «here»(); }',
    'void g() { auto n = «here»([] { constexpr int m = 1; return m; }); }',
    `${LAMBDA} int g() { return f(1); }`,
    `void g() { ${LAMBDA} f(1); } constexpr int f() { return 1; } static_assert(f());`,
    'void g() { std::function<int(int)> f = [&](int n) { return n ? f(n - 1) : «here»(); }; }',
  ],
  unknown: ['Q_DECL_CONSTEXPR int f() { return «here»(); }', '#define M() do { «here»(); } while (0)'],
});

testAnswers('whether code is in a coroutine', isInCoroutine, {
  yes: [
    'Task f() { «here»(); co_await g(); }',
    '#define LEAVE co_return\n#define CHECK(c) if (!(c)) LEAVE\nTask f() { «here»(); CHECK(1); }',
    'void f() { run([]() -> Task { «here»(); co_yield 1; }); }',
  ],
  no: [
    'void f() { «here»(); }',
    'Task g() { co_return; } void f() { «here»(); }',
    'void f() { «here»(); run([]() -> Task { co_return; }); }',
    'Task f() { run([] { «here»(); }); co_return; }',
  ],
  unknown: ['#define M() «here»(); g()\nTask g() { co_return; }'],
});
