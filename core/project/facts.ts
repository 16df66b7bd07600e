import { classOf, DIGIT, LETTER } from '../preprocessor/characters.js';
import type { Directive } from '../preprocessor/directives.js';
import type { Tokenized } from '../preprocessor/tokenize.js';
import { HASH_FACTOR, HASH_SEED, idOf, STRIDE, type TokenList, WORD_BIT, wordId } from '../preprocessor/tokens.js';
import { castStartsIn } from '../syntax/cast-starts.js';
import { isClassKey, readClassHead } from '../syntax/class-heads.js';
import { outlineOf, type Region } from '../syntax/outline.js';

/** What a file may do with a name. */
export const NAME_ROLES = {
  /** Holds it anywhere outside comments, literals and `#if 0`. */
  mention: 0,
  macro: 1,
  /** Declares it at file, namespace or class scope: a function, a variable, a member, an enumerator or a type. */
  declaration: 2,
  /** Defines a class of that name, in any scope or in a macro. */
  class: 3,
  /** The same, with a base. */
  subclass: 4,
  /** Names it as a base class. */
  base: 5,
  /** Declares it with `typedef` or `using ... =`, in any scope. */
  alias: 6,
  /** Holds it before a `(`. */
  call: 7,
} as const;
export type NameRole = keyof typeof NAME_ROLES;
export const ROLE_BITS = 3;
export const ROLE_MASK = (1 << ROLE_BITS) - 1;

/**
 * All that the index keeps of a file: plain data, to cross threads and be cached. It only says which files are worth
 * opening for a name. A hash collision or an over-eager scan costs time, never a wrong answer.
 */
export interface FileFacts {
  /** See `keyOf`. */
  keys: Int32Array;
  /** Header names as written, with their quotes or angle brackets. */
  includes: string[];
  /** From a `TokenStore`, where that had room. */
  tokens?: Int32Array | undefined;
}

/** What a file may hold, as far as the scan can tell. `cxxlint-` stands for one of our comments. */
export type Feature = 'macro body' | 'cast' | '( {' | 'cxxlint-' | 'conditional' | 'unmatched guard';

export function featureKey(feature: Feature): number {
  return keyOf(NAME_ROLES.mention, idOf(`holds ${feature}`));
}

export function keyOf(role: number, id: number): number {
  return (id << ROLE_BITS) | role;
}

/** A second id for a name that is declared outside any class: thousands of classes may have a `size`. */
export function nonMemberId(id: number): number {
  return wordId(Math.imul(id, HASH_FACTOR) + 1);
}

/** A second id for a macro that is defined as 0. */
export function zeroId(id: number): number {
  return wordId(Math.imul(id, HASH_FACTOR) + 2);
}

/** A second id for a name that a replacement list holds. */
export function inBodyId(id: number): number {
  return wordId(Math.imul(id, HASH_FACTOR) + 3);
}

const [TYPEDEF, USING, ENUM] = ['typedef', 'using', 'enum'].map(idOf);
const [PAREN, CLOSE_PAREN, SQUARE, BRACE, CLOSE_BRACE, SEMICOLON, COMMA, EQUALS, COLON, STAR] = [...'()[{};,=:*'].map(
  idOf,
);
/** A file mentions this when one of its macros holds `({`, as a statement expression does. */
export const BRACED_GROUP = idOf('({');
const [MACRO_BODY, PAREN_BRACE] = [featureKey('macro body'), featureKey('( {')];
const LONGEST_TYPEDEF = 2000;

/** A set of integers that is emptied in time proportional to its size, for use on file after file. */
class KeySet {
  private slots = new Int32Array(1 << 12);
  private used: number[] = [];

