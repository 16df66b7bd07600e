import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { builtProject } from '#harness/built-project.js';
import { needsCompilers, TOOLCHAINS } from '#harness/compilers.js';

for (const { c, cpp } of TOOLCHAINS) {
  describe(`--verify with ${c}`, needsCompilers, () => {
    it('drops the one fix that breaks the build, and keeps the ten around it', () => {
      const numbers = Array.from({ length: 11 }, (_, index) => index);
      const header = numbers.map((n) => `#define M${n}(x) x * ${n}u\n`).join('');
      const uses = numbers.map((n) => `unsigned f${n}(unsigned a) { return M${n}(a); }\n`).join('');
      const fixes = numbers.map((n) => ({ from: `x * ${n}u`, to: n === 6 ? '(missing * 6)' : `((x) * ${n}u)` }));
      const project = builtProject({ 'm.h': header, 'a.c': `#include "m.h"\n${uses}` }, fixes, { compiler: c });
      const { fates, messages, stderr } = project.verify();
      assert.deepEqual(fates, Object.fromEntries(numbers.map((n) => [`x * ${n}u`, n === 6 ? 'dropped' : 'same code'])));
      assert.equal(project.read('m.h'), header.replace(/x \* (?!6)(\d+u)/g, '((x) * $1)'));
      assert.equal(messages[0].rejection.unit, project.at('a.c'));
      assert.equal(messages[0].fix, undefined);
      assert.match(stderr, /dropped 1 fix:\n {2}m\.h:7:15 \[t\/replace\]: it breaks a\.c: \S+ error: .*'missing'/);
      assert.match(stderr, /verified: 10 same code, 0 builds, 0 not reached, 1 dropped\n/);
      assert.deepEqual(project.leftovers(), []);
    });

    it('holds back a fix that changes the code, and names the function', () => {
      const code =
        'int keep(int a) { return a + 1; }\nint twice(int a) { return a * 2; }\nconst char *s() { return "yes"; }\n';
      const fixes = [
        { from: 'a + 1', to: '1 + a' },
        { from: 'a * 2', to: 'a * 3' },
        { from: '"yes"', to: '"no"' },
      ];
      const project = builtProject({ 'a.cpp': code }, fixes, { compiler: cpp });
      const { fates, messages } = project.verify();
      assert.deepEqual(fates, { 'a + 1': 'same code', 'a * 2': 'held back', '"yes"': 'held back' });
      assert.deepEqual(
        messages.map(({ rejection }) => rejection.symbol),
        ['twice(int)', 's()'],
      );
      assert.match(messages[0].unsafeFix.reason, /changes the machine code of 'twice\(int\)' in a\.cpp/);
      assert.equal(project.read('a.cpp'), code.replace('a + 1', '1 + a'));
    });

    it('lets line numbers and stringified text change', () => {
      const code = [
        '#include <assert.h>',
        '#define CAT(a, b) a##b',
        '#define NAME(n) CAT(v, n)',
        '#define ONE 1 /**/',
        '#define POSITIVE(x) assert(x > 0)',
        '#if 0',
        '#else',
        'int NAME(__LINE__) = ONE;',
        '#endif',
        'int NAME(__LINE__) = __LINE__;',
        'void f(int a) { POSITIVE(a); }',
      ].join('\n');
      const fixes = [
        { from: '1 /**/', to: '\\\n\\\n 1' },
        { from: 'x > 0', to: '(x) > 0' },
      ];
      const { fates } = builtProject({ 'a.c': code }, fixes, { compiler: c, flags: ['-O2'] }).verify();
      assert.deepEqual(fates, { '1 /**/': 'same code', 'x > 0': 'builds' });
    });

    it('settles a doubt about types only where each use gave the same code', () => {
      const code = [
        'struct Base { protected: int n, m; };',
        'struct Open : Base { using Base::n; using Base::m; };',
        '#define IGNORE(x) 0',
        'int used(Base *a) { return static_cast<Open *>(a)->n; }',
        'int other(Base *b) { return static_cast<Open *>(b)->n; }',
        'int msvc(Base *c) { return static_cast<Open *>(c)->n; }',
        'template <class T> int never(T *d) { return static_cast<Open *>(d)->n; }',
        'int gone(Base *e) { return IGNORE(static_cast<Open *>(e)->n); }',
        'int wrong(void *f) { return static_cast<Open *>(f)->n; }',
      ].join('\n');
      const cast = (name) => `static_cast<Open *>(${name})->n`;
      const fixes = [...'abcdef'].map((name) => ({
        from: cast(name),
        to: `(${name}->*&Open::${name === 'b' ? 'm' : 'n'})`,
        unsafe: 'a doubt',
        onlyTypesInDoubt: name !== 'c',
      }));
      const project = builtProject({ 'a.cpp': code }, fixes, { compiler: cpp });
      const { fates, applied, messages } = project.verify();
      assert.deepEqual(
        [...'abcdef'].map((name) => fates[cast(name)]),
        ['same code', 'not settled', 'not tried', 'not settled', 'not settled', 'dropped'],
      );
      assert.equal(applied[0].settledDoubt, 'a doubt');
      assert.deepEqual(
        messages.map(({ unsafeFix }) => unsafeFix?.reason),
        [...Array(4).fill('a doubt'), undefined],
      );
      assert.equal(project.read('a.cpp'), code.replace(cast('a'), '(a->*&Open::n)'));
    });

    it('drops a fix that adds a kind of warning, with -Werror or without', () => {
      const files = { 'a.c': 'int f(int a) { int old; return a + 1; }\nint g(int a) { int old; return a + 2; }\n' };
      const fixes = [
        { from: 'return a + 1;', to: 'int another; return a + 1 ;' },
        { from: 'return a + 2;', to: 'label: return a + 2 ;' },
      ];
      for (const flags of [[], ['-Werror', '-Wno-error=unused-variable', '-Wa,--noexecstack']]) {
        const { fates, messages } = builtProject(files, fixes, { compiler: c, flags }).verify();
        assert.deepEqual(fates, { 'return a + 1;': 'same code', 'return a + 2;': 'dropped' });
        assert.match(messages[0].rejection.compilerMessage, /^a\.c:2:\d+: .*unused-label/);
      }
    });
  });
}

