// Reads operators from tokens alone. It is far cheaper than a parse, and it copes with any fragment.
import type { Token } from '../../preprocessor/tokens.js';

const LEVELS = [
  ',',
  '= += -= *= /= %= &= |= ^= <<= >>=',
  '? :',
  '|| or',
  '&& and',
  '| bitor',
  '^ xor',
  '& bitand',
  '== != not_eq',
  '< > <= >=',
  '<=>',
  '<< >>',
  '+ -',
  '* / %',
  '.* ->*',
];
const BINARY = new Map(LEVELS.flatMap((level, index) => level.split(' ').map((text) => [text, index + 1] as const)));

/** A higher precedence binds more tightly. */
export const [COMMA, ASSIGNMENT, CONDITIONAL, SHIFT, PREFIX, POSTFIX] = [1, 2, 3, 12, 16, 17];

export interface Operator {
  /** `()` stands for a cast. */
  readonly text: string;
  readonly precedence: number;
}

/** `angle` is a template's bracket, `cast` the `)` of one, and `start` a token after which an expression may start. */
export type Role = 'operand' | 'binary' | 'prefix' | 'postfix' | 'cast' | 'angle' | 'start' | 'end' | 'other';

export interface Reading {
  readonly roles: readonly Role[];
  /** How many brackets of any kind lie around each token. A bracket counts as outside itself. */
  readonly depths: readonly number[];
  /** `value` could be an expression; a lone name is one, though it may name a type. */
  readonly form: 'value' | 'type' | 'other';
  /** The operator outside all brackets that binds least tightly, and its index. */
  readonly loosest: (Operator & { readonly index: number }) | undefined;
}

export const TYPE_WORD =
  /^(void|bool|char|short|int|long|float|double|signed|unsigned|const|volatile|auto|struct|class|union|enum|typename|_Bool|\w+_t)$/;
const STARTERS = /^(return|co_return|co_yield|throw|case|else|do|goto|__extension__)$/;
const PREFIXES = /^([-+*&!~]|\+\+|--|not|compl|sizeof|delete|new|co_await)$/;

export function binaryOperator(text: string): Operator | undefined {
  const precedence = BINARY.get(text);
  return precedence ? { text, precedence } : undefined;
}

/** The operator that a token is, given its role. */
export function operatorOf({ text }: Token, role: Role | undefined): Operator | undefined {
  if (role === 'binary') return binaryOperator(text);
  if (role === 'prefix' || role === 'cast') return { text: role === 'cast' ? '()' : text, precedence: PREFIX };
  return role === 'postfix' ? { text, precedence: POSTFIX } : undefined;
}

