import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { it } from 'node:test';
import { bin } from '#harness/cli.js';
import { scratch } from '#harness/scratch.js';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('');
const nested = (open, inner, close) => open.repeat(100_000) + inner + close.repeat(100_000);

/** Things that wake every rule, to put beside or inside the hard input. */
const PRELUDE = `struct Base { int n; };
struct Peek : Base { int get() { return n; } };
#define CHECK(a) if (!(a)) return (a)
#define MAX(a, b) (a > b ? a : b)
#define TAKE(a) ({ int got = (a); if (!got) return 0; got; })
`;
const BAIT = 'static_cast<Peek &>(base).get() + MAX(n++, 1) + TAKE(n)';
const inFunction = (body) => `${PRELUDE}int f(Base &base, int n) {\nCHECK(n++);\n${body}\nreturn ${BAIT};\n}\n`;

const INPUTS = {
  'nested parentheses': inFunction(`n = ${nested('(', BAIT, ')')};`),
  'nested braces': inFunction(nested('{', `${BAIT};`, '}')),
  'nested subscripts': inFunction(`${nested('a[', BAIT, ']')};`),
  'nested template arguments': inFunction(`${nested('A<', 'int', '>')} x;`),
  'nested namespaces': nested('namespace a {', inFunction(''), '}'),
  'nested classes': PRELUDE + nested('struct a : Base {', `int f(Base &base, int n) { return ${BAIT}; }`, '};'),
  'nested uses of a macro': inFunction(`n = ${nested('MAX(1, ', 'n++', ')')};`),
  'brackets in a macro': `#define DEEP(x) ${nested('(', 'x * 2', ')')}\n${inFunction('DEEP(n++ + 1);')}`,
  'brackets that never close': inFunction('({['.repeat(30_000)),
  'a long sum': inFunction(`n = ${'n + '.repeat(100_000)}${BAIT};`),
  'a long else-if chain': inFunction(times(20_000, (n) => `if (n == ${n}) CHECK(n); else\n`)),
  'macros that double': `#define D0(x) if (x) return x + x\n${times(60, (n) => `#define D${n + 1}(x) D${n}(x); D${n}(x)\n`)}${inFunction('D60(n++);')}`,
  'arguments that double': `#define D0(x) x x\n${times(60, (n) => `#define D${n + 1}(x) D${n}(D0(x))\n`)}${inFunction('D60(n++);')}`,
  'a long chain of macros': `#define C0(x) CHECK(x)\n${times(5000, (n) => `#define C${n + 1}(x) C${n}(x)\n`)}${inFunction('C5000(n++);')}`,
  'macros that name each other': `#define A(x) if (x) return B(x)\n#define B(x) x * A(x)\n${inFunction('A(n++);')}`,
  'conditionals in a row': inFunction(times(5000, (n) => `#if V${n}\nn += 1;\n#else\nCHECK(n);\n#endif\n`)),
  'nested conditionals': inFunction(
    `${times(5000, (n) => `#ifdef V${n}\nCHECK(n);\n#else\n`)}${'#endif\n'.repeat(5000)}`,
  ),
  'a long #elif chain': `#if V\n${times(5000, (n) => `#define PICK(x) x * ${n}\n#elif V${n}\n`)}#endif\n${inFunction('n = PICK(n + 1);')}`,
  'an unterminated comment': inFunction('/* '.repeat(100_000)),
  'unterminated strings': inFunction(`${'"a\n\'b\n'.repeat(20_000)}R"x(`),
  'an include cycle': {
    'a.h': `#include "b.h"\n${PRELUDE}`,
    'b.h': '#include "a.h"\n#include "b.h"\n',
    'main.cpp': `#include "b.h"\n${inFunction('').slice(PRELUDE.length)}`,
  },
  'classes and aliases that name each other': `struct A : B {}; struct B : A { int f(); }; using C = D; using D = C;\nint g(A &a) { return static_cast<B &>(a).f() + static_cast<C &>(a).f(); }\n${inFunction('')}`,
};

for (const [name, input] of Object.entries(INPUTS)) {
  it(`gets through ${name} in a 1 GiB heap`, () => {
    const cwd = scratch({
      ...(typeof input === 'string' ? { 'main.cpp': input } : input),
      '.cxxlintrc.json': '{ "extends": ["cxxlint:all"] }',
      'sound.c': '#define HALF(x) x / 2\nint h = HALF(1 + 1);\n',
    });
    // The time limit only keeps a hang from stopping the suite.
    const options = { cwd, encoding: 'utf8', maxBuffer: 1 << 28, timeout: 600_000 };
    const { status, stdout, stderr } = spawnSync(
      process.execPath,
      ['--max-old-space-size=1024', bin, '-f', 'json', '--fix-dry-run'],
      options,
    );
    assert.ok(status === 0 || status === 1, `exit ${status}: ${stderr.slice(0, 300)}`);
    const results = JSON.parse(stdout);
    assert.deepEqual(
      results.flatMap(({ messages }) => messages.filter(({ fatal }) => fatal)),
      [],
    );
    assert.match(results.find(({ filePath }) => filePath.endsWith('sound.c')).output, /\(x\)/);
  });
}
