import { pastAttribute } from './attributes.js';
import { condition, forHead, macroCondition } from './conditions.js';
import { declaration, keywordDeclaration } from './declarations.js';
import { expression, expressions, value } from './expressions.js';
import { handlers, structuredHandler } from './handlers.js';
import { endsInMacro } from './lists.js';
import { macroStatement, standsAsStatement } from './macro-statements.js';
import { sequence } from './scopes.js';
import { END, MODIFIERS, NAME, STRING, startsDeclaration } from './symbols.js';
import type { ItemScope } from './token-edits.js';
import { FAILED, PLAIN, type TokenStream } from './token-stream.js';

export function block(s: TokenStream, from: number): number {
  return statements(s, from, 'block');
}

/** The block of a statement expression or a `switch`, in which a directive's node would change the structure. */
export function valueBlock(s: TokenStream, from: number): number {
  return statements(s, from, 'value block');
}

function statements(s: TokenStream, from: number, scope: ItemScope): number {
  s.className = '';
  s.inArguments = false;
  return sequence(s, from, statement, scope);
}

/** Statements up to the limit, of which the last may lack its `;`. */
export function argumentStatements(s: TokenStream, from: number): number {
  let at = from;
  const { openEnd } = s;
  s.openEnd = s.limit;
  while (at !== FAILED && s.at(at) !== END) {
    const end = statement(s, at);
    // Words side by side are a macro's own language rather than statements.
    at = end > at && (s.at(end) === END || /^[;}:]$/.test(s.at(end - 1)) || s.at(end - 1) === ')') ? end : FAILED;
  }
  s.openEnd = openEnd;
  return at;
}

/** The `;` that ends a statement or a declaration. It is supplied after a macro, which may bring its own. */
export function semicolon(s: TokenStream, at: number): number {
  if (at === FAILED) return FAILED;
  if (s.at(at) === ';') return at + 1;
  if (at === s.openEnd) return s.after(at, ';');
  return (s.at(at) === END || s.startsLine(at)) && endsInMacro(s, at) ? s.after(at, ';') : FAILED;
}

export function statement(s: TokenStream, at: number): number {
  const symbol = s.at(at);
  switch (symbol) {
    case ';':
      return at + 1;
    case '{':
      return s.defer(at, block);
    case 'if':
      return ifStatement(s, at);
    case 'while':
      return substatement(s, condition(s, at + 1));
    case 'switch':
      return switchBody(s, condition(s, at + 1));
    case 'for':
      return substatement(s, s.at(at + 1) === '(' ? s.defer(at + 1, forHead) : macroCondition(s, at + 1, '(;', ';)'));
    case 'do': {
      const end = substatement(s, at + 1);
      if (s.at(end) === 'while') return semicolon(s, s.at(end + 1) === '(' ? s.defer(end + 1, expressions) : FAILED);
      return s.macroLikeness(end) > PLAIN ? semicolon(s, s.replace(end, s.pastUse(end), 'while(_)')) : FAILED;
    }
    case 'case':
    case 'default':
      return caseLabel(s, at);
    case 'return':
    case 'co_return':
    case 'co_yield':
    case 'throw':
      return jumpWithValue(s, at);
    case 'break':
    case 'continue':
    case '__leave':
      return semicolon(s, at + 1);
    case 'goto':
      return semicolon(s, gotoTarget(s, at + 1));
    case 'try':
      return handlers(s, s.at(at + 1) === '{' ? s.defer(at + 1, block) : FAILED, s.text(at) === 'try');
    case '__try':
      return structuredHandler(s, at);
    case 'asm':
      return assembly(s, at);
    case '__label__':
      return semicolon(s, expressions(s, s.replace(at, at + 1)));
    case NAME:
      if (s.at(at + 1) === ':') return labelled(s, at + 2);
      return standsAsStatement(s, at) ? macroStatement(s, at) : simpleStatement(s, at);
    default: {
      const attribute = pastAttribute(s, at);
      if (attribute !== FAILED) return attributed(s, at, attribute);
      const macro = macroAfterModifiers(s, at);
      if (macro > at) return macroStatement(s, s.replace(at, macro));
      const end = keywordDeclaration(s, at, 'block');
      return end === at ? simpleStatement(s, at) : end;
    }
  }
}

/** The index of the macro in `static const DECLARE(name, 1);`, else the given one. */
function macroAfterModifiers(s: TokenStream, from: number): number {
  let at = from;
  while (MODIFIERS.has(s.at(at))) at++;
  const isUse = at > from && s.macroLikeness(at) > PLAIN && s.role(at) !== 'type' && s.pastUse(at) > at + 1;
  return isUse && s.at(s.pastUse(at)) === ';' ? at : from;
}

