import { argumentsAsParameters, argumentsOfMacro, callArguments, holdsCode, macroAsName } from './arguments.js';
import { keepAttribute, pastAttribute, skipAttributes } from './attributes.js';
import { isNamedCast } from './casts.js';
import { constraint } from './compound-operands.js';
import { expression, expressions } from './expressions.js';
import { pastMemberPointer, qualifiedName, startsName } from './names.js';
import { parameters } from './parameters.js';
import { type DeclarationPlace, typeId } from './specifiers.js';
import { END, isPointerOperator, MODIFIERS, NAME, QUALIFIERS, startsDeclaration } from './symbols.js';
import { DECORATION, FAILED, LIKELY, PLAIN, type TokenStream } from './token-stream.js';

export interface Declarator {
  end: number;
  /** Where the declared name starts, else -1. */
  name: number;
  /** The `(` of the last parameter list, else -1. */
  parameters: number;
}

type DeclaratorPlace = DeclarationPlace | 'typedef';

/** Whether the parenthesis after a type groups a declarator, as in `T (*f)(int)`, rather than holding parameters. */
export function isGrouping(s: TokenStream, open: number): boolean {
  const end = s.past(open);
  const next = s.at(end);
  let at = open + 1;
  while (s.at(at) === '__restrict' || (s.macroLikeness(at) > PLAIN && (next === '(' || next === '[') && at < end - 2))
    at++;
  if (isPointerOperator(s.at(at)) || s.at(at) === '^' || pastMemberPointer(s, at) !== FAILED) {
    return next === '(' || next === '[' || at === end - 2 || s.at(end - 2) === ')' || s.at(at) === NAME;
  }
  return next === '(' && (startsName(s.at(at)) || s.at(at) === '(');
}

export function declarator(s: TokenStream, from: number, place: DeclaratorPlace): Declarator | undefined {
  const found: Declarator = { end: from, name: -1, parameters: -1 };
  found.end = s.attempt(from, () => read(s, from, place, found));
  return found.end === FAILED ? undefined : found;
}

function read(s: TokenStream, from: number, place: DeclaratorPlace, found: Declarator): number {
  let at = pointers(s, from, place);
  const mayBeAbstract = place === 'type' || place === 'parameter';
  if (s.at(at) === '(' && (!mayBeAbstract || isGrouping(s, at))) {
    at = s.inside(at, (_, inner) => read(s, inner, place, found));
  } else if (place !== 'type' && (startsName(s.at(at)) || s.at(at) === '~')) {
    found.name = at;
    at = declaredName(s, at, place);
  } else if (s.at(at) === '[' && !mayBeAbstract && s.at(at + 1) === NAME) {
    found.name = at;
    return s.past(at);
  }
  return at === FAILED ? FAILED : suffixes(s, at, place, found);
}

function pointers(s: TokenStream, from: number, place: DeclaratorPlace): number {
  for (let at = from; ; ) {
    const symbol = s.at(at);
    const end = Math.max(pastAttribute(s, at), isDecoration(s, at, place) ? s.pastUse(at) : FAILED);
    if (isPointerOperator(symbol)) at++;
    else if (QUALIFIERS.has(symbol) && at > from) at = s.at(at - 1).startsWith('&') ? s.replace(at, at + 1) : at + 1;
    else if (symbol === '^' && s.at(at - 1) === '(') at = s.replace(at, at + 1, '*');
    else if (pastMemberPointer(s, at) !== FAILED) at = s.replace(at, pastMemberPointer(s, at), '*');
    else if (end !== FAILED) at = s.replace(at, end);
    else if (symbol === '...' && place === 'parameter') {
      const isKnown = at <= from + 1 && s.at(at - 1) !== '*' && s.at(from - 1) !== '(' && s.at(at + 1) !== '(';
      at = isKnown ? at + 1 : s.replace(at, at + 1);
    } else return at;
  }
}

/** A macro before the declared name, or among its pointers. */
function isDecoration(s: TokenStream, at: number, place: DeclaratorPlace): boolean {
  const macroLikeness = s.macroLikeness(at);
  if (macroLikeness === PLAIN) return false;
  // After `&`, `&&` or `*`, a macro of unknown kind is rather an operand.
  if (place === 'type')
    return macroLikeness === DECORATION || s.at(at - 1) === '(' || /^(__|restrict$)/.test(s.text(at));
  const end = s.pastUse(at);
  const next = s.at(end);
  if (end === at + 1 && (isPointerOperator(next) || QUALIFIERS.has(next) || next === 'operator')) return true;
  if (next === '(' && macroLikeness === DECORATION) return isGrouping(s, end);
  if (end === at + 1 && wrapsParameters(s, end + 1)) return true;
  if (wrapsParameters(s, end) || next !== NAME || /^(final|override)$/.test(s.text(end))) return false;
  const isCall = end === at + 1 && s.at(end + 1) === '(' && s.at(end + 2) !== '(';
  return s.macroLikeness(end) < macroLikeness || (s.macroLikeness(end) === macroLikeness && isCall);
}

