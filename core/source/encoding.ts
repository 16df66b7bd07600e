import { Buffer, isAscii, isUtf8 } from 'node:buffer';
import { decodeLegacy } from './legacy-encoding.js';

export interface Decoded {
  /** Without a byte-order mark. */
  text: string;
  /** Gives `text`, or an edit of it, in the file's own encoding. What was not edited keeps its bytes. */
  encode(text: string): Uint8Array;
}

type ByteOrder = 'little' | 'big';

/** As much as git looks at to tell text from binary data. */
const SAMPLE_BYTES = 8000;

/** Decodes a source file of unknown encoding. Nothing is lost, whatever the bytes are. */
export function decode(bytes: Uint8Array): Decoded {
  const buffer = asBuffer(bytes);
  const order = utf16Order(buffer);
  if (order) return decodeUtf16(buffer, order);

  let start = 0;
  while (buffer[start] === 0xef && buffer[start + 1] === 0xbb && buffer[start + 2] === 0xbf) start += 3;
  if (start === 0) return decodeBytes(buffer, false);
  const mark = Buffer.from(buffer.subarray(0, start));
  const { text, encode } = decodeBytes(buffer.subarray(start), true);
  return { text, encode: (edited) => Buffer.concat([mark, encode(edited)]) };
}

/** Whether the start holds a null character, and more control codes than the stray one that compilers put up with. */
export function isBinary(bytes: Uint8Array): boolean {
  const sample = asBuffer(bytes).subarray(0, SAMPLE_BYTES);
  if (!sample.includes(0)) return false;
  const order = utf16Order(sample);
  const text = order ? decodeUtf16(sample, order).text : sample.toString('latin1');
  const controls = [...text].filter((character) => character < '\t' || (character > '\r' && character < ' '));
  return controls.includes('\0') && controls.length > text.length / 100;
}

function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

const encodeUtf8 = (text: string) => Buffer.from(text, 'utf8');

function decodeBytes(buffer: Buffer, markedAsUtf8: boolean): Decoded {
  // Latin-1 decoding is a plain copy into a string of one byte a character.
  if (isAscii(buffer)) return { text: buffer.toString('latin1'), encode: encodeUtf8 };
  if (isUtf8(buffer)) return { text: buffer.toString('utf8'), encode: encodeUtf8 };
  return decodeLegacy(buffer, markedAsUtf8);
}

function utf16Order(buffer: Buffer): ByteOrder | undefined {
  if (buffer[0] === 0xff && buffer[1] === 0xfe) return 'little';
  if (buffer[0] === 0xfe && buffer[1] === 0xff) return 'big';
  const sample = buffer.subarray(0, SAMPLE_BYTES);
  if (!sample.includes(0)) return undefined;

  // Source text is rich in ASCII, so without a mark the zero bytes crowd on one side of each unit.
  let [first, second] = [0, 0];
  for (let index = 0; index + 1 < sample.length; index += 2) {
    if (sample[index] === 0) first++;
    if (sample[index + 1] === 0) second++;
  }
  const enough = Math.max(2, sample.length / 16);
  if (second >= enough && second > 4 * first) return 'little';
  if (first >= enough && first > 4 * second) return 'big';
  return undefined;
}

function decodeUtf16(buffer: Buffer, order: ByteOrder): Decoded {
  const reorder = (units: Buffer) => (order === 'big' ? Buffer.from(units).swap16() : units);
  const end = buffer.length - (buffer.length % 2);
  const oddByte = Buffer.from(buffer.subarray(end));
  // Unlike TextDecoder, Buffer keeps unpaired surrogates.
  const marked = reorder(buffer.subarray(0, end)).toString('utf16le');
  const mark = /^\ufeff*/.exec(marked)?.[0] ?? '';
  return {
    text: marked.slice(mark.length),
    encode: (edited) => Buffer.concat([reorder(Buffer.from(mark + edited, 'utf16le')), oddByte]),
  };
}
