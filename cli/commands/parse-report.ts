import { UsageError } from '../../core/usage-error.js';
import { jsonText } from '../../formatters/json-text.js';
import { parseReport } from '../engine/parse-report.js';
import { gatherInput } from '../input.js';
import type { Command } from '../invocation.js';
import { withProgress } from '../output/progress.js';
import { deliver } from '../output/streams.js';

export const command: Command = async (invocation) => {
  const { request, piped } = await gatherInput(invocation);
  if (piped?.problem) throw new UsageError(`standard input cannot be parsed: ${piped.problem}`);
  const report = await withProgress((onProgress) => parseReport({ ...request, onProgress }));
  await deliver(jsonText(report, 2), invocation.flags['output-file']);
};
