import { testCases } from '#harness/cases.js';
import { testVerdicts } from '#harness/verdicts.js';

const WHEN = 'M(c, s) do { if (c) { s; } } while (0)';
const loop = (definition, code) => `#define ${definition}\nvoid f(int a) { for (;;) { ${code}; } }\n`;
const plain = (definition, code) => `#define ${definition}\nvoid f(int a) { ${code}; }\n`;

testCases('no-swallowed-jump');

testVerdicts('no-swallowed-jump', {
  quiet: [
    loop('BREAK_IF(c) do { if (c) break; g(); } while (0)', 'BREAK_IF(a)'),
    loop('M(c) do { if (b) g(c); else if (d) h(c); else { break; } } while (0)', 'M(a)'),
    plain('M(c) do { if (c) { g(); break; } } while (0)', 'while (g()) M(a); M(a)'),
    loop('M(c) if (c) continue', 'M(a)'),
    loop('M(c) do { if (c) return; } while (0)', 'M(a)'),
    loop('M(c) do { if (c) break; g(); } while (0)', 'M(a)'),
    loop('M(c) do { if (c) { g(); break; } if (b) { h(); break; } } while (0)', 'M(a)'),
    loop('M(c) do { if (c) continue; g(); } while (next())', 'M(a)'),
    loop('M(c) do { for (;;) if (c) break; } while (0)', 'M(a)'),
    loop('M(c) do { switch (c) { case 1: break; } } while (0)', 'M(a)'),
    loop('M(c) ({ if (c) break; 1; })', 'M(a)'),
    loop(WHEN, 'M(a, return)'),
    loop(WHEN, 'M(a, while (g()) break)'),
    loop(WHEN, 'M(a, [] { for (;;) continue; }())'),
    loop('M(c, s) if (c) { s; } else (void)0', 'M(a, break)'),
    loop('M(s) do { for (;;) { s; } } while (0)', 'M(break)'),
    loop('M(s) do { g(#s); } while (0)', 'M(break)'),
    plain(WHEN, 'M(a, break)'),
    plain(WHEN, 'before: M(a, break)'),
    plain(WHEN, 'SECTION(a) { M(a, break); } g()'),
    loop(WHEN, 'g([&] { M(a, break); })'),
    plain(WHEN, 'while (g()) h(); M(a, break)'),
    plain('M(c) do { if (c) { g(); break; } } while (0)', 'M(a)'),
  ],
  reported: [
    '#define M(c) do { if (c) break; } while (0)\n',
    loop('M(c) do { if (c) continue; g(); } while (false)', 'M(a)'),
    loop('M(c) do { if (c) { g(); break; } } while ((void)0, 0)', 'M(a)'),
    loop('M(c) do { if (c) break; else g(); } while (0)', 'M(a)'),
    loop('M(c) do { if (c) g(); else break; } while (0)', 'M(a)'),
    loop('M(c) do { switch (c) { case 1: continue; } } while (0)', 'M(a)'),
    loop('SKIP(c) if (c) continue\n#define M(c) do { SKIP(c); } while (0)', 'M(a)'),
    loop('BEGIN do\n#define END while (0)\n#define M(c) BEGIN { if (c) continue; } END', 'M(a)'),
    loop('M(c) do { if (c) continue; } while (0)\n#define N(c) M(c)', 'N(a)'),
    loop(WHEN, 'M(a, continue)'),
    loop(WHEN, 'M(a, g(); break)'),
    loop(WHEN, 'if (a) g(); else { M(a, break); }'),
    loop(`${WHEN}\n#define N(s) M(1, s)`, 'N(break)'),
    loop(`${WHEN}\n#define STOP break`, 'M(a, STOP)'),
    loop(`${WHEN}\n#define N(c) M(c, continue)`, 'N(a)'),
    plain(WHEN, 'switch (a) { case 1: M(a, break); g(); }'),
    plain(WHEN, 'while (a) if (g()) h(); else M(a, break)'),
    plain(WHEN, 'BOOST_FOREACH(int i, all) { M(i, continue); } g()'),
    plain(`${WHEN}\n#define THRICE(s) for (int i = 0; i < 3; ++i) { s; }`, 'THRICE(M(a, break))'),
    plain(WHEN, 'do { M(a, break); } while (a)'),
    plain(`${WHEN}\n#define ALL(i) for (int i = 0; i < 3; ++i)`, 'ALL(i) { M(i, continue); } g()'),
  ],
});
