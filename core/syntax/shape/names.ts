import { macroAsName } from './arguments.js';
import { expression, parenthesizedExpressions } from './expressions.js';
import { list } from './lists.js';
import { readSpecifiers, typeId } from './specifiers.js';
import {
  BINARY_OPERATORS,
  END,
  isPointerOperator,
  NAME,
  NUMBER,
  PREFIX_OPERATORS,
  QUALIFIERS,
  STRING,
} from './symbols.js';
import { FAILED, LIKELY, PLAIN, type TokenStream } from './token-stream.js';

export function startsName(symbol: string): boolean {
  return symbol === NAME || symbol === '::' || symbol === 'decltype' || symbol === 'operator';
}

/** A name with its scopes and template arguments. It stops before the `::` of `::*`. */
export function qualifiedName(s: TokenStream, from: number, inExpression = false): number {
  let at = s.at(from) === '::' ? from + 1 : from;
  for (;;) {
    if (s.at(at) === 'template' && at > from) at = templateKeyword(s, at);
    if (s.at(at) === 'operator') return operatorName(s, at, inExpression);
    if (s.at(at) === '~' && s.at(at + 1) === NAME) return destructorName(s, at);
    at = component(s, at, inExpression);
    if (at === FAILED || s.at(at) !== '::' || s.at(at + 1) === '*') return at;
    at++;
  }
}

/** The grammar takes the keyword only before template arguments. */
export function templateKeyword(s: TokenStream, at: number): number {
  return s.at(at + 1) === NAME && s.at(at + 2) === '<' ? at + 1 : s.replace(at, at + 1);
}

