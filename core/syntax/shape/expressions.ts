import { argumentsOfMacro, macroAsName } from './arguments.js';
import { pastAttribute } from './attributes.js';
import { cast, startsOperand } from './casts.js';
import { lambda, newExpression, requiresExpression } from './compound-operands.js';
import { initializers, list } from './lists.js';
import { qualifiedName, typeOrExpression } from './names.js';
import { postfixes } from './postfixes.js';
import { typeId } from './specifiers.js';
import { valueBlock } from './statements.js';
import { pastStrings, strings } from './strings.js';
import {
  BINARY_OPERATORS,
  isPrimitiveName,
  NAME,
  NUMBER,
  PREFIX_OPERATORS,
  PRIMITIVES,
  STATEMENT_KEYWORDS,
  STRING,
} from './symbols.js';
import { DECORATION, FAILED, LIKELY, PLAIN, type TokenStream } from './token-stream.js';

/** No tree could hold a longer chain, and the parser would take long to find that out. */
const MAX_OPERANDS = 2000;

/** An expression or a braced list. */
export function value(s: TokenStream, at: number, inList = false): number {
  if (s.at(at) !== '{') return expression(s, at, inList);
  return holdsStatements(s, at) ? FAILED : s.defer(at, initializers);
}

/** With commas. */
export function expressions(s: TokenStream, from: number): number {
  let end = expression(s, from);
  while (end !== FAILED && s.at(end) === ',') end = expression(s, end + 1);
  return end;
}

/** In parentheses the grammar takes no comma after a leading assignment, unless that has parentheses of its own. */
export function parenthesizedExpressions(s: TokenStream, from: number): number {
  const end = expression(s, from);
  if (s.at(end) !== ',') return end;
  s.before(from, '(');
  return expressions(s, s.after(end, ')') + 1);
}

/** In a list, a macro beside an operand is taken for more elements. */
export function expression(s: TokenStream, from: number, inList = false): number {
  let questions = 0;
  for (let at = from, count = 0; ; count++) {
    at = operand(s, at);
    if (at === FAILED || count === MAX_OPERANDS) return FAILED;
    const symbol = s.at(at);
    if (symbol === '.*' || symbol === '->*') at = s.replace(at, at + 1, '%');
    else if (symbol === '>' && s.at(at + 1) === '>' && s.text(at + 1) === '') at += 2;
    else if (symbol === '=' && s.at(at + 1) === '{') return value(s, at + 1);
    else if (BINARY_OPERATORS.has(symbol)) at++;
    else if (symbol === '?' && s.at(at + 1) === ':') at += 2;
    else if (symbol === '?' || (questions > 0 && (symbol === ':' || symbol === ','))) {
      questions += symbol === '?' ? 1 : symbol === ':' ? -1 : 0;
      at++;
    } else if (symbol === NAME && isOperator(s, at, inList)) at = s.replace(at, at + 1, '%');
    else return questions > 0 ? FAILED : at;
  }
}

/** A parameter or a macro between two operands on one line. */
function isOperator(s: TokenStream, at: number, inList: boolean): boolean {
  const next = s.at(at + 1);
  if (s.source.isParameter(at))
    return (
      next === NAME ||
      next === NUMBER ||
      (next === '(' && s.at(at - 1) === ')' && s.at((s.partners[at - 1] as number) - 1) !== NAME)
    );
  if (inList || s.macroLikeness(at) < LIKELY || s.kind(at) || s.startsLine(at) || s.startsLine(at + 1)) return false;
  return (next === NAME || next === NUMBER) && s.macroLikeness(s.at(at - 1) === NAME ? at - 1 : -1) === PLAIN;
}

function operand(s: TokenStream, from: number): number {
  for (let at = from; at !== FAILED; ) {
    const symbol = s.at(at);
    const next = symbol === NAME || symbol === NUMBER ? pastNamedPrefix(s, at) : pastPrefix(s, at, symbol);
    if (next === at) return postfixes(s, primary(s, at, symbol));
    at = next;
  }
  return FAILED;
}

function pastNamedPrefix(s: TokenStream, at: number): number {
  const next = s.at(at + 1);
  if (next !== NAME && next !== '(' && next !== 'new') return at;
  if (s.macroLikeness(at) !== DECORATION || s.kind(at)?.takesArguments) return at;
  return s.replace(at, at + 1);
}

