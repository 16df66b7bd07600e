import { Tokenized } from '../preprocessor/tokenize.js';
import type { Token } from '../preprocessor/tokens.js';
import { idOf } from '../preprocessor/tokens.js';
import { fileKey, INCLUDES_KEY, Memory, usesKey } from './dependencies.js';
import { type FileFacts, inBodyId, keyOf, NAME_ROLES, type NameRole, ROLE_BITS, scan } from './facts.js';
import { IncludeGraph } from './includes.js';
import type { MacroDefinition } from './macro-definition.js';
import { NameTable } from './name-table.js';
import { type FileEntry, SourceFile } from './source-file.js';

export interface ProjectSource {
  root: string;
  facts: ReadonlyMap<string, FileFacts>;
  /** The text that the facts came from. It throws when that can no longer be had. */
  read(path: string): string;
  includePaths?: readonly string[];
  /** The `macros` setting. */
  macros?: readonly string[];
  buildFiles?: readonly string[];
  /** The header names, in quotes, that the build includes ahead of a file. */
  forcedIncludesOf?(path: string): readonly string[];
  /** The path of a compilation database that runs MSVC. */
  msvcDatabase?: string;
  /** The names that some command of a compilation database defines. */
  databaseMacros?: readonly string[];
  /** The `ignores` setting. */
  isIgnored?(path: string): boolean;
  /** Whether git ignores a file, which joined the index only because it holds one of the project's names. */
  isGitIgnored?(path: string): boolean;
}

/** The path of the file that holds the `macros` setting as definitions. */
export const SETTINGS_PATH = '<macros setting>';
/** How much text keeps its tokens and trees in memory. */
const LOADED_TEXT_LIMIT = 12 << 20;

/** The index: all of a project's files, whichever are being linted. It opens and parses them only when asked. */
export class Project {
  readonly root: string;
  /** @internal */
  readonly memory = new Memory();
  /** @internal The places of the errors in the trees that have been asked for. `lintFile` empties it. */
  readonly unparsed: { filePath: string; line: number }[] = [];
  /** @internal False while triggers are off. A question then takes no shortcut by tokens, so that a check can compare the two. */
  takesShortcuts = true;
  private readonly paths: string[];
  private readonly facts: (FileFacts | undefined)[];
  private readonly numbers: Map<string, number>;
  private readonly files = new Map<string, SourceFile>();
  private readonly texts = new Map<string, string>();
  private readonly loaded = new Map<SourceFile, number>();
  private loadedSize = 0;
  private tables: (NameTable | undefined)[] = [];
  /** The answers of `pathsWith`. */
  private readonly found = new Map<number, readonly string[]>();
  private graph: IncludeGraph | undefined;

  /** @internal */
  constructor(private readonly source: ProjectSource) {
    this.root = source.root;
    this.paths = [...source.facts.keys()];
    this.facts = [...source.facts.values()];
    this.numbers = new Map(this.paths.map((path, number) => [path, number]));
    const defines = source.macros?.map(
      (macro) => `#define ${macro.includes('=') ? macro.replace('=', ' ') : `${macro} 1`}\n`,
    );
    if (defines?.length) this.update(SETTINGS_PATH, defines.join(''));
  }

  /** The file of a span, or at an absolute path. */
  file(path: string): SourceFile {
    const file = this.fileAt(path);
    this.memory.record(file.key);
    return file;
  }

  /** @internal As `file`, for a question that an edit of the file's text need not make `--cache` ask again. */
  entry(path: string): FileEntry {
    return this.fileAt(path);
  }

  /** Every definition of a macro, in every file and branch. */
  definitionsOf(name: string): readonly MacroDefinition[] {
    return this.memoSmall(definitionsOf, name);
  }

  /** @internal Those that the `macros` setting gives. */
  configuredDefinitionsOf(name: string): readonly MacroDefinition[] {
    return this.numbers.has(SETTINGS_PATH) ? this.file(SETTINGS_PATH).definitionsOf(name) : [];
  }

  /** @internal The files that may have a name in that role, sorted by path. Nothing is opened. */
  pathsWith(role: NameRole, name: string | number): readonly string[] {
    const key = keyOf(NAME_ROLES[role], typeof name === 'string' ? idOf(name) : name);
    this.memory.record(key);
    if (role === 'mention' || role === 'call') this.memory.record(usesKey(key >>> ROLE_BITS));
    let paths = this.found.get(key);
    if (!paths) {
      const numbers = this.table(NAME_ROLES[role]).filesWith(key);
      paths = numbers.map((number) => this.paths[number] as string).sort();
      this.found.set(key, paths);
    }
    return paths;
  }

