import type { MacroKind, MacroRole } from './macro-kind.js';
import { END, NAME } from './symbols.js';

/** The tokens of one view or snippet, in which `>>` is two. */
export interface StreamSource {
  readonly symbols: string[];
  readonly isC: boolean;
  kind(index: number): MacroKind | undefined;
  /** Empty for the second half of `>>`. */
  text(index: number): string;
  isSpaced(index: number): boolean;
  /** The column of a token that starts its line, else -1. */
  indent(index: number): number;
  /** Whether it stands for whatever a macro's caller passes. */
  isParameter(index: number): boolean;
  /** Whether the file shows this word to be no type, but a prefix of statements such as `emit`. */
  isPrefix(index: number): boolean;
}

/** Tokens `from` to `to`, and what the parser should read for them. */
export interface TokenRewrite {
  /** A `gap` is code that was given up on. An `item` is a declaration or a statement. */
  readonly action: 'replace' | 'before' | 'after' | 'gap' | 'doubt' | 'item' | 'hint';
  readonly from: number;
  readonly to: number;
  readonly text: string;
}

/** Reads from an index, and gives the index after what it read, or `FAILED`. */
export type Reader = (stream: TokenStream, at: number) => number;
export const FAILED = -1;

/** The inside of a pair of brackets, which is read once the code around it is settled. */
export interface Group {
  readonly action: 'group';
  readonly open: number;
  readonly read: Reader;
  readonly inArguments: boolean;
}

const OUT_OF_STEPS = Symbol('out of steps');
const MAX_RECURSION = 250;

/** How much a name looks like a macro rather than a type or a variable. */
export const PLAIN = 0;
export const POSSIBLE = 1;
export const LIKELY = 2;
export const DECORATION = 3;

/** Tokens with their brackets paired, and a journal of rewrites that a reader can take back. */
export class TokenStream {
  readonly symbols: string[];
  readonly length: number;
  /** For each bracket, and each `<` that may open template arguments, the index of its partner; else -1. */
  readonly partners: Int32Array;
  readonly journal: (TokenRewrite | Group)[] = [];
  isBalanced = true;
  /** Tokens from here on read as `END`. */
  limit: number;
  /** Whether this is inside a macro's arguments, where brackets may hold anything. */
  inArguments = false;
  /** The end of a snippet or an argument, where a `;` may be missing. */
  openEnd = -1;
  /** The name of the class whose members are being read. */
  className = '';
  private readonly kinds: (MacroKind | null | undefined)[];
  private steps: number;
  /** Only `withinBudget` catches the end of the steps, and only there can reading go back. */
  private isWithinBudget = false;
  private recursion = 0;

  constructor(readonly source: StreamSource) {
    this.symbols = source.symbols;
    this.length = this.symbols.length;
    this.limit = this.length;
    this.partners = new Int32Array(this.length).fill(-1);
    this.kinds = new Array(this.length);
    this.steps = 20_000 + 200 * this.length;
  }

  at(index: number): string {
    if (--this.steps < 0 && this.isWithinBudget) throw OUT_OF_STEPS;
    return index < this.limit && index >= 0 ? (this.symbols[index] as string) : END;
  }

  text(index: number): string {
    return this.at(index) === END ? '' : this.source.text(index);
  }

  startsLine(index: number): boolean {
    return index < this.length && this.source.indent(index) >= 0;
  }

  /** The index after the group that opens here. */
  past(open: number): number {
    const close = this.partners[open] ?? -1;
    return close > open && close < this.limit ? close + 1 : FAILED;
  }

  /** The kind of the macro that expands here, if its definition is known. */
  kind(index: number): MacroKind | undefined {
    if (this.at(index) !== NAME) return undefined;
    if (this.kinds[index] === undefined) this.kinds[index] = this.source.kind(index) ?? null;
    const kind = this.kinds[index] ?? undefined;
    return kind?.takesArguments && this.at(index + 1) !== '(' ? undefined : kind;
  }

  role(index: number): MacroRole | undefined {
    return this.kind(index)?.role;
  }

  /** The index after a name and, unless it is known to take none, its arguments. */
  pastUse(index: number): number {
    const end = this.at(index + 1) === '(' ? this.past(index + 1) : FAILED;
    if (end === FAILED) return index + 1;
    const kind = this.kind(index);
    return kind && !kind.takesArguments && kind.role !== 'other' ? index + 1 : end;
  }

  /** From `PLAIN` to `DECORATION`. */
  macroLikeness(index: number): number {
    if (this.at(index) !== NAME) return PLAIN;
    if (this.source.isParameter(index)) return POSSIBLE;
    const role = this.role(index);
    if (role === 'decoration') return DECORATION;
    if (role === 'type') return POSSIBLE;
    const text = this.source.text(index);
    if (/^[a-z]{0,3}_*[A-Z][A-Z\d]*_[A-Z\d_]*$|^_?[A-Z][a-z]\w*_[A-Z_]{3,}$|^[a-z]{1,3}[A-Z]{4,}$/.test(text))
      return LIKELY;
    const mayRename = role === 'other' && !this.kind(index)?.takesArguments && /[a-z]/.test(text);
    return (role && !mayRename) || /^[A-Z][A-Z\d]{2,}$|^__|^_[A-Z]\w*_$|^_[A-Z]{3}|^(IN|restrict)$/.test(text)
      ? POSSIBLE
      : PLAIN;
  }

  /** One token stands in for all of these; with no text they are blanked. */
  replace(from: number, to: number, text = ''): number {
    if (to > from) this.journal.push({ action: 'replace', from, to, text });
    return to;
  }

  /** Supplies text before a token. What is supplied later goes outside what was supplied earlier. */
  before(index: number, text: string): void {
    this.journal.push({ action: 'before', from: index, to: index + 1, text });
  }

  /** Supplies text after the token that precedes `end`. */
  after(end: number, text: string): number {
    this.journal.push({ action: 'after', from: end - 1, to: end, text });
    return end;
  }

  note(action: 'gap' | 'doubt' | 'item' | 'hint', from: number, to: number, text = ''): number {
    this.journal.push({ action, from, to, text });
    return to;
  }

  /** Leaves the inside of a group for later, which keeps both backtracking and recursion shallow. */
  defer(open: number, read: Reader): number {
    const end = this.past(open);
    if (end !== FAILED) this.journal.push({ action: 'group', open, read, inArguments: this.inArguments });
    return end;
  }

  /** Runs a reader, and takes back its rewrites if it fails. */
  attempt(at: number, read: Reader): number {
    const mark = this.journal.length;
    const end = ++this.recursion > MAX_RECURSION ? FAILED : read(this, at);
    this.recursion--;
    if (end === FAILED) this.journal.length = mark;
    return end;
  }

  /** Whether a reader takes exactly these tokens. If not, it leaves no rewrites. */
  covers(from: number, to: number, read: Reader): boolean {
    const { limit } = this;
    this.limit = to;
    const end = this.attempt(from, () => (read(this, from) === to ? to : FAILED));
    this.limit = limit;
    return end !== FAILED;
  }

  /** Reads the inside of a group at once. */
  inside(open: number, read: Reader): number {
    const end = this.past(open);
    return end !== FAILED && this.covers(open + 1, end - 1, read) ? end : FAILED;
  }

  /** Whether the work ended within the steps that a stream of this length may take. */
  withinBudget(work: () => void): boolean {
    this.isWithinBudget = true;
    try {
      work();
      return true;
    } catch (error) {
      if (error === OUT_OF_STEPS) return false;
      throw error;
    } finally {
      this.isWithinBudget = false;
    }
  }
}
