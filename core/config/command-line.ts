import type { Rule } from '../runner/rule.js';
import { spellingAdvice } from '../spelling.js';
import { isRecord } from './data.js';
import { Place } from './place.js';
import type { Compiler, ConfigOptions } from './resolved.js';
import { ruleNamed, ruleSetting } from './rule-settings.js';
import { COMPILERS, type Layer, type RuleSetting, type Settings } from './settings.js';

/**
 * Lays `--rule`, `--compilers` and `--ignore-pattern` over each config.
 * A rule that they name need only be known to one of the configs, as `known` tells.
 */
export async function withCommandLine(
  settings: Settings,
  options: ConfigOptions,
  known: ReadonlyMap<string, Rule>,
): Promise<Settings> {
  for (const id of options.only ?? []) ruleNamed(id, known, new Place('--only'));
  const layers: Layer[] = [...settings.layers, { rules: new Map(), compilers: compilersOf(options.compilers) }];
  const place = new Place('--rule');
  for (const text of options.rules ?? []) {
    const rules = new Map<string, RuleSetting>();
    for (const [id, entry] of await entriesOf(text, place)) {
      ruleNamed(id, known, place);
      const rule = settings.rules.get(id);
      if (rule) rules.set(id, await ruleSetting(entry, rule, place.at(id)));
    }
    layers.push({ rules });
  }
  const ignores = [...settings.ignores];
  if (options.ignorePatterns?.length) {
    const { orderedPatterns } = await import('./patterns.js');
    ignores.push(orderedPatterns(options.ignorePatterns, options.cwd));
  }
  return { rules: settings.rules, layers, ignores };
}

function compilersOf(names: readonly string[] | undefined): Compiler[] | undefined {
  if (!names?.length) return undefined;
  return names.map((name) => {
    const compiler = COMPILERS.find((known) => known === name);
    if (compiler) return compiler;
    throw new Place('--compilers').error(`unknown compiler '${name}'; ${spellingAdvice(name, COMPILERS)}`);
  });
}

/** The text is YAML's flow style, of which JSON is a part. The plain form is read without loading a parser. */
async function entriesOf(text: string, place: Place): Promise<[string, unknown][]> {
  const [, id, level = ''] = /^\s*([\w@./-]+)\s*[:=]\s*(\w+)\s*$/.exec(text) ?? [];
  if (id) return [[id, /^\d$/.test(level) ? Number(level) : level]];
  const { parseYaml } = await import('./read.js');
  const unreadable = place.error(`cannot read '${text}'; write 'id: error' or 'id: [error, {option: value}]'`);
  let entries: unknown;
  try {
    const spaced = text.replace(/^(\s*[\w@./-]+):(?=\S)/, '$1: ');
    entries = parseYaml(/^\s*\{/.test(spaced) ? spaced : `{${spaced}}`, place.source);
  } catch {
    throw unreadable;
  }
  const pairs = isRecord(entries) ? Object.entries(entries) : [];
  if (pairs.length === 0 || pairs.some(([, entry]) => entry === null)) throw unreadable;
  return pairs;
}
