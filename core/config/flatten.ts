import fs from 'node:fs';
import path from 'node:path';
import type { Rule } from '../runner/rule.js';
import { canonicalStandard } from '../semantics/dialect/editions.js';
import { spellingAdvice } from '../spelling.js';
import { checkGuessedNames, isInCodePage } from './code-page.js';
import { isRecord, listOf } from './data.js';
import { isWithin } from './lookup.js';
import { type FileDigests, locate } from './modules.js';
import { orderedPatterns } from './patterns.js';
import { causeOf, Place } from './place.js';
import { checkRuleName, pluginRules } from './plugins.js';
import { checkedSeverity, PRESETS, presetLayer, ruleNamed, ruleSetting } from './rule-settings.js';
import { configSchema, type WrittenConfig, type WrittenCustomRule, type WrittenLayer } from './schema.js';
import type { PathTest, RuleSetting, Settings } from './settings.js';
import { validate } from './validate.js';

interface Origin {
  place: Place;
  /** What paths and packages are resolved from. */
  folder: string;
  /** What globs are relative to. */
  globFolder: string;
  /** The files that led here through `extends`. */
  trail: readonly string[];
  isGuessed?: boolean;
}

/** Lays one config, and all that it extends, over some settings. */
export class Flattener {
  private readonly settings: Settings;
  /** Rule entries wait for all plugins, since a base config may name a rule that its user brings. */
  private readonly entries: { id: string; entry: unknown; place: Place; into: Map<string, RuleSetting> }[] = [];

  constructor(
    base: Settings,
    private readonly builtIn: Readonly<Record<string, Rule>>,
    private readonly sources: FileDigests,
  ) {
    this.settings = { layers: [...base.layers], ignores: [...base.ignores], rules: new Map(base.rules) };
  }

  async addFile(file: string, globFolder = path.dirname(file), trail: readonly string[] = []): Promise<void> {
    const { readConfigFile } = await import('./read.js');
    const content = await readConfigFile(file, this.sources);
    const origin = { place: new Place(file), folder: path.dirname(file), globFolder, isGuessed: isInCodePage(file) };
    await this.add(content, { ...origin, trail: [...trail, fs.realpathSync(file)] });
  }

  async addObject(content: object, folder: string): Promise<void> {
    await this.add(content, { place: new Place('overrideConfig'), folder, globFolder: folder, trail: [] });
  }

  async finish(): Promise<Settings> {
    for (const { id, entry, place, into } of this.entries) {
      into.set(id, await ruleSetting(entry, ruleNamed(id, this.settings.rules, place), place.at(id)));
    }
    return this.settings;
  }

  private async add(content: unknown, origin: Origin): Promise<void> {
    const { place, folder, globFolder } = origin;
    const config = checkedConfig(content, place);
    if (origin.isGuessed) checkGuessedPaths(config, origin);
    for (const specifier of listOf(config.extends)) await this.extend(specifier, origin);
    for (const [prefix, plugin] of Object.entries(config.plugins ?? {})) {
      const rules = await pluginRules({ prefix, plugin, folder, place: place.at('plugins', prefix) }, this.sources);
      for (const [id, rule] of rules) this.settings.rules.set(id, rule);
    }
    if (config.customRules) await this.addCustomRules(config.customRules, place.at('customRules'), globFolder);
    if (config.ignores) this.settings.ignores.push(orderedPatterns(config.ignores, globFolder));
    this.addLayer(config, place, folder);
    for (const [index, override] of (config.overrides ?? []).entries()) {
      const taken = orderedPatterns(listOf(override.files), globFolder);
      const left = orderedPatterns(override.ignores ?? [], globFolder);
      this.addLayer(override, place.at('overrides', index), folder, (file) => taken(file) === true && !left(file));
    }
  }