  /** @internal */
  filesWith(role: NameRole, name: string): SourceFile[] {
    return this.pathsWith(role, name).map((path) => this.file(path));
  }

  /** @internal Some names, and the macros whose replacement lists lead to one of them. It goes by names alone. */
  withMacrosLeadingTo(start: Iterable<string>): Set<string> {
    const names = new Set(start);
    for (const name of names) {
      for (const path of this.pathsWith('mention', inBodyId(idOf(name)))) {
        const file = this.file(path);
        const list = file.tokens.directiveTokens;
        for (const index of list.indexesOf(name)) names.add(file.definitionAt(list.start(index))?.name ?? name);
      }
    }
    return names;
  }

  /** @internal Whether any file may have a name, or a word's id, in that role. */
  has(role: NameRole, name: string | number): boolean {
    const key = keyOf(NAME_ROLES[role], typeof name === 'string' ? idOf(name) : name);
    this.memory.record(key);
    return this.table(NAME_ROLES[role]).has(key);
  }

  /** @internal For the id of a word in an opened file, whose own key then covers the answer. */
  mayBeMacro(id: number): boolean {
    return this.table(NAME_ROLES.macro).has(keyOf(NAME_ROLES.macro, id));
  }

  /** Every place where a name stands, in code and in directives. */
  mentionsOf(name: string): Token[] {
    return this.filesWith('mention', name).flatMap(({ tokens: { code, directiveTokens } }) =>
      [code, directiveTokens].flatMap((list) => list.indexesOf(name).map((index) => list.at(index) as Token)),
    );
  }

  /** Whether `from` is `to` or may include it, directly or not. */
  reaches(from: FileEntry, to: FileEntry): boolean {
    return from === to || this.includes.reaches(from.number, to.number);
  }

  /** @internal Those of the paths that a file is or may include. For many paths it is quicker than `reaches`. */
  reachedAmong(from: FileEntry, paths: readonly string[]): string[] {
    if (paths.every((path) => path === from.path)) return [...paths];
    const reached = this.includes.reachedFrom(from.number);
    return paths.filter((path) => reached.has(this.numbers.get(path) ?? -1));
  }

  /** @internal The paths of the files that include one directly, sorted. Nothing is opened. */
  includersOf(path: string): string[] {
    const numbers = this.includes.includers(this.numbers.get(path) ?? -1);
    return numbers.map((number) => this.paths[number] as string).sort();
  }

  /** @internal The paths that a header name, with its quotes or angle brackets, may stand for in a file. */
  resolveInclude(from: string, include: string): string[] {
    return this.includes.resolve(from, include).map((number) => this.paths[number] as string);
  }

  /** @internal Sorted, without those that git ignores. Nothing is opened. */
  get allPaths(): string[] {
    this.memory.record(INCLUDES_KEY);
    return [...this.numbers.keys()]
      .filter((path) => path !== SETTINGS_PATH && !this.source.isGitIgnored?.(path))
      .sort();
  }

  /** @internal The build system's files. `file` reads them too. */
  get buildFiles(): readonly string[] {
    this.memory.record(INCLUDES_KEY);
    return this.source.buildFiles ?? [];
  }

  /** @internal The path of a compilation database that runs MSVC, if there is one. */
  get msvcDatabase(): string | undefined {
    return this.source.msvcDatabase;
  }

  /** @internal Whether git or the config keeps a file from being reported. */
  isIgnored(path: string): boolean {
    return !!(this.source.isGitIgnored?.(path) || this.source.isIgnored?.(path));
  }

  /** @internal The names that some command of a compilation database defines. */
  get databaseMacros(): readonly string[] {
    return this.source.databaseMacros ?? [];
  }

  /**
   * Computes `compute(key, project)` once for as long as the project is unchanged. A rule must remember what it
   * learns of the project in no other way, or `--cache` cannot tell what a result depended on. `compute` must be the
   * same function each time, and must not ask for its own result.
   */
  memo<Key, Value>(compute: (key: Key, project: Project) => Value, key: Key): Value {
    return this.memory.recall(compute, key, compute, this);
  }

  /** @internal As `memo`, for a large value that is seldom wanted again once the macro or the file in hand is done. */
  memoBriefly<Key, Value>(compute: (key: Key, project: Project) => Value, key: Key): Value {
    return this.memory.recall(compute, key, compute, this, 'brief');
  }

