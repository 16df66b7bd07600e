import assert from 'node:assert/strict';
import { test } from 'node:test';
import { restoreTokens, TokenStore } from '#dist/core/preprocessor/shared-tokens.js';
import { Tokenized } from '#dist/core/preprocessor/tokenize.js';

const TEXT = `#define A(x) (x) // one
#if 0
dead(
#ifdef B
#endif
#elif C
void f() { /* two */
#else
void g() {
#endif
}
`;

const plain = ({ code, directiveTokens, comments, directives }) => ({
  lists: [code, directiveTokens].map((list) =>
    list.slice(0, list.length).map((token, at) => [token, list.partner(at)]),
  ),
  comments,
  directives: directives.map(({ branch, ...line }) => {
    const { condition, start, end, from, to, dead } = branch ?? {};
    return [line, condition, start, end, from, to, dead];
  }),
});

test('stored tokens come back as they were lexed', () => {
  const store = new TokenStore(8 << 20);
  const texts = [TEXT, '', 'int n;'];
  const stored = texts.map((text) => store.add(new Tokenized('a.c', text)));
  texts.forEach((text, at) => {
    assert.deepEqual(plain(restoreTokens('a.c', text, stored[at])), plain(new Tokenized('a.c', text)));
  });
});

test('a full store takes nothing more', () => {
  const store = new TokenStore(4 << 20);
  const large = new Tokenized('a.c', 'a '.repeat(200_000));
  assert.ok(store.add(large));
  assert.equal(store.add(large), undefined);
});