describe('the grades', needsCompilers, () => {
  it('calls a fix not reached where no unit takes its branch, expands its macro or includes its file', () => {
    const files = {
      'm.h': '#define USED 1 + 0\n#define UNUSED 2 + 0\n#define IN_IF 3 + 0\n#ifdef _WIN32\nint w = 4 + 0;\n#endif\n',
      'alone.h': 'int alone = 5 + 0;\n',
      'a.c': '#include "m.h"\n#if IN_IF\nint a = USED;\n#endif\n',
    };
    const fixes = [1, 2, 3, 4, 5].map((n) => ({ from: `${n} + 0`, to: `${n}` }));
    const project = builtProject(files, fixes);
    const { fates } = project.verify();
    assert.deepEqual(
      fixes.map(({ from }) => fates[from]),
      ['same code', 'not reached', 'same code', 'not reached', 'not reached'],
    );
    assert.equal(project.read('alone.h'), 'int alone = 5;\n');
  });

  it('calls a fix not reached where it lies only in templates and inline functions that nothing uses', () => {
    const header = [
      '#define IDLE 4 + 0',
      'template <class T> T used() { return 1 + 0; }',
      'template <class T> T unused() { return 2 + 0; }',
      'inline int uncalled() { return 3 + 0 + IDLE; }',
      'constexpr int constant() { return 5 + 0; }',
    ];
    const files = {
      't.h': header.join('\n'),
      'a.cpp': '#include "t.h"\nint f() { return used<int>(); }\nint n[constant()];',
    };
    const fixes = [1, 2, 3, 4, 5].map((n) => ({ from: `${n} + 0`, to: `${n}` }));
    const { fates } = builtProject(files, fixes, { compiler: 'g++', flags: ['-O2'] }).verify();
    assert.deepEqual(
      fixes.map(({ from }) => fates[from]),
      ['same code', 'not reached', 'not reached', 'not reached', 'same code'],
    );
  });

  it('lets a fix change the code only of the units with a use that it repairs', () => {
    const files = {
      'm.h': '#define A(x) x * 2\n#define B(x) x * 3\n#define C(x) x * 4\n',
      'a.c': '#include "m.h"\nint a(int n) { return A(n + 1) + B(n + 1); }\nint c(int n) { return C(n); }\n',
      'b.c': '#include "m.h"\nint b(int n) { return A(n) + B(n - 1); }\n',
    };
    const fixes = [
      { from: 'x * 2', to: '\\\n (x) * 2', repairs: 'A' },
      { from: 'x * 3', to: '(x) * 3', repairs: 'B' },
      { from: 'x * 4', to: '(x) * 4' },
    ];
    const { fates, messages } = builtProject(files, fixes).verify();
    assert.deepEqual(fates, { 'x * 2': 'builds', 'x * 3': 'held back', 'x * 4': 'same code' });
    assert.match(messages[0].rejection.reason, /'b' in b\.c/);
  });

  it('judges the fixes of later passes on top of the earlier ones', () => {
    const fixes = [
      { from: 'int first = 0;', to: '\nint first = 1 - 1;' },
      { from: '1 - 1', to: '2 - 2' },
      { from: '2 - 2', to: 'nothing' },
      { from: '7', to: '8' },
    ];
    const project = builtProject({ 'a.c': 'int first = 0;\nint last = 7;\n' }, fixes);
    const { fates } = project.verify();
    assert.deepEqual(fates, {
      'int first = 0;': 'same code',
      '1 - 1': 'same code',
      '2 - 2': 'dropped',
      7: 'held back',
    });
    assert.equal(project.read('a.c'), '\nint first = 2 - 2;\nint last = 7;\n');
  });

  it('drops one of two fixes that break only together', () => {
    const fixes = [
      { from: 'int a;', to: 'int c;' },
      { from: 'long b;', to: 'long c;' },
    ];
    const { fates } = builtProject({ 'a.c': 'extern int a;\nextern long b;\n' }, fixes).verify();
    assert.deepEqual(fates, { 'int a;': 'same code', 'long b;': 'dropped' });
  });

  it('checks unsafe and custom fixes alike, and prints only the kept ones with --diff', () => {
    const customRules = { rename: { macro: 'OLD', message: 'old', fix: 'MISSING' } };
    const files = { 'a.c': '#define OLD 1\nint a = OLD;\nint b = 2 + 0;\n' };
    const project = builtProject(files, [{ from: '2 + 0', to: '2', unsafe: 'why' }], { config: { customRules } });
    const before = project.snapshot();
    const { stdout, stderr } = project.run(['--diff', '--fix-unsafe', '--verify']);
    assert.deepEqual(stdout.match(/^[-+]int.*/gm), ['-int b = 2 + 0;', '+int b = 2;']);
    assert.match(stderr, /a\.c:2:9 \[custom\/rename\]: it breaks a\.c/);
    assert.deepEqual(project.snapshot(), before);
  });

  it('takes only the users of a macro, class or function where a header reaches very many units, and says so', () => {
    const header =
      '#define RARE 1 + 0\n#define OUTER RARE\nstruct Box { int get() { return 2 + 0; } };\nint three() { return 3 + 0; }\n';
    const uses = { 100: 'Box().get()', 150: 'three()', 200: 'OUTER' };
    const files = { 'm.h': header };
    for (let n = 0; n < 300; n++) files[`u${n}.cpp`] = `#include "m.h"\nint v = ${uses[n] ?? 0};\n`;
    const fixes = [
      { from: '1 + 0', to: 'missing' },
      { from: '2 + 0', to: '7' },
      { from: '3 + 0', to: '3' },
    ];
    const { fates, stderr } = builtProject(files, fixes, { compiler: 'g++' }).verify();
    assert.deepEqual(fates, { '1 + 0': 'dropped', '2 + 0': 'held back', '3 + 0': 'same code' });
    assert.match(stderr, /it breaks u200\.cpp/);
    assert.match(stderr, /left out 296 units that may include m\.h/);
  });
});
