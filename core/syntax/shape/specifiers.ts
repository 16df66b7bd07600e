import { macroAsName } from './arguments.js';
import { keepAttribute, pastAttribute } from './attributes.js';
import { classSpecifier } from './classes.js';
import { declarator, declaresParameter, isGrouping, wrapsParameters } from './declarators.js';
import { expression } from './expressions.js';
import { pastMemberPointer, qualifiedName, startsName } from './names.js';
import {
  CLASS_KEYS,
  isPointerOperator,
  MODIFIERS,
  NAME,
  PRIMITIVES,
  QUALIFIERS,
  STRING,
  startsDeclaration,
} from './symbols.js';
import { DECORATION, FAILED, LIKELY, PLAIN, POSSIBLE, type TokenStream } from './token-stream.js';

/** Where a declaration stands. A `type` declares no name, and a `parameter` need not. */
export type DeclarationPlace = 'file' | 'class' | 'block' | 'parameter' | 'type';

export interface Specifiers {
  /** Where the declarator starts. */
  readonly end: number;
  readonly hasType: boolean;
  readonly isTypedef: boolean;
}

/** A name among the specifiers: the type, a macro, or what is declared. */
interface Word {
  readonly from: number;
  /** Past the parentheses, if it may be a macro that takes them. */
  readonly to: number;
  readonly isCall: boolean;
  readonly macroLikeness: number;
  /** The length of the journal before it. */
  readonly mark: number;
}

interface Run {
  words: Word[];
  end: number;
  /** The last keyword that gives a type, else -1. */
  typeKeyword: number;
  isTypedef: boolean;
  /** Whether the last word is certain to be what is declared. */
  endsInName: boolean;
  /** Whether that is a constructor, a destructor or a conversion. */
  needsNoType: boolean;
}

const MAX_WORDS = 24;

export function typeId(s: TokenStream, at: number): number {
  const specifiers = readSpecifiers(s, at, 'type');
  return (specifiers && declarator(s, specifiers.end, 'type')?.end) ?? FAILED;
}

/** Of the names before a declarator, one is the type unless a keyword is. The others must be macros, and are blanked. */
export function readSpecifiers(s: TokenStream, from: number, place: DeclarationPlace): Specifiers | undefined {
  const run = readRun(s, from, place);
  if (!run) return undefined;
  const { words, typeKeyword, isTypedef } = run;
  const name = declaredWord(s, run, place);
  if (name) {
    s.journal.length = name.mark;
    words.length = words.indexOf(name);
  }
  const type = typeKeyword >= 0 || run.needsNoType ? undefined : leastSuspect(s, words);
  let plainWords = 0;
  for (const word of words) {
    if (word === type) {
      if (word.isCall) macroAsName(s, (s.partners[word.to - 1] as number) - 1);
    } else if (s.at(word.to) !== 'auto' || word.macroLikeness > PLAIN) {
      const isSimple = word.to === word.from + 1 || (word.isCall && s.at(word.from + 1) === '(');
      const isWeak =
        word.macroLikeness === PLAIN || (place === 'type' && s.limit === s.openEnd && s.source.isParameter(word.from));
      if (!isSimple || (isWeak && (place === 'type' || ++plainWords > 1))) return undefined;
      if (word.from === from && mayBeItem(s, word, place)) return undefined;
      s.replace(word.from, word.to);
    }
  }
  const hasType = typeKeyword >= 0 || !!type;
  if (!hasType && (place === 'type' || place === 'parameter')) return undefined;
  return { end: name?.from ?? run.end, hasType, isTypedef };
}

/** A call on lines of its own is better read as a declaration by itself, which keeps the code in its arguments. */
function mayBeItem(s: TokenStream, { from, to, isCall }: Word, place: DeclarationPlace): boolean {
  if (place === 'block') return isCall && s.role(from) !== 'decoration' && s.macroLikeness(from) >= LIKELY;
  const startsItem = (place === 'file' || place === 'class') && s.at(from - 1) !== '>' && s.at(from - 1) !== STRING;
  return isCall && startsItem && s.startsLine(to) && s.role(from) !== 'decoration';
}

