import os from 'node:os';
import { Worker } from 'node:worker_threads';
import type { Job, JobResults, JobRunner, JobSetup } from './jobs.js';
import { drain, queueOf } from './queue.js';
import { type PackedFiles, pack, type ScannedFile, unpack } from './scanned.js';
import type { Order } from './worker.js';

/** A job's pace says little before this, while the code is still being compiled. It is then measured for as long. */
const WARM_UP_MILLISECONDS = 300;
/** A worker must start, compile the code and open shared headers again, so it pays only with this much work to take. */
const MILLISECONDS_PER_WORKER = 2000;
/** One for the main thread, and one where V8 compiles and collects. A worker there costs much memory and gains little. */
const BUSY_CORES = 2;
/** So many files are sure to be that much work, and need no measuring. */
const FILES_PER_WORKER = 1000;

/** The main thread and its workers, each with a copy of the index. */
export class Pool {
  private readonly workers: Worker[] = [];
  private failure: Promise<never> = new Promise(() => {});
  private opened: readonly ScannedFile[] | undefined;
  private admitted: readonly string[] = [];
  private readonly updates = new Map<string, string | undefined>();

  constructor(
    readonly runner: JobRunner,
    private readonly setup: JobSetup,
    private readonly concurrency: number | undefined,
  ) {}

  /** The results come in no particular order. */
  async map<Name extends Job>(
    job: Name,
    paths: readonly string[],
    onTurn?: (taken: number) => void,
  ): Promise<JobResults[Name][]> {
    const queue = queueOf(job, paths);
    const answers: Promise<PackedFiles | JobResults[Name][]>[] = [];
    const recruit = (count: number) => {
      const wanted = Math.min(count, paths.length - 1);
      if (wanted > this.workers.length) this.grow(wanted);
      for (const worker of this.workers.slice(answers.length, Math.max(0, wanted))) {
        worker.postMessage({ queue } satisfies Order);
        answers.push(new Promise((resolve) => worker.once('message', resolve)));
      }
    };
    const spare = Math.max(0, os.availableParallelism() - BUSY_CORES);
    const atOnce = job === 'scan' ? Math.min(spare, Math.floor(paths.length / FILES_PER_WORKER)) : 0;
    recruit(this.concurrency ? this.concurrency - 1 : Math.max(this.workers.length, atOnce));
    const started = performance.now();
    let warm: { time: number; taken: number } | undefined;
    const own = await drain(queue, this.runner, (taken) => {
      onTurn?.(taken);
      const time = performance.now();
      if (this.concurrency || time - started < WARM_UP_MILLISECONDS) return;
      warm ??= { time, taken };
      if (time - warm.time < WARM_UP_MILLISECONDS) return;
      const pace = (time - warm.time) / (taken - warm.taken);
      const workLeft = pace * (paths.length - taken) * (answers.length + 1);
      recruit(Math.min(spare, Math.floor(workLeft / MILLISECONDS_PER_WORKER)));
    });
    const others = await Promise.race([Promise.all(answers), this.failure]);
    return own.concat(
      ...others.map((answer) => (Array.isArray(answer) ? answer : (unpack(answer) as JobResults[Name][]))),
    );
  }

  open(files: readonly ScannedFile[]): void {
    this.opened = files;
    this.brief(this.workers);
    this.runner.open(files);
  }

  update(texts: ReadonlyMap<string, string | undefined>): void {
    for (const [path, text] of texts) this.updates.set(path, text);
    for (const worker of this.workers) worker.postMessage({ update: texts } satisfies Order);
    this.runner.update(texts);
  }

  admit(paths: readonly string[]): void {
    this.admitted = this.admitted.concat(paths);
    for (const worker of this.workers) worker.postMessage({ admit: paths } satisfies Order);
    this.runner.admit(paths);
  }

  /** Ends the workers. The main thread's index stays, and workers start again if a job wants them. */
  close(): void {
    for (const worker of this.workers.splice(0)) {
      worker.removeAllListeners('exit').unref();
      void worker.terminate();
    }
  }

  private grow(count: number): void {
    if (!isCloneable(this.setup.config)) return;
    const started = Array.from(
      { length: count - this.workers.length },
      () => new Worker(new URL('./worker.js', import.meta.url), { workerData: this.setup, execArgv: [] }),
    );
    const failure = new Promise<never>((_, reject) => {
      for (const worker of started) {
        worker.on('error', reject).on('exit', (code) => reject(new Error(`a worker thread exited with code ${code}`)));
      }
    });
    this.failure = Promise.race([this.failure, failure]);
    // It is awaited only once the main thread has done its own share.
    this.failure.catch(() => {});
    this.workers.push(...started);
    this.brief(started);
  }

  private brief(workers: readonly Worker[]): void {
    if (!this.opened || workers.length === 0) return;
    const open = pack(this.opened);
    for (const worker of workers) {
      worker.postMessage({ open } satisfies Order);
      worker.postMessage({ admit: this.admitted } satisfies Order);
      worker.postMessage({ update: this.updates } satisfies Order);
    }
  }
}

/** A config object from the API may hold a plugin's functions, which cannot reach another thread. */
function isCloneable(value: unknown): boolean {
  try {
    structuredClone(value);
    return true;
  } catch {
    return false;
  }
}
