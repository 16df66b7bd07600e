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
import { TokenBuffer } from './token-buffer.js';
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
  type TokenList,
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
  /** Whether its brackets already know their partners. */
  isPaired?: boolean;
}

// Reused from file to file: growing them afresh would cost more than the lexing.
const code = new TokenBuffer();
const directive = new TokenBuffer();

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
const [IS_BLANK, IS_NEWLINE, IS_LETTER, IS_SINGLE, IS_OPERATOR] = [1, 2, 3, 4, 5];
/** How `takePlain` treats each character. It leaves those that may start a comment, a directive or a number. */
const ROLES = CLASSES.map((kind, at) => {
  if (kind === BLANK || kind === LETTER) return kind === BLANK ? IS_BLANK : IS_LETTER;
  if (at === LF || at === CR) return IS_NEWLINE;
  if (!PUNCTUATION[at] || '/#.'.includes(String.fromCharCode(at))) return 0;
  return PUNCTUATION[at] === 1 ? IS_SINGLE : IS_OPERATOR;
});
const ENDS_WORD = CLASSES.map((kind, at) => Number(!(kind & (LETTER | DIGIT)) && ![34, 39, BACKSLASH].includes(at)));
/** Beside `SPACED`: only blanks and comments have come since the line began. */
const LINE_START = 1;
const PREFIXES = new Set(['L', 'u', 'U', 'u8'].map(idOf));
const RAW_PREFIXES = new Set(['R', 'LR', 'uR', 'UR', 'u8R'].map(idOf));
const INCLUDES = new Set(['include', 'include_next', 'import'].map(idOf));

/**
 * Splits any text into preprocessing tokens. Between them lie only blanks, splices and comments.
 * With `borrowed`, the tokens last only until the next text is lexed, which spares a copy of them.
 */
export function lex(path: string, text: string, borrowed = false): Lexed {
  const lexer = new Lexer(text);
  lexer.takeAll();
  lexer.endLine();
  const { directiveLines, comments } = lexer;
  return {
    code: code.take(path, text, borrowed),
    directiveTokens: directive.take(path, text, borrowed),
    directiveLines,
    comments,
  };
}

class Lexer {
  readonly directiveLines: DirectiveLine[] = [];
  readonly comments: number[] = [];
  private out = code;
  private at = 0;
  /** `SPACED` and `LINE_START`, for the next token. */
  private gap = LINE_START;
  /** The index of the `#` of the directive being read. */
  private from = 0;

  constructor(private readonly text: string) {}

  /** Nothing may follow the loop. V8 compiles it in mid-run, and would give up at the code after it on every later call. */
  takeAll(): void {
    while (this.takePlain()) this.takeOther();
  }

  /**
   * Takes blanks, ASCII words and one-character punctuators, which are nearly all of any file, and tells whether text
   * is left. It calls nothing and has no rare branch, so V8 optimises it early and once. One large loop would be
   * compiled again at each new kind of token, and would spend most of a short run unoptimised.
   */
  takePlain(): boolean {
    const { text, out } = this;
    const { length } = text;
    const { data } = out;
    const inCode = out === code;
    let { at, gap } = this;
    let { size } = out;
    while (at < length - 1 && size < data.length) {
      const first = text.charCodeAt(at);
      const role = first < 128 ? (ROLES[first] as number) : 0;
      if (role === IS_BLANK || (role === IS_NEWLINE && inCode)) {
        gap |= role === IS_BLANK ? SPACED : SPACED | LINE_START;
        at++;
        continue;
      }
      let end = at + 1;
      let next = text.charCodeAt(end);
      let id = first;
      let kind = PUNCTUATOR;
      if (role === IS_LETTER) {
        let hash = Math.imul(HASH_SEED ^ first, HASH_FACTOR);
        while (next < 128 && (CLASSES[next] as number) & (LETTER | DIGIT) && end < length - 1) {
          hash = Math.imul(hash ^ next, HASH_FACTOR);
          next = text.charCodeAt(++end);
        }
        if (next > 127 || ENDS_WORD[next] === 0) break;
        id = wordId(hash);
        kind = WORD;
      } else if (role !== IS_SINGLE && (role !== IS_OPERATOR || next > 127 || CONTINUES[next] === 1 || !inCode)) break;
      data[size] = at;
      data[size + 1] = end;
      data[size + 2] = id;
      data[size + 3] = kind | (gap & SPACED);
      size += STRIDE;
      gap = 0;
      at = end;
    }
    out.size = size;
    this.at = at;
    this.gap = gap;
    return at < length;
  }

