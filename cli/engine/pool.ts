import os from 'node:os';
import type { Worker } from 'node:worker_threads';
import { statOf } from '../files/paths.js';
import type { Bench, BenchSetup, Job, JobResults } from './bench.js';
import { drain, queueOf } from './queue.js';
import { type PackedFiles, pack, type ScannedFile, unpack } from './scanned.js';
import type { Order } from './worker.js';

/** A worker takes about as long to start as this much source takes to lint. */
const BYTES_PER_THREAD = 1 << 20;

/** The main thread and its workers, each with a copy of the index. */
export class Pool {
  private readonly workers: Worker[] = [];
  private failure: Promise<never> = new Promise(() => {});
  private opened: readonly ScannedFile[] | undefined;
  private readonly updates = new Map<string, string | undefined>();

  constructor(
    readonly bench: Bench,
    private readonly setup: BenchSetup,
    private readonly concurrency: number | undefined,
  ) {}

  /** The results come in no particular order. */
  async map<Name extends Job>(
    job: Name,
    paths: readonly string[],
    onTurn?: (taken: number) => void,
  ): Promise<JobResults[Name][]> {
    const helpers = Math.min(this.concurrency ?? threadsFor(paths), paths.length) - 1;
    if (helpers > this.workers.length && isCloneable(this.setup.config)) await this.grow(helpers);
    const queue = queueOf(job, paths);
    const answers = this.workers.slice(0, Math.max(0, helpers)).map((worker) => {
      worker.postMessage({ queue } satisfies Order);
      return new Promise<PackedFiles | JobResults[Name][]>((resolve) => worker.once('message', resolve));
    });
    const own = await drain(queue, this.bench, onTurn);
    const others = await Promise.race([Promise.all(answers), this.failure]);
    return own.concat(
      ...others.map((answer) => (Array.isArray(answer) ? answer : (unpack(answer) as JobResults[Name][]))),
    );
  }

  open(files: readonly ScannedFile[]): void {
    this.opened = files;
    this.brief(this.workers);
    this.bench.open(files);
  }

  update(texts: ReadonlyMap<string, string | undefined>): void {
    for (const [path, text] of texts) this.updates.set(path, text);
    for (const worker of this.workers) worker.postMessage({ update: texts } satisfies Order);
    this.bench.update(texts);
  }

  /** Ends the workers. The main thread's index stays, and workers start again if a job wants them. */
  close(): void {
    for (const worker of this.workers.splice(0)) {
      worker.removeAllListeners('exit').unref();
      void worker.terminate();
    }
  }

  private async grow(count: number): Promise<void> {
    const { Worker } = await import('node:worker_threads');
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
      worker.postMessage({ update: this.updates } satisfies Order);
    }
  }
}

function threadsFor(paths: readonly string[]): number {
  const cores = os.availableParallelism();
  let bytes = 0;
  for (const path of paths) {
    bytes += statOf(path)?.size ?? 0;
    if (bytes >= cores * BYTES_PER_THREAD) break;
  }
  return Math.max(1, Math.min(cores, Math.floor(bytes / BYTES_PER_THREAD)));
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