function attributed(s: TokenStream, at: number, end: number): number {
  if (s.at(at) === '__extension__' && s.at(end) === '(') return simpleStatement(s, at);
  const declared = startsDeclaration(s.at(end)) ? s.attempt(at, () => declaration(s, at, 'block')) : FAILED;
  if (declared !== FAILED) return declared;
  if (s.at(at) !== '[' || s.at(end) !== ';') s.replace(at, end);
  return s.at(end) === END ? end : s.attempt(end, statement);
}

function simpleStatement(s: TokenStream, at: number): number {
  const next = s.at(at + 1);
  const isExpression = s.at(at) === NAME && (next === '.' || next === '->' || next === '=' || next === '<<');
  let end = isExpression ? FAILED : s.attempt(at, () => declaration(s, at, 'block'));
  if (end === FAILED) end = s.attempt(at, expressionStatement);
  return end === FAILED && s.at(at) === NAME ? macroStatement(s, at) : end;
}

/** With commas and no `;`, it is rather a list of values. */
function expressionStatement(s: TokenStream, at: number): number {
  const first = expression(s, at);
  if (s.at(first) !== ',') return semicolon(s, first);
  const end = expressions(s, first + 1);
  return s.at(end) === ';' || end === s.openEnd ? semicolon(s, end) : FAILED;
}

/** The body of a control statement. The grammar takes no declaration there. */
export function substatement(s: TokenStream, at: number): number {
  if (s.at(at) === END) return FAILED;
  const end = s.attempt(at, statement);
  if (end === FAILED || !(startsDeclaration(s.at(at)) || (s.at(at) === NAME && s.at(at + 1) === NAME))) return end;
  s.before(at, '{');
  return s.after(end, '}');
}

/** Chains of `else if` are read in a loop, since they can be longer than the stack is deep. */
function ifStatement(s: TokenStream, from: number): number {
  for (let at = from; ; ) {
    at++;
    if (s.at(at) === 'constexpr') at++;
    else if (s.macroLikeness(at) > PLAIN && s.at(at + 1) === '(' && s.role(at) !== 'other') at = s.replace(at, at + 1);
    const negated = s.at(at) === '!' ? 1 : 0;
    at = s.at(at + negated) === 'consteval' ? s.replace(at, at + negated + 1, '(_)') : condition(s, at);
    at = substatement(s, at);
    if (s.at(at) !== 'else') return at;
    if (s.at(++at) !== 'if') return substatement(s, at);
  }
}

function switchBody(s: TokenStream, at: number): number {
  if (s.at(at) === '{') return s.defer(at, valueBlock);
  let end = at;
  while (s.at(end) === 'case' || s.at(end) === 'default') end = caseLabel(s, end);
  end = substatement(s, end);
  if (end === FAILED) return FAILED;
  s.before(at, '{');
  return s.after(end, '}');
}

function caseLabel(s: TokenStream, keyword: number): number {
  let at = s.at(keyword) === 'case' ? expression(s, keyword + 1) : keyword + 1;
  if (s.at(at) === '...') at = expression(s, s.replace(at, at + 1, '|'));
  return s.at(at) === ':' ? at + 1 : FAILED;
}

function labelled(s: TokenStream, at: number): number {
  return s.at(at) === END || s.at(at) === 'typedef' || s.at(at) === 'using' ? s.after(at, ';') : at;
}

function jumpWithValue(s: TokenStream, keyword: number): number {
  const at = keyword + 1;
  if (s.at(at) === ';' || s.at(at) === END) return semicolon(s, at);
  if (s.at(at) !== '{') return semicolon(s, expressions(s, at));
  if (s.at(keyword) !== 'return') s.before(at, ' _');
  return semicolon(s, value(s, at));
}

function gotoTarget(s: TokenStream, at: number): number {
  if (s.at(at) === NAME && s.at(at + 1) !== '(') return at + 1;
  const mark = s.journal.length;
  const end = expression(s, at);
  s.journal.length = mark;
  return end === FAILED ? FAILED : s.replace(at, end, ' _');
}

/** Macros may build any part of the text, so only the operands are kept, all as outputs. */
function assembly(s: TokenStream, keyword: number): number {
  let open = keyword + 1;
  while (/^(volatile|inline|goto)$/.test(s.at(open)) || s.macroLikeness(open) > PLAIN) open++;
  if (s.at(open) === '{') return s.note('gap', keyword, s.past(open));
  const end = s.at(open) === '(' ? s.past(open) : FAILED;
  if (end === FAILED) return FAILED;
  s.replace(keyword + 1, open);
  let kept = open + 1;
  for (let at = kept; at < end - 1; at = Math.max(at + 1, s.past(at))) {
    if (s.at(at) !== '(' || s.at(at - 1) !== STRING) continue;
    s.replace(kept, at, kept === open + 1 ? '"":""' : ',""');
    kept = s.defer(at, expression);
  }
  s.replace(kept, end - 1, kept === open + 1 ? '""' : '');
  return semicolon(s, end);
}
