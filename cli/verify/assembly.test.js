import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { describe, it } from 'node:test';
import { differingSymbol } from '#dist/cli/verify/assembly.js';
import { needsCompilers, TOOLCHAINS } from '#harness/compilers.js';

const NOINLINE = '__attribute__((noinline))';
const cases = (...calls) =>
  `void f(int n) { switch (n) { ${calls.map((call, n) => `case ${n}: ${call}(); g(${n}); break;`).join(' ')} } }`;
const jumps = (order) =>
  `int f(int n) { static void *to[] = { ${order} }; goto *to[n]; x: return g(1); y: return g(2); }`;
const guarded = (name, type = 'int') =>
  `int ${name}() { try { return g(1); } catch (${type}) { return puts("${name}"); } }`;
const PRELUDE = 'int g(int); void a(void), b(void), c(void); int puts(const char *);\n';

/** Each is a language, two programs, and a pattern for the symbol that differs. */
const SAME = {
  'the order of functions, and so of labels and constants': [
    'c++',
    guarded('p') + guarded('q'),
    guarded('q') + guarded('p'),
  ],
  'a method that has become a static function': [
    'c++',
    `struct S { int n; ${NOINLINE} int m() { return g(n); } }; int f(S *s) { return s->m() + 1; }`,
    `struct S { int n; ${NOINLINE} static int m(S *s) { return g(s->n); } }; int f(S *s) { return S::m(s) + 1; }`,
  ],
  'a renamed static local': [
    'c',
    'int f(void) { static int n; return n++; }',
    'int f(void) { static int m; return m++; }',
  ],
};
const DIFFERENT = {
  'a string that looks like a comment': [
    'c',
    'int f(void) { return puts("a # b"); }',
    'int f(void) { return puts("a # c"); }',
    /^f$/,
  ],
  'a floating-point constant': [
    'c',
    'double f(double d) { return d * 1.5; }',
    'double f(double d) { return d * 1.7; }',
    /^f$/,
  ],
  'a table of cases': ['c', cases(...'abcabc'), cases(...'abcacb'), /^f$/],
  'a table of labels': ['c', jumps('&&x, &&y'), jumps('&&y, &&x'), /^f/],
  'the type that a handler catches': ['c++', guarded('p'), guarded('p', 'long'), /^_Z1pv$/],
  'which of two static variables is used': [
    'c',
    'int f(int n) { static int x, y; x += n; y -= n; return x; }',
    'int f(int n) { static int x, y; y += n; x -= n; return y; }',
    /^f$/,
  ],
  'the size of a variable': ['c', 'char buffer[64];', 'char buffer[65];', /^buffer$/],
  'a lost function': ['c', 'void f(void) {} void h(void) {}', 'void f(void) {}', /^h$/],
  linkage: ['c', 'void f(void) {}', '__attribute__((weak)) void f(void) {}', /^f$/],
  'a lost constructor': [
    'c',
    '__attribute__((constructor)) void f(void) { a(); }',
    'void f(void) { a(); }',
    /^f$|initialisers/,
  ],
  'the body of an inline function': [
    'c++',
    `${NOINLINE} inline int i() { return g(1); } int f() { return i(); }`,
    `${NOINLINE} inline int i() { return g(2); } int f() { return i(); }`,
    /^_Z1iv$/,
  ],
};

for (const { c } of TOOLCHAINS) {
  describe(`comparing the assembly of ${c}`, needsCompilers, () => {
    const compare = (language, ...programs) =>
      differingSymbol(
        ...programs.map((code) =>
          execFileSync(c, ['-O2', '-fPIC', '-S', '-o', '-', '-x', language, '-'], {
            input: PRELUDE + code,
            encoding: 'latin1',
          }),
        ),
      );
    for (const [name, programs] of Object.entries(SAME)) {
      it(`overlooks ${name}`, () => assert.equal(compare(...programs), undefined));
    }
    for (const [name, [language, before, after, symbol]] of Object.entries(DIFFERENT)) {
      it(`sees ${name}`, () => assert.match(compare(language, before, after) ?? '', symbol));
    }
  });
}