  add(key: number): void {
    const { slots } = this;
    const mask = slots.length - 1;
    let slot = ((key >>> ROLE_BITS) + (key & 7) * 97) & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) if (slots[slot] === key) return;
    slots[slot] = key;
    if (this.used.push(slot) * 2 > mask) {
      const keys = this.take();
      this.slots = new Int32Array(slots.length * 4);
      for (const kept of keys) this.add(kept);
    }
  }

  take(): Int32Array {
    const { slots, used } = this;
    const keys = new Int32Array(used.length);
    for (let i = 0; i < used.length; i++) {
      keys[i] = slots[used[i] as number] as number;
      slots[used[i] as number] = 0;
    }
    this.used = [];
    return keys;
  }
}

const keys = new KeySet();

export function scan({ code, directiveTokens, directives, text }: Tokenized): FileFacts {
  const includes: string[] = [];
  addWords(code, 0, code.length);
  if (castStartsIn(code, 0, code.length).length > 0) keys.add(featureKey('cast'));
  if (text.includes('cxxlint-')) keys.add(featureKey('cxxlint-'));
  addConditionals(directiveTokens, directives);
  for (const { name, from, to } of directives) {
    addWords(directiveTokens, from + 2, to);
    if (to <= from + 2) continue;
    if (name === 'define') addMacro(directiveTokens, from + 2, to);
    else if (/^(include|import)/.test(name) && directiveTokens.kind(from + 2) === 'string') {
      // A slice of the text would keep all of the text alive.
      includes.push(Buffer.from(directiveTokens.text(from + 2)).toString());
    }
  }
  forEachDeclaredName(code, outlineOf(code), (index, region) => {
    keys.add(keyOf(NAME_ROLES.declaration, code.id(index)));
    if (region.parent?.kind !== 'class') keys.add(keyOf(NAME_ROLES.declaration, nonMemberId(code.id(index))));
  });
  return { keys: keys.take(), includes };
}

/** The `mention` keys of all words in a text, those in comments and literals too. It is much quicker than `scan`. */
export function mentionKeysIn(text: string): Int32Array {
  for (let at = 0; at < text.length; at++) {
    let code = text.charCodeAt(at);
    if (classOf(code) !== LETTER) continue;
    let hash = HASH_SEED;
    do {
      hash = Math.imul(hash ^ code, HASH_FACTOR);
      code = ++at < text.length ? text.charCodeAt(at) : 0;
    } while (classOf(code) & (LETTER | DIGIT));
    keys.add(keyOf(NAME_ROLES.mention, wordId(hash)));
  }
  return keys.take();
}

/** A first `#if` whose name the next line defines is an include guard, and no conditional worth opening the file for. */
function addConditionals(tokens: TokenList, directives: readonly Directive[]): void {
  const [first, second] = directives.filter(({ name }) => name.startsWith('if') || name.startsWith('el'));
  if (!first) return;
  const next = directives.find(({ name, start }) => start > first.start && name !== 'pragma');
  const defined = next?.name === 'define' ? tokens.text(next.from + 2) : undefined;
  const isMatched = tokens.slice(first.from + 2, first.to).some(({ text }) => text === defined);
  if (defined && !isMatched && first.at === 0) keys.add(featureKey('unmatched guard'));
  if (second || !isMatched || first.name === 'ifdef' || first.to > first.from + 3) keys.add(featureKey('conditional'));
}

function addMacro(tokens: TokenList, name: number, to: number): void {
  keys.add(keyOf(NAME_ROLES.macro, tokens.id(name)));
  const value = tokens.id(name + 1) === PAREN ? name + 2 : name + 1;
  if (value < to && to <= name + 4 && /^(0|false)$/.test(tokens.text(value)))
    keys.add(keyOf(NAME_ROLES.macro, zeroId(tokens.id(name))));
  // A lone number, as some include guards have, is nothing to judge.
  if (to > name + 2 || (to === name + 2 && tokens.kind(name + 1) !== 'number')) keys.add(MACRO_BODY);
  for (let i = name + 1; i < to; i++) {
    if (tokens.isWord(i)) keys.add(keyOf(NAME_ROLES.mention, inBodyId(tokens.id(i))));
    if (tokens.id(i) === BRACE && tokens.id(i - 1) === PAREN) keys.add(keyOf(NAME_ROLES.mention, BRACED_GROUP));
  }
}

