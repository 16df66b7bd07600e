import type { Rule } from '../runner/rule.js';
import { isRecord } from './data.js';
import { defaultExport, type FileDigests, importFrom } from './modules.js';
import { causeOf, Place } from './place.js';
import { validate } from './validate.js';

const strings = { type: 'array', items: { type: 'string' } };

/** Open to other keys, so that a plugin may keep notes of its own there. */
const META_SCHEMA = {
  type: 'object',
  properties: {
    type: { enum: ['problem', 'suggestion', 'layout'] },
    docs: {
      type: 'object',
      properties: {
        description: { type: 'string' },
        details: { type: 'string' },
        url: { type: 'string' },
        recommended: { enum: ['warn', 'error'] },
        precision: { enum: ['very-high', 'high', 'medium', 'low'] },
        tags: strings,
        clangTidy: strings,
      },
    },
    messages: { type: 'object', additionalProperties: { type: 'string' } },
    wrongToday: { type: 'boolean' },
    fixable: { enum: ['code'] },
    schema: { type: 'array', items: { type: 'object' } },
    defaultOptions: { type: 'array' },
  },
};

interface PluginEntry {
  prefix: string;
  /** A path or a package; a JavaScript config may also hold the plugin itself. */
  plugin: string | object;
  folder: string;
  place: Place;
}

/** The plugin's rules by their full ids. */
export async function pluginRules(entry: PluginEntry, sources: FileDigests): Promise<[string, Rule][]> {
  const { prefix, place } = entry;
  if (prefix === 'custom') throw place.error("the prefix 'custom' belongs to 'customRules'; choose another");
  checkRuleName(prefix, place);
  try {
    const plugin = await exportOf(entry, sources);
    if (!isRecord(plugin) || !isRecord(plugin.rules)) {
      throw new Error("this is not a plugin; its default export must be '{ rules: { NAME: rule } }'");
    }
    return Object.entries(plugin.rules).map(([name, rule]) => {
      const where = new Place(`rule '${name}'`);
      checkRuleName(name, where);
      return [`${prefix}/${name}`, checkedRule(rule, where)];
    });
  } catch (error) {
    throw place.error(causeOf(error));
  }
}

async function exportOf({ plugin, folder }: PluginEntry, sources: FileDigests): Promise<unknown> {
  if (typeof plugin !== 'string') return plugin;
  const namespace = await importFrom(folder, plugin, sources);
  return defaultExport(namespace) ?? namespace;
}

/** A name must survive `--only a,b`, `--rule 'id: error'` and a directive in a comment. */
export function checkRuleName(name: string, place: Place): void {
  if (!/^@?\w[\w./-]*$/.test(name)) throw place.error("use only letters, digits, '-', '_' and '.' in this name");
}

export function checkedRule(rule: unknown, place: Place): Rule {
  if (!isRecord(rule) || typeof rule.create !== 'function') {
    throw place.error("a rule must be an object with a 'create' function");
  }
  const { meta = {} } = rule;
  validate(meta, META_SCHEMA, place.at('meta'));
  const checked = rule as unknown as Rule;
  return checked.meta?.messages ? checked : { ...checked, meta: { ...(meta as object), messages: {} } };
}
