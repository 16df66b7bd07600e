import type { Job, JobResults, JobRunner } from './jobs.js';

/** Files that several threads work through. Each takes the next few when it is free, so none waits on another. */
export interface Queue<Name extends Job = Job> {
  job: Name;
  paths: readonly string[];
  /** Shared: the index of the next file to take. */
  next: Int32Array;
}

export function queueOf<Name extends Job>(job: Name, paths: readonly string[]): Queue<Name> {
  return { job, paths, next: new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)) };
}

export async function drain<Name extends Job>(
  { job, paths, next }: Queue<Name>,
  runner: JobRunner,
  onTurn?: (taken: number) => void,
): Promise<JobResults[Name][]> {
  const results: JobResults[Name][] = [];
  for (;;) {
    // Neighbours share their macros, so a thread takes long runs of files at first and short ones near the end.
    const count = Math.max(1, Math.min(64, (paths.length - Atomics.load(next, 0)) >> 6));
    const from = Atomics.add(next, 0, count);
    if (from >= paths.length) return results;
    for (const [index, path] of paths.slice(from, from + count).entries()) {
      const result = runner[job](path);
      results.push((result instanceof Promise ? await result : result) as JobResults[Name]);
      if (!runner.turns.isOver) continue;
      onTurn?.(from + index + 1);
      await runner.turns.next();
    }
  }
}
