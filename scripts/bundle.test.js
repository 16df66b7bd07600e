import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';

test('the bundle holds nothing that depends on the Node or the machine that built it', () => {
  const names = fs.readdirSync(new URL('../dist/bundle', import.meta.url));
  assert.deepEqual(names.filter((name) => !/\.c?js$/.test(name)).sort(), [
    'tree-sitter-cpp.LICENSE',
    'tree-sitter-cpp.wasm',
  ]);
});
