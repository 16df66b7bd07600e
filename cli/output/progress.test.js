import assert from 'node:assert/strict';
import { test } from 'node:test';
import { withProgress } from '#dist/cli/output/progress.js';

/** What standard error gets when progress is reported at the given times. */
async function drawn(context, isTTY, times) {
  let now = 0;
  context.mock.method(Date, 'now', () => now);
  const write = context.mock.method(process.stderr, 'write', () => true);
  process.stderr.isTTY = isTTY;
  process.env.TERM = 'xterm';
  await withProgress(async (onProgress) => {
    for (now of times) onProgress('scan', now, 9000);
  });
  context.mock.restoreAll();
  return write.mock.calls.map((call) => call.arguments[0].replace('\r\x1b[K', '|')).join('');
}

test('a long run draws a line now and then, and erases it', async (context) => {
  assert.equal(await drawn(context, true, [10, 1200, 1210, 1400]), '|cxxlint: scan 1200/9000|cxxlint: scan 1400/9000|');
});

test('a short run, or one off a terminal, draws nothing', async (context) => {
  assert.equal(await drawn(context, true, [10, 900]), '');
  assert.equal(await drawn(context, false, [10, 5000]), '');
});
