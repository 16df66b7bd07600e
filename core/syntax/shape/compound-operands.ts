import { callArguments, macroAsName } from './arguments.js';
import { skipAttributes } from './attributes.js';
import { functionSuffixes } from './declarators.js';
import { expression, expressions, value } from './expressions.js';
import { initializers, list } from './lists.js';
import { qualifiedName } from './names.js';
import { parameters, templateParameters } from './parameters.js';
import { readSpecifiers, typeId } from './specifiers.js';
import { block } from './statements.js';
import { END, isKeyword, isPointerOperator, NAME, QUALIFIERS, startsDeclaration } from './symbols.js';
import { FAILED, PLAIN, type TokenStream } from './token-stream.js';

export function lambda(s: TokenStream, open: number): number {
  let at = s.defer(open, (_, from) => list(s, from, capture));
  if (at === FAILED) return FAILED;
  if (s.at(at) === '<') at = s.defer(at, templateParameters);
  if (s.at(at) === 'requires') at = constraint(s, at + 1);
  at = skipAttributes(s, at);
  while (s.macroLikeness(at) > PLAIN && s.at(at + 1) === '(') at = s.replace(at, at + 1);
  if (s.at(at) === '(') at = s.defer(at, parameters);
  else if (s.at(at) !== '{' && at !== FAILED) s.after(at, '()');
  if (at !== FAILED) at = functionSuffixes(s, at, 'lambda');
  return s.at(at) === '{' ? s.defer(at, block) : FAILED;
}

function capture(s: TokenStream, from: number): number {
  let at = from;
  if (/^[=&*]$/.test(s.at(at))) at++;
  if (s.at(at) === '...') at++;
  if (s.at(at) !== NAME) return at;
  const next = s.at(++at);
  if (next === '{' || next === '(') {
    s.after(at, '=_');
    return s.defer(at, initializers);
  }
  return next === '=' ? expression(s, at + 1) : next === '...' ? at + 1 : at;
}

export function newExpression(s: TokenStream, keyword: number): number {
  let at = keyword + 1;
  if (s.at(at) === '(') {
    const next = s.at(s.past(at));
    const isPlacement =
      next === NAME || next === '::' || isKeyword(next) || (next === '(' && startsDeclaration(s.at(s.past(at) + 1)));
    const end = isPlacement ? FAILED : s.attempt(at, parenthesizedType);
    if (end !== FAILED) return newInitializer(s, end);
    at = s.defer(at, callArguments);
  }
  if (s.at(at) === '(') return newInitializer(s, parenthesizedType(s, at));
  while (QUALIFIERS.has(s.at(at))) at = s.replace(at, at + 1);
  const start = at;
  const isMacro = s.at(at + 1) === '(' && s.macroLikeness(at) > PLAIN && /^[({[]$/.test(s.at(s.past(at + 1)));
  if (isMacro) at = macroAsName(s, at);
  else if (s.at(at) === NAME && s.at(at + 1) === '(') at++;
  else at = readSpecifiers(s, at, 'type')?.end ?? FAILED;
  if (at === FAILED) return FAILED;
  const typeEnd = at;
  while (isPointerOperator(s.at(at)) || QUALIFIERS.has(s.at(at))) at++;
  if (at > typeEnd || QUALIFIERS.has(s.at(at - 1))) {
    s.before(start, ' _<');
    s.after(at, '>');
  }
  while (s.at(at) === '[') {
    if (s.at(at + 1) === ']') s.after(at + 1, '_');
    at = s.at(at + 1) === ']' ? at + 2 : s.defer(at, expressions);
  }
  return newInitializer(s, at);
}

function parenthesizedType(s: TokenStream, open: number): number {
  const end = s.inside(open, typeId);
  if (end === FAILED || (s.at(end) === '(' && s.at(s.past(end)) === '(')) return FAILED;
  s.replace(open, open + 1, ' _<');
  return s.replace(end - 1, end, '>');
}

function newInitializer(s: TokenStream, at: number): number {
  if (s.at(at) === '(') return s.defer(at, callArguments);
  return s.at(at) === '{' ? value(s, at) : at;
}

export function requiresExpression(s: TokenStream, keyword: number): number {
  const open = s.at(keyword + 1) === '(' ? s.defer(keyword + 1, parameters) : keyword + 1;
  return s.at(open) === '{' ? s.defer(open, requirements) : FAILED;
}

function requirements(s: TokenStream, from: number): number {
  let at = from;
  while (at !== FAILED && s.at(at) !== END) {
    if (s.at(at) === '{') {
      at = s.inside(at, expression);
      if (s.at(at) === 'noexcept') at++;
      if (s.at(at) === '->') at = typeId(s, at + 1);
    } else if (s.at(at) === 'typename') at = qualifiedName(s, at + 1);
    else at = expressions(s, s.at(at) === 'requires' ? s.replace(at, at + 1) : at);
    at = s.at(at) === ';' ? at + 1 : FAILED;
  }
  return at;
}

/** What follows `requires` in a clause. */
export function constraint(s: TokenStream, from: number): number {
  for (let at = from; ; at++) {
    if (s.at(at) === '(') at = s.defer(at, expressions);
    else at = s.at(at) === 'requires' ? requiresExpression(s, at) : qualifiedName(s, at);
    if (!/^(&&|\|\||and|or)$/.test(s.at(at))) return at;
  }
}
