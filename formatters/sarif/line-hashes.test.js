import assert from 'node:assert/strict';
import { test } from 'node:test';
import { lineHashes } from '#dist/formatters/sarif/line-hashes.js';
import { randomSource } from '#harness/random.js';

test("equals what GitHub's upload action computes", () => {
  assert.equal(lineHashes(' a\nb\n  \t\tc\n d')[0], '271789c17abda88f:1');
  assert.deepEqual(lineHashes(''), ['c129715d7a2bc9a3:1']);
});

test('ignores blanks and the kind of line ending', () => {
  assert.deepEqual(lineHashes('a b\r\n\tc\r \nd'), lineHashes('ab\nc\n\nd'));
});

test('numbers the lines that share a hash', () => {
  const [first, second, third] = lineHashes('f();\n'.repeat(50), 3);
  assert.deepEqual([second, third], [first.replace(':1', ':2'), first.replace(':1', ':3')]);
});

test('agrees with 64-bit arithmetic on any characters', () => {
  const { times, below } = randomSource(3);
  for (let round = 0; round < 200; round++) {
    const units = times(100, () => 33 + below(65503));
    const hash = units.reduce((sum, unit) => BigInt.asUintN(64, sum * 37n + BigInt(unit)), 0n);
    assert.equal(lineHashes(String.fromCharCode(...units))[0], `${hash.toString(16)}:1`);
  }
});
