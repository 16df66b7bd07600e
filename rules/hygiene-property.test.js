import assert from 'node:assert/strict';
import { it } from 'node:test';
import { buildAndRun, needsCompilers, TOOLCHAINS } from '#harness/compilers.js';
import { lint } from '#harness/lint.js';
import { randomSource } from '#harness/random.js';

const RULES = [
  'macro-parentheses',
  'no-multi-statement-macro',
  'no-macro-capture',
  'no-repeated-side-effects',
  'no-swallowed-jump',
];
const SEEDS = Number(process.env.SEEDS ?? 1);
const MACROS = 150;
const OPERATORS = ['+', '-', '*', '&', '|', '^', '<', '==', '&&', '||'];

function expression(random, leaves, depth) {
  if (depth === 0) return random.pick(leaves);
  const part = () => expression(random, leaves, random.below(depth));
  const text = random.pick([
    () => `${part()} ${random.pick(OPERATORS)} ${part()}`,
    () => `${part()} ${random.pick(OPERATORS)} ${part()}`,
    () => `${part()} ? ${part()} : ${part()}`,
    () => `${random.pick(['- ', '!', '(long)'])}${part()}`,
  ])();
  return random.chance(0.4) ? `(${text})` : text;
}

/** A macro and a use of it, with the same use of a function that has the macro's body. */
function valueCase(random, name) {
  const body = expression(random, ['x', 'y', '(x)', '(y)', '3'], 2);
  const [x, y] = random.times(2, () => expression(random, ['a', 'b', '2'], random.below(2)));
  const around = random.pick(['@', '2 * @', '@ - 1', '!@', '9 - @', '@ ? 4 : 5', '@ & 6']);
  return {
    definition: `#define ${name}(x, y) ${body}\nstatic long ${name}_model(long x, long y) { return ${body}; }`,
    code: (callee) => `r = ${around.replace('@', `${callee}(${x}, ${y})`)};`,
  };
}

function statementCase(random, name) {
  const simple = () => random.pick(['r += (x)', 'r *= 2', '--r']);
  const [body, isClosed] = random.pick([
    () => [`${simple()}; ${simple()}`, false],
    () => [`${simple()}; \\\n  /* then */ ${simple()};`, true],
    () => [`if ((x) > 1) ${simple()}`, false],
    () => [`if ((x) > 1) { ${simple()}; }`, true],
    () => [`{ ${simple()}; ${simple()}; }`, true],
    () => [`do { long a = 7; r += a * (x); } while (0)`, false],
    () => [`do { ${simple()}; } while (0);`, true],
  ])();
  const uses = ['@;', 'if (b > 9) @;', 'for (int i = 0; i < 2; ++i) @;', ...(isClosed ? ['@'] : [])];
  if (body.startsWith('if') && !isClosed) uses.push('if (b > 9) @; else r = 50;');
  const [around, x] = [random.pick(uses), random.pick(['a', 'b', 'a - 4'])];
  return {
    definition: `#define ${name}(x) ${body}\nstatic void ${name}_run(long &r, long x) { ${body}; }\n#define ${name}_model(x) ${name}_run(r, x)`,
    code: (callee) => `${around.replace('@', `${callee}(${x})`)}${callee === name ? '' : ';'}`,
  };
}

function programOf(seed) {
  const random = randomSource(seed);
  const cases = random.times(MACROS, (index) => random.pick([valueCase, statementCase])(random, `M${index}`));
  const run = (code) => `{ long a = 5, b = 3, r = 1; ${code} printf("%ld ", r); }`;
  const functions = cases.map(
    ({ definition, code }, index) =>
      `${definition}\nstatic void case${index}() {\n${run(code(`M${index}`))}\n${run(code(`M${index}_model`))}\nputs("");\n}`,
  );
  return `#include <stdio.h>\n${functions.join('\n')}\nint main() { ${cases.map((_, index) => `case${index}();`).join(' ')} }\n`;
}

function resultsOf(text) {
  const { error, stdout } = buildAndRun({ 'main.cpp': text }, TOOLCHAINS[1], ['-w']);
  assert.equal(error, undefined);
  return stdout.split('\n').map((line) => line.trim().split(' '));
}

for (let seed = 0; seed < SEEDS; seed++) {
  it(
    `fixes generated macros so that they act as functions do, and changes no others (seed ${seed})`,
    needsCompilers,
    async () => {
      const program = programOf(seed);
      const namesIn = ({ messages }) => new Set(messages.map(({ message }) => /'(M\d+)'/.exec(message)[1]));
      const reported = namesIn(await lint(program, { only: RULES }));
      const fixed = await lint(program, { only: RULES, fix: true });
      const left = namesIn(fixed);
      const [before, after] = [resultsOf(program), resultsOf(fixed.output)];
      assert.ok(reported.size - left.size > MACROS / 3);
      for (let index = 0; index < MACROS; index++) {
        const source = new RegExp(`#define M${index}\\([^]*?puts`).exec(fixed.output)[0];
        if (!reported.has(`M${index}`)) assert.deepEqual(after[index], before[index], source);
        const passesThrough = /^#define \w+\(x, y\) [xy]\n/.test(source);
        if (!left.has(`M${index}`) && !passesThrough) assert.equal(after[index][0], after[index][1], source);
      }
    },
  );
}
