import {
  CONDITIONAL,
  type MacroDefinition,
  type Operator,
  operatorOf,
  POSTFIX,
  PREFIX,
  type Reading,
  SHIFT,
  type Token,
} from '../../core/api.js';
import type { Flanks } from './splits.js';

/** A parameter that stands bare beside an operator. */
export interface Exposure extends Flanks {
  readonly token: Token;
  readonly index: number;
  /**
   * How far the body shows a hazard. An `ambiguous` one may be a declaration, such as `T *p`. A `customary` one is
   * how stream chains, callees and the objects of `.` and `->` are passed, so only an argument that it splits counts against it.
   */
  readonly proof: 'evident' | 'ambiguous' | 'customary';
}

/** The exposures of each parameter that the body never uses as a name, a type or a piece of a token. */
export function exposuresOf(
  { body, parameters = [], variadic }: MacroDefinition,
  reading: Reading,
): Map<string, Exposure[]> {
  const names = variadic ? parameters.slice(0, -1) : parameters;
  const exposures = new Map(names.map((name): [string, Exposure[]] => [name, []]));
  body.forEach((token, index) => {
    if (!exposures.has(token.text) || body[index - 1]?.text === '#') return;
    if (isUsedAsName(body, reading, index)) exposures.delete(token.text);
    const flanks = flanksOf(body, reading, index);
    if (!flanks.left && !flanks.right) return;
    exposures.get(token.text)?.push({ ...flanks, token, index, proof: proofOf(body, reading, index, flanks, names) });
  });
  return new Map([...exposures].filter(([, found]) => found.length > 0));
}

