import assert from 'node:assert/strict';
import { test } from 'node:test';
import { typicalProject } from '#harness/sample-results.js';

test('prints a table for each file with findings, and a count', async () => {
  assert.equal(
    await typicalProject().format('stylish'),
    `src/net.h
  2:9  warning  'return_if_false' evaluates 'a' twice when it fails  prefer-statement-expression

src/net.cpp
  3:10  error    's' is not a 'Peek'  no-stateless-downcast
  4:2   warning  use a loop           custom/no-goto

src/locked.c
  1:1  error  the file could not be read

4 problems (2 errors, 2 warnings) in 3 files
1 fixable with --fix, 1 more with --fix-unsafe
`,
  );
});