function readRun(s: TokenStream, from: number, place: DeclarationPlace): Run | undefined {
  const run: Run = { words: [], end: from, typeKeyword: -1, isTypedef: false, endsInName: false, needsNoType: false };
  while (!run.endsInName) {
    const at = run.end;
    const symbol = s.at(at);
    let end: number;
    if (MODIFIERS.has(symbol) || symbol === '_Atomic') end = modifier(s, from, run, place);
    else if (PRIMITIVES.has(symbol) || CLASS_KEYS.has(symbol)) {
      const continuesType = run.typeKeyword < 0 || (PRIMITIVES.has(symbol) && PRIMITIVES.has(s.at(run.typeKeyword)));
      if (!continuesType) break;
      run.typeKeyword = at;
      if (symbol === 'auto' && PRIMITIVES.has(s.at(at + 1))) s.replace(at, at + 1);
      if (symbol === '_BitInt') end = bitInteger(s, at);
      else end = PRIMITIVES.has(symbol) ? at + 1 : classSpecifier(s, at);
    } else if (symbol === 'typename')
      end = run.words.length > 0 && s.at(at - 1) === '::' ? FAILED : typenameKeyword(s, at);
    else if (startsName(symbol) || (symbol === '~' && place !== 'type')) {
      if (pastMemberPointer(s, at) !== FAILED) break;
      end = run.words.length < MAX_WORDS ? word(s, run, place) : FAILED;
      if (end === at) break;
    } else {
      end = pastAttribute(s, at);
      if (end === FAILED) break;
      const isKept = place !== 'type' && place !== 'parameter' && leadsDeclaration(s, from, run, end);
      end = isKept ? keepAttribute(s, at, end) : s.replace(at, end);
    }
    if (end === FAILED) return undefined;
    run.end = end;
  }
  return run;
}

/** `unsigned _BitInt(7)` becomes the name of one type. */
function bitInteger(s: TokenStream, at: number): number {
  const isSign = (index: number) => s.at(index) === 'signed' || s.at(index) === 'unsigned';
  const end = s.at(at + 1) === '(' ? s.past(at + 1) : FAILED;
  return end === FAILED ? FAILED : s.replace(isSign(at - 1) ? at - 1 : at, isSign(end) ? end + 1 : end, '_');
}

/** The grammar takes attributes before a type, but not around `typedef` or `friend`. */
function leadsDeclaration(s: TokenStream, from: number, run: Run, end: number): boolean {
  const isFirst = run.typeKeyword < 0 && run.words.every(({ macroLikeness }) => macroLikeness === DECORATION);
  return isFirst && !run.isTypedef && s.at(from) !== 'friend' && s.at(end) !== 'typedef' && s.at(end) !== 'friend';
}

/** The grammar wants the name right after the keyword. */
function typenameKeyword(s: TokenStream, at: number): number {
  return startsName(s.at(at + 1)) ? at + 1 : FAILED;
}

function modifier(s: TokenStream, from: number, run: Run, place: DeclarationPlace): number {
  const at = run.end;
  const symbol = s.at(at);
  if (symbol === '_Atomic' && s.at(at + 1) === '(') {
    run.typeKeyword = at;
    return macroAsName(s, at, '_');
  }
  if (place === 'type') return QUALIFIERS.has(symbol) || symbol === '_Atomic' ? at + 1 : FAILED;
  if (symbol === 'explicit' && s.at(at + 1) === '(') return s.defer(at + 1, expression);
  if (symbol === 'extern' && s.at(at + 1) === STRING) return s.replace(at + 1, at + 2);
  run.isTypedef ||= symbol === 'typedef';
  if ((symbol !== 'typedef' && symbol !== 'friend') || at === from) return at + 1;
  // The grammar takes these two only at the start.
  s.before(from, `${symbol} `);
  return s.replace(at, at + 1);
}

