import type { ActiveRule, CompilationDatabase, FileConfig } from './resolved.js';
import { naturalSeverity } from './rule-settings.js';
import { type Layer, macroName, type Settings } from './settings.js';

export function ignores(settings: Settings, filePath: string): boolean {
  return settings.ignores.reduce((ignored, verdict) => verdict(filePath) ?? ignored, false);
}

/** The files that share a config and a compilation database. */
export class ConfigScope {
  private readonly configs = new Map<string, FileConfig>();

  constructor(
    readonly settings: Settings,
    private readonly database: CompilationDatabase | undefined,
    private readonly only: readonly string[] | undefined,
  ) {}

  configFor(filePath: string): FileConfig {
    const applies = this.settings.layers.map(({ appliesTo }) => appliesTo?.(filePath) ?? true);
    const layers = this.settings.layers.filter((_, index) => applies[index]);
    const standard = layers.findLast((layer) => layer.standard)?.standard ?? this.database?.standardOf(filePath);
    const key = `${applies} ${standard}`;
    let config = this.configs.get(key);
    if (!config) {
      config = this.merge(layers, standard);
      this.configs.set(key, config);
    }
    return config;
  }

  private merge(layers: readonly Layer[], standard: string | undefined): FileConfig {
    const compilers = layers.findLast((layer) => layer.compilers)?.compilers;
    // The first path that has a header wins, but the last definition of a macro.
    const includePaths = [...layers.toReversed(), this.database].flatMap((layer) => layer?.includePaths ?? []);
    const macros = [this.database, ...layers].flatMap((layer) => layer?.macros ?? []);
    const rules = this.activeRules(layers);
    const rulesOff = [...this.settings.rules.keys()].filter((id) => !rules.some((rule) => rule.id === id));
    return {
      rules,
      ...(!this.only && { rulesOff }),
      ...(compilers && { compilers: [...new Set(compilers)] }),
      ...(standard && { standard }),
      includePaths: [...new Set(includePaths)],
      macros: [...new Map(macros.map((definition) => [macroName(definition), definition])).values()],
    };
  }

  private activeRules(layers: readonly Layer[]): ActiveRule[] {
    return [...this.settings.rules].flatMap(([id, rule]) => {
      if (this.only && !this.only.includes(id)) return [];
      const settings = layers.flatMap((layer) => layer.rules.get(id) ?? []);
      const severity = settings.at(-1)?.severity || (this.only && naturalSeverity(rule));
      const options = settings.findLast((setting) => setting.options)?.options ?? rule.meta.defaultOptions ?? [];
      return severity ? [{ id, rule, severity, options }] : [];
    });
  }
}
