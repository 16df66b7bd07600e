import { getHeapSpaceStatistics } from 'node:v8';

/** Native trees are freed only between turns of the event loop, so no turn may run for long. */
const TURN_MILLISECONDS = 50;

/** Divides a thread's work into turns of the event loop, and tells how much of the heap that work has filled. */
export class Turns {
  private ends = performance.now() + TURN_MILLISECONDS;
  private heap = 0;
  /** The bytes that have entered the old generation, garbage included. */
  allocated = 0;

  get isOver(): boolean {
    return performance.now() >= this.ends;
  }

  async next(): Promise<void> {
    await new Promise(setImmediate);
    const old = getHeapSpaceStatistics().filter(({ space_name }) => /^(old|large_object)_space$/.test(space_name));
    const heap = old.reduce((sum, { space_used_size }) => sum + space_used_size, 0);
    this.allocated += Math.max(0, heap - this.heap);
    this.heap = heap;
    this.ends = performance.now() + TURN_MILLISECONDS;
  }
}
