// Generated macros and uses must print the same trace after the fix. An argument has an effect only where the
// original evaluates it once, or where the trace does not show it. Every use is braced, so the originals have no fault.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { buildAndRun, needsCompilers, TOOLCHAINS } from '#harness/compilers.js';
import { lint } from '#harness/lint.js';

const MACROS = 70;
const SEEDS = process.env.PROPERTY_SEEDS?.split(',').map(Number) ?? [1];

const COMMON = `#include <stdio.h>
static int total = 0;
struct Bits { unsigned low : 3; int wide; };
static inline int say(int n) { printf("%d ", n); return n; }
static inline int bump(void) { return ++total % 3; }
static int unseen = 0;
static inline int counted(int n) { ++unseen; return n; }
`;
const CLASSES = `
struct Box { int n; operator int() const { return n; } };
struct [[nodiscard]] Kept { int n; ~Kept() {} operator int() const { return n; } };
struct Only { int n; Only(int v) : n(v) {} Only(Only &&o) : n(o.n) { o.n = -9; } operator int() const { return n; } };
static inline Box boxed(int n) { return Box{counted(n)}; }
static inline int &cell(int *cells, int n) { ++unseen; return cells[n]; }
`;
const PURE = [
  'i',
  'i - 1',
  'i > 1',
  'bits.low',
  'bits.wide',
  'total',
  'cells[i]',
  '*cells',
  '1',
  '0',
  '(i + total) % 2',
  'counted(i)',
  'counted(i - 1)',
  'counted(total)',
  'counted(i) & 1',
];
const PURE_CLASSES = [
  'box',
  'only',
  'Box{i}',
  'Kept{i}',
  'Only(i)',
  'static_cast<Only &&>(only)',
  'boxed(i)',
  'cell(cells, i)',
];
const EFFECTFUL = ['say(i)', 'bump()', 'cells[0]++'];
const TESTS = ['!(@)', '(@) < 1', '(@) == 2', '(@) != 0', '__builtin_expect(!(@), 0)', '!(@) && total % 2'];
const JUMPS = ['return 7', 'return (@)', 'return -(@)', 'goto done', 'break', 'continue'];
const WORK = ['', '', 'say(@); ', '++total; ', 'bump(); ', 'say(b); ', 'printf("%s ", #a); '];
const SHAPES = [
  (body) => body,
  (body) => `${body};`,
  (body) => `{\n ${body};\n}`,
  (body) => `do {\n ${body};\n} while (0)`,
  (body) => `say(b);\n${body}`,
  (body) => `${body};\nsay(5)`,
];

function generator(seed) {
  let state = seed;
  return (choices) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return choices[Math.floor((state / 2 ** 32) * choices.length)];
  };
}

function macroAndCaller(pick, index, isC) {
  const isLocal = pick([false, false, true]);
  const [work, jump] = [pick(WORK), pick(JUMPS)];
  const test = `if (${pick(TESTS)})${pick([' ', '\n  '])}${work ? `{ ${work}${jump}; }` : jump}`;
  const local = `${pick(['int', 'const int', isC ? 'long' : 'const auto &'])} v${index} = (a);\n`;
  const assigns = isLocal && pick([false, true]);
  const body =
    (isLocal ? local : '') +
    test.replaceAll('@', isLocal ? `v${index}` : 'a') +
    (assigns ? `;\nout = v${index} + 1` : '');
  const gap = pick([' ', ' \\\n  ']);
  const definition = `#define M${index}(a, b, ${assigns ? 'out' : 'unused'})\n${pick(SHAPES)(body)}`.replaceAll(
    '\n',
    gap,
  );
  const runsOnce = isLocal || test.split('@').length === 2;
  const choices = [...PURE, ...(isC ? [] : PURE_CLASSES), ...(runsOnce ? EFFECTFUL : [])];
  const name = pick([`M${index}`, `W${index}`]);
  const use = () =>
    `{ ${name}(${pick(choices)}, ${pick(work.includes('(b)') ? PURE : [...PURE, 'bump()'])}, got); say(got); }`;
  return `${definition}
#define W${index}(x, y, z) M${index}(x, y, z)
static int f${index}(int start) {
  int got = 0, cells[4] = {0, 1, 2, 3};
  for (int i = start; i < 4; ++i) {
    struct Bits bits = {(unsigned)i & 7u, i - 2};
    ${isC ? '' : 'Box box{i}; Only only(i); (void)box;'}
    (void)bits, (void)cells;
    ${Array.from({ length: pick([1, 2, 3]) }, use).join('\n    ')}
    ${isC ? '' : 'say(only);'}
    if (i > 8) goto done;
  }
  return 8;
done:
  return 9;
}
`;
}

function program(seed, isC) {
  const pick = generator(seed);
  const parts = Array.from({ length: MACROS }, (_, index) => macroAndCaller(pick, index, isC));
  const calls = parts.map((_, index) => `  for (int i = 0; i < 4; ++i) say(f${index}(i));\n  puts("f${index}");\n`);
  return `${COMMON}${isC ? '' : CLASSES}${parts.join('')}int main(void) {\n${calls.join('')}}\n`;
}

describe('generated early-exit macros', needsCompilers, () => {
  for (const [seed, name] of SEEDS.flatMap((each) => [
    [each, 'main.cpp'],
    [each, 'main.c'],
  ])) {
    it(`behave as before once fixed, in ${name} with seed ${seed}`, async () => {
      const before = { [name]: program(seed, name === 'main.c') };
      const { files: after } = await lint(before, { only: ['prefer-statement-expression'], fix: true });
      assert.ok(after[name].split('__extension__').length > MACROS / 2);
      assert.match(after[name], / a_ = \(a\);/);
      for (const toolchain of TOOLCHAINS) {
        const [old, fixed] = [before, after].map((files) => buildAndRun(files, toolchain));
        assert.equal(old.error ?? fixed.error, undefined);
        const traces = fixed.stdout.split('\n');
        old.stdout.split('\n').forEach((trace, index) => {
          assert.equal(
            traces[index],
            trace,
            `the trace differs for\n#define M${after[name].split('#define M')[index + 1]}`,
          );
        });
        assert.deepEqual(
          [...fixed.warnings].filter((warning) => !old.warnings.has(warning)),
          [],
        );
      }
    });
  }
});
