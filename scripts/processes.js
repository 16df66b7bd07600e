import { execFile } from 'node:child_process';
import os from 'node:os';

/**
 * Runs a program with no input. It never rejects: `status` is the exit code, or the name of a signal or a system error.
 * With `seconds`, coreutils' `timeout` ends the program and all that it started.
 */
export function run(command, args, { seconds, ...options } = {}) {
  const [program, ...words] = seconds
    ? ['timeout', '--kill-after=5', `${seconds}`, command, ...args]
    : [command, ...args];
  return new Promise((resolve) => {
    const child = execFile(program, words, { maxBuffer: 1 << 29, ...options }, (error, stdout, stderr) => {
      const status = error ? (error.signal ?? error.code) : 0;
      resolve({ ok: !error, status: seconds && status === 124 ? 'timed out' : status, stdout, stderr });
    });
    child.stdin?.end();
  });
}

/** The results of `work`, in the order of the items. */
export async function inParallel(items, work, jobs = os.availableParallelism()) {
  const results = [];
  const waiting = items.entries();
  const worker = async () => {
    for (const [index, item] of waiting) results[index] = await work(item);
  };
  await Promise.all(Array.from({ length: jobs }, worker));
  return results;
}
