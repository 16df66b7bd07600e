import type { Branch } from '../../preprocessor/directives.js';
import { tokensOf } from '../../preprocessor/lexer.js';

/** What a kind of build is known to define. `true` stands for any positive number. */
export type Predefined = Readonly<Record<string, boolean>>;

export const AS_C: Predefined = { __cplusplus: false };
export const AS_CPP: Predefined = { __cplusplus: true };
export const BY_MSVC: Predefined = { _MSC_VER: true, _WIN32: true, __GNUC__: false, __GNUG__: false, __clang__: false };
const BY_GCC: Predefined = { _MSC_VER: false, __GNUC__: true, __clang__: false };
const BY_CLANG: Predefined = { _MSC_VER: false, __GNUC__: true, __clang__: true };

type Truth = boolean | undefined;

const LONGEST_CONDITION = 1000;
const MOST_BRANCHES = 100;

/** False only when no such build takes the branch, or one around it. */
export function mayTake(branch: Branch | undefined, predefined: Predefined): boolean {
  for (let at = branch; at; at = at.conditional.parent) {
    if (truthOf(at, predefined) === false) return false;
    const { start } = at;
    const earlier = at.conditional.branches.slice(0, MOST_BRANCHES).filter((other) => other.start < start);
    if (earlier.some((other) => truthOf(other, predefined))) return false;
  }
  return true;
}

/** Whether GCC or Clang, the compilers that have statement expressions, may take a branch. */
export function gnuMayTake(branch: Branch | undefined): boolean {
  return mayTake(branch, BY_GCC) || mayTake(branch, BY_CLANG);
}

function truthOf({ condition }: Branch, predefined: Predefined): Truth {
  if (condition === 'else') return true;
  if (condition.length > LONGEST_CONDITION || !Object.keys(predefined).some((name) => condition.includes(name))) {
    return undefined;
  }
  const [directive = '', ...words] = tokensOf(condition).map(({ text }) => text);
  return evaluate(directive.endsWith('ndef') ? ['!', ...words] : words, predefined);
}

function evaluate(words: readonly string[], predefined: Predefined): Truth {
  if (split(words, '?').length > 1) return undefined;
  for (const operator of ['||', '&&']) {
    const operands = split(words, operator);
    if (operands.length === 1) continue;
    const truths = operands.map((operand) => evaluate(operand, predefined));
    const decisive = operator === '||';
    return truths.includes(decisive) ? decisive : truths.includes(undefined) ? undefined : !decisive;
  }
  const [first = '', second, third = ''] = words;
  const known = Object.hasOwn(predefined, first) ? predefined[first] : undefined;
  if (words.length === 1) return known;
  // A name that is not defined counts as 0.
  if (words.length === 3 && known === false && /^[1-9]/.test(third) && /^(>=?|==)$/.test(second ?? '')) return false;
  if (!isUnary(words)) return undefined;
  if (first === '(') return evaluate(words.slice(1, -1), predefined);
  const operand = evaluate(words.slice(1), predefined);
  return first === '!' && operand !== undefined ? !operand : operand;
}

/** Whether the words are one name or one group, after any `!` and `defined`. */
function isUnary(words: readonly string[]): boolean {
  const operand = words.slice(words.findIndex((word) => word !== '!' && word !== 'defined'));
  return operand.length === 1 || (operand[0] === '(' && split(operand.slice(1), ')')[0]?.length === operand.length - 2);
}

function split(words: readonly string[], separator: string): string[][] {
  const parts: string[][] = [[]];
  let depth = 0;
  for (const word of words) {
    if (word === separator && depth === 0) parts.push([]);
    else parts.at(-1)?.push(word);
    depth += word === '(' ? 1 : word === ')' ? -1 : 0;
  }
  return parts;
}
