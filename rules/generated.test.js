// One quick seed of scripts/check-generated.js.
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { needsCompilers } from '#harness/compilers.js';
import { tryGeneratedFixes } from '#harness/generated-fixes.js';

it('makes no generated program of macros and accessor classes worse', needsCompilers, async () => {
  const { changed, worse } = await tryGeneratedFixes(2, 60);
  assert.deepEqual(worse, []);
  assert.ok(changed >= 10, `only ${changed} cases were fixed`);
});
