import { parentPort, workerData } from 'node:worker_threads';
import { loadConfigs } from '../../core/config/load.js';
import { builtInRules } from '../../rules/index.js';
import { JobRunner, type JobSetup } from './jobs.js';
import { drain, type Queue } from './queue.js';
import { type PackedFiles, pack, type ScannedFile, unpack } from './scanned.js';

/** Orders are carried out in turn, and only a queue is answered. */
export type Order =
  | { queue: Queue }
  | { open: PackedFiles }
  | { admit: readonly string[] }
  | { update: ReadonlyMap<string, string | undefined> };

const setup: JobSetup = workerData;
const runner = new JobRunner(setup, await loadConfigs(setup.target.linted, setup.config, builtInRules));

async function carryOut(order: Order): Promise<void> {
  if ('open' in order) runner.open(unpack(order.open));
  else if ('admit' in order) runner.admit(order.admit);
  else if ('update' in order) runner.update(order.update);
  else {
    const results = await drain(order.queue, runner);
    parentPort?.postMessage(order.queue.job === 'scan' ? pack(results as ScannedFile[]) : results);
  }
}

let previous = Promise.resolve();
parentPort?.on('message', (order: Order) => {
  previous = previous.then(() => carryOut(order));
});
