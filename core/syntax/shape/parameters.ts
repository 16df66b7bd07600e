import { skipAttributes } from './attributes.js';
import { isNamedCast } from './casts.js';
import { declarator } from './declarators.js';
import { value } from './expressions.js';
import { list } from './lists.js';
import { qualifiedName } from './names.js';
import { readSpecifiers, typeId } from './specifiers.js';
import { END, NAME } from './symbols.js';
import { FAILED, PLAIN, type TokenStream } from './token-stream.js';

export function parameters(s: TokenStream, at: number): number {
  return s.at(s.limit - 1) === ',' ? FAILED : list(s, at, parameter);
}

export function parameter(s: TokenStream, from: number): number {
  if (s.at(from) === '...') return from + 1;
  if (isNamedCast(s, from)) return FAILED;
  const isObject = s.at(from + 1) !== END && s.at(from + 1) !== ',' && s.text(from) === 'this';
  const specifiers = readSpecifiers(s, isObject ? s.replace(from, from + 1) : from, 'parameter');
  const declared = specifiers && declarator(s, specifiers.end, 'parameter');
  if (!declared) return FAILED;
  const { end, name } = declared;
  if (s.at(end) === '...') return s.replace(end, end + 1);
  if (s.at(end) !== '=') return end;
  // The grammar takes a default only after a name, and no bare braces as one.
  if (name < 0 && end > specifiers.end) s.replace(specifiers.end, end, s.at(specifiers.end) === '*' ? '*_' : '&_');
  else if (name < 0) s.after(end, ' _');
  const last = value(s, end + 1, true);
  if (s.at(end + 1) === '{') s.before(end + 1, '_');
  return last;
}

export function templateParameters(s: TokenStream, at: number): number {
  return list(s, at, templateParameter);
}

function templateParameter(s: TokenStream, from: number): number {
  let at = from;
  if (s.at(at) === 'template' && s.at(at + 1) === '<') at = s.defer(at + 1, templateParameters);
  if (at === FAILED) return FAILED;
  for (const read of [typeParameter, parameter, constrainedParameter]) {
    const end = s.attempt(at, read);
    if (end !== FAILED) return end;
  }
  return FAILED;
}

function typeParameter(s: TokenStream, from: number): number {
  if (s.at(from) !== 'class' && s.at(from) !== 'typename') return FAILED;
  let at = skipAttributes(s, s.at(from + 1) === '...' ? from + 2 : from + 1);
  if (s.at(at) === NAME) at = s.at(at + 1) === '(' ? s.replace(at, s.past(at + 1), '_') : at + 1;
  if (s.at(at) === '=') return defaultType(s, at + 1);
  return s.at(at) === ',' || (at !== FAILED && s.at(at) === END) || s.macroLikeness(at) > PLAIN ? at : FAILED;
}

/** The grammar takes no qualifier or declarator in a default type, but takes any type as a template argument. */
function defaultType(s: TokenStream, from: number): number {
  const isName = (end: number) => (s.at(end) === ',' || (end !== FAILED && s.at(end) === END) ? end : FAILED);
  const named = s.attempt(from, () => isName(qualifiedName(s, s.at(from) === 'typename' ? from + 1 : from)));
  const end = named === FAILED ? typeId(s, from) : named;
  if (named !== FAILED || end === FAILED || end === from + 1) return end;
  s.before(from, '_<');
  return s.after(end, '>');
}

/** `Concept T = int`. */
function constrainedParameter(s: TokenStream, from: number): number {
  const name = qualifiedName(s, from);
  if (s.at(name) !== NAME || s.at(name + 1) !== '=') return FAILED;
  const end = typeId(s, name + 2);
  if (end === FAILED) return FAILED;
  s.before(name + 2, '_<');
  return s.after(end, '>');
}
