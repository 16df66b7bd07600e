import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Tokenized } from '#dist/core/preprocessor/tokenize.js';

test('a word is found in the same places however often a list is searched', () => {
  const { code, directiveTokens } = new Tokenized('a.c', 'a = b + a * "a" + a\\\nb + ab + a');
  for (let round = 0; round < 60; round++) {
    assert.deepEqual(code.indexesOf('a'), [0, 4, 12]);
    assert.deepEqual(code.indexesOf('ab'), [8, 10]);
    assert.deepEqual(code.indexesOf('c'), []);
    assert.deepEqual(directiveTokens.indexesOf('a'), []);
  }
});
