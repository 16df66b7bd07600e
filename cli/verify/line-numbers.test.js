import assert from 'node:assert/strict';
import { it } from 'node:test';
import { withOldLineNumbers } from '#dist/cli/verify/line-numbers.js';

it('numbers the lines after an edit as they were, and again after each branch', () => {
  const before = '#if A\n#define M a; b\nx\n#else\ny\n#endif\nz\n';
  const after = before.replace('a; b', '\\\n a; \\\n b');
  assert.equal(
    withOldLineNumbers(before, after),
    '#if A\n#define M \\\n a; \\\n b\n#line 3\nx\n#else\n#line 5\ny\n#endif\n#line 7\nz\n',
  );
});

it('puts no directive into a comment, a raw string, or between a name and its parenthesis', () => {
  for (const [open, close] of [
    ['/*', '*/'],
    ['R"(', ')"'],
    ['F', '(1)'],
  ]) {
    const numbered = withOldLineNumbers(`${open}\n\n${close}\nz\n`, `${open}\n${close}\nz\n`);
    assert.equal(numbered, `${open}\n${close}\n#line 4\nz\n`);
  }
});

it('leaves a text alone whose lines have not moved', () => {
  assert.equal(
    withOldLineNumbers('#if A\r\na\r\n#endif\r\nb', '#if A\r\nc\r\n#endif\r\nb'),
    '#if A\r\nc\r\n#endif\r\nb',
  );
});
