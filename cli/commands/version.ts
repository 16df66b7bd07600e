import type { Command } from '../invocation.js';
import { print } from '../output/streams.js';
import { version } from '../package.js';

export const command: Command = async () => {
  await print(`${version()}\n`);
};