  /** @internal As `memo`, for a value that is `small` in the sense of `Keeping`. It outlasts a usual `forget`. */
  memoSmall<Key, Value>(compute: (key: Key, project: Project) => Value, key: Key): Value {
    return this.memory.recall(compute, key, compute, this, 'small');
  }

  /** @internal Lays a text over a file, or with none removes the file. What was got from the project is then stale. */
  update(path: string, text: string | undefined): void {
    const facts = text === undefined ? undefined : scan(new Tokenized(path, text));
    this.found.clear();
    const known = this.numbers.get(path);
    const number = known ?? this.paths.push(path) - 1;
    if (known === undefined || String(facts?.includes) !== String(this.facts[number]?.includes)) this.graph = undefined;
    this.facts[number] = facts;
    if (text === undefined) {
      this.numbers.delete(path);
      this.texts.delete(path);
    } else {
      this.numbers.set(path, number);
      this.texts.set(path, text);
    }
    for (const table of this.tables) table?.update(number, facts);
    this.tables = this.tables.map((table) => (table?.stale ? undefined : table));
    this.release(this.file(path));
    this.files.delete(path);
    this.memory.clear('small');
  }

  /** @internal */
  factsOf(path: string): FileFacts | undefined {
    return this.facts[this.numbers.get(path) ?? -1];
  }

  /** @internal Starts work on one file. The function that it gives frees what need not stay in memory after that. */
  visit(file: SourceFile): () => void {
    const wasInMemory = this.loaded.has(file);
    return () => {
      if (!wasInMemory) this.release(file);
      this.trim(LOADED_TEXT_LIMIT);
      this.memory.clear('brief');
    };
  }

  /**
   * @internal Frees texts, trees and expansions, and with `small` the definitions and all other answers too. What was
   * got from the project is then stale.
   */
  forget(keeping: 'usual' | 'small'): void {
    this.trim(-1);
    for (const file of this.files.values()) file.forget(keeping);
    if (keeping === 'small') this.found.clear();
    this.memory.clear(keeping);
  }

  /** @internal */
  load(file: SourceFile): { text: string; stored: Int32Array | undefined } {
    const text = this.texts.get(file.path) ?? this.source.read(file.path);
    this.trim(2 * LOADED_TEXT_LIMIT);
    this.loadedSize += text.length;
    this.loaded.set(file, text.length);
    return { text, stored: this.factsOf(file.path)?.tokens };
  }

  private fileAt(path: string): SourceFile {
    let file = this.files.get(path);
    if (!file) {
      file = new SourceFile(this, path, this.numbers.get(path) ?? -1, fileKey(path));
      this.files.set(path, file);
    }
    return file;
  }

  private trim(limit: number): void {
    for (const file of this.loaded.keys()) {
      if (this.loadedSize <= limit) return;
      this.release(file);
    }
  }

  private release(file: SourceFile): void {
    file.unload();
    this.loadedSize -= this.loaded.get(file) ?? 0;
    this.loaded.delete(file);
  }

  private table(role: number): NameTable {
    this.tables[role] ??= new NameTable(role, this.facts);
    return this.tables[role];
  }

  private get includes(): IncludeGraph {
    this.memory.record(INCLUDES_KEY);
    const includesOf = (number: number) => [
      ...(this.source.forcedIncludesOf?.(this.paths[number] as string) ?? []),
      ...(this.facts[number]?.includes ?? []),
    ];
    const { includePaths = [], isGitIgnored = () => false } = this.source;
    this.graph ??= new IncludeGraph(this.paths, this.numbers, includesOf, includePaths, isGitIgnored);
    return this.graph;
  }
}

function definitionsOf(name: string, project: Project): MacroDefinition[] {
  return project.filesWith('macro', name).flatMap((file) => file.definitionsOf(name));
}

/** A project of the given texts alone, by absolute path. */
export function projectOf(
  root: string,
  texts: ReadonlyMap<string, string>,
  settings: Pick<ProjectSource, 'includePaths' | 'macros' | 'buildFiles' | 'isIgnored'> = {},
): Project {
  const sources = [...texts].filter(([path]) => !settings.buildFiles?.includes(path));
  const facts = new Map(sources.map(([path, text]) => [path, scan(new Tokenized(path, text))]));
  return new Project({ ...settings, root, facts, read: (path) => texts.get(path) ?? '' });
}
