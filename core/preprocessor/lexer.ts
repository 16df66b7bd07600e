import {
  BACKSLASH,
  BLANK,
  CLASSES,
  CR,
  classOf,
  DIGIT,
  endOfBlockComment,
  endOfLineComment,
  endOfNumber,
  endOfQuoted,
  endOfRawString,
  endOfWord,
  LETTER,
  LF,
  skipSplices,
} from './characters.js';
import {
  CHARACTER,
  HASH_FACTOR,
  HASH_SEED,
  idOf,
  NUMBER,
  OTHER,
  PUNCTUATOR,
  SPACED,
  SPLICE,
  SPLICED,
  STRIDE,
  STRING,
  type Token,
  TokenList,
  type TokenRange,
  WORD,
  wordId,
} from './tokens.js';

/** A logical line that starts with `#`. Its range is in `directiveTokens`, and starts at the `#`. */
export interface DirectiveLine extends TokenRange {
  readonly start: number;
  /** The end of the line, so past any trailing comment. */
  readonly end: number;
  /** The index of the next token of code. */
  readonly at: number;
}

export interface Lexed {
  /** The tokens outside directives. */
  code: TokenList;
  directiveTokens: TokenList;
  directiveLines: DirectiveLine[];
  /** The start and the end of each comment, in turn. */
  comments: number[];
}

class Output {
  data = new Int32Array(1 << 14);
  size = 0;

  push(start: number, end: number, id: number, flags: number): void {
    if (this.size === this.data.length) {
      const grown = new Int32Array(this.size * 2);
      grown.set(this.data);
      this.data = grown;
    }
    const { data, size } = this;
    data[size] = start;
    data[size + 1] = end;
    data[size + 2] = id;
    data[size + 3] = flags;
    this.size = size + STRIDE;
  }

  take(path: string, text: string): TokenList {
    const list = new TokenList(path, text, this.data.slice(0, this.size));
    this.size = 0;
    return list;
  }
}

// Reused from file to file: growing them afresh would cost more than the lexing.
const code = new Output();
const directive = new Output();

const LONG_PUNCTUATORS = '## :: -> ++ -- << >> <= >= == != && || += -= *= /= %= &= |= ^= .* ... ->* <<= >>= <=>';
const PUNCTUATORS = new Set(LONG_PUNCTUATORS.split(' ').map(idOf));
const DOT_DOT = idOf('..');
/** 1 for a punctuator that is always one character, 2 for one that may go on. */
const PUNCTUATION = Uint8Array.from({ length: 128 }, (_, at) => {
  const character = String.fromCharCode(at);
  return '()[]{};,?~'.includes(character) ? 1 : '#:-+<>=!&|*/%^.'.includes(character) ? 2 : 0;
});
const CONTINUES = Uint8Array.from({ length: 128 }, (_, at) =>
  Number('#:>+-<=&|*.\\'.includes(String.fromCharCode(at))),
);
const PREFIXES = new Set(['L', 'u', 'U', 'u8'].map(idOf));
const RAW_PREFIXES = new Set(['R', 'LR', 'uR', 'UR', 'u8R'].map(idOf));
const INCLUDES = new Set(['include', 'include_next', 'import'].map(idOf));

