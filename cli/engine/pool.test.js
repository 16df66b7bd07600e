import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { it } from 'node:test';
import { cxxlint } from '#harness/cli.js';
import { scratch } from '#harness/scratch.js';

/** The main thread waits until a worker has taken a file, so that the test does not depend on their speeds. */
const plugin = (inWorker = '') => `import fs from 'node:fs';
import { isMainThread } from 'node:worker_threads';
export default { rules: { note: { meta: { messages: { m: 'seen' } }, create(context) {
  if (!isMainThread) { fs.writeFileSync('worker.log', ''); ${inWorker} }
  const deadline = Date.now() + 60000;
  while (process.env.AWAIT_WORKER && !fs.existsSync('worker.log') && Date.now() < deadline);
  return { MacroDefinition: (node) => context.report({ node, messageId: 'm' }) };
} } } };`;

function project(inWorker) {
  const files = {
    'plugin.mjs': plugin(inWorker),
    '.cxxlintrc.json': '{ "plugins": { "t": "./plugin.mjs" }, "rules": { "t/note": "warn" } }',
  };
  for (let n = 0; n < 40; n++) {
    files[`m${n}.h`] = `#define TWICE${n}(x) x * 2\n`;
    files[`u${n}.c`] = `#include "m${(n * 7) % 40}.h"\nint u${n}(int a) { return TWICE${(n * 7) % 40}(a + 1); }\n`;
  }
  return scratch(files);
}

const withWorkers = { env: { ...process.env, AWAIT_WORKER: '1' } };
const usedWorker = (folder) => fs.existsSync(path.join(folder, 'worker.log'));

it('starts no worker for a small job', () => {
  const folder = project();
  assert.match(cxxlint(folder, ['--only', 't/note']).stdout, /40 warnings/);
  assert.equal(usedWorker(folder), false);
});

it('gives the same findings and fixes on any number of threads', () => {
  for (const args of [[], ['--fix-dry-run']]) {
    const folder = project();
    const alone = cxxlint(folder, ['-f', 'json', '--concurrency', '1', ...args]);
    assert.equal(usedWorker(folder), false);
    assert.equal(JSON.parse(alone.stdout).length, 80);
    assert.equal(cxxlint(folder, ['-f', 'json', '--concurrency', '3', ...args], withWorkers).stdout, alone.stdout);
    assert.equal(usedWorker(folder), true);
  }
});

it('fails, rather than hangs or passes, when a worker dies', () => {
  const { status, stderr } = cxxlint(project('process.exit(7);'), ['--concurrency', '2'], withWorkers);
  assert.match(stderr, /a worker thread exited with code 7/);
  assert.equal(status, 2);
});
