// Text that is not valid UTF-8. Its bytes are held in "byte strings", one character a byte, and cut into
// sequences of one character each. A wrong guess at the code page garbles comments on screen, never on disk.
import { Buffer } from 'node:buffer';
import type { Decoded } from './encoding.js';

interface CodePage {
  /** The name that TextDecoder knows. */
  label: string;
  /** Matches the bytes of one character outside ASCII. */
  sequence: RegExp;
}

/** A well-formed sequence of two to four bytes, or else one stray byte. */
const UTF8_OR_BYTE =
  /(?:[\xc2-\xdf]|\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|(?:[\xe1-\xec\xee\xef]|\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf])[\x80-\xbf]|[\x80-\xff]/g;
const CHINESE_PAIR_OR_BYTE = /[\x81-\xfe][\x40-\x7e\x80-\xfe]|[\x80-\xff]/g;

const WESTERN: CodePage = { label: 'windows-1252', sequence: UTF8_OR_BYTE };
const DAMAGED_UTF8: CodePage = { label: 'utf-8', sequence: UTF8_OR_BYTE };
// In these three the second byte of a character can be that of a backslash or a brace.
const SHIFT_JIS: CodePage = { label: 'shift_jis', sequence: /[\x81-\x9f\xe0-\xfc][\x40-\x7e\x80-\xfc]|[\x80-\xff]/g };
const GBK: CodePage = { label: 'gbk', sequence: CHINESE_PAIR_OR_BYTE };
const BIG5: CodePage = { label: 'big5', sequence: CHINESE_PAIR_OR_BYTE };

const PRIVATE_USE_PLANE = 0xf0000;
const SAMPLED_SEQUENCES = 4096;

export function decodeLegacy(buffer: Buffer, markedAsUtf8: boolean): Decoded {
  const bytes = buffer.toString('latin1');
  const page = markedAsUtf8 ? DAMAGED_UTF8 : guessCodePage(bytes);
  const read = characterReader(page);
  const characters = new Map<string, string>();
  const sequences = new Map<string, string>();
  let spare = PRIVATE_USE_PLANE;

  // No two sequences share a character, so each character knows its bytes wherever an edit moves it.
  const text = bytes.replace(page.sequence, (sequence) => {
    let character = characters.get(sequence);
    if (character !== undefined) return character;
    character = read(sequence);
    while (character === undefined || sequences.has(character)) character = String.fromCodePoint(spare++);
    characters.set(sequence, character);
    sequences.set(character, sequence);
    return character;
  });

  const write = (character: string) => sequences.get(character) ?? spell(character, page);
  return { text, encode: (edited) => Buffer.from(edited.replace(/\P{ASCII}/gu, write), 'latin1') };
}

function guessCodePage(bytes: string): CodePage {
  const utf8 = sample(bytes, DAMAGED_UTF8);
  if (share(utf8, ([sequence]) => sequence.length > 1) >= 0.5) return DAMAGED_UTF8;

  // An accent or a curly quote before a letter passes for a pair, but stands alone inside a Latin word.
  const inWord = ({ index = 0 }: RegExpMatchArray) =>
    /^[a-z].[a-z][^\x80-\xff]?$/is.test(bytes.slice(Math.max(0, index - 1), index + 3));
  const japanese = sample(bytes, SHIFT_JIS);
  const wellFormed = share(japanese, ([sequence]) => sequence.length > 1 || /[\xa1-\xdf]/.test(sequence)) >= 0.95;
  // Kana and the common kanji start with a byte that is a control code in Latin-1.
  if (wellFormed && share(japanese, (match) => /^[\x81-\x9f]./s.test(match[0]) && !inWord(match)) >= 0.2) {
    return SHIFT_JIS;
  }

  const chinese = sample(bytes, GBK);
  const inRun = ({ index = 0 }: RegExpMatchArray, position: number) =>
    chinese[position - 1]?.index === index - 2 || chinese[position + 1]?.index === index + 2;
  if (share(chinese, ([sequence]) => sequence.length > 1) >= 0.98 && share(chinese, inRun) >= 0.6) {
    return share(chinese, ([sequence]) => /[\x40-\x7e]/.test(sequence)) >= 0.15 ? BIG5 : GBK;
  }
  return WESTERN;
}

function sample(bytes: string, page: CodePage): RegExpMatchArray[] {
  const matches: RegExpMatchArray[] = [];
  for (const match of bytes.matchAll(page.sequence)) if (matches.push(match) === SAMPLED_SEQUENCES) break;
  return matches;
}

function share<Item>(items: Item[], test: (item: Item, position: number) => boolean): number {
  return items.filter(test).length / items.length;
}

/** Makes a function that gives a sequence's character, where it has exactly one, and that outside ASCII. */
function characterReader(page: CodePage): (sequence: string) => string | undefined {
  const mixed = page.sequence === UTF8_OR_BYTE;
  const decoder = decoderFor(mixed ? WESTERN.label : page.label);
  return (sequence) => {
    const bytes = Buffer.from(sequence, 'latin1');
    const character = mixed && bytes.length > 1 ? bytes.toString('utf8') : decoder?.decode(bytes);
    return character && /^[^\p{ASCII}\ufffd]$/u.test(character) ? character : undefined;
  };
}

function decoderFor(label: string) {
  try {
    return new TextDecoder(label);
  } catch {
    // A Node built without full ICU lacks the code pages. Private-use characters stand in.
    return undefined;
  }
}

const spellings = new Map<CodePage, Map<string, string>>();

/** The bytes for a character that an edit brings in: the code page's if it has them, or else UTF-8. */
function spell(character: string, page: CodePage): string {
  let table = spellings.get(page);
  if (!table) {
    table = new Map();
    spellings.set(page, table);
    const read = characterReader(page);
    const last = page === DAMAGED_UTF8 ? 0 : page === WESTERN ? 0xff : 0xffff;
    for (let code = 0x80; code <= last; code++) {
      const sequence = code > 0xff ? String.fromCharCode(code >> 8, code & 0xff) : String.fromCharCode(code);
      const found = read(sequence);
      if (found && !table.has(found)) table.set(found, sequence);
    }
  }
  return table.get(character) ?? Buffer.from(character, 'utf8').toString('latin1');
}
