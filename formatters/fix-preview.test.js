import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Lines } from '#dist/core/source/lines.js';
import { previewOf } from '#dist/formatters/fix-preview.js';
import { randomSource } from '#harness/random.js';

const linesOf = (text) => (text === '' ? [] : text.replace(/\r?\n$/, '').split(/\r?\n/));

function rowsOf(text, edits) {
  const fix = { edits: edits.map((edit) => ({ filePath: 'a.c', ...edit })) };
  return previewOf(fix, () => ({ text, lines: new Lines(text) })).flatMap(({ rows }) => rows);
}

test('an inserted line is shown alone', () => {
  const rows = rowsOf('a\r\nb\r\n', [{ range: [3, 3], text: 'new\r\n' }]);
  assert.deepEqual(rows, [{ sign: '+', line: 2, text: 'new', focus: 0 }]);
});

test('a rewrite too large to compare is shown whole', () => {
  const block = (word) => Array.from({ length: 500 }, (_, index) => `${word}${index}\n`).join('');
  const rows = rowsOf(block('a'), [{ range: [0, block('a').length], text: block('b') }]);
  assert.equal(rows.map(({ sign }) => sign).join(''), '-'.repeat(500) + '+'.repeat(500));
});

test('following the rows by their line numbers gives the fixed text', () => {
  const { times, pick, below } = randomSource(2);
  const textOf = (length) => times(length, () => pick(['a', 'b', '\n'])).join('');
  for (let round = 0; round < 2000; round++) {
    const text = textOf(below(60));
    const cuts = times(2 * (1 + below(3)), () => below(text.length + 1)).sort((a, b) => a - b);
    const edits = times(cuts.length / 2, (at) => ({ range: cuts.slice(2 * at, 2 * at + 2), text: textOf(below(5)) }));
    const fixed = edits.reduceRight(
      (all, edit) => all.slice(0, edit.range[0]) + edit.text + all.slice(edit.range[1]),
      text,
    );
    const rows = rowsOf(text, edits);
    const lines = linesOf(text).filter((_, at) => !rows.some(({ sign, line }) => sign === '-' && line === at + 1));
    for (const row of rows) if (row.sign === '+') lines.splice(row.line - 1, 0, row.text);
    assert.deepEqual(lines, linesOf(fixed), JSON.stringify({ text, edits }));
  }
});
