// Reads names and expressions from tokens alone, so that code, replacement lists and expansions are read alike.
import { Tokenized } from '../../preprocessor/tokenize.js';
import { idOf, type Token, type TokenList, type TokenRange } from '../../preprocessor/tokens.js';
import type { SourceFile } from '../../project/source-file.js';
import type { Span } from '../../source/span.js';
import { closingAngle } from '../types/angles.js';

const LONGEST_SEARCH = 400;
/** After these a `(` opens an expression, not arguments. */
export const BEFORE_EXPRESSION = /^(return|co_return|co_yield|co_await|throw|else|do|case|delete|not|and|or)$/;

/** The file's code or its directives, whichever holds an offset. */
export function listAt(file: SourceFile, offset: number): TokenList {
  return file.tokens.directiveAt(offset) ? file.tokens.directiveTokens : file.tokens.code;
}

/** Lists cannot be compared for this, since a file that was freed has new ones. */
export function isInCode(file: SourceFile, list: TokenList, index: number): boolean {
  return !file.tokens.directiveAt(list.start(index));
}

/** An expansion as a list with the same indexes. */
export function listOf(tokens: readonly Token[]): TokenList | undefined {
  const { code } = new Tokenized('', `${tokens.map(({ text }) => text).join(' ')}\n`);
  return code.length === tokens.length ? code : undefined;
}

/** Where a word stands in a range. */
export function indexesWithin(list: TokenList, { from, to }: TokenRange, word: string): number[] {
  const id = idOf(word);
  const found: number[] = [];
  for (let i = from; i < to; i++) if (list.id(i) === id && list.text(i) === word) found.push(i);
  return found;
}

export function spanOf(list: TokenList, { from, to }: TokenRange): Span {
  return { path: list.path, start: list.start(from), end: list.end(to - 1) };
}

/** The index after a name and its template arguments. */
export function afterName(list: TokenList, index: number): number {
  return list.text(index + 1) === '<' ? Math.max(index, closingAngle(list, index + 1)) + 1 : index + 1;
}

/** The index of the first qualifier of a name, or of the name if it has none. */
export function startOfName(list: TokenList, index: number): number {
  let start = index;
  while (list.text(start - 1) === '::') {
    const isQualifier =
      list.isWord(start - 2) && !/^(const|typedef|public|private|protected|new|return)$/.test(list.text(start - 2));
    start -= isQualifier ? 2 : 1;
  }
  return start;
}

/** The `(` that lies around a token in its statement, or -1. */
export function openingAround(list: TokenList, index: number): number {
  for (let i = index - 1; i >= Math.max(0, index - LONGEST_SEARCH); i--) {
    const partner = list.partner(i);
    if (partner > index) return list.text(i) === '(' ? i : -1;
    if (partner >= 0) i = Math.min(i, partner);
    else if (list.text(i) === ';' || list.text(i) === 'define') return -1;
  }
  return -1;
}

/** The names before each `(` that lies around a token, from the inside out, as indexes. */
export function callsAround(list: TokenList, index: number): number[] {
  const calls: number[] = [];
  for (let open = openingAround(list, index); open >= 0 && calls.length < 16; open = openingAround(list, open)) {
    if (list.isWord(open - 1)) calls.push(open - 1);
  }
  return calls;
}

/** The index after the unary expression that starts at an index, or -1 if none does. */
export function endOfUnary(list: TokenList, from: number, limit: number): number {
  let at = from;
  while (/^([*&+\-!~]|\+\+|--|new|::)$/.test(list.text(at))) at++;
  if (at >= limit) return -1;
  if (list.text(at) === '(') {
    const close = list.partner(at);
    if (close < 0) return -1;
    const isCast = /^[*&]$/.test(list.text(close - 1)) || list.isWord(close + 1);
    if (isCast && close + 1 < limit) return endOfUnary(list, close + 1, limit);
    at = close + 1;
  } else if (list.kind(at) === 'punctuator') return -1;
  else at = afterCallee(list, at);
  while (at < limit) {
    const text = list.text(at);
    if (/^[([{]$/.test(text) && list.partner(at) > at) at = list.partner(at) + 1;
    else if (text === '++' || text === '--') at++;
    else if (/^(\.|->|::|##)$/.test(text)) at = afterCallee(list, at + (list.text(at + 1) === 'template' ? 2 : 1));
    else break;
  }
  return at;
}

function afterCallee(list: TokenList, index: number): number {
  const after = afterName(list, index);
  return /^(\(|\{|::)$/.test(list.text(after)) ? after : index + 1;
}

/** A range without the parentheses around all of it. */
export function unwrapped(list: TokenList, { from, to }: TokenRange): TokenRange {
  const isWrapped = list.text(from) === '(' && list.partner(from) === to - 1 && list.text(from + 1) !== '{';
  return isWrapped ? unwrapped(list, { from: from + 1, to: to - 1 }) : { from, to };
}