function component(s: TokenStream, from: number, inExpression: boolean): number {
  let at = from;
  if (s.at(at) === 'decltype') return decltype(s, at);
  if (s.at(at) !== NAME) return FAILED;
  // A macro for the `template` keyword.
  if (s.at(at - 1) === '::' && s.at(at + 1) === NAME && s.at(at + 2) === '<' && s.macroLikeness(at) >= LIKELY)
    at = s.replace(at, at + 1);
  if (s.at(at + 1) === '(') {
    const end = s.past(at + 1);
    const next = end === FAILED ? END : s.at(end);
    if (next === '::' && !s.startsLine(end) && s.macroLikeness(at) > PLAIN) return macroAsName(s, at);
    const after = next === '<' ? s.past(end) : FAILED;
    if (after !== FAILED && (!inExpression || /^(\(|::)$/.test(s.at(after))))
      return templateArguments(s, s.replace(at, end, '_'), false);
  }
  return templateArguments(s, at + 1, inExpression);
}

/** Gives `open` itself where no arguments start. */
function templateArguments(s: TokenStream, open: number, inExpression: boolean): number {
  const end = s.at(open) === '<' ? s.past(open) : FAILED;
  if (end === FAILED) return open;
  if (!inExpression) return s.defer(open, argumentList);
  const next = s.at(end);
  const compares = next === NAME || next === NUMBER || next === STRING || next === 'sizeof' || next === '!';
  const shifts = next === '>' && s.text(end) === '';
  const last = compares || shifts || isSpacedApart(s, open, end) ? FAILED : s.inside(open, argumentList);
  // The parser could take the comparison for template arguments too.
  if (last === FAILED) s.replace(open, open + 1, '<=');
  return Math.max(open, last);
}

/** `a < b && c > (d)`. */
function isSpacedApart(s: TokenStream, open: number, end: number): boolean {
  const isLoose = (at: number) => s.source.isSpaced(at) && s.source.isSpaced(at + 1);
  if (!isLoose(open) || !isLoose(end - 1) || s.at(end) === '::') return false;
  for (let at = open + 1; at < end - 2; at++) if (s.at(at) === '||' || (s.at(at) === '&&' && isLoose(at))) return true;
  return false;
}

function argumentList(s: TokenStream, at: number): number {
  const end = list(s, at, templateArgument);
  // A macro that is passed `list<T, >` adds to the `T`.
  return s.inArguments && s.at(end - 1) === ',' ? s.after(end, '_') : end;
}

function templateArgument(s: TokenStream, at: number): number {
  const end = typeOrExpression(s, at);
  return end !== FAILED && s.at(end) === '...' ? end + 1 : end;
}

/** A macro's use stays a call where that fits. Anything else is a type if it can be. */
export function typeOrExpression(s: TokenStream, at: number): number {
  const endsWell = (end: number) => (end !== FAILED && /^(,|<end>|\.\.\.)$/.test(s.at(end)) ? end : FAILED);
  if (s.at(at) === NAME && endsWell(at + 1) !== FAILED) return at + 1;
  const isCall = s.at(at + 1) === '(' && (s.macroLikeness(at) >= LIKELY || !!s.kind(at));
  if (isCall && endsWell(s.pastUse(at)) !== FAILED) return expression(s, at);
  const end = s.attempt(at, () => endsWell(typeId(s, at)));
  if (end === FAILED) return s.at(at - 1) === '(' ? expression(s, at) : constantArgument(s, at);
  if (s.at(at - 1) !== '(' && (s.at(at) === NAME || s.at(at) === '::') && !s.kind(at))
    s.note('hint', at, at, ' typename ');
  return end;
}

function constantArgument(s: TokenStream, at: number): number {
  const end = expression(s, at);
  if (end === FAILED || !needsParentheses(s, at, end)) return end;
  s.before(at, '(');
  return s.after(end, ')');
}

/** `decltype`, or `typeof` of an expression or of a type. */
export function decltype(s: TokenStream, at: number): number {
  const end = s.at(at + 1) === '(' ? s.past(at + 1) : FAILED;
  if (end === FAILED || (s.at(at + 2) === 'auto' && end === at + 4)) return end;
  if (s.inside(at + 1, expression) !== FAILED) return end;
  if (s.inside(at + 1, parenthesizedExpressions) === FAILED) return macroAsName(s, at, '_');
  s.before(at + 2, '(');
  s.after(end - 1, ')');
  return end;
}

function destructorName(s: TokenStream, at: number): number {
  const end = s.at(at + 2) === '<' ? s.past(at + 2) : s.at(at + 2) === '(' ? s.past(at + 2) : FAILED;
  const hasArguments = end !== FAILED && (s.at(at + 2) === '<' || (end > at + 4 && s.at(end) === '('));
  return hasArguments ? s.replace(at + 1, end, '_') : at + 2;
}

/** In an expression the grammar takes few operator names, so an identifier stands in for all. */
function operatorName(s: TokenStream, at: number, inExpression: boolean): number {
  const symbolEnd = operatorSymbol(s, at + 1);
  if (symbolEnd === FAILED) return conversionName(s, at, inExpression);
  const end = s.at(symbolEnd) === '<' ? Math.max(symbolEnd, s.past(symbolEnd)) : symbolEnd;
  if (inExpression) return s.replace(at, end, '_');
  const first = s.at(at + 1);
  if (first === '(' || first === '[') s.replace(at + 1, symbolEnd, first === '(' ? '()' : '[]');
  else if (s.at(at + 2) === '[') s.replace(at + 2, symbolEnd, '[]');
  else if (first === NAME) s.replace(at + 1, symbolEnd, '+');
  s.replace(symbolEnd, end);
  return end;
}

function operatorSymbol(s: TokenStream, at: number): number {
  const symbol = s.at(at);
  if (symbol === '(' || symbol === '[') return s.past(at) === at + 2 ? at + 2 : FAILED;
  if (symbol === 'new' || symbol === 'delete') return s.at(at + 1) === '[' ? at + 3 : at + 1;
  if (symbol === STRING) return s.at(at + 1) === NAME ? at + 2 : at + 1;
  if (symbol === '>' && s.at(at + 1) === '>') return at + 2;
  // A macro or a parameter for the symbol: a conversion has no parameters.
  if (symbol === NAME && s.at(at + 1) === '(' && s.at(at + 2) !== ')' && s.at(at + 2) !== 'void') {
    const end = s.past(at + 1);
    return end !== FAILED && s.at(end) === '(' ? end : at + 1;
  }
  if (symbol === NAME && s.source.isParameter(at) && s.at(at + 1) === '=') return s.replace(at + 1, at + 2);
  return BINARY_OPERATORS.has(symbol) || PREFIX_OPERATORS.has(symbol) || symbol === ',' || symbol === '->'
    ? at + 1
    : FAILED;
}

/** The grammar loses its way in a pointer before a conversion's parameters, so the type ends before it. */
function conversionName(s: TokenStream, at: number, inExpression: boolean): number {
  const mark = s.journal.length;
  const typeEnd = readSpecifiers(s, at + 1, 'type')?.end ?? FAILED;
  if (typeEnd === FAILED) return FAILED;
  let end = typeEnd;
  while (isPointerOperator(s.at(end)) || QUALIFIERS.has(s.at(end))) end++;
  if (!inExpression) return end;
  s.journal.length = mark;
  return s.replace(at, end, '_');
}

/** The index after `Class::*`, if that starts here. */
export function pastMemberPointer(s: TokenStream, from: number): number {
  for (let at = s.at(from) === '::' ? from + 1 : from; s.at(at) === NAME; at++) {
    at = s.at(at + 1) === '<' ? s.past(at + 1) : at + 1;
    if (s.at(at) !== '::') break;
    if (s.at(at + 1) === '*') return at + 2;
  }
  return FAILED;
}

/** Whether the grammar could lose track of the end of a template argument. */
export function needsParentheses(s: TokenStream, from: number, to: number): boolean {
  for (let at = from; at < to; ) {
    const symbol = s.at(at);
    const end = s.past(at);
    if (end === FAILED && /^[<>?]|^\|\|$/.test(symbol) && symbol.length <= 3) return s.at(at - 1) !== 'operator';
    if (symbol === '&&' && (startsName(s.at(at + 1)) || s.at(at + 1) === '!') && at + 1 < to) return true;
    at = Math.max(at + 1, end);
  }
  return false;
}
