import type { Branch } from './directives.js';
import { tokensOf } from './lexer.js';
import { splitAt } from './macro.js';
import type { Token } from './tokens.js';

/** A part of a condition that `!`, `&&` and `||` do not divide further. */
export type Test =
  | { readonly kind: 'defined'; readonly name: string }
  /** `#if X` is read as `!(X == 0)`, and `X >= 2` as `!(X < 2)`. */
  | { readonly kind: 'compare'; readonly name: string; readonly operator: '==' | '<' | '>'; readonly value: number }
  /** Anything else, such as `__has_include(<x>)` or `A + B > 2`. Its name is its text. */
  | { readonly kind: 'other'; readonly name: string };

export type Condition =
  | Test
  | { readonly kind: 'not'; readonly operand: Condition }
  | { readonly kind: 'and' | 'or'; readonly operands: readonly Condition[] };

const TRUE: Condition = { kind: 'and', operands: [] };
/** A longer condition is one `other` test. */
const LONGEST_CONDITION = 4000;
/** Of a longer chain of `#elif`, later branches are not known to have failed. */
const LONGEST_CHAIN = 100;
const MIRRORED: Readonly<Record<string, string>> = { '<': '>', '>': '<', '<=': '>=', '>=': '<=' };

/** By their text, since many files test the same. All are forgotten when there are too many. */
const conditions = new Map<string, Condition>();
const MOST_CONDITIONS = 20_000;

export function not(condition: Condition): Condition {
  return condition.kind === 'not' ? condition.operand : { kind: 'not', operand: condition };
}

/** What a branch's own directive tests. For `#else` that is always true. */
export function conditionOf(branch: Branch): Condition {
  let condition = conditions.get(branch.condition);
  if (!condition) {
    if (conditions.size === MOST_CONDITIONS) conditions.clear();
    condition = readDirective(branch.condition);
    conditions.set(branch.condition, condition);
  }
  return condition;
}

/** What holds where a branch is taken: its condition, the failure of those before it, and the same for those around. */
export function requirementsOf(innermost: Branch | undefined): { condition: Condition; branch: Branch }[] {
  const requirements: { condition: Condition; branch: Branch }[] = [];
  for (let branch = innermost; branch; branch = branch.conditional.parent) {
    requirements.push(...ownRequirementsOf(branch));
  }
  return requirements;
}

/** The same without the branches around it. */
export function ownRequirementsOf(branch: Branch): { condition: Condition; branch: Branch }[] {
  const requirements: { condition: Condition; branch: Branch }[] = [];
  for (const earlier of branch.conditional.branches.slice(0, LONGEST_CHAIN)) {
    if (earlier === branch) break;
    requirements.push({ condition: not(conditionOf(earlier)), branch: earlier });
  }
  if (branch.condition !== 'else') requirements.push({ condition: conditionOf(branch), branch });
  return requirements;
}

/** Each test of a condition, with the result that helps the condition to hold. */
export function testsIn(condition: Condition, wanted = true): { test: Test; wanted: boolean }[] {
  if (condition.kind === 'not') return testsIn(condition.operand, !wanted);
  return 'operands' in condition
    ? condition.operands.flatMap((operand) => testsIn(operand, wanted))
    : [{ test: condition, wanted }];
}

/** The condition with each test replaced. */
export function mapTests(condition: Condition, replace: (test: Test) => Condition): Condition {
  if (condition.kind === 'not') return not(mapTests(condition.operand, replace));
  if (!('operands' in condition)) return replace(condition);
  return { kind: condition.kind, operands: condition.operands.map((operand) => mapTests(operand, replace)) };
}

/** The name in `#ifndef NAME` or `#if !defined(NAME)`, if that is all that the branch tests. */
export function nameTestedAsUndefined(branch: Branch): string | undefined {
  const negated = not(conditionOf(branch));
  return negated.kind === 'defined' ? negated.name : undefined;
}

function readDirective(text: string): Condition {
  if (text === 'else') return TRUE;
  if (text.length > LONGEST_CONDITION) return { kind: 'other', name: text };
  const [directive, ...tokens] = tokensOf(text);
  if (!directive?.text.endsWith('def')) return read(tokens);
  const test: Test = { kind: 'defined', name: tokens[0]?.text ?? '' };
  return directive.text.endsWith('ndef') ? not(test) : test;
}

function read(tokens: readonly Token[]): Condition {
  const other: Test = { kind: 'other', name: tokens.map(({ text }) => text).join(' ') };
  if (splitAt('?', tokens).length > 1) return other;
  for (const kind of ['or', 'and'] as const) {
    const operands = splitAt(kind === 'or' ? '||' : '&&', tokens);
    if (operands.length > 1) return { kind, operands: operands.map(read) };
  }
  const [first] = tokens;
  const operand = tokens.slice(1);
  if (first?.text === '!' && isUnary(operand)) return not(read(operand));
  if (isGroup(tokens)) return read(tokens.slice(1, -1));
  const name = first?.text === 'defined' ? soleToken(operand) : undefined;
  if (name) return { kind: 'defined', name: name.text };
  if (first && tokens.length === 1) {
    const value = integerOf(first);
    if (value !== undefined) return value ? TRUE : not(TRUE);
    if (first.kind === 'word') return not({ kind: 'compare', name: first.text, operator: '==', value: 0 });
  }
  return readComparison(tokens) ?? other;
}

function readComparison(tokens: readonly Token[]): Condition | undefined {
  const at = tokens.findIndex(({ text }) => /^([<>]=?|[=!]=)$/.test(text));
  const written = tokens[at]?.text;
  const [left, right] = [soleToken(tokens.slice(0, at)), soleToken(tokens.slice(at + 1))];
  if (!written || !left || !right) return undefined;
  const [name, number, operator] =
    left.kind === 'word' ? [left, right, written] : [right, left, MIRRORED[written] ?? written];
  const value = integerOf(number);
  if (name.kind !== 'word' || value === undefined) return undefined;
  const test = { kind: 'compare', name: name.text, value } as const;
  if (operator === '==' || operator === '<' || operator === '>') return { ...test, operator };
  return not({ ...test, operator: operator === '!=' ? '==' : operator === '<=' ? '>' : '<' });
}

/** The value of an integer literal that a double holds exactly. */
export function integerOf({ kind, text }: Token): number | undefined {
  if (kind !== 'number') return undefined;
  const digits = text.replace(/'|[uUlL]+$/g, '');
  const value = Number(/^0\d+$/.test(digits) ? `0o${digits}` : digits);
  return Number.isSafeInteger(value) ? value : undefined;
}

/** The token of `x` or `((x))`. */
function soleToken(tokens: readonly Token[]): Token | undefined {
  return isGroup(tokens) ? soleToken(tokens.slice(1, -1)) : tokens.length === 1 ? tokens[0] : undefined;
}

function isGroup(tokens: readonly Token[]): boolean {
  return tokens[0]?.text === '(' && splitAt(')', tokens.slice(1), 2)[1]?.length === 0;
}

/** Whether the tokens are one name, call or group, after any `!` and `defined`. */
function isUnary(tokens: readonly Token[]): boolean {
  const operand = tokens.slice(tokens.findIndex(({ text }) => text !== '!' && text !== 'defined'));
  return operand.length === 1 || isGroup(operand[0]?.kind === 'word' ? operand.slice(1) : operand);
}
