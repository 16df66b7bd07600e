import { parentPort, workerData } from 'node:worker_threads';
import { loadConfigs } from '../../core/config/load.js';
import { builtInRules } from '../../rules/index.js';
import { Bench, type BenchSetup } from './bench.js';
import { drain, type Queue } from './queue.js';
import { type PackedFiles, pack, type ScannedFile, unpack } from './scanned.js';

/** Orders are carried out in turn, and only a queue is answered. */
export type Order =
  | { queue: Queue }
  | { open: PackedFiles }
  | { admit: readonly string[] }
  | { update: ReadonlyMap<string, string | undefined> };

const setup: BenchSetup = workerData;
const bench = new Bench(setup, await loadConfigs(setup.target.linted, setup.config, builtInRules));

async function carryOut(order: Order): Promise<void> {
  if ('open' in order) bench.open(unpack(order.open));
  else if ('admit' in order) bench.admit(order.admit);
  else if ('update' in order) bench.update(order.update);
  else {
    const results = await drain(order.queue, bench);
    parentPort?.postMessage(order.queue.job === 'scan' ? pack(results as ScannedFile[]) : results);
  }
}

let previous = Promise.resolve();
parentPort?.on('message', (order: Order) => {
  previous = previous.then(() => carryOut(order));
});
