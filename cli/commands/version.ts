import type { Command } from '../invocation.js';
import { deliver } from '../output/streams.js';
import { version } from '../package.js';

export const command: Command = async ({ flags }) => {
  await deliver(`${version()}\n`, flags['output-file']);
};
