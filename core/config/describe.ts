import type { Configs, FileConfig } from './resolved.js';
import { SEVERITIES } from './rule-settings.js';

/** All that applies to one file, in the form of a config. What the project's files must tell is left out. */
export function printableConfig(config: FileConfig, configs: Configs): object {
  const { rules: active, rulesOff: _, ...settings } = config;
  const rules = [...configs.rules.keys()].sort().map((id) => {
    const { severity = 0, options = [] } = active.find((rule) => rule.id === id) ?? {};
    return [id, options.length > 0 ? [SEVERITIES[severity], ...options] : SEVERITIES[severity]];
  });
  return { ...settings, rules: Object.fromEntries(rules) };
}

/** The text of a new `.cxxlintrc.json`. It has no comments, so that any JSON tool can read it. */
export function starterConfig(ignored: readonly string[] = [], errors: readonly string[] = []): string {
  const config = {
    extends: ['cxxlint:recommended'],
    ignores: ['build/**', ...ignored.filter((glob) => !glob.startsWith('build/'))],
    macros: [],
    rules: Object.fromEntries(errors.map((id) => [id, 'error'])),
    customRules: {},
    overrides: [],
  };
  return `${JSON.stringify(config, null, 2)}\n`;
}
