import fs from 'node:fs';
import path from 'node:path';
import { digestOf } from '../digest.js';
import type { Rule } from '../runner/rule.js';
import { loadParser } from '../syntax/parser.js';
import { UsageError } from '../usage-error.js';
import { withCommandLine } from './command-line.js';
import { isFile } from './data.js';
import { FolderLookup, isWithin } from './lookup.js';
import type { FileDigests } from './modules.js';
import type { CompilationDatabase, ConfigOptions, Configs } from './resolved.js';
import { presetLayer } from './rule-settings.js';
import { ConfigScope, ignores } from './scope.js';
import type { Settings } from './settings.js';

/**
 * Loads the configs of these files, or of the working folder if there are none. Nothing stale survives from an
 * earlier call. Parsers, the validator and the glob matcher are imported only once there is something for them.
 */
export async function loadConfigs(
  filePaths: readonly string[],
  options: ConfigOptions,
  builtIn: Readonly<Record<string, Rule>>,
): Promise<Configs> {
  // Custom rules compile their queries as they load, and every thread that lints comes through here.
  await loadParser();
  const loader = new Loader(options, builtIn);
  const homes = new Map<string, Home>();
  for (const filePath of filePaths.length > 0 ? filePaths : [path.join(options.cwd, 'file.cpp')]) {
    homes.set(filePath, await loader.homeOf(filePath));
  }
  const distinct = [...new Set(homes.values())];
  const rules = new Map(distinct.flatMap(({ settings }) => [...settings.rules]));
  const scopes = new Map<Home, ConfigScope>();
  const only = options.only?.length ? options.only : undefined;
  for (const home of distinct) {
    scopes.set(home, new ConfigScope(await withCommandLine(home.settings, options, rules), home.database, only));
  }
  // A header that was reached through an include path takes the settings of the first file.
  const scopeOf = (filePath: string) => scopes.get(homes.get(filePath) ?? (distinct[0] as Home)) as ConfigScope;
  return {
    for: (filePath) => scopeOf(filePath).configFor(filePath),
    isIgnored: (filePath) => options.ignore !== false && ignores(scopeOf(filePath).settings, filePath),
    rules,
    sources: [...loader.sources.keys()].sort(),
    databases: [...new Set(distinct.flatMap(({ database }) => database ?? []))],
    fingerprint() {
      // A JavaScript config may compute its settings from the environment, so its text is not enough.
      const layers = [...scopes.values()].map(({ settings }) => JSON.stringify(settings.layers, asData));
      return digestOf(JSON.stringify([options, [...loader.sources].sort(), layers.sort()], asData));
    },
  };
}

function asData(_key: string, value: unknown): unknown {
  return value instanceof Map ? [...value] : typeof value === 'function' ? String(value) : value;
}

interface Home {
  settings: Settings;
  database: CompilationDatabase | undefined;
}

/** The configs that may claim a folder's files, outermost first, and its compilation database. */
interface Candidates {
  configFiles: readonly string[];
  databaseFile: string | undefined;
}

class Loader {
  readonly sources: FileDigests = new Map();
  private readonly lookup = new FolderLookup();
  private readonly namedConfig: string | undefined;
  private readonly namedDatabase: string | undefined;
  private readonly candidates = new Map<string, Candidates>();
  private readonly databaseFiles = new Map<string, string | undefined>();
  private readonly settings = new Map<string | undefined, Settings>();
  private readonly homes = new Map<string, Home>();

  constructor(
    private readonly options: ConfigOptions,
    private readonly builtIn: Readonly<Record<string, Rule>>,
  ) {
    if (options.buildPath !== undefined) {
      const named = path.resolve(options.cwd, options.buildPath);
      this.namedDatabase = [path.join(named, 'compile_commands.json'), named].find(isFile);
      if (!this.namedDatabase)
        throw new UsageError(`there is no compile_commands.json in '${options.buildPath}'; check -p`);
    }
    if (options.configFile === undefined) return;
    const file = path.resolve(options.cwd, options.configFile);
    if (!fs.existsSync(file))
      throw new UsageError(`cannot find the config file '${options.configFile}'; check the path`);
    if (!isFile(file))
      throw new UsageError(`'${options.configFile}' is not a regular file; name the config's own file`);
    this.namedConfig = path.join(fs.realpathSync(path.dirname(file)), path.basename(file));
  }

  async homeOf(filePath: string): Promise<Home> {
    const { configFiles, databaseFile } = this.candidatesIn(path.dirname(filePath));
    let configFile: string | undefined;
    // Vendored code that an outer config ignores stays ignored, and a config inside it is never loaded.
    for (configFile of configFiles) {
      if (configFile === configFiles.at(-1) || this.options.ignore === false) continue;
      if (ignores(await this.settingsOf(configFile), filePath)) break;
    }
    const key = `${configFile}\0${databaseFile}`;
    let home = this.homes.get(key);
    if (!home) {
      home = { settings: await this.settingsOf(configFile), database: await this.databaseAt(databaseFile) };
      this.homes.set(key, home);
    }
    return home;
  }

  private candidatesIn(folder: string): Candidates {
    let found = this.candidates.get(folder);
    if (found) return found;
    const { configFiles: all, repository } = this.lookup.around(folder);
    const nearest = all.at(-1);
    const hasSay = (file: string) =>
      file === nearest || !repository || isWithin(repository, file) || isWithin(this.options.cwd, file);
    const lookedUp = this.options.lookup === false ? [] : all.filter(hasSay);
    const root = repository ?? (nearest && path.dirname(nearest));
    found = {
      configFiles: this.namedConfig ? [this.namedConfig] : lookedUp,
      databaseFile: this.namedDatabase ?? (root ? this.databaseFileIn(root) : this.databaseFileAbove(folder)),
    };
    this.candidates.set(folder, found);
    return found;
  }

  private databaseFileIn(root: string): string | undefined {
    if (!this.databaseFiles.has(root)) {
      const places = ['.', 'build'].map((folder) => path.join(root, folder, 'compile_commands.json'));
      this.databaseFiles.set(root, places.find(isFile));
    }
    return this.databaseFiles.get(root);
  }

  /** With no repository and no config to mark the root, the database marks it. */
  private databaseFileAbove(folder: string): string | undefined {
    const parent = path.dirname(folder);
    return this.databaseFileIn(folder) ?? (parent === folder ? undefined : this.databaseFileAbove(parent));
  }

  private async databaseAt(file: string | undefined): Promise<CompilationDatabase | undefined> {
    if (!file) return undefined;
    const database = (await import('./compilation-database.js')).compilationDatabase(file);
    this.sources.set(file, database.digest);
    return database;
  }

  private async settingsOf(configFile: string | undefined): Promise<Settings> {
    let settings = this.settings.get(configFile);
    if (settings) return settings;
    const { builtIn, options } = this;
    settings = {
      layers: [presetLayer('cxxlint:recommended', builtIn)],
      ignores: [],
      rules: new Map(Object.entries(builtIn)),
    };
    if (configFile || options.overrideConfig) {
      const { Flattener } = await import('./flatten.js');
      const flattener = new Flattener(settings, builtIn, this.sources);
      if (configFile) await flattener.addFile(configFile);
      if (options.overrideConfig) await flattener.addObject(options.overrideConfig, options.cwd);
      settings = await flattener.finish();
    }
    this.settings.set(configFile, settings);
    return settings;
  }
}
