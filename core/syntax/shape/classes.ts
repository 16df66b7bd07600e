import { macroAsName } from './arguments.js';
import { keepAttribute, pastAttribute, skipAttributes } from './attributes.js';
import { bases, enumerators } from './lists.js';
import { qualifiedName } from './names.js';
import { members } from './scopes.js';
import { readSpecifiers } from './specifiers.js';
import { NAME, NUMBER } from './symbols.js';
import { DECORATION, FAILED, LIKELY, PLAIN, type TokenStream } from './token-stream.js';

const MAX_HEAD_WORDS = 12;
const VIRTUAL_SPECIFIER = /^(final|sealed|abstract|__final)$/;

/** A class or an enumeration, defined or only named. */
export function classSpecifier(s: TokenStream, keyword: number): number {
  const isEnum = s.at(keyword) === 'enum';
  let at = isEnum && (s.at(keyword + 1) === 'class' || s.at(keyword + 1) === 'struct') ? keyword + 2 : keyword + 1;
  const attribute = pastAttribute(s, at);
  if (attribute !== FAILED && !isEnum) at = keepAttribute(s, at, attribute);
  const end = s.attempt(at, () => classDefinition(s, at, isEnum));
  return end === FAILED ? elaboratedName(s, at) : end;
}

function elaboratedName(s: TokenStream, from: number): number {
  let at = skipAttributes(s, from);
  for (; s.macroLikeness(at) > PLAIN && s.at(s.pastUse(at)) === NAME; at = s.replace(at, s.pastUse(at))) {
    const next = s.pastUse(at);
    const isForward = s.macroLikeness(at) >= LIKELY && /^[;<]$|^::$/.test(s.at(next + 1)) && !s.source.isC;
    const isThird = s.macroLikeness(at) >= LIKELY && s.at(next + 1) === NAME && s.macroLikeness(next + 1) === PLAIN;
    if (s.macroLikeness(at) < DECORATION && !((isForward || isThird) && s.role(at) !== 'type')) break;
  }
  const end = qualifiedName(s, skipAttributes(s, at));
  const isMacro = s.at(end) === '(' && s.macroLikeness(end - 1) > PLAIN && s.at(end + 1) !== '*';
  return isMacro ? macroAsName(s, end - 1) : end;
}

/** From after the class key. */
export function classDefinition(s: TokenStream, from: number, isEnum: boolean): number {
  const words: { from: number; to: number }[] = [];
  let at = skipAttributes(s, from);
  while ((s.at(at) === NAME || s.at(at) === '::') && words.length < MAX_HEAD_WORDS) {
    let to = qualifiedName(s, at);
    if (to === FAILED) return FAILED;
    if (s.at(to) === '(' && s.macroLikeness(to - 1) > PLAIN) to = Math.max(to, s.pastUse(to - 1));
    words.push({ from: at, to });
    at = skipAttributes(s, to);
  }
  if (s.at(at) !== '{' && (s.at(at) !== ':' || s.at(at + 1) === NUMBER)) return FAILED;

  const rank = ({ from, to }: { from: number; to: number }) => {
    if (from > (words[0]?.from ?? 0) && VIRTUAL_SPECIFIER.test(s.text(from))) return DECORATION + 1;
    if (to > from + 1 && s.at(from + 1) !== '(') return PLAIN - 1;
    return s.macroLikeness(from) + (to > from + 1 || /FINAL|SEALED/.test(s.text(from)) ? 0.5 : 0);
  };
  const name = words.reduce((best, word) => (best && rank(best) < rank(word) ? best : word), words[0]);
  // `struct point origin{1, 2}` and `struct point MAKE(int x) {` define no class.
  const follows = words.filter((word) => name && word !== name && rank(word) <= PLAIN).length > 0;
  const isFunction = words.length > 1 && s.at(at - 1) === ')' && s.at(at) === '{' && s.at(s.past(at)) !== ';';
  if (isFunction || (follows && s.at(at) === '{' && s.at(s.past(at) - 2) !== ';' && s.at(s.past(at) - 2) !== '}'))
    return FAILED;
  for (const word of words) {
    if (word === name && s.at(word.to - 1) === ')') macroAsName(s, (s.partners[word.to - 1] as number) - 1);
    else if (word !== name && (isEnum || s.text(word.from) !== 'final')) s.replace(word.from, word.to);
  }
  if (isEnum) return enumBody(s, at, !!name);
  const open = s.at(at) === ':' ? bases(s, at + 1) : at;
  return s.at(open) === '{' ? classBody(s, open, name ? lastName(s, name.from, name.to) : '') : FAILED;
}

export function classBody(s: TokenStream, open: number, name: string): number {
  return s.defer(open, (_, from) => {
    s.className = name;
    return members(s, from);
  });
}

function lastName(s: TokenStream, from: number, to: number): string {
  let name = from;
  for (let at = from; at < to; at = Math.max(at + 1, s.past(at))) if (s.at(at) === NAME) name = at;
  return s.text(name);
}

function enumBody(s: TokenStream, from: number, isNamed: boolean): number {
  let at = from;
  if (s.at(at) === ':') {
    if (!isNamed) s.after(at, ' _');
    const mark = s.journal.length;
    const end = readSpecifiers(s, at + 1, 'type')?.end ?? FAILED;
    if ((end !== FAILED && !/^(<name>|[a-z]+)$/.test(s.at(end - 1))) || s.at(at + 1) === 'typename') {
      s.journal.length = mark;
      s.replace(at + 1, end, '_');
    }
    at = end;
  }
  return s.at(at) === '{' ? s.defer(at, enumerators) : at;
}