function declaredName(s: TokenStream, from: number, place: DeclaratorPlace): number {
  const end = qualifiedName(s, from);
  const name = end - 1;
  if (place === 'block' && s.at(name) === '>') return FAILED;
  if (s.at(end) === '(' && s.macroLikeness(name) > PLAIN) {
    const next = s.at(s.past(end));
    const isMacro = s.macroLikeness(name) >= LIKELY || !!s.kind(name)?.takesArguments;
    const assigns = next === '=' && !/^(0|delete|default)$/.test(s.text(s.past(end) + 1));
    if (next === '(' || next === '[' || assigns || (isMacro && (place === 'typedef' || place === 'parameter')))
      return place === 'typedef' ? s.replace(name, s.past(end), '_') : macroAsName(s, name);
  }
  // A macro before the parameters, as in `min NO_EXPANSION (a, b)`.
  if (
    s.macroLikeness(end) === PLAIN ||
    s.at(end + 1) !== '(' ||
    s.macroLikeness(name) > PLAIN ||
    wrapsParameters(s, end)
  )
    return end;
  const isBefore = s.kind(end) ? s.pastUse(end) === end + 1 : /^(\{|const)$/.test(s.at(s.past(end + 1)));
  return isBefore ? s.replace(end, end + 1) : end;
}

/** The `OF` of `int f OF((int n))`. */
export function wrapsParameters(s: TokenStream, at: number): boolean {
  if (s.at(at + 1) !== '(' || s.at(at + 2) !== '(' || s.at(at - 1) !== NAME || s.at(at) !== NAME) return false;
  if (s.past(at + 2) !== s.past(at + 1) - 1 || s.role(at) === 'decoration') return false;
  return !!s.kind(at) || s.at(at + 3) === ')' || declaresParameter(s, at + 2);
}

/** Whether parentheses start with what no attribute's argument can be. */
export function declaresParameter(s: TokenStream, open: number): boolean {
  const name = isPointerOperator(s.at(open + 2)) ? open + 3 : open + 2;
  return startsDeclaration(s.at(open + 1)) || (s.at(open + 1) === NAME && s.at(name) === NAME);
}

function suffixes(s: TokenStream, from: number, place: DeclaratorPlace, found: Declarator): number {
  for (let at = from; at !== FAILED; ) {
    const symbol = s.at(at);
    if (symbol === '[' && pastAttribute(s, at) === FAILED) at = s.defer(at, arraySize);
    else if (symbol === '(') {
      const isMacro = s.macroLikeness(at - 1) > PLAIN && place !== 'block' && place !== 'type' && found.name >= 0;
      const end = s.inside(at, parameters);
      if (end === FAILED && !(isMacro && (place === 'class' || s.at(s.past(at)) !== ';'))) {
        const initializes = found.name >= 0 && (place === 'block' || place === 'file');
        return initializes ? directInitializer(s, at, found.name) : FAILED;
      }
      found.parameters = at;
      at = functionSuffixes(s, end === FAILED ? s.defer(at, argumentsAsParameters) : end, place);
    } else if (wrapsParameters(s, at)) {
      found.parameters = s.replace(at, at + 2);
      const end = s.defer(at + 2, parameters);
      at = functionSuffixes(s, s.replace(end, end + 1), place);
    } else if (symbol === 'asm' && s.at(at + 1) === '(') at = s.replace(at, s.past(at + 1));
    else if (pastAttribute(s, at) !== FAILED) at = skipAttributes(s, at);
    else if (found.name >= 0 && isTrailingMacro(s, at)) at = s.replace(at, s.pastUse(at));
    else return at;
  }
  return FAILED;
}

/**
 * After a pointer or a reference the grammar takes only parameters, and it reads `static_cast<T>(x)` as one too. So
 * braces stand in for the parentheses.
 */
function directInitializer(s: TokenStream, open: number, name: number): number {
  const end = s.defer(open, callArguments);
  const before = s.at(QUALIFIERS.has(s.at(name - 1)) ? name - 2 : name - 1);
  let hasCast = false;
  for (let at = open + 1; at < end; at = Math.max(at + 1, s.past(at))) hasCast ||= isNamedCast(s, at);
  if (end === FAILED || !(hasCast || isPointerOperator(before))) return end;
  s.replace(open, open + 1, '{');
  return s.replace(end - 1, end, '}');
}

function arraySize(s: TokenStream, from: number): number {
  let at = from;
  while (MODIFIERS.has(s.at(at)) || s.at(at) === '__restrict' || s.text(at) === 'restrict') at = s.replace(at, at + 1);
  if (s.at(at) === '*' && s.at(at + 1) === END) return at + 1;
  return s.at(at) === END ? at : expression(s, at);
}

/** A macro after a function's head that supplies the body, as in `auto f(T t) RETURNS(t.size())`. */
export function isBodyMacro(s: TokenStream, at: number): boolean {
  const end = s.pastUse(at);
  if (s.at(at) !== NAME || end === at + 1 || isAfterName(s, at) || /^[{:=]$|^->$/.test(s.at(end))) return false;
  return s.role(at) === 'complete' || (!s.kind(at) && holdsCode(s, at, end));
}

function isAfterName(s: TokenStream, at: number): boolean {
  return s.at(at - 1) === ']' || (s.at(at - 1) === NAME && s.at(at - 2) !== ')' && !QUALIFIERS.has(s.at(at - 2)));
}

function isTrailingMacro(s: TokenStream, at: number): boolean {
  if (s.at(at) !== NAME || isBodyMacro(s, at)) return false;
  if (s.macroLikeness(at) > PLAIN) return true;
  return s.at(at - 1) === ')' && /^[;{]$/.test(s.at(at + 1)) && !s.startsLine(at);
}

/** The order in which the grammar takes what follows a parameter list. What comes out of turn is blanked. */
enum Turn {
  Qualifier,
  Reference,
  Exceptions,
  Attribute,
  Result,
  Last,
  None,
}

export function functionSuffixes(s: TokenStream, from: number, place: DeclaratorPlace | 'lambda'): number {
  let turn = place === 'typedef' ? Turn.None : Turn.Qualifier;
  for (let at = from; at !== FAILED; ) {
    const mark = s.journal.length;
    const [own, end] = functionSuffix(s, at, place);
    if (end === at || end === FAILED) return end;
    if (own < turn || own === Turn.None) {
      s.journal.length = mark;
      s.replace(at, end);
    } else turn = own;
    at = end;
  }
  return FAILED;
}

function functionSuffix(s: TokenStream, at: number, place: DeclaratorPlace | 'lambda'): [Turn, number] {
  const isDeclared = place !== 'type' && place !== 'parameter' && place !== 'typedef';
  const symbol = s.at(at);
  if (QUALIFIERS.has(symbol)) return [Turn.Qualifier, at + 1];
  if (place === 'lambda' && MODIFIERS.has(symbol)) return [symbol === 'static' ? Turn.None : Turn.Qualifier, at + 1];
  switch (symbol) {
    case '&':
    case '&&':
      return [Turn.Reference, at + 1];
    case 'noexcept':
      return [Turn.Exceptions, s.at(at + 1) === '(' ? s.defer(at + 1, expressions) : at + 1];
    case 'throw':
      return s.at(at + 1) === '('
        ? [s.at(at + 2) === ')' ? Turn.Exceptions : Turn.None, s.past(at + 1)]
        : [Turn.None, at];
    case '->':
      return [Turn.Result, place === 'block' ? FAILED : typeId(s, at + 1)];
    case 'requires':
      return [Turn.Last, constraint(s, at + 1)];
    case NAME:
      if (s.macroLikeness(at) > PLAIN && !isBodyMacro(s, at) && holdsCode(s, at, s.pastUse(at))) {
        s.before(at, 'noexcept(');
        return [Turn.Exceptions, s.after(s.defer(at + 1, argumentsOfMacro), ')')];
      }
      if (isDeclared && /^(final|override)$/.test(s.text(at))) return [Turn.Last, at + 1];
      return [
        Turn.None,
        (isDeclared ? isTrailingMacro(s, at) : s.macroLikeness(at) >= LIKELY || s.source.isParameter(at))
          ? s.pastUse(at)
          : at,
      ];
    default: {
      const end = pastAttribute(s, at);
      if (end === FAILED) return [Turn.None, at];
      return symbol === '__attribute__' && s.at(end) === ';'
        ? [Turn.Attribute, keepAttribute(s, at, end)]
        : [Turn.None, end];
    }
  }
}
