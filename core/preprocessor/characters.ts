// Where each kind of token ends. Every function takes the text and an offset, and looks through line splices.

export const LF = 10;
export const CR = 13;
export const BACKSLASH = 92;

export const LETTER = 1;
export const DIGIT = 2;
export const BLANK = 4;
/** The classes of the ASCII characters. */
export const CLASSES = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  if (/[A-Za-z_$]/.test(character)) return LETTER;
  if (/\d/.test(character)) return DIGIT;
  return /[ \t\v\f]/.test(character) || code === 0 || code === 26 ? BLANK : 0;
});

/** Beyond ASCII everything is a letter, except the blanks that editors leave: no-break and ideographic spaces, a BOM. */
export function classOf(code: number): number {
  if (code < 128) return CLASSES[code] as number;
  return code === 0xa0 || code === 0x3000 || code === 0xfeff ? BLANK : LETTER;
}

function codeAt(text: string, at: number): number {
  return at < text.length ? text.charCodeAt(at) : LF;
}

/** Past any splices. GCC and Clang allow blanks between the backslash and the line's end. */
export function skipSplices(text: string, offset: number): number {
  let at = offset;
  while (codeAt(text, at) === BACKSLASH) {
    let next = at + 1;
    while (codeAt(text, next) === 32 || codeAt(text, next) === 9) next++;
    const code = codeAt(text, next);
    if (next >= text.length || (code !== LF && code !== CR)) break;
    at = next + (code === CR && text.charCodeAt(next + 1) === LF ? 2 : 1);
  }
  return at;
}

export function endOfWord(text: string, offset: number): number {
  let end = offset;
  for (let at = offset; classOf(codeAt(text, at)) & (LETTER | DIGIT); at = skipSplices(text, end)) end = at + 1;
  return end;
}

/** A preprocessing number: digits, letters, dots, digit separators and signed exponents. */
export function endOfNumber(text: string, start: number): number {
  let end = start + 1;
  for (;;) {
    const at = skipSplices(text, end);
    const code = codeAt(text, at);
    const previous = text.charCodeAt(end - 1) | 32;
    const isSign = (code === 43 || code === 45) && (previous === 101 || previous === 112);
    const isSeparator = code === 39 && classOf(codeAt(text, at + 1)) & (LETTER | DIGIT);
    if (!(classOf(code) & (LETTER | DIGIT) || code === 46 || isSign || isSeparator)) return end;
    end = at + 1;
  }
}

/** An unterminated literal ends with its line. */
export function endOfQuoted(text: string, start: number, closer = text.charCodeAt(start)): number {
  let escaped = false;
  for (let at = skipSplices(text, start + 1); ; at = skipSplices(text, at + 1)) {
    const code = codeAt(text, at);
    if (code === LF || code === CR) return at;
    if (code === closer && !escaped) return at + 1;
    escaped = code === BACKSLASH && !escaped;
  }
}

const RAW_OPENING = /"([^\s()\\]{0,16})\(/y;

export function endOfRawString(text: string, quote: number): number {
  RAW_OPENING.lastIndex = quote;
  const opening = RAW_OPENING.exec(text);
  if (!opening) return endOfQuoted(text, quote);
  const closing = `)${opening[1]}"`;
  const at = text.indexOf(closing, RAW_OPENING.lastIndex);
  return at < 0 ? text.length : at + closing.length;
}

const LINE_END = /[\r\n]/g;

export function endOfLineComment(text: string, offset: number): number {
  for (LINE_END.lastIndex = offset; LINE_END.test(text); ) {
    const end = LINE_END.lastIndex - 1;
    let before = end - 1;
    while (text.charCodeAt(before) === 32 || text.charCodeAt(before) === 9) before--;
    if (text.charCodeAt(before) !== BACKSLASH) return end;
    LINE_END.lastIndex = end + (text.startsWith('\r\n', end) ? 2 : 1);
  }
  return text.length;
}

/** `offset` is just past the opening. An unterminated comment takes the rest of the file. */
export function endOfBlockComment(text: string, offset: number): number {
  for (let star = text.indexOf('*', offset); star >= 0; star = text.indexOf('*', star + 1)) {
    const next = skipSplices(text, star + 1);
    if (codeAt(text, next) === 47) return next + 1;
  }
  return text.length;
}
