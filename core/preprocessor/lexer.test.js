import assert from 'node:assert/strict';
import { test } from 'node:test';
import { lex, tokensOf } from '#dist/core/preprocessor/lexer.js';
import { idOf } from '#dist/core/preprocessor/tokens.js';
import { garbage } from '#harness/garbage.js';

const all = (list) => list.slice(0, list.length);

test('a word is found in the same places however often the list is searched', () => {
  const { code } = lex('', 'a + b * a; "a" a\\\n');
  for (let search = 0; search < 100; search++) {
    assert.deepEqual(code.indexesOf('a'), [0, 4, 7]);
    assert.deepEqual(code.indexesOf('c'), []);
  }
});

test('tokens, comments and blanks rebuild any input', () => {
  for (let seed = 0; seed < 5000; seed++) {
    const text = garbage(seed);
    const { code, directiveTokens, comments } = lex('', text);
    const spans = [...all(code), ...all(directiveTokens)];
    for (let index = 0; index < comments.length; index += 2)
      spans.push({ start: comments[index], end: comments[index + 1] });
    let rebuilt = '';
    for (const { start, end } of [
      ...spans.sort((a, b) => a.start - b.start),
      { start: text.length, end: text.length },
    ]) {
      const between = text.slice(rebuilt.length, start);
      assert.match(between.replaceAll('\0', ' '), /^(\s|\\[ \t]*[\r\n])*$/, `seed ${seed}`);
      rebuilt += between + text.slice(start, end);
    }
    assert.equal(rebuilt, text, `seed ${seed}`);
  }
});

const SPELLINGS = {
  'a+++b<<=c->*d.*e...<=>..': 'a ++ + b <<= c ->* d .* e ... <=> . .',
  "1'000.5e+3f 0x1p-2 .5+1": "1'000.5e+3f 0x1p-2 .5 + 1",
  'u8"a\\"b"_s L\'\\\'\'x': 'u8"a\\"b"_s L\'\\\'\' x',
  '"%"PRIu64': '"%" PRIu64',
  'R"x()"/*)x"b': 'R"x()"/*)x" b',
  'na\\\nme -\\\r\n> 1\\ \n2': 'name -> 12',
  'a/* b */c// d \\\n e\nf': 'a c f',
  'a /\\\n* b *\\\n/ c': 'a c',
  '"open\nnext': '"open next',
  'größe $x': 'größe $x',
};
for (const [text, expected] of Object.entries(SPELLINGS)) {
  test(`splits ${JSON.stringify(text)}`, () => {
    assert.equal(
      tokensOf(text)
        .map((token) => token.text)
        .join(' '),
      expected,
    );
  });
}

test('a token has its kind, and knows of a blank before it', () => {
  const described = tokensOf('a/**/1"s" \'c\'+@').map(({ kind, spaced }) => `${spaced ? ' ' : ''}${kind}`);
  assert.deepEqual(described, ['word', ' number', 'string', ' character', 'punctuator', 'other']);
});

test('a spliced token has the id of its spelling', () => {
  const { code } = lex('', 'ret\\\nurn <\\\n<');
  assert.deepEqual([code.id(0), code.id(1)], [idOf('return'), idOf('<<')]);
});

test('only a # that starts its line starts a directive, which comments and splices continue', () => {
  const { code, directiveTokens, directiveLines } = lex(
    '',
    'a # b\n/* c */ # define d /*\n*/ e \\\n f\ng\n#include <h//i>',
  );
  const textsOf = (tokens) => tokens.map(({ text }) => text).join(' ');
  assert.equal(textsOf(all(code)), 'a # b g');
  assert.deepEqual(
    directiveLines.map(({ from, to }) => textsOf(directiveTokens.slice(from, to))),
    ['# define d e f', '# include <h//i>'],
  );
});
