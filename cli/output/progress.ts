import type { RunRequest } from '../engine/request.js';
import { printAside } from './streams.js';

const QUIET_MS = 1000;
const REDRAW_MS = 100;
const ERASE_LINE = '\r\x1b[K';

/** Runs some work with a line of progress on standard error, if that is a terminal and the work takes long. */
export async function withProgress<Result>(
  work: (onProgress: RunRequest['onProgress']) => Promise<Result>,
): Promise<Result> {
  // The thread is too busy for timers to fire, so each report looks at the clock.
  let due = Date.now() + QUIET_MS;
  let shown = false;
  try {
    return await work((stage, done, total) => {
      const now = Date.now();
      if (now < due || !process.stderr.isTTY || process.env.TERM === 'dumb') return;
      due = now + REDRAW_MS;
      shown = true;
      // A line that wraps could not be erased.
      printAside(ERASE_LINE + `cxxlint: ${stage} ${done}/${total}`.slice(0, (process.stderr.columns || 80) - 1));
    });
  } finally {
    if (shown) printAside(ERASE_LINE);
  }
}
