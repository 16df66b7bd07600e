import { argumentsOfMacro, holdsCode } from './arguments.js';
import { expression } from './expressions.js';
import { handlers } from './handlers.js';
import { block, semicolon, statement, substatement, valueBlock } from './statements.js';
import { BINARY_OPERATORS, END, isKeyword, NAME, STATEMENT_KEYWORDS, setOf } from './symbols.js';
import { FAILED, LIKELY, PLAIN, type TokenStream } from './token-stream.js';

const CONTINUATIONS = setOf('; . -> , ? [');

/** Whether a name is a statement or the head of one, even if it could be read as the start of something else. */
export function standsAsStatement(s: TokenStream, at: number): boolean {
  const end = s.pastUse(at);
  const next = s.at(end);
  const isCall = end > at + 1;
  if (CONTINUATIONS.has(next) || (BINARY_OPERATORS.has(next) && next !== '*')) return false;
  const role = s.role(at);
  if (role === 'complete' || role === 'loop' || role === 'branch' || role === 'handler') return true;
  if (role === 'type' || (next !== NAME && !isKeyword(next) && next !== '::')) return false;
  if (s.source.isParameter(at) && !isCall) return STATEMENT_KEYWORDS.has(next);
  if (role === 'decoration' && (!isCall || holdsCode(s, at, end))) return true;
  if (next === NAME && s.at(end + 1) === '(' && !isCall && s.source.isPrefix(at)) return true;
  if (s.startsLine(end)) return isCall || s.macroLikeness(at) >= LIKELY;
  // Of the macros that a name follows, those for types tend to have one argument and those for loops more.
  return isCall && next === NAME && !role && !s.source.isParameter(at) && hasComma(s, at + 1) && s.at(end + 1) !== ';';
}

function hasComma(s: TokenStream, open: number): boolean {
  for (let at = open + 1; at < s.past(open); at = Math.max(at + 1, s.past(at))) if (s.at(at) === ',') return true;
  return false;
}

/** A macro that is a statement with no `;`, a statement's head, or a prefix such as `emit`. */
export function macroStatement(s: TokenStream, at: number): number {
  const end = s.pastUse(at);
  const next = s.at(end);
  const role = s.role(at);
  const isCall = end > at + 1;
  if (next === ':') return label(s, at, end);
  if (next === '{' && s.at(s.past(end)) === 'catch')
    return handlers(s, s.defer(s.replace(at, end, 'try'), block), true);
  if (next === '{' && (role === 'lambda' || (!role && s.at(s.past(end)) === ';' && s.macroLikeness(at) > PLAIN))) {
    if (isCall) s.defer(at + 1, argumentsOfMacro);
    return semicolon(s, s.defer(s.after(end, '+[]'), block));
  }
  if (role === 'loop' || role === 'branch' || role === 'handler') return next === END ? FAILED : head(s, at, end);
  if (role === 'decoration' && !isCall && next !== END && next !== 'else') return prefix(s, at);
  if (role !== 'complete' && next !== END && next !== 'else') {
    if (next === '{' && !s.source.isParameter(at)) return head(s, at, end);
    const isBody = s.startsLine(end) ? isIndentedUnder(s, at, end) : isCall;
    const isOpen = !role && !s.source.isParameter(at) && (s.startsLine(end) || s.macroLikeness(end) < LIKELY);
    if (isBody && isOpen && next !== 'case' && next !== 'default' && next !== 'break') return head(s, at, end);
    if (!isCall && !s.startsLine(end) && !s.source.isParameter(at)) return prefix(s, at);
  }
  if (s.macroLikeness(at) === PLAIN && !(isCall && s.startsLine(end) && next !== END)) return FAILED;
  if (isCall) s.defer(at + 1, argumentsOfMacro);
  return s.after(end, ';');
}

/** Macros for pragmas often stand at the margin, with all the code after them indented. */
function isIndentedUnder(s: TokenStream, at: number, body: number): boolean {
  const { source } = s;
  if (source.indent(at) < 0 || source.indent(body) <= source.indent(at)) return false;
  let end = body;
  while (!/^([;{]|<end>)$/.test(s.at(end))) end = Math.max(end + 1, s.past(end));
  end = Math.max(end + 1, s.past(end));
  if (s.at(end) === END) return source.indent(at) > 0 || s.pastUse(at) > at + 1;
  return s.at(end) === 'else' || source.indent(end) <= source.indent(at);
}

function label(s: TokenStream, at: number, end: number): number {
  s.before(at, 'case ');
  return s.covers(at, end, expression) ? end + 1 : FAILED;
}

function prefix(s: TokenStream, at: number): number {
  const isChain = s.macroLikeness(at) === PLAIN && s.macroLikeness(at + 1) === PLAIN && s.at(at + 2) === NAME;
  return isChain ? FAILED : s.attempt(s.replace(at, at + 1), statement);
}

/** `NAME(a, b) body` becomes `for (; _(a, b);) body`, or an `if` or a `switch` where it is seen to be no loop. */
function head(s: TokenStream, at: number, end: number): number {
  if (end > at + 1) s.defer(at + 1, argumentsOfMacro);
  if (s.at(end) === '{' && s.at(end + 1) === 'case') {
    s.replace(at, at + 1, 'switch');
    s.after(at + 1, '(_');
    return s.defer(s.after(end, ')'), valueBlock);
  }
  let last = substatement(s, end);
  if (last === FAILED) return FAILED;
  const role = s.role(at);
  const ownsElse = s.at(last) === 'else' && role !== 'loop' && (role === 'branch' || s.at(at - 1) !== ')');
  const isLoop = role === 'loop' || (role !== 'branch' && role !== 'handler' && !ownsElse);
  s.replace(at, at + 1, isLoop ? 'for' : 'if');
  s.after(at + 1, isLoop ? '(;_' : '(_');
  s.after(end, isLoop ? ';)' : ')');
  if (ownsElse) last = substatement(s, last + 1);
  return last;
}
