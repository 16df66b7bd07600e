import { testCases } from '#harness/cases.js';
import { testVerdicts } from '#harness/verdicts.js';

const branches = (on, off) =>
  `int mark(int, ...);\nvoid note(int);\n#ifdef PROBES\n#define ${on}\n#else\n#define ${off}\n#endif\n`;
const inFunction = (code) => `int f(int n) {\n${code}\nreturn n;\n}\n`;
const used = (on, off, code, more = '') => branches(on, off) + more + inFunction(code);
const COUNT = ['M(a, b) mark(a, b)', 'M(a)'];
const VALUE = ['M(a) mark(a)', 'M(a) ((void)0)'];
const EMPTY = ['M(a) mark(a)', 'M(a)'];
const BLOCK = 'M(a) { mark(a); }';
const STATEMENT = 'M(a) do { } while (0)';

testCases('consistent-macro-branches');

testVerdicts('consistent-macro-branches', {
  reported: [
    used(...COUNT, 'M(1, 2);'),
    used('M(a)', 'M(a, b) mark(a, b)', 'M(1);'),
    used('M(...) mark(__VA_ARGS__)', 'M(a)', 'M(1, 2);'),
    used('M mark', 'M(a)', 'M(1, 2);'),
    used(...COUNT, 'BOTH();', '#define BOTH() M(1, 2)\n'),
    used(...COUNT, '#ifdef OTHER\nM(1, 2);\n#endif'),
    { 'probe.h': branches(...COUNT), 'main.c': `#include "probe.h"\n${inFunction('M(1, 2);')}` },
    `#ifdef PROBES\n#define M(a, b) a + b\n#endif\n#ifndef M\n#define M(a)\n#endif\n${inFunction('M(1, 2);')}`,
    used(...VALUE, 'n = M(1);'),
    used(...VALUE, 'if (M(1)) n++;'),
    used(...VALUE, 'return M(1);'),
    used(...VALUE, 'note(M(1));'),
    used(...VALUE, 'n = START();', '#define START() M(1)\n'),
    used(...EMPTY, 'n = 2 * M(1);'),
    used(...EMPTY, 'mark(n, M(1));'),
    used('M 0x80', 'M', 'n = n | M;'),
    used('M(a) note(a)', STATEMENT, 'n = (M(1), 2);'),
    used(BLOCK, 'M(a)', 'while (n--) M(1)'),
    used('M(a) mark(a);', 'M(a)', 'if (n) note(n); else M(1)'),
    used(BLOCK, STATEMENT, 'M(1)'),
    used('M(a) mark(a);', 'M(a) ((void)0)', 'if (n) { M(1) }'),
    used('M(a) mark(a)', 'M(a) {}', 'if (n) M(1); else n++;'),
  ],
  quiet: [
    used(...COUNT, ''),
    used(...COUNT, '#ifdef ON_ARM\nM(1, 2);\n#endif\n#ifdef ON_MIPS\nM(1);\n#endif'),
    used('M(a) a', 'M(a, b) a\n#define FIRST(pair) M(pair)', '#define PAIR 1, 2\nn = FIRST(PAIR);'),
    used('M(...) static_assert(__VA_ARGS__)', 'M(a)', 'M(size<int>::value < pair<int, int>::size);'),
    used(...COUNT, '#if FLAGS & 1\nM(1, 2);\n#endif').replace('ifdef PROBES', 'if FLAGS & 3'),
    used('M(a, b) mark(a, b)', 'M(...)', 'M(1, 2);'),
    used(...COUNT, '#ifdef PROBES\nM(1, 2);\n#else\nM(1);\n#endif'),
    used(...COUNT, '#if PROBES && OTHER\nM(1, 2);\n#endif'),
    used(...COUNT, '#if COUNTING\nM(1, 2);\n#endif', '#ifdef PROBES\n#define COUNTING 1\n#endif\n'),
    used(...COUNT, 'BOTH();', '#ifdef PROBES\n#define BOTH() M(1, 2)\n#else\n#define BOTH()\n#endif\n'),
    used(...COUNT, '', '#define UNUSED_WRAPPER() M(1, 2)\n'),
    used('M(...) mark(__VA_ARGS__)', 'M(a, b)', 'ALL(1, 2);', '#define ALL(...) M(__VA_ARGS__)\n'),
    used('M(a, b) mark(a, b)', 'M(a)\n#error probes are needed', 'M(1, 2);'),
    used(...COUNT, 'M(1, 2);', '#ifndef PROBES\n#undef M\n#endif\n'),
    `#ifdef PROBES\n#define M(a, b) a + b\n#endif\n#ifndef M\n#define M(a)\n#endif\n${inFunction('#ifdef PROBES\nM(1, 2);\n#endif')}`,
    { 'lib.h': branches(...COUNT), 'probe_test.c': `#include "lib.h"\n${inFunction('M(1, 2);')}` },
    used(...VALUE, 'M(1); (void)M(2); n = (M(3), 4); n ? M(5) : M(6);'),
    used(...EMPTY, 'M(1); if (n) M(2); else M(3); for (M(4); n; M(5)) n--;'),
    used(...VALUE, 'assert(M(1) > 0);'),
    used(...VALUE, 'SHOW(M(1) + 1);', '#ifdef PROBES\n#define SHOW(a) note(a)\n#else\n#define SHOW(a)\n#endif\n'),
    used('M(a) mark(a)', 'M(a) 0', 'n = M(1);'),
    used('M(a) , a', 'M(a)', 'mark(1 M(2));'),
    used('M(a) a,', 'M(a)', 'int all[] = {M(1) M(2) 3};'),
    used('M "x"', 'M', 'puts("a" M);'),
    used('M __cdecl', 'M', 'int (M *call)(void);'),
    used('M(a) if (a)', 'M(a)', 'M(n) note(n);'),
    used(BLOCK, 'M(a)', 'M(1) if (n) M(2);'),
    used(BLOCK, 'M(a) {}', 'if (n) M(1) else M(2)'),
    used(BLOCK, 'M(a) UNSEEN_PROBE(a)', 'M(1)'),
    used('M n++;\n#define OPEN {\n#define CLOSE }', 'M "inc"\n#define OPEN asm(\n#define CLOSE );', 'OPEN M CLOSE'),
  ],
});
