import assert from 'node:assert/strict';
import { test } from 'node:test';
import { printable, printableLines, printableSentence } from '#dist/formatters/terminal-text.js';

test('spells out what a terminal would obey', () => {
  assert.equal(printable('a\x1b[2J\r\n\x9b\u202e\u2066'), 'a<U+001B>[2J<U+000D><U+000A><U+009B><U+202E><U+2066>');
});

test('spells out half a surrogate pair', () => {
  assert.equal(printable('caf\udce9 \ud800'), 'caf<U+DCE9> <U+D800>');
});

test('leaves tabs, letters of any script and emoji alone', () => {
  const text = '\té 漢字 שלום 👩‍💻';
  assert.equal(printable(text), text);
});

test('joins the lines of a message', () => {
  assert.equal(printableSentence("'f(a,\r\n    b)' is\x07"), "'f(a, b)' is<U+0007>");
});

test('keeps the lines of prose', () => {
  assert.deepEqual(printableLines('a\r\n  b\x07'), ['a', '  b<U+0007>']);
});
