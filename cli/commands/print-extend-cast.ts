import { EXTEND_CAST_HEADER } from '../../rules/no-stateless-downcast/extend-cast-header.js';
import type { Command } from '../invocation.js';
import { print } from '../output/streams.js';

export const command: Command = async () => {
  await print(EXTEND_CAST_HEADER);
};
