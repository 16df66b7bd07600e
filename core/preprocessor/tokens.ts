import { partitionPoint } from '../source/search.js';
import type { Span } from '../source/span.js';
import { classOf, DIGIT, LETTER } from './characters.js';

/** A `word` is an identifier or a keyword: the preprocessor does not tell them apart. */
export type TokenKind = 'word' | 'number' | 'string' | 'character' | 'punctuator' | 'other';

export interface Token extends Span {
  readonly kind: TokenKind;
  /** The spelling, without line splices. */
  readonly text: string;
  /** Whether white space or a comment stands before it. */
  readonly spaced: boolean;
}

/** Indexes into a token list; `to` is exclusive. */
export interface TokenRange {
  readonly from: number;
  readonly to: number;
}

const KINDS: readonly TokenKind[] = ['word', 'number', 'string', 'character', 'punctuator', 'other'];
export const WORD = 0;
export const NUMBER = 1;
export const STRING = 2;
export const CHARACTER = 3;
export const PUNCTUATOR = 4;
export const OTHER = 5;
const KIND_MASK = 7;
export const SPACED = 8;
export const SPLICED = 16;
/** Above these, a bracket holds one more than the index of its partner. */
export const FLAG_BITS = 5;

/** Each token is four integers: start, end, id, and its kind with flags. */
export const STRIDE = 4;
export const HASH_SEED = 0x811c9dc5 | 0;
export const HASH_FACTOR = 0x01000193;
/** Set in the id of every word, and of nothing else. */
export const WORD_BIT = 1 << 29;

export const SPLICE = /\\[ \t]*(?:\r\n?|\n)/g;

/**
 * The id of a word or a punctuator, which lets hot loops compare integers. A one-character punctuator's id is its
 * character code. A word's is a hash, so a match between names that users chose must be confirmed by their text.
 */
export function idOf(text: string): number {
  if (text.length <= 3 && !(classOf(text.charCodeAt(0)) & (LETTER | DIGIT))) {
    let packed = 0;
    for (let i = 0; i < text.length; i++) packed |= text.charCodeAt(i) << (8 * i);
    return packed;
  }
  return wordId(hashed(HASH_SEED, text, 0));
}

/** The ids of some tokens that are written with a space between them. */
export function idsOf(texts: string): Set<number> {
  return new Set(texts.split(' ').map(idOf));
}

/** Carries a word's hash on through a text, from an index to its end. */
export function hashed(start: number, text: string, from: number): number {
  let hash = start;
  for (let at = from; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), HASH_FACTOR);
  return hash;
}

export function wordId(hash: number): number {
  return ((hash ^ (hash >>> 29)) & (WORD_BIT - 1)) | WORD_BIT;
}

/** A table of a list's words costs about as much as so many passes over it. */
const SEARCHES_BEFORE_TABLE = 4;

/** The last word read for each slot of ids. A string that is used again keeps its hash, and compares by its address. */
const words: string[] = new Array(1 << 16).fill('');

/** Chains of the words whose ids share a slot. Each entry is one more than a token's index, and 0 ends a chain. */
interface WordTable {
  readonly firsts: Int32Array;
  readonly nexts: Int32Array;
}

/** Tokens in one flat array, since a large project has tens of millions. An index out of range reads as nothing. */
export class TokenList {
  readonly length: number;
  private searches = 0;
  private wordTable: WordTable | undefined;

  /** @internal */
  constructor(
    readonly path: string,
    private readonly source: string,
    /** @internal */
    readonly data: Int32Array,
  ) {
    this.length = data.length / STRIDE;
  }

  start(index: number): number {
    return this.data[index * STRIDE] ?? this.source.length;
  }

  end(index: number): number {
    return this.data[index * STRIDE + 1] ?? this.source.length;
  }

  /** @internal See `idOf`; 0 for a literal. */
  id(index: number): number {
    return index >= 0 && index < this.length ? (this.data[index * STRIDE + 2] as number) : 0;
  }

  isWord(index: number): boolean {
    return this.id(index) >= WORD_BIT;
  }