function isUsedAsName(body: readonly Token[], { roles }: Reading, index: number): boolean {
  const [previous, next] = [body[index - 1]?.text ?? '', body[index + 1]?.text ?? ''];
  if (/^(##|\.|->|::|new|goto)$/.test(previous) || /^(##|::|\{|\.\.\.|#)$/.test(next)) return true;
  if (/^(\*|&&?)$/.test(next) && /^(\)|>>?|,|)$/.test(body[index + 2]?.text ?? '')) return true;
  if (previous === '~' && next === '(' && body[index + 2]?.text === ')') return true;
  return (
    roles[index - 1] === 'operand' || roles[index + 1] === 'operand' || (next === '<' && roles[index + 1] === 'angle')
  );
}

function flanksOf(body: readonly Token[], { roles }: Reading, index: number): Flanks {
  const at = (offset: number) =>
    body[index + offset] && operatorOf(body[index + offset] as Token, roles[index + offset]);
  const [before, after] = [at(-1), at(1)];
  const isMember = (operator: Operator) => operator.text === '.*' || operator.text === '->*';
  // `&`, `++` and `=` need an lvalue, which they cannot split; `(void)` takes nothing that it could.
  const needsLvalue = before?.precedence === PREFIX && /^(&|\+\+|--)$/.test(before.text);
  const discards = before?.text === '()' && body[index - 2]?.text === 'void';
  const bindsLeft = before && before.precedence > CONDITIONAL && before.precedence < POSTFIX && !isMember(before);
  const bindsRight = after && (after.precedence > CONDITIONAL || after.text === '?') && !isMember(after);
  const hasOperand = after?.precedence === POSTFIX || /^(operand|prefix|start|other)$/.test(roles[index + 2] ?? '');
  return {
    left: bindsLeft && !needsLvalue && !discards ? before : undefined,
    right: bindsRight && hasOperand ? after : undefined,
  };
}

function proofOf(
  body: readonly Token[],
  reading: Reading,
  index: number,
  { left, right }: Flanks,
  parameters: readonly string[],
): Exposure['proof'] {
  const text = (offset: number) => body[index + offset]?.text ?? '';
  if (text(-1) === '<' && !body[index - 1]?.spaced && index + 1 === body.length) return 'ambiguous';
  if (/^(\(|\.|->)$/.test(right?.text ?? '') || left?.text === 'delete' || left?.text === 'co_await')
    return 'customary';
  const binding = [left, right].filter(
    (operator) => operator && (operator.precedence !== SHIFT || isArithmeticShift(body, reading, index)),
  );
  if (binding.length === 0) return 'customary';
  if (left?.text === '()') return text(-3) === '(' && parameters.includes(text(-2)) && !right ? 'ambiguous' : 'evident';
  if (right?.text === '[')
    return /^(sizeof|_*alignof_*|_*typeof_*|)$/.test(text(-2)) && text(2) !== '0' && text(-1) === '('
      ? 'ambiguous'
      : 'evident';
  const declares = right ? mayDeclare(body, reading, index + 1) : mayDeclare(body, reading, index - 1);
  return declares && !(left && right) ? 'ambiguous' : 'evident';
}

/** Whether the operator at an index may be a declarator's, as in `T *p`, `f(T &a)` or `(T)*p`. */
export function mayDeclare(body: readonly Token[], reading: Reading, index: number): boolean {
  const { roles } = reading;
  const text = (offset: number) => body[index + offset]?.text ?? '';
  if (roles[index] === 'prefix')
    return /^[*&]$/.test(text(-1)) && roles[index - 1] === 'binary' && mayDeclare(body, reading, index - 1);
  if (!/^(\*|&&?)$/.test(text(0)) || text(-1) === text(1)) return false;
  if (body[index - 1]?.kind !== 'word' && roles[index - 1] !== 'angle') return false;
  if (body[index + 1]?.kind !== 'word' && text(1) !== '*') return false;
  const isGrouped = text(-2) === '(' && roles[index - 2] === 'start';
  const isOperand = (roles[index - 2] === 'binary' && text(-2) !== ',') || /^(return|\[)$/.test(text(-2));
  return (
    !isGrouped &&
    !isOperand &&
    roles[index - 2] !== 'prefix' &&
    (roles[index + 2] !== 'binary' || /^[=,]$/.test(text(2)))
  );
}

/** A shift, rather than a stream: a number starts its chain, or its result goes on into arithmetic. */
export function isArithmeticShift(body: readonly Token[], { roles, depths }: Reading, index: number): boolean {
  const depth = depths[index] ?? 0;
  const inChain = (at: number) =>
    (depths[at] ?? -1) >= depth && !(depths[at] === depth && /^([;,=?:]|return|else)$/.test(body[at]?.text ?? ';'));
  let [from, to] = [index, index + 1];
  while (inChain(from - 1)) from--;
  while (inChain(to)) to++;
  // A shift whose result is thrown away writes to a stream.
  const [previous, next] = [body[from - 1]?.text, body[to]?.text];
  if (previous === ';' || (next === ';' && /^(\{|else|)$/.test(previous ?? ''))) return false;
  const chain = body.slice(from, to);
  if (chain.some(({ kind, text }) => kind === 'string' || text === '#' || text === 'endl')) return false;
  const shift = chain.findIndex(({ text }, at) => (text === '<<' || text === '>>') && depths[from + at] === depth);
  const isNumeric = (tokens: readonly Token[]) =>
    tokens.findLast(({ text }) => text !== ')')?.kind === 'number' &&
    tokens.every(({ text }, at) => text !== '(' || tokens[at - 1]?.kind !== 'word');
  if (isNumeric(chain.slice(0, shift)) || chain.slice(0, shift).some((_, at) => roles[from + at] === 'cast'))
    return true;
  if (chain[shift + 1]?.kind === 'number' && chain.length === shift + 2) return true;
  const isArithmetic = (at: number) => /^[-+*/&|^~]$/.test(body[at]?.text ?? '');
  const isGrouped = body[from - 1]?.text === '(' && roles[from - 1] === 'start';
  return (
    (isGrouped && (isArithmetic(from - 2) || isArithmetic(to + 1))) ||
    chain.some(({ text }, at) => text === '|' && depths[from + at] === depth)
  );
}
