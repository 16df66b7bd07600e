import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { addonRuntime } from '#dist/core/syntax/addon-runtime.js';
import { wasmRuntime } from '#dist/core/syntax/wasm-runtime.js';
import { cxxlint } from '#harness/cli.js';
import { scratch } from '#harness/scratch.js';

const DEMO = fileURLToPath(new URL('../../fixtures/demo', import.meta.url));
const WITHOUT_ADDONS = { env: { ...process.env, NODE_OPTIONS: '--no-addons' } };

const wasm = await wasmRuntime();
let addon;
try {
  addon = addonRuntime();
} catch {
  // Such a machine has nothing to compare with.
}
const comparing = { skip: !addon && 'the addon does not load here' };

test('both runtimes know the same node types', comparing, () => {
  assert.deepEqual([...wasm.nodeTypes].sort(), [...addon.nodeTypes].sort());
});

test('both runtimes read and refuse queries alike', comparing, () => {
  const outcome = (runtime, source) => {
    try {
      const query = runtime.compile(source);
      const matches = query.matches(runtime.parse('auto s = "é😀"; int a = f(b, 1);').rootNode);
      return [query.predicates, matches.map(({ captures }) => captures.map(({ name, node }) => [name, node.endIndex]))];
    } catch ({ kind, offset, message }) {
      return [kind, offset, message.toLowerCase().replaceAll('`', "'")];
    }
  };
  for (const source of [
    '((identifier) @a (#eq? @a "(#eq? x)") ( .not-any-of? @a "b" "c")) ; (#match?',
    '(argument_list . (_) @a (_) @b (#eq? @a @b))',
    '((identifier) @a (#is? local))',
    '((identifier) @a (#contains? @a "b"))',
    '((identifier) @a (#eq? @b "b"))',
    '; é\n(goto_statement labl: (_))',
    '(goto_statment)',
    '(goto_statement (for_statement))',
    '(identifier',
    ')',
  ]) {
    assert.deepEqual(outcome(wasm, source), outcome(addon, source), source);
  }
});

test('where no addon loads, the command finds and fixes the same, in workers too', () => {
  const query = '((call_expression function: (_) @f) @report (#match? @f "^[a-m]"))';
  const folder = scratch({ 'config.json': JSON.stringify({ customRules: { calls: { query, message: '{{f}}' } } }) });
  const args = ['-c', 'config.json', '-f', 'json', '--fix-dry-run', '--concurrency', '2', '--compilers', 'gcc', DEMO];
  const { stdout, stderr } = cxxlint(folder, args, WITHOUT_ADDONS);
  assert.match(stdout, /custom\/calls/, stderr);
  assert.match(stdout, /__extension__/);
  assert.equal(stdout, cxxlint(folder, args).stdout);
});
