import type { Severity } from '../runner/results.js';
import type { Rule } from '../runner/rule.js';
import { nearestSpelling, spellingAdvice } from '../spelling.js';
import { isRecord, listOf } from './data.js';
import type { Place } from './place.js';
import type { Layer, RuleSetting } from './settings.js';

export const SEVERITIES = ['off', 'warn', 'error'] as const;
export const PRESETS = ['cxxlint:recommended', 'cxxlint:all', 'cxxlint:none'] as const;

/** The severity of a rule that is switched on without one. */
export function naturalSeverity(rule: Rule): Severity {
  return rule.meta.docs?.recommended === 'error' ? 2 : 1;
}

export function presetLayer(preset: (typeof PRESETS)[number], builtIn: Readonly<Record<string, Rule>>): Layer {
  const rules = new Map<string, RuleSetting>();
  for (const [id, rule] of Object.entries(builtIn)) {
    if (preset === 'cxxlint:none') rules.set(id, { severity: 0 });
    else if (preset === 'cxxlint:all' || rule.meta.docs?.recommended) {
      rules.set(id, { severity: naturalSeverity(rule) });
    }
  }
  return { rules };
}

export function ruleNamed(id: string, known: ReadonlyMap<string, Rule>, place: Place): Rule {
  const rule = known.get(id);
  if (rule) return rule;
  const nearest = nearestSpelling(id, known.keys());
  const prefix = id.slice(0, id.lastIndexOf('/') + 1);
  let step = 'run cxxlint --list-rules to see them all';
  if (prefix === 'custom/') step = "define it under 'customRules'";
  else if (prefix && ![...known.keys()].some((other) => other.startsWith(prefix))) {
    step = `add '${prefix.slice(0, -1)}' to 'plugins'`;
  }
  throw place.error(`unknown rule '${id}'; ${nearest ? `did you mean '${nearest}'?` : step}`);
}

export function checkedSeverity(value: unknown, place: Place): Severity | 0 {
  const severity = SEVERITIES.findIndex((name, level) => value === name || value === level);
  if (severity >= 0) return severity as Severity | 0;
  const shown = typeof value === 'string' ? `'${value}'` : JSON.stringify(value ?? null);
  throw place.error(`${shown} is not a severity; ${spellingAdvice(String(value), SEVERITIES)}`);
}

/** Checks `severity` or `[severity, ...options]`. */
export async function ruleSetting(entry: unknown, rule: Rule, place: Place): Promise<RuleSetting> {
  const [level, ...given] = listOf(entry);
  const severity = checkedSeverity(level, place);
  return given.length === 0 ? { severity } : { severity, options: await checkedOptions(given, rule, place) };
}

/** The options that the rule will see: `given` over its defaults. */
export async function checkedOptions(given: readonly unknown[], rule: Rule, place: Place): Promise<unknown[]> {
  const { schema = [], defaultOptions = [] } = rule.meta;
  if (given.length > schema.length) {
    const most = ['no options', 'one option'][schema.length] ?? `at most ${schema.length} options`;
    throw place.error(`this rule takes ${most}; remove the rest`);
  }
  const { validate } = await import('./validate.js');
  const options = Array.from({ length: Math.max(given.length, defaultOptions.length) }, (_, index) =>
    mergedOver(defaultOptions[index], given[index]),
  );
  for (const [index, optionSchema] of schema.entries()) {
    if (options[index] !== undefined) validate(options[index], optionSchema, place.at(index + 1));
  }
  return options;
}

function mergedOver(base: unknown, given: unknown): unknown {
  if (given === undefined) return base;
  if (!isRecord(base) || !isRecord(given)) return given;
  const keys = Object.keys({ ...base, ...given });
  return Object.fromEntries(keys.map((key) => [key, mergedOver(base[key], given[key])]));
}
