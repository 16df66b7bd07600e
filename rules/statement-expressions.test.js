// The fixtures of the five rules that keep statement expressions and hidden exits safe.
import { testCases } from '#harness/cases.js';
import { testVerdicts } from '#harness/verdicts.js';

testCases('statement-expression');

const inMain = (code) =>
  `#include <string>\nstatic std::string name;\nstd::string &current();\nint main(int n, char **) {\n${code}\n}`;

testVerdicts('no-statement-expression-copy', {
  unsafe: [
    `#define TIMED(e) ({ decltype(auto) r = e; r; })\n${inMain('auto a = TIMED(std::string("x")), b = TIMED(current());')}`,
    `#define TIMED(e) ({ auto r = e; r; })\n${inMain('auto a = TIMED(std::string("x")); auto b = TIMED(unseen());')}`,
    inMain('auto a = ({ std::string s; Unseen watch(s); s; });'),
  ],
  fixed: [[inMain('auto a = ({ std::string s, other; s.swap(other); s; });'), 'std::move(s)']],
});

testVerdicts('prefer-iife', {
  withheld: [
    inMain('union { int whole; float real; }; return ({ int copy = whole; copy; });'),
    `int here(const char *at = __builtin_FUNCTION());\n${inMain('return ({ int at = here(); at; });')}`,
  ],
  unsafe: [
    inMain('int cells[n]; return ({ int first = cells[0]; first; });'),
    inMain('return ({ int got = unseen(); got; });'),
    inMain('return ({ assert(n); n; });'),
    inMain('return ({ again: if (--n) goto again; n; });'),
  ],
  fixed: [[inMain('int cells[2] = {}; return ({ int first = cells[0] + abs(n); first; });'), 'return first; }()']],
});
