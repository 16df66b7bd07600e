import assert from 'node:assert/strict';
import { test } from 'node:test';
import { decode, isBinary } from '#dist/core/source/encoding.js';
import { randomSource } from '#harness/random.js';

const bytesOf = (byteString) => Buffer.from(byteString, 'latin1');
const utf16 = (text, order) => (order === 'be' ? Buffer.from(text, 'utf16le').swap16() : Buffer.from(text, 'utf16le'));
const SOURCE = '// größe 表\r\nint a;\n';

for (const [name, write] of Object.entries({
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16 LE': (text) => utf16(`\ufeff${text}`),
  'UTF-16 BE': (text) => utf16(`\ufeff${text}`, 'be'),
  'UTF-16 LE without a mark': (text) => utf16(text),
  'UTF-16 BE without a mark': (text) => utf16(text, 'be'),
})) {
  test(`reads and writes ${name}`, () => {
    const { text, encode } = decode(write(SOURCE));
    assert.equal(text, SOURCE);
    assert.deepEqual(encode(`long é;\n${text}`), write(`long é;\n${SOURCE}`));
    assert.equal(isBinary(write(SOURCE)), false);
  });
}

for (const [name, bytes, expected] of [
  ['Latin-1', '// Gr\xf6\xdfe f\xfcr Ren\xe9\n', '// Größe für René\n'],
  ['Latin-1 before an escape', 'puts("caf\xe9\\"");', 'puts("café\\"");'],
  ['Latin-1 before a splice', '#define A /* x */ \xe9\\\n1', '#define A /* x */ é\\\n1'],
  ['Shift-JIS that ends a comment with 0x5C', '// \x95\x5c\nint a;', '// 表\nint a;'],
  ['Shift-JIS that ends a string with 0x5C', 'f("\x83\x5c\x83\x74\x83\x67\x94\x5c");', 'f("ソフト能");'],
  ['Shift-JIS before a real backslash', '"\x82\xa0\\n"', '"あ\\n"'],
  ['Big5 that ends a comment with 0x5C', '// \xa6\xa8\xa5\x5c\nint a;', '// 成功\nint a;'],
  ['GBK', '// \xd6\xd0\xce\xc4\xd7\xa2\xca\xcd\n', '// 中文注释\n'],
  ['UTF-8 with a stray byte', '// \xe8\xa1\xa8\xe8\xa1\xa8 \xe9\n', '// 表表 é\n'],
]) {
  test(`reads ${name}`, () => assert.equal(decode(bytesOf(bytes)).text, expected));
}

test('a curly apostrophe does not pass for Shift-JIS', () => {
  assert.match(decode(bytesOf('// don\x92t\n')).text, /^\/\/ don.t\n$/);
});

test('a character that an edit brings in takes the code page of the file', () => {
  assert.deepEqual(decode(bytesOf('\xe9 ')).encode('é ü'), bytesOf('\xe9 \xfc'));
  assert.deepEqual(decode(bytesOf('\x95\x5c')).encode('表あ'), bytesOf('\x95\x5c\x82\xa0'));
});

test('two spellings of one character each keep their own', () => {
  for (const pair of ['\xc3\xa9 \xe9 ', '\x81\xe0 \x87\x90 ']) {
    const { text, encode } = decode(bytesOf(pair));
    const swap = (words) => words.split(' ').reverse().join(' ');
    assert.deepEqual(encode(swap(text)), bytesOf(swap(pair)));
  }
});

test('null characters mark a file as binary, but a stray one does not', () => {
  assert.equal(isBinary(bytesOf('\x7fELF\x02\x01\x01\0\0\0\0\0')), true);
  assert.equal(isBinary(Buffer.alloc(100)), true);
  assert.equal(isBinary(Buffer.alloc(0)), false);
  assert.equal(isBinary(Buffer.from(`// \0\n${'int a;\n'.repeat(20)}`)), false);
});

const MARKS = ['', '', '', '\xef\xbb\xbf', '\xef\xbb\xbf\xef\xbb\xbf', '\xff\xfe', '\xfe\xff'];
const PIECES = [
  'a',
  '\\',
  '\n',
  '\r\n',
  '\xe9',
  '\x95\x5c',
  '\x82\xa0',
  '\xe8\xa1\xa8',
  '\xed\xa0\x80',
  '\xf3\xb0\x80\x80',
];

function randomBytes(random) {
  const piece = random.pick([
    () => String.fromCharCode(random.below(256)),
    () => random.pick(PIECES),
    () => String.fromCharCode(0x81 + random.below(31), 0x40 + random.below(188)),
    () => String.fromCharCode(0xa1 + random.below(90), 0x40 + random.below(190)),
    () => (random.chance(0.8) ? 'a\0' : random.pick(['\0\xd8', '\xff\xfe', '\0'])),
  ]);
  return bytesOf(random.pick(MARKS) + random.times(random.below(40), piece).join(''));
}

test('any bytes survive a round trip, and an insertion adds only its own', () => {
  for (let seed = 0; seed < 5000; seed++) {
    const random = randomSource(seed);
    const bytes = randomBytes(random);
    const { text, encode } = decode(new Uint8Array([0, ...bytes]).subarray(1));
    assert.deepEqual(encode(text), bytes, `seed ${seed}`);

    const characters = [...text];
    const head = characters.slice(0, random.below(characters.length + 1)).join('');
    const edited = encode(`${head}#${text.slice(head.length)}`);
    const width = edited.length - bytes.length;
    const end = encode(head).length;
    const at = width === 2 ? end - (end % 2) : end;
    assert.deepEqual(Buffer.concat([edited.subarray(0, at), edited.subarray(at + width)]), bytes, `seed ${seed}`);
  }
});
