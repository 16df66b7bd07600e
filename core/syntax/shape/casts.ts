import { typeId } from './specifiers.js';
import {
  isKeyword,
  isPointerOperator,
  isPrimitiveName,
  NAME,
  NUMBER,
  PREFIX_OPERATORS,
  PRIMITIVES,
  STRING,
  setOf,
} from './symbols.js';
import { FAILED, type TokenStream } from './token-stream.js';

const ONLY_OPERANDS = new Set([NAME, NUMBER, STRING, ...setOf('! ~ sizeof alignof new __extension__ not _Generic')]);

export function startsOperand(symbol: string): boolean {
  return (
    ONLY_OPERANDS.has(symbol) ||
    PREFIX_OPERATORS.has(symbol) ||
    PRIMITIVES.has(symbol) ||
    /^(\(|::|typename)$/.test(symbol)
  );
}

export function isNamedCast(s: TokenStream, at: number): boolean {
  return s.at(at + 1) === '<' && /^(static|reinterpret|const|dynamic|extend)_cast$/.test(s.text(at));
}

/** Only what cannot be read as a parenthesised expression: the parser decides the rest. */
export function cast(s: TokenStream, open: number): number {
  const end = s.past(open);
  const next = s.at(end);
  if (end === FAILED || !(startsOperand(next) || next === '[' || next === '&&')) return FAILED;
  const last = s.at(end - 2);
  const isType =
    isKeyword(last) ||
    isPointerOperator(last) ||
    (isKeyword(s.at(open + 1)) && (last !== ')' || s.at(open + 1) === 'decltype'));
  const hasPointer = last === ')' && s.at((s.partners[end - 2] as number) - 1) === ')' && next !== '[';
  if (
    isType ||
    isPrimitiveName(s.text(open + 1)) ||
    ONLY_OPERANDS.has(s.at(pastCasts(s, end))) ||
    next === '::' ||
    PRIMITIVES.has(next)
  ) {
    return isBetweenParentheses(s, open, end) ? FAILED : s.inside(open, typeId);
  }
  return hasPointer && next === '(' ? s.inside(open, typeId) : FAILED;
}

function pastCasts(s: TokenStream, from: number): number {
  let at = from;
  for (let count = 0; count < 4 && s.at(at) === '(' && s.at(at + 1) !== ')'; count++) at = s.past(at);
  return at > from && s.startsLine(at) ? from : at;
}

/** `(a) op (b)`, in which all three are parameters. */
function isBetweenParentheses(s: TokenStream, open: number, end: number): boolean {
  const isWrapped = (at: number) => s.at(at) === '(' && s.source.isParameter(at + 1) && s.at(at + 2) === ')';
  return isWrapped(open) && s.source.isParameter(end) && isWrapped(end + 1) && s.source.isSpaced(end + 1);
}