  private async addCustomRules(
    written: Record<string, WrittenCustomRule>,
    place: Place,
    folder: string,
  ): Promise<void> {
    const { customRule } = await import('./custom/custom-rule.js');
    const rules = new Map<string, RuleSetting>();
    for (const [name, definition] of Object.entries(written)) {
      checkRuleName(name, place.at(name));
      this.settings.rules.set(`custom/${name}`, customRule(definition, place.at(name), folder));
      rules.set(`custom/${name}`, {
        severity: checkedSeverity(definition.severity ?? 'warn', place.at(name, 'severity')),
      });
    }
    this.settings.layers.push({ rules, customRules: written });
  }

  private addLayer(written: WrittenLayer, place: Place, folder: string, appliesTo?: PathTest): void {
    const rules = new Map<string, RuleSetting>();
    for (const [id, entry] of Object.entries(written.rules ?? {})) {
      this.entries.push({ id, entry, place: place.at('rules'), into: rules });
    }
    this.settings.layers.push({
      appliesTo,
      rules,
      compilers: written.compilers,
      standard: written.standard && canonicalStandard(written.standard),
      includePaths: written.includePaths?.map((name) => path.resolve(folder, name)),
      macros: written.macros,
    });
  }

  private async extend(specifier: string, { place, folder, globFolder, trail }: Origin): Promise<void> {
    const here = place.at('extends');
    const preset = PRESETS.find((name) => name === specifier || name === `cxxlint:${specifier}`);
    if (preset === specifier) {
      this.settings.layers.push(presetLayer(preset, this.builtIn));
      return;
    }
    let file: string;
    try {
      file = locate(folder, specifier);
    } catch (error) {
      const meantPreset = preset !== undefined || /^\w{2,}:/.test(specifier);
      if (!meantPreset) throw here.error(causeOf(error));
      throw here.error(`unknown preset '${specifier}'; ${spellingAdvice(preset ?? specifier, PRESETS)}`);
    }
    if (trail.includes(file)) {
      const cycle = [...trail.slice(trail.indexOf(file)), file].map((name) => path.relative(folder, name));
      throw here.error(`these configs extend each other in a cycle: ${cycle.join(' -> ')}; remove one link`);
    }
    // A config further up keeps its own view of the tree. One from elsewhere speaks of its user's files.
    await this.addFile(file, isWithin(path.dirname(file), globFolder) ? path.dirname(file) : globFolder, trail);
  }
}

function checkGuessedPaths(config: WrittenConfig, { place, folder, globFolder }: Origin): void {
  const check = (layer: WrittenLayer & { files?: string | string[] }, here: Place) => {
    checkGuessedNames(listOf(layer.files), globFolder, here.at('files'));
    checkGuessedNames(layer.ignores ?? [], globFolder, here.at('ignores'));
    checkGuessedNames(layer.includePaths ?? [], folder, here.at('includePaths'));
  };
  check(config, place);
  for (const [index, override] of (config.overrides ?? []).entries()) check(override, place.at('overrides', index));
}

function checkedConfig(content: unknown, place: Place): WrittenConfig {
  if (typeof content === 'function') throw place.error('expected an object, not a function; export the config itself');
  let data = content;
  if (isRecord(content) && isRecord(content.plugins)) {
    // A plugin that is given as an object is code, not data, and has a check of its own.
    const plugins = Object.entries(content.plugins).map(([prefix, plugin]) => [prefix, isRecord(plugin) ? {} : plugin]);
    data = { ...content, plugins: Object.fromEntries(plugins) };
  }
  validate(data, configSchema(), place);
  return asValidated(content) as WrittenConfig;
}

/**
 * The validator sees JSON, which has no `undefined` and no dates. A script may write the one for "absent", and YAML
 * reads a name such as 2020-01-01 as the other. Plugins and the options of rules may hold anything.
 */
function asValidated(value: unknown): unknown {
  if (value instanceof Date) return value.toISOString().replace('T00:00:00.000Z', '');
  if (Array.isArray(value)) return value.map(asValidated);
  if (!isRecord(value)) return value;
  const entries = Object.entries(value).filter(([, inner]) => inner !== undefined);
  return Object.fromEntries(
    entries.map(([key, inner]) => [key, key === 'plugins' || key === 'rules' ? inner : asValidated(inner)]),
  );
}
