import { SEVERITIES } from '../../core/config/rule-settings.js';
import { jsonText } from '../../formatters/json-text.js';
import type { Command } from '../invocation.js';
import { columns } from '../output/columns.js';
import { formatRequestsOf } from '../output/format-requests.js';
import { deliver } from '../output/streams.js';
import { configFor } from './config-for.js';

export const command: Command = async (invocation) => {
  const { configs, applied } = await configFor(invocation.paths[0] ?? '.', invocation);
  const rules = [...configs.rules].map(([id, { meta }]) => ({
    id,
    severity: SEVERITIES[applied.rules.find((rule) => rule.id === id)?.severity ?? 0],
    fixable: meta.fixable !== undefined,
    description: meta.docs?.description ?? '',
  }));
  const rows = rules.map(({ id, severity, fixable, description }) => [id, severity, fixable ? 'yes' : '', description]);
  const { format = [], 'output-file': outputFile } = invocation.flags;
  const json = formatRequestsOf(format, outputFile).find(({ name }) => name === 'json');
  if (json) await deliver(jsonText(rules, 2), json.file);
  else await deliver(`${columns([['rule', 'level', 'fixes', 'description'], ...rows]).join('\n')}\n`, outputFile);
};
