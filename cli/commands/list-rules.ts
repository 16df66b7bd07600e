import { SEVERITIES } from '../../core/config/rule-settings.js';
import type { Command } from '../invocation.js';
import { columns } from '../output/columns.js';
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
  const text = invocation.flags.format?.includes('json')
    ? JSON.stringify(rules, null, 2)
    : columns([['rule', 'level', 'fixes', 'description'], ...rows]).join('\n');
  await deliver(`${text}\n`, invocation.flags['output-file']);
};
