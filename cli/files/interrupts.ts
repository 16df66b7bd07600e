import { setImmediate } from 'node:timers/promises';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * Does one step for each item, and lets a signal end the process only between steps.
 * `onInterrupt` is told how many were done.
 */
export async function uninterrupted<Item>(
  items: readonly Item[],
  step: (item: Item) => void,
  onInterrupt: (done: number) => void = () => {},
): Promise<void> {
  let received: NodeJS.Signals | undefined;
  const note = (signal: NodeJS.Signals) => {
    received = signal;
  };
  let done = 0;
  for (const signal of SIGNALS) process.on(signal, note);
  try {
    for (const item of items) {
      step(item);
      done++;
      await deliverSignals();
      if (received) break;
    }
  } finally {
    for (const signal of SIGNALS) process.off(signal, note);
  }
  if (!received) return;
  onInterrupt(done);
  dieOf(received);
}

/** Cleans up before a signal ends the process, until the returned function is called. */
export function onSignal(cleanUp: () => void): () => Promise<void> {
  const end = (signal: NodeJS.Signals) => {
    try {
      cleanUp();
    } finally {
      dieOf(signal);
    }
  };
  for (const signal of SIGNALS) process.on(signal, end);
  return async () => {
    // One that is still waiting for its listener would be lost with it.
    await deliverSignals();
    for (const signal of SIGNALS) process.off(signal, end);
  };
}

/** Signals arrive in the event loop's poll phase, and only the second turn is sure to pass through one. */
async function deliverSignals(): Promise<void> {
  await setImmediate();
  await setImmediate();
}

/** Dying of the signal itself is what tells a shell to stop its loop or script. */
function dieOf(signal: NodeJS.Signals): void {
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
}