/** Splits any text into preprocessing tokens. Between them lie only blanks, splices and comments. */
export function lex(path: string, text: string): Lexed {
  const { length } = text;
  const directiveLines: DirectiveLine[] = [];
  const comments: number[] = [];
  let out = code;
  let lineStart = true;
  let spaced = 0;
  let from = 0;
  let at = 0;
  const endDirective = (end: number) => {
    const start = directive.data[from * STRIDE] as number;
    directiveLines.push({ start, end, from, to: directive.size / STRIDE, at: code.size / STRIDE });
  };

  while (at < length) {
    const start = at;
    const first = text.charCodeAt(at);
    const kind = classOf(first);
    if (kind === BLANK) {
      spaced = SPACED;
      do at++;
      while (at < length && text.charCodeAt(at) === 32);
      continue;
    }
    if (kind === LETTER) {
      let hash = HASH_SEED;
      let next = first;
      do {
        hash = Math.imul(hash ^ next, HASH_FACTOR);
        next = ++at < length ? text.charCodeAt(at) : LF;
      } while ((next < 128 ? (CLASSES[next] as number) : classOf(next)) & (LETTER | DIGIT));
      if (next === BACKSLASH || next === 34 || next === 39) at = pushUnusualWord(out, text, start, at, spaced);
      else out.push(start, at, wordId(hash), WORD | spaced);
    } else if (PUNCTUATION[first] === 1) {
      out.push(start, ++at, first, PUNCTUATOR | spaced);
    } else if (first === LF || first === CR) {
      if (out === directive) endDirective(at);
      out = code;
      lineStart = true;
      spaced = SPACED;
      at++;
      continue;
    } else {
      const second = skipSplices(text, at + (first === BACKSLASH ? 0 : 1));
      const next = second < length ? text.charCodeAt(second) : LF;
      if (first === BACKSLASH && second > at) {
        at = second;
        continue;
      }
      if (first === 47 && (next === 47 || next === 42)) {
        at = next === 47 ? endOfLineComment(text, second) : endOfBlockComment(text, second + 1);
        comments.push(start, at);
        spaced = SPACED;
        continue;
      }
      if (first === 35 && lineStart) {
        out = directive;
        from = directive.size / STRIDE;
      }
      if (kind === DIGIT || (first === 46 && classOf(next) === DIGIT)) {
        at = pushLiteral(out, text, start, endOfNumber(text, start), NUMBER | spaced);
      } else if (first === 34 || first === 39) {
        at = pushQuoted(out, text, start, start, spaced);
      } else if (first === 60 && out === directive && wantsHeaderName(from)) {
        at = pushLiteral(out, text, start, endOfQuoted(text, start, 62), STRING | spaced);
      } else if (PUNCTUATION[first] === 2 && next < 128 && CONTINUES[next]) {
        at = pushLongPunctuator(out, text, start, spaced);
      } else {
        out.push(start, ++at, first, (PUNCTUATION[first] ? PUNCTUATOR : OTHER) | spaced);
      }
    }
    lineStart = false;
    spaced = 0;
  }
  if (out === directive) endDirective(length);
  return { code: code.take(path, text), directiveTokens: directive.take(path, text), directiveLines, comments };
}

/** The tokens of a text that stands in no file, such as the result of pasting. */
export function tokensOf(text: string): Token[] {
  // The `;` keeps a leading `#` from starting a directive.
  return lex('', `;${text}`).code.slice(1, Number.POSITIVE_INFINITY);
}

function wantsHeaderName(from: number): boolean {
  return directive.size === (from + 2) * STRIDE && INCLUDES.has(directive.data[directive.size - 2] as number);
}

function pushLiteral(out: Output, text: string, start: number, end: number, flags: number): number {
  let spliced = 0;
  for (let at = start; at < end; at++) if (text.charCodeAt(at) === BACKSLASH) spliced = SPLICED;
  out.push(start, end, 0, flags | spliced);
  return end;
}

/** Only a suffix that is reserved for users or the library joins a literal: in `"%"PRIu64` a macro follows. */
const SUFFIX = /_[a-z]\w*|sv?\b/y;

function withSuffix(text: string, end: number): number {
  SUFFIX.lastIndex = end;
  return SUFFIX.test(text) ? SUFFIX.lastIndex : end;
}

function pushQuoted(out: Output, text: string, start: number, quote: number, spaced: number): number {
  const kind = text.charCodeAt(quote) === 34 ? STRING : CHARACTER;
  return pushLiteral(out, text, start, withSuffix(text, endOfQuoted(text, quote)), kind | spaced);
}

/** A word that a splice may continue, or that may be the prefix of a literal. */
function pushUnusualWord(out: Output, text: string, start: number, plainEnd: number, spaced: number): number {
  const end = endOfWord(text, start);
  const id = idOf(text.slice(start, end).replace(SPLICE, ''));
  const next = text[end];
  if ((next === '"' || next === "'") && PREFIXES.has(id)) return pushQuoted(out, text, start, end, spaced);
  if (next === '"' && RAW_PREFIXES.has(id)) {
    const rawEnd = withSuffix(text, endOfRawString(text, end));
    out.push(start, rawEnd, 0, STRING | spaced);
    return rawEnd;
  }
  out.push(start, end, id, WORD | spaced | (end > plainEnd ? SPLICED : 0));
  return end;
}

function pushLongPunctuator(out: Output, text: string, start: number, spaced: number): number {
  const second = skipSplices(text, start + 1);
  const third = skipSplices(text, second + 1);
  const one = text.charCodeAt(start);
  const two = one | (text.charCodeAt(second) << 8);
  const last = third < text.length ? text.charCodeAt(third) : 0;
  const three = last > 0 && last < 128 && (two === DOT_DOT || PUNCTUATORS.has(two)) ? two | (last << 16) : 0;
  const id = PUNCTUATORS.has(three) ? three : PUNCTUATORS.has(two) ? two : one;
  const end = (id === three ? third : id === two ? second : start) + 1;
  out.push(start, end, id, PUNCTUATOR | spaced | (end - start > 3 ? SPLICED : 0));
  return end;
}
