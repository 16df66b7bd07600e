import { EXTEND_CAST_HEADER } from '../../rules/no-stateless-downcast/extend-cast-header.js';
import type { Command } from '../invocation.js';
import { deliver } from '../output/streams.js';

export const command: Command = async ({ flags }) => {
  await deliver(EXTEND_CAST_HEADER, flags['output-file']);
};