function addWords(tokens: TokenList, from: number, to: number): void {
  const { data } = tokens;
  for (let i = from; i < to; i++) {
    const id = data[i * STRIDE + 2] as number;
    if (id < WORD_BIT) {
      if (id === BRACE && tokens.id(i - 1) === PAREN) keys.add(PAREN_BRACE);
      continue;
    }
    keys.add(keyOf(NAME_ROLES.mention, id));
    if (tokens.id(i + 1) === PAREN) keys.add(keyOf(NAME_ROLES.call, id));
    if (isClassKey(id)) addClass(tokens, i, to);
    else if (id === TYPEDEF) addTypedefs(tokens, i, Math.min(to, i + LONGEST_TYPEDEF));
    else if (id === USING && tokens.id(i + 2) === EQUALS) keys.add(keyOf(NAME_ROLES.alias, tokens.id(i + 1)));
  }
}

function addClass(tokens: TokenList, keyword: number, limit: number): void {
  const head = readClassHead(tokens, keyword, limit);
  if (!head) return;
  for (const base of head.bases) keys.add(keyOf(NAME_ROLES.base, tokens.id(base)));
  if (head.name < 0) return;
  keys.add(keyOf(NAME_ROLES.class, tokens.id(head.name)));
  if (head.bases.length > 0) keys.add(keyOf(NAME_ROLES.subclass, tokens.id(head.name)));
}

function addTypedefs(tokens: TokenList, keyword: number, limit: number): void {
  for (let i = keyword + 1, angles = 0; i < limit; i++) {
    const id = tokens.id(i);
    if (id === SEMICOLON || id === CLOSE_BRACE || id === TYPEDEF) return;
    if (id === 60) angles++;
    else if (id === 62 || id === (62 | (62 << 8))) angles -= id === 62 ? 1 : 2;
    else if (id === BRACE || (id === PAREN && tokens.id(i + 1) !== STAR)) i = Math.max(i, tokens.partner(i));
    else if (id >= WORD_BIT && endsDeclarator(tokens, i) && (angles <= 0 || tokens.id(i + 1) === SEMICOLON)) {
      keys.add(keyOf(NAME_ROLES.alias, id));
    }
  }
}

function endsDeclarator(tokens: TokenList, index: number): boolean {
  const next = tokens.id(index + 1);
  return (
    next === PAREN ||
    next === SEMICOLON ||
    next === EQUALS ||
    next === COMMA ||
    next === SQUARE ||
    next === BRACE ||
    next === COLON ||
    next === CLOSE_PAREN ||
    next === CLOSE_BRACE
  );
}

/** Calls back with each word that stands where a region might declare it. Only a parse can confirm that it does. */
export function forEachDeclaredName(
  tokens: TokenList,
  region: Region,
  found: (index: number, region: Region) => void,
): void {
  if (region.kind !== 'file' && region.kind !== 'namespace') {
    let inEnum = false;
    for (let i = region.from; i < region.to; i++) {
      const id = tokens.id(i);
      if (id === ENUM) inEnum = region.kind === 'other';
      else if (id >= WORD_BIT) {
        // A word after the name may be an attribute macro.
        if (endsDeclarator(tokens, i) || (tokens.isWord(i + 1) && i + 3 >= region.to) || i === region.head?.name)
          found(i, region);
      } else if (id === SQUARE || (id === BRACE && !inEnum) || (id === PAREN && tokens.id(i + 1) !== STAR)) {
        i = Math.max(i, tokens.partner(i));
      }
    }
  }
  for (const child of region.children) forEachDeclaredName(tokens, child, found);
}
