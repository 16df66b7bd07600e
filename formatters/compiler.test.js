import assert from 'node:assert/strict';
import { test } from 'node:test';
import { awkwardProject, typicalProject } from '#harness/sample-results.js';

test('prints findings, help and related locations as a compiler does', async () => {
  assert.equal(
    await typicalProject().format('compiler'),
    `src/net.h:2:9: warning: 'return_if_false' evaluates 'a' twice when it fails [prefer-statement-expression]
src/net.h:2:9: note: a statement expression evaluates it once
src/net.cpp:2:18: note: this argument has a side effect
src/net.cpp:3:10: error: 's' is not a 'Peek' [no-stateless-downcast]
src/net.cpp:4:2: warning: use a loop [custom/no-goto]
src/locked.c:1:1: error: the file could not be read
`,
  );
});

test('a line break in a name or a message does not break the shape', async () => {
  const lines = (await awkwardProject().format('compiler')).trimEnd().split('\n');
  assert.equal(lines.length, 10);
  for (const line of lines) assert.match(line, /^.+:\d+:\d+: (error|warning|note): /);
});