/** Adds a name to the run. Gives its start where it cannot belong to the run. */
function word(s: TokenStream, run: Run, place: DeclarationPlace): number {
  const from = run.end;
  const mark = s.journal.length;
  const hasType = run.typeKeyword >= 0 || run.words.some((other) => other.macroLikeness === PLAIN);
  if (place === 'type' && (s.at(from) === 'operator' || (hasType && s.macroLikeness(from) === PLAIN))) return from;
  let to = qualifiedName(s, from);
  if (to === FAILED) return FAILED;
  let macroLikeness = to === from + 1 ? s.macroLikeness(from) : PLAIN;
  let isCall = false;
  const special = place === 'type' || place === 'parameter' ? undefined : specialMember(s, from, to);
  if (special || (place !== 'type' && (hasType || run.words.length > 0) && wrapsParameters(s, to))) {
    run.endsInName = true;
    run.needsNoType = special === 'untyped';
  } else if (s.at(to) === '(' && s.past(to) !== FAILED && (to > from + 1 || s.pastUse(from) > to)) {
    const next = s.at(s.past(to));
    const leadsOn = startsDeclaration(next)
      ? !QUALIFIERS.has(next)
      : next === NAME && s.macroLikeness(s.past(to)) === PLAIN;
    if (
      macroLikeness === PLAIN &&
      !hasType &&
      to === from + 1 &&
      leadsOn &&
      !/^(final|override)$/.test(s.text(s.past(to)))
    )
      macroLikeness = POSSIBLE;
    const isMacro = macroLikeness >= LIKELY || !!s.kind(from)?.takesArguments;
    // After a type, `guard(*(mutex));` is a name with its initialiser.
    const isInitialized = place === 'block' && hasType && macroLikeness === PLAIN && next === ';';
    if (
      isGrouping(s, to) &&
      !isInitialized &&
      !(isMacro && s.at(to + 1) !== '*') &&
      !(hasType && macroLikeness > PLAIN && s.at(to + 1) === NAME)
    )
      isCall = false;
    else if (place === 'type' || (place === 'parameter' && !hasType))
      isCall = isMacro || (macroLikeness > PLAIN && (next === NAME || isPointerOperator(next)));
    else if (macroLikeness > PLAIN) isCall = true;
    else run.endsInName = true;
    if (isCall) to = s.past(to);
  }
  run.words.push({ from, to, isCall, macroLikeness, mark });
  return to;
}

function specialMember(s: TokenStream, from: number, to: number): 'untyped' | 'operator' | undefined {
  if (s.at(from) === NAME && to === from + 1) {
    const isConstructor = s.at(to) === '(' && s.text(from) === s.className && !isGrouping(s, to);
    return isConstructor ? 'untyped' : undefined;
  }
  let previous = -1;
  for (let at = from; at < to; at = Math.max(at + 1, s.past(at))) {
    const symbol = s.at(at);
    if (symbol === '~') return 'untyped';
    if (symbol === 'operator') {
      const next = s.at(at + 1);
      const converts = (startsName(next) || startsDeclaration(next)) && /^(\)|void)$/.test(s.at(to + 1));
      return converts ? 'untyped' : 'operator';
    }
    if (symbol !== NAME) continue;
    if (at === to - 1 && s.at(to) === '(' && s.text(at) === s.text(previous)) return 'untyped';
    previous = at;
  }
  return undefined;
}

function declaredWord(s: TokenStream, run: Run, place: DeclarationPlace): Word | undefined {
  const { words, typeKeyword, end } = run;
  if (run.endsInName) return words.at(-1);
  const next = s.at(end);
  if (place === 'type' || isPointerOperator(next) || next === '...' || startsName(next)) return undefined;
  const last = words.at(-1);
  if (next === '(' && isGrouping(s, end) && !(last?.isCall && s.at(end + 1) === NAME)) return undefined;
  const real = words.filter((word) => word.macroLikeness < DECORATION);
  let pool = real.length >= (typeKeyword < 0 ? 2 : 1) || real.some(({ isCall }) => isCall) ? real : words;
  while (
    typeKeyword < 0 &&
    pool.length > 2 &&
    pool.slice(1, 3).every((word) => word.macroLikeness < (pool[0] as Word).macroLikeness)
  )
    pool = pool.slice(1);
  let candidates = typeKeyword < 0 ? pool.slice(1) : pool.filter((word) => word.from > typeKeyword);
  if (candidates.length === 0 && typeKeyword < 0 && last?.isCall && place !== 'parameter') candidates = [last];
  const declaring = candidates.find((word) => word.isCall && declaresParameter(s, word.from + 1));
  if (declaring) return declaring;
  const least = Math.min(...candidates.map(({ macroLikeness }) => macroLikeness));
  const best = candidates.filter(({ macroLikeness }) => macroLikeness === least);
  if (least === DECORATION && place === 'parameter') return undefined;
  const call = best.find((word) => word.isCall && s.at(word.from + 2) !== '(');
  return call ?? (typeKeyword >= 0 && least > PLAIN ? best[0] : best.at(-1));
}

function leastSuspect(s: TokenStream, words: readonly Word[]): Word | undefined {
  const rank = ({ from, macroLikeness }: Word) =>
    s.at(from - 1) === 'typename' ? PLAIN : macroLikeness - (s.role(from) === 'type' ? 0.5 : 0);
  let best: Word | undefined;
  for (const word of words) if (!best || rank(word) <= rank(best)) best = word;
  return best;
}