/** Gives `at` itself where no prefix operator or cast stands. */
function pastPrefix(s: TokenStream, at: number, symbol: string): number {
  // The grammar lets `__extension__` take all of `__extension__ (a) == b`, though it binds as `!` does.
  if (symbol === '__extension__' && s.at(at + 1) === '(') return s.replace(at, at + 1, '!');
  if (PREFIX_OPERATORS.has(symbol)) return at + 1;
  switch (symbol) {
    case '(':
      return Math.max(at, s.attempt(at, cast));
    case '&&':
      return s.at(at + 1) === NAME && /^[=,{(?:]$|^return$/.test(s.at(at - 1)) ? s.replace(at, at + 1, '&') : FAILED;
    case 'throw':
      return startsOperand(s.at(at + 1)) ? s.replace(at, at + 1, '!') : at;
    case 'co_yield':
      return s.replace(at, at + 1, 'co_await');
    case '::':
      return s.at(at + 1) === 'new' || s.at(at + 1) === 'delete' ? at + 1 : at;
    case 'delete':
      if (s.at(at + 1) !== '[' || s.at(at + 2) !== ']') return at + 1;
      // The grammar reads the `[] (p)` of `delete[] (p)` as the start of a lambda.
      return s.at(at + 3) === '(' ? s.replace(at + 1, at + 3) : at + 3;
    case 'sizeof':
      return s.at(at + 1) === '(' || s.at(at + 1) === '...' ? at : at + 1;
    default: {
      const end = pastAttribute(s, at);
      return end === FAILED ? at : s.replace(at, end);
    }
  }
}

function primary(s: TokenStream, at: number, symbol: string): number {
  switch (symbol) {
    case NUMBER:
      return at + 1;
    case STRING:
      return strings(s, at);
    case NAME: {
      const next = s.at(s.at(at + 1) === '(' ? s.past(at + 1) : at + 1);
      return (next === STRING || next === NAME) && pastStrings(s, at) > at ? strings(s, at) : named(s, at);
    }
    case '::':
    case 'operator':
      return named(s, at);
    case 'typename':
      return constructed(s, qualifiedName(s, s.replace(at, at + 1)));
    case 'decltype':
      return s.at(s.past(at + 1)) === '::' ? named(s, at) : constructed(s, macroAsName(s, at, '_'));
    case '(':
      return parenthesized(s, at);
    case '[':
      return lambda(s, at);
    case 'new':
      return newExpression(s, at);
    case 'requires':
      return requiresExpression(s, at);
    case 'sizeof':
    case 'alignof':
      return sizeOf(s, at);
    case 'noexcept':
      return s.at(at + 1) === '(' ? s.replace(at, at + 1, '_') : FAILED;
    case 'throw':
      return s.replace(at, at + 1, '_');
    case '_Generic':
      return s.at(at + 1) === '(' ? s.defer(at + 1, associations) : FAILED;
    case '...':
      // Between the operators of a fold.
      return s.at(at - 1) === '(' || BINARY_OPERATORS.has(s.at(at - 1)) || s.at(at - 1) === ',' ? fold(s, at) : FAILED;
    default:
      return PRIMITIVES.has(symbol) ? functionalCast(s, at) : FAILED;
  }
}

/** The grammar takes folds with few kinds of operand, so the `...` stands as a name. */
function fold(s: TokenStream, at: number): number {
  const isInParentheses = s.symbols[s.limit] === ')' && s.symbols[(s.partners[s.limit] as number) - 1] !== NAME;
  return isInParentheses ? s.replace(at, at + 1, '_') : FAILED;
}

function functionalCast(s: TokenStream, at: number): number {
  let end = at;
  while (PRIMITIVES.has(s.at(end))) end++;
  if (s.at(end) !== '(' && s.at(end) !== '{') return FAILED;
  if (end > at + 1 || /^(short|long|signed|unsigned|auto)$/.test(s.at(at))) s.replace(at, end, 'int');
  return braced(s, end);
}

function named(s: TokenStream, at: number): number {
  if (s.at(at + 1) === '(' && s.text(at) === 'offsetof' && s.past(at + 1) !== at + 6) s.replace(at, at + 1, '_');
  if (s.at(at + 1) !== '(' && s.at(at + 1) !== '{' && isPrimitiveName(s.text(at))) return FAILED;
  return braced(s, qualifiedName(s, at, true));
}

/** A type is an operand only with arguments after it. */
function constructed(s: TokenStream, at: number): number {
  return s.at(at) === '(' || s.at(at) === '{' ? braced(s, at) : FAILED;
}

function braced(s: TokenStream, at: number): number {
  return at !== FAILED && s.at(at) === '{' && !holdsStatements(s, at) ? s.defer(at, initializers) : at;
}

function parenthesized(s: TokenStream, open: number): number {
  const end = s.past(open);
  if (s.at(open + 1) === '{' && s.past(open + 1) === end - 1 && (!s.inArguments || holdsStatements(s, open + 1)))
    return s.defer(open + 1, valueBlock) + 1;
  if (s.at(end) === '{' && !holdsStatements(s, end) && s.inside(open, typeId) !== FAILED) return braced(s, end);
  return s.defer(open, (_, from) => {
    if (s.covers(from, s.limit, parenthesizedExpressions)) return s.limit;
    if (!s.inArguments) return FAILED;
    // A tuple or a parameter list that is passed to a macro.
    s.replace(open, from, '_(');
    return argumentsOfMacro(s, from);
  });
}

function sizeOf(s: TokenStream, at: number): number {
  if (s.at(at + 1) === '...') return s.at(at + 2) === '(' ? s.past(at + 2) : FAILED;
  if (s.at(at + 1) !== '(') return FAILED;
  if (s.at(at) === 'alignof' && s.inside(at + 1, typeId) !== FAILED) return s.past(at + 1);
  if (s.at(at) === 'alignof') s.replace(at, at + 1, 'sizeof');
  const end = s.inside(at + 1, typeOrExpression);
  return end === FAILED ? parenthesized(s, at + 1) : end;
}

function associations(s: TokenStream, from: number): number {
  const end = expression(s, from);
  if (end === FAILED || s.at(end) !== ',') return FAILED;
  return list(s, end + 1, (_, at) => {
    const colon = s.at(at) === 'default' ? at + 1 : typeId(s, at);
    return s.at(colon) === ':' ? expression(s, colon + 1) : FAILED;
  });
}

/** Whether braces are a block rather than a list of values. */
export function holdsStatements(s: TokenStream, open: number): boolean {
  const close = s.past(open) - 1;
  if (STATEMENT_KEYWORDS.has(s.at(open + 1))) return true;
  for (let at = open + 1; at < close; at = s.at(at) === '<' ? at + 1 : Math.max(at + 1, s.past(at))) {
    if (s.at(at) === ';') return true;
    if (s.at(at) === ',' && s.at(close - 1) !== ';' && s.at(close - 1) !== '}') return false;
  }
  return s.at(close - 1) === '}' && s.at(close - 2) === ';' && s.at(open + 1) !== '[' && s.at(open + 1) !== '.';
}