export function readOperators(tokens: readonly Token[]): Reading {
  const roles: Role[] = [];
  const depths: number[] = [];
  const opens: number[] = [];
  const angleEnds = new Set<number>();
  let hasOperand = false;
  let isWellFormed = tokens.length > 0;
  let isType = false;
  let loosest: Reading['loosest'];

  const roleAt = (index: number, { text, kind }: Token): Role => {
    if (text === ')') return roleOfClose(tokens, roles, opens.pop() ?? -1, index);
    if (text === ']' || text === '}')
      return opens.pop() !== undefined && tokens[index - 1]?.text !== ';' ? 'end' : 'start';
    if (angleEnds.has(index) || (text === '>' && tokens[opens.at(-1) ?? -1]?.text === '<')) {
      for (let count = text.length; count > 0 && tokens[opens.at(-1) ?? -1]?.text === '<'; count--) opens.pop();
      return 'angle';
    }
    if (text === '(' || text === '[') return hasOperand ? 'postfix' : 'start';
    if (text === '{' || text === ';') return 'start';
    if (text === '<' && tokens[index - 1]?.kind === 'word') {
      const end = angleEnd(tokens, index);
      if (end > 0) angleEnds.add(end);
      if (end > 0) return 'angle';
    }
    if (hasOperand && BINARY.has(text)) return 'binary';
    if (hasOperand && /^(\.|->|\+\+|--)$/.test(text)) return 'postfix';
    if (PREFIXES.test(text)) return 'prefix';
    if (kind === 'punctuator' || kind === 'other') return 'other';
    return kind === 'word' && STARTERS.test(text) ? 'start' : 'operand';
  };

  tokens.forEach((token, index) => {
    const { text, kind } = token;
    const role = roleAt(index, token);
    const previous = tokens[index - 1];
    roles.push(role);
    depths.push(opens.length);
    if (opens.length === 0) {
      const operator = operatorOf(token, role);
      const least = loosest?.precedence ?? POSTFIX;
      // Assignments, conditionals and prefixes group to the right, so their first is the outermost.
      const groupsLeft = operator && operator.precedence > CONDITIONAL && operator.precedence < PREFIX;
      if (operator && operator.precedence < least + Number(groupsLeft)) loosest = { ...operator, index };
      const isJuxtaposed = role === 'operand' && hasOperand && kind !== 'string' && previous?.kind !== 'string';
      const isStray = role === 'other' && !/^(::|##?)$/.test(text);
      const isStatement = (role === 'start' && !/^([([{]|__extension__)$/.test(text)) || (text === '{' && index === 0);
      if (isJuxtaposed || isStray || isStatement) isWellFormed = false;
      const isConstructed = /^([({]|::)$/.test(tokens[index + 1]?.text ?? '') || tokens[0]?.text === 'new';
      isType ||= kind === 'word' && TYPE_WORD.test(text) && !isConstructed && !text.endsWith('_t');
    }
    if (text === '(' || text === '[' || text === '{' || (role === 'angle' && text === '<')) opens.push(index);
    const closesAngle = role === 'angle' && text !== '<';
    hasOperand =
      role === 'operand' || role === 'end' || closesAngle || (role === 'postfix' && /^(\+\+|--)$/.test(text));
  });

  const last = tokens.at(-1)?.text ?? '';
  isType ||= /^(\*|&&?)$/.test(last) && tokens.length > 1;
  const isValue = isWellFormed && hasOperand && opens.length === 0;
  return { roles, depths, form: isType ? 'type' : isValue ? 'value' : 'other', loosest };
}

function roleOfClose(tokens: readonly Token[], roles: readonly Role[], open: number, close: number): Role {
  if (open < 0) return 'other';
  const before = tokens[open - 1]?.text ?? '';
  if (/^(if|while|for|switch|constexpr|catch)$/.test(before)) return 'start';
  if (roles[open] === 'postfix' || before === 'sizeof' || before === 'new') return 'end';
  const next = tokens[close + 1];
  const first = tokens[open + 1];
  if (first?.kind !== 'word' && first?.text !== '::') return 'end';
  const isEvident = TYPE_WORD.test(first.text) || /^[*&]$/.test(tokens[close - 1]?.text ?? '');
  const startsOperand = next && (next.kind === 'punctuator' ? /^[~!]$/.test(next.text) : !BINARY.has(next.text));
  if (startsOperand) return 'cast';
  if (!isEvident || (next && !/^([-+*&(]|\+\+|--|::)$/.test(next.text))) return 'end';
  for (let at = close - 1; at > open; at--) if (tokens[at]?.text === ')') return 'end';
  return 'cast';
}

/** The `>` that closes a `<`, if what lies between and after them reads as template arguments. */
function angleEnd(tokens: readonly Token[], open: number): number {
  for (let at = open + 1, angles = 1, parens = 0; at < Math.min(tokens.length, open + 200); at++) {
    const { text } = tokens[at] as Token;
    if (text === '(' || text === '[') parens++;
    else if ((text === ')' || text === ']') && --parens < 0) break;
    if (parens > 0) continue;
    if (/^(;|\?|\{|\}|\|\|)$/.test(text) || (text === '&&' && !/^[>,.]/.test(tokens[at + 1]?.text ?? ''))) break;
    if (text === '<') angles++;
    if (text !== '>' && text !== '>>') continue;
    angles -= text.length;
    if (angles <= 0) return tokens[at + 1]?.kind === 'number' ? -1 : at;
  }
  return -1;
}