  /** Takes one token, comment, splice, blank or line ending of any kind. */
  takeOther(): void {
    const { text, at } = this;
    const first = text.charCodeAt(at);
    if (first === LF || first === CR) this.endLine();
    else if (classOf(first) === BLANK) {
      this.gap |= SPACED;
      this.at++;
    } else {
      const second = skipSplices(text, at + (first === BACKSLASH ? 0 : 1));
      const next = second < text.length ? text.charCodeAt(second) : LF;
      if (first === BACKSLASH && second > at) this.at = second;
      else if (first === 47 && (next === 47 || next === 42)) {
        this.at = next === 47 ? endOfLineComment(text, second) : endOfBlockComment(text, second + 1);
        this.comments.push(at, this.at);
        this.gap |= SPACED;
      } else {
        this.at = this.pushToken(first, next);
        this.gap = 0;
      }
    }
  }

  endLine(): void {
    const { from } = this;
    if (this.out === directive) {
      const start = directive.data[from * STRIDE] as number;
      this.directiveLines.push({ start, end: this.at, from, to: directive.size / STRIDE, at: code.size / STRIDE });
    }
    this.out = code;
    this.gap = SPACED | LINE_START;
    this.at++;
  }

  /** Gives the token's end. */
  private pushToken(first: number, next: number): number {
    if (first === 35 && this.gap & LINE_START) {
      this.out = directive;
      this.from = directive.size / STRIDE;
    }
    const { text, at, out } = this;
    const spaced = this.gap & SPACED;
    const kind = classOf(first);
    if (kind === LETTER) return pushWord(out, text, at, spaced);
    if (kind === DIGIT || (first === 46 && classOf(next) === DIGIT)) {
      return pushLiteral(out, text, at, endOfNumber(text, at), NUMBER | spaced);
    }
    if (first === 34 || first === 39) return pushQuoted(out, text, at, at, spaced);
    if (first === 60 && out === directive && wantsHeaderName(this.from)) {
      return pushLiteral(out, text, at, endOfQuoted(text, at, 62), STRING | spaced);
    }
    if (PUNCTUATION[first] === 2 && next < 128 && CONTINUES[next]) return pushLongPunctuator(out, text, at, spaced);
    out.push(at, at + 1, first, (PUNCTUATION[first] ? PUNCTUATOR : OTHER) | spaced);
    return at + 1;
  }
}

/** The tokens of a text that stands in no file, such as the result of pasting. */
export function tokensOf(text: string): Token[] {
  // The `;` keeps a leading `#` from starting a directive.
  return lex('', `;${text}`).code.slice(1, Number.POSITIVE_INFINITY);
}

function wantsHeaderName(from: number): boolean {
  return directive.size === (from + 2) * STRIDE && INCLUDES.has(directive.data[directive.size - 2] as number);
}

function pushLiteral(out: TokenBuffer, text: string, start: number, end: number, flags: number): number {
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

function pushQuoted(out: TokenBuffer, text: string, start: number, quote: number, spaced: number): number {
  const kind = text.charCodeAt(quote) === 34 ? STRING : CHARACTER;
  return pushLiteral(out, text, start, withSuffix(text, endOfQuoted(text, quote)), kind | spaced);
}

/** A splice may continue a word, and a word may be the prefix of a literal. */
function pushWord(out: TokenBuffer, text: string, start: number, spaced: number): number {
  const end = endOfWord(text, start);
  const word = text.slice(start, end).replace(SPLICE, '');
  const id = idOf(word);
  const next = text[end];
  if ((next === '"' || next === "'") && PREFIXES.has(id)) return pushQuoted(out, text, start, end, spaced);
  if (next === '"' && RAW_PREFIXES.has(id)) {
    const rawEnd = withSuffix(text, endOfRawString(text, end));
    out.push(start, rawEnd, 0, STRING | spaced);
    return rawEnd;
  }
  out.push(start, end, id, WORD | spaced | (word.length < end - start ? SPLICED : 0));
  return end;
}

function pushLongPunctuator(out: TokenBuffer, text: string, start: number, spaced: number): number {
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
