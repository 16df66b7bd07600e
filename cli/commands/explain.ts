import type { RuleMeta } from '../../core/runner/rule-meta.js';
import { spellingAdvice } from '../../core/spelling.js';
import { UsageError } from '../../core/usage-error.js';
import { printableLines } from '../../formatters/terminal-text.js';
import { builtInRules } from '../../rules/index.js';
import { codeOf } from '../files/system-error.js';
import type { Command } from '../invocation.js';
import { deliver } from '../output/streams.js';
import { packagedText } from '../package.js';
import { configFor } from './config-for.js';

export const command: Command = async (invocation) => {
  const { explain: id = '', 'output-file': outputFile } = invocation.flags;
  // A built-in rule needs no config, and is most wanted when the config is broken.
  const builtIn = Object.hasOwn(builtInRules, id);
  const rules = builtIn
    ? new Map(Object.entries(builtInRules))
    : (await configFor(invocation.paths[0] ?? '.', invocation)).configs.rules;
  const rule = rules.get(id);
  if (!rule) throw new UsageError(`unknown rule '${id}'; ${spellingAdvice(id, [...rules.keys()])}`);
  const page = (builtIn && shippedPage(id)) || pageFrom(id, rule.meta);
  await deliver(`${printableLines(page.trim()).join('\n')}\n`, outputFile);
};

function shippedPage(id: string): string | undefined {
  try {
    // Comments in a page are for the tools that generate and test it.
    return packagedText(`docs/rules/${id}.md`).replace(/^<!--.*?-->\s*?\n+/gms, '');
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}

function pageFrom(id: string, { docs, fixable, messages, schema, defaultOptions }: RuleMeta): string {
  const json = (value: unknown) => ['```json', JSON.stringify(value, null, 2), '```'].join('\n');
  const templates = Object.values(messages).map((template) => `- ${template}`);
  const paragraphs = [
    `# ${id}`,
    docs?.description && `${docs.description}.`,
    fixable && 'It offers fixes.',
    docs?.details,
    docs?.url && `See ${docs.url}`,
    templates.length > 0 && `## Messages\n\n${templates.join('\n')}`,
    schema?.length && `## Options\n\n${json(schema)}`,
    defaultOptions?.length && `Their defaults:\n\n${json(defaultOptions)}`,
  ];
  return paragraphs.filter(Boolean).join('\n\n');
}