  kind(index: number): TokenKind {
    return KINDS[(this.data[index * STRIDE + 3] ?? OTHER) & KIND_MASK] as TokenKind;
  }

  text(index: number): string {
    const { data, source } = this;
    if (index < 0 || index >= this.length) return '';
    const start = data[index * STRIDE] as number;
    const end = data[index * STRIDE + 1] as number;
    const id = data[index * STRIDE + 2] as number;
    if ((data[index * STRIDE + 3] as number) & SPLICED) return source.slice(start, end).replace(SPLICE, '');
    if (id < WORD_BIT) return source.slice(start, end);
    const known = words[id & (words.length - 1)] as string;
    if (known.length === end - start && source.startsWith(known, start)) return known;
    // The copy keeps the word from holding on to the whole text.
    const word = ` ${source.slice(start, end)}`.slice(1);
    words[id & (words.length - 1)] = word;
    return word;
  }

  /** The index of the bracket that pairs with this one, or -1. */
  partner(index: number): number {
    return index >= 0 && index < this.length ? ((this.data[index * STRIDE + 3] as number) >>> FLAG_BITS) - 1 : -1;
  }

  at(index: number): Token | undefined {
    if (index < 0 || index >= this.length) return undefined;
    return {
      kind: this.kind(index),
      text: this.text(index),
      spaced: this.has(index, SPACED),
      path: this.path,
      start: this.start(index),
      end: this.end(index),
    };
  }

  slice(from: number, to: number): Token[] {
    const tokens: Token[] = [];
    for (let i = Math.max(from, 0); i < Math.min(to, this.length); i++) tokens.push(this.at(i) as Token);
    return tokens;
  }

  /** @internal As `spell`, without making the tokens. */
  spell(from: number, to: number): string {
    const parts: string[] = [];
    for (let i = from; i < to; i++) {
      if (i > from && this.has(i, SPACED)) parts.push(' ');
      parts.push(this.text(i));
    }
    return parts.join('');
  }

  /** The first token that ends after `offset`. */
  indexAt(offset: number): number {
    return partitionPoint(this.length, (index) => this.end(index) <= offset);
  }

  /** The tokens that lie in a span of this list's file. */
  within(span: Span): Token[] {
    return this.slice(this.indexAt(span.start), this.indexAt(span.end));
  }

  /** Where a word stands. */
  indexesOf(word: string): number[] {
    const { data } = this;
    const id = idOf(word);
    const found: number[] = [];
    if (++this.searches > SEARCHES_BEFORE_TABLE && id >= WORD_BIT) {
      this.wordTable ??= this.tabulateWords();
      const { firsts, nexts } = this.wordTable;
      for (let i = (firsts[id & (firsts.length - 1)] as number) - 1; i >= 0; i = (nexts[i] as number) - 1) {
        if (data[i * STRIDE + 2] === id && this.text(i) === word) found.push(i);
      }
      return found;
    }
    for (let i = 0, { length } = this; i < length; i++) {
      if (data[i * STRIDE + 2] === id && this.text(i) === word) found.push(i);
    }
    return found;
  }

  private tabulateWords(): WordTable {
    const { data, length } = this;
    const firsts = new Int32Array(1 << (32 - Math.clz32(length >> 4)));
    const nexts = new Int32Array(length);
    for (let i = length - 1; i >= 0; i--) {
      const id = data[i * STRIDE + 2] as number;
      if (id < WORD_BIT) continue;
      nexts[i] = firsts[id & (firsts.length - 1)] as number;
      firsts[id & (firsts.length - 1)] = i + 1;
    }
    return { firsts, nexts };
  }

  private has(index: number, flag: number): boolean {
    return ((this.data[index * STRIDE + 3] ?? 0) & flag) !== 0;
  }
}

/** Tokens as one line of text, with a space wherever the source had any. */
export function spell(tokens: readonly Token[]): string {
  return tokens.map((token, index) => (index > 0 && token.spaced ? ` ${token.text}` : token.text)).join('');
}
