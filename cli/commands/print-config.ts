import { printableConfig } from '../../core/config/describe.js';
import { jsonText } from '../../formatters/json-text.js';
import type { Command } from '../invocation.js';
import { deliver, tell } from '../output/streams.js';
import { configFor } from './config-for.js';

export const command: Command = async (invocation) => {
  const { 'print-config': name = '.', 'output-file': outputFile } = invocation.flags;
  const { configs, applied, ignored } = await configFor(name, invocation);
  await deliver(jsonText(printableConfig(applied, configs), 2), outputFile);
  for (const { problem } of configs.databases) if (problem) tell(problem);
  if (ignored) tell(`'${name}' matches an ignore pattern, so it is not linted`);
};
