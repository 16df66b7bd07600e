import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { test } from 'node:test';
import { expand } from '#dist/core/preprocessor/expand.js';
import { tokensOf } from '#dist/core/preprocessor/lexer.js';
import { spell } from '#dist/core/preprocessor/tokens.js';
import { needsCompilers } from '#harness/compilers.js';
import { randomSource } from '#harness/random.js';
import { fileOf } from '#harness/trees.js';

/** `EXPANSION_CASES=100000` makes a longer run. */
const CASES = Number(process.env.EXPANSION_CASES ?? 4000);

const SPELL = '#define QUOTE(...) #__VA_ARGS__\n#define SPELL(...) QUOTE(__VA_ARGS__)\n';

function expanded(definitions, code, options) {
  const macros = new Map(fileOf(definitions).definitions.map((definition) => [definition.name, definition]));
  return expand(tokensOf(code), (name) => macros.get(name), options);
}

/** A few macros that use each other and themselves, and a line that uses them. Names end in the case's number. */
function generate(number) {
  const { below, chance, pick, times } = randomSource(number);
  const macros = times(2 + below(4), (index) => {
    const isFunction = chance(0.75);
    const variadic = isFunction && chance(0.45);
    return {
      name: `M${index}_${number}`,
      parameters: isFunction ? ['a', 'b'].slice(0, below(3)) : undefined,
      variadic,
    };
  });
  const canTouch = (left, right) => /[(),[;]$/.test(left) || /^[(),[;]/.test(right);
  const join = (parts) =>
    parts.reduce((text, part) => text + ((!text || canTouch(text, part)) && chance(0.5) ? '' : ' ') + part, '');
  const atom = () => pick(['x', 'y', '1', '+', '-', '*', '"s\\n"', "'\"'", 'M0', 'M1', `_${number}`, '[', ';']);
  const call = (part, depth) => {
    const { name, parameters, variadic } = pick(macros);
    if (!parameters || chance(0.15)) return name;
    const count = parameters.length + (variadic ? below(3) : 0);
    const argument = () => join(times(below(3), () => part(depth + 1))) + pick(['', ' ']);
    return `${name}${pick(['', ' '])}(${times(count, argument).join(',')})`;
  };
  const codePart = (depth) => {
    if (depth < 3 && chance(depth ? 0.3 : 0.8)) return call(codePart, depth);
    return depth < 3 && chance(0.2) ? `(${times(below(3), () => codePart(depth + 1)).join(',')})` : atom();
  };
  const define = ({ name, parameters, variadic }) => {
    const own = [...(parameters ?? []), ...(variadic ? ['__VA_ARGS__'] : [])];
    const optional = (depth) => `__VA_OPT__(${join(times(below(3), () => part(depth + 1, true)))})`;
    const operand = (depth, inOptional) => {
      if (variadic && !inOptional && chance(0.15)) return optional(depth);
      return own.length > 0 && chance(0.7) ? pick(own) : pick(['x', 'M0', 'M1', `_${number}`, '1']);
    };
    const part = (depth, inOptional = false) => {
      const roll = below(100);
      if (roll < 25 && depth < 2) return call((inner) => part(inner, inOptional), depth);
      if (roll < 50 && own.length > 0) return pick(own);
      if (roll < 60 && own.length > 0)
        return `#${pick(['', ' '])}${variadic && !inOptional && chance(0.2) ? optional(depth) : pick(own)}`;
      if (roll < 72) return times(2 + below(2), () => operand(depth, inOptional)).join(pick(['##', ' ## ']));
      if (roll < 82 && variadic && !inOptional)
        return chance(0.6) ? optional(depth) : pick([', ## __VA_ARGS__', ',##__VA_ARGS__']);
      return roll < 86 ? pick(['()', '(x)', ',']) : atom();
    };
    const head = parameters ? `(${[...parameters, ...(variadic ? ['...'] : [])].join(',')})` : '';
    return `#define ${name}${head} ${join(times(below(5), () => part(0)))}\n`;
  };
  const code = join(times(1 + below(3), () => codePart(0)));
  return { definitions: macros.map(define).join(''), code: chance(0.3) ? `SPELL(${code})` : code };
}

/** What `g++ -E` makes of each case, or nothing for one that it refuses. One call takes them all. */
function compilerOutputs(cases) {
  const input =
    SPELL + cases.map(({ definitions, code }, index) => `#line 1 "${index}"\n${definitions}@ ${code}\n`).join('');
  const flags = [
    '-E',
    '-P',
    '-w',
    '-std=gnu++20',
    '-ftrack-macro-expansion=0',
    '-fno-diagnostics-show-caret',
    '-xc++',
    '-',
  ];
  const { stdout, stderr } = spawnSync('g++', flags, { input, encoding: 'utf8', maxBuffer: 1 << 30 });
  const refused = new Set([...stderr.matchAll(/^(\d+):\d+(?::\d+)?: error/gm)].map(([, index]) => Number(index)));
  const outputs = stdout.split('@').slice(1);
  assert.equal(outputs.length, cases.length);
  return outputs.map((output, index) => (refused.has(index) ? undefined : output));
}

test('generated macros expand as in g++, token for token', needsCompilers, () => {
  const cases = Array.from({ length: CASES }, (_, number) => generate(number));
  const texts = (tokens) => tokens.map(({ text }) => text);
  const differences = [];
  let compared = 0;
  compilerOutputs(cases).forEach((output, index) => {
    const { definitions, code } = cases[index];
    if (output === undefined) return;
    compared++;
    const [ours, theirs] = [expanded(SPELL + definitions, code, { budget: 1e6 }), tokensOf(output)].map((tokens) =>
      texts(tokens).join(' '),
    );
    if (ours !== theirs) differences.push(`${definitions}${code}\nours:   ${ours}\ntheirs: ${theirs}\n`);
  });
  const shortest = differences.sort((a, b) => a.length - b.length).slice(0, 6);
  assert.equal(differences.length, 0, `${differences.length} of ${compared} differ:\n${shortest.join('\n')}`);
  assert.ok(compared > CASES / 2, `the compiler took only ${compared} cases`);
});

const EXAMPLES = [
  ['#define f(a) a*g\n#define g(a) f(a)', 'f(2)(9)', '2*9*g'],
  ['#define x x + 1\n#define id(a) a', 'id(x)', 'x + 1'],
  ['#define t(a, b, c) a ## b ## c', 't(1,,3) t(,,) t(,2,)', '13 2'],
  ['#define s(a) #a', 's(  a  +  "b\\n"  )', '"a + \\"b\\\\n\\""'],
  ['#define log(f, rest...) p(f, ## rest)', 'log(a) log(a, b)', 'p(a) p(a, b)'],
  ['#define h(x, ...) __VA_OPT__(a x ## x) ## b', 'h(, 1)', 'a b'],
  ['#define f(a, b) a', 'f(1) f', 'f(1) f'],
];
for (const [definitions, code, expected] of EXAMPLES) {
  test(`${code} gives ${expected}`, () => assert.equal(spell(expanded(definitions, code)), expected));
}

test('a token says where it came from', () => {
  const [argument, own] = expanded('#define f(a) a + 1', 'f(x)');
  assert.deepEqual([argument.origin, argument.start], [undefined, tokensOf('f(x)')[2].start]);
  assert.deepEqual([own.origin.macro.name, own.origin.token.text], ['f', '+']);
});

const chain = (count, define) => Array.from({ length: count }, (_, n) => `#define ${define(n + 1, n)}\n`).join('');
const OVER_BUDGET = {
  'tokens that double': [chain(60, (n, m) => `A${n} A${m} A${m}`), 'A60'],
  'nothing that doubles': [`#define A0\n${chain(60, (n, m) => `A${n} A${m} A${m}`)}`, 'A60'],
  'arguments that double': [chain(60, (n, m) => `A${n}(x) A${m}(x x)`), 'A60(1)'],
  'a spelling that doubles': [chain(60, (n, m) => `A${n}(x) A${m}(x ## x)`), 'A60(a)'],
  'a string that doubles': [chain(60, (n, m) => `A${n}(x) A${m}(#x)`), 'A60("")'],
  'deep arguments': ['#define f(x) x', `${'f('.repeat(5000)}1${')'.repeat(5000)}`],
  'calls that never close': ['#define f(x) x', 'f('.repeat(50_000)],
  'a run of #': [`#define f(x) ${'# '.repeat(50_000)}x`, 'f(1)'],
  'nested __VA_OPT__': [`#define f(...) ${'__VA_OPT__('.repeat(20_000)}${')'.repeat(20_000)}`, 'f(1)'],
};
for (const [title, [definitions, code]] of Object.entries(OVER_BUDGET)) {
  test(`gives up on ${title}`, () => assert.equal(expanded(definitions, code), undefined));
}

test('a long chain of macros needs no deep stack', () => {
  assert.equal(
    spell(
      expanded(
        chain(5000, (n, m) => `A${n} A${m}`),
        'A5000',
      ),
    ),
    'A0',
  );
});
