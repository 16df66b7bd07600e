import { macroAsName } from './arguments.js';
import { skipAttributes } from './attributes.js';
import { expression, expressions, value } from './expressions.js';
import { qualifiedName } from './names.js';
import { ACCESS, END, NAME, NUMBER, STRING } from './symbols.js';
import { FAILED, PLAIN, type Reader, type TokenStream } from './token-stream.js';

/** Whether the tokens before `end` are a name that may be a macro, with or without arguments. */
export function endsInMacro(s: TokenStream, end: number): boolean {
  const name = s.at(end - 1) === ')' ? (s.partners[end - 1] as number) - 1 : end - 1;
  return (
    s.macroLikeness(name) > PLAIN || (name < end - 1 && s.at(name) === NAME && s.startsLine(end) && s.startsLine(name))
  );
}

/** Elements between commas, up to the limit or a token of `stop`. Beside a macro, which may bring it, one is supplied. */
export function list(s: TokenStream, from: number, element: Reader, stop = END): number {
  let at = from;
  while (s.at(at) !== stop) {
    const end = element(s, at);
    if (end <= at) return FAILED;
    if (s.at(end) === ',') at = end + 1;
    else if (s.at(end) === stop) return end;
    else if (endsInMacro(s, end) || s.macroLikeness(end) > PLAIN) at = s.after(end, ',');
    else return FAILED;
  }
  return at;
}

export function initializers(s: TokenStream, at: number): number {
  return list(s, at, initializer);
}

function initializer(s: TokenStream, from: number): number {
  if (s.at(from) === NAME && s.at(from + 1) === ':') return value(s, from + 2, true);
  const designated = s.attempt(from, designators);
  return value(s, designated === FAILED ? from : designated, true);
}

function designators(s: TokenStream, from: number): number {
  let at = from;
  while (at !== FAILED) {
    if (s.at(at) === '.' && s.at(at + 1) === NAME)
      at = s.at(at + 2) === '(' ? s.replace(at + 1, s.past(at + 2), '_') : at + 2;
    else if (s.at(at) === '[') at = s.inside(at, range);
    else break;
  }
  if (at === from || at === FAILED) return FAILED;
  if (s.at(at) === '=') return at + 1;
  const lacksEquals = s.at(from) === '.' ? s.at(at) === '{' : isOldDesignator(s, from, at);
  return lacksEquals ? s.after(at, '=') : FAILED;
}

/** GNU's `[4] 2`, where it cannot be the start of a lambda or an attribute. */
function isOldDesignator(s: TokenStream, from: number, end: number): boolean {
  const next = s.at(end);
  if (next === END || next === ',' || s.at(from + 1) === '[') return false;
  if (s.source.isC || s.at(from + 1) === NUMBER) return true;
  return next === NAME ? s.at(end + 1) === ',' || s.at(end + 1) === END : next === NUMBER || next === STRING;
}

function range(s: TokenStream, at: number): number {
  const end = expressions(s, at);
  return end !== FAILED && s.at(end) === '...' ? expression(s, end + 1) : end;
}

export function enumerators(s: TokenStream, at: number): number {
  return list(s, at, enumerator);
}

function enumerator(s: TokenStream, from: number): number {
  if (s.at(from) !== NAME) return FAILED;
  let at = s.at(from + 1) === '(' ? s.replace(from, s.past(from + 1), '_') : from + 1;
  if (at === FAILED) return FAILED;
  at = skipAttributes(s, at);
  while (
    s.macroLikeness(at) > PLAIN &&
    (s.role(at) === 'decoration' || !s.startsLine(at) || s.at(s.pastUse(at)) === '=')
  )
    at = s.replace(at, s.pastUse(at));
  return s.at(at) === '=' ? expression(s, at + 1, true) : at;
}

/** What follows the `:` of a class head. */
export function bases(s: TokenStream, at: number): number {
  return list(s, at, base, '{');
}

function base(s: TokenStream, from: number): number {
  let at = skipAttributes(s, from);
  for (;;) {
    if (ACCESS.has(s.at(at)) || s.at(at) === 'virtual') at++;
    else if (s.macroLikeness(at) > PLAIN && s.at(at + 1) === NAME && s.macroLikeness(at + 1) < s.macroLikeness(at))
      at = s.replace(at, at + 1);
    else break;
  }
  let end = s.at(at) === 'decltype' && s.at(s.past(at + 1)) !== '::' ? macroAsName(s, at, '_') : qualifiedName(s, at);
  if (end !== FAILED && s.at(end) === '(' && s.at(end - 1) === NAME) end = macroAsName(s, end - 1);
  return end !== FAILED && s.at(end) === '...' ? end + 1 : end;
}
