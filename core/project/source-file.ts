import type { Directive } from '../preprocessor/directives.js';
import { type MacroLookup, readMacroHead } from '../preprocessor/macro.js';
import { restoreTokens } from '../preprocessor/shared-tokens.js';
import { Tokenized } from '../preprocessor/tokenize.js';
import { idOf, type TokenRange } from '../preprocessor/tokens.js';
import { Lines, lastAtOrBefore } from '../source/lines.js';
import type { Span } from '../source/span.js';
import type { SyntaxNode } from '../syntax/node.js';
import { outlineOf, type Region, rangesOf, regionAt } from '../syntax/outline.js';
import { type KindLookup, kindOf, type MacroKind } from '../syntax/shape/macro-kind.js';
import { errorsIn, Tree } from '../syntax/tree.js';
import { viewsOf } from '../syntax/view.js';
import { factKey } from './dependencies.js';
import { type Feature, featureKey, keyOf, NAME_ROLES, ROLE_BITS, ROLE_MASK } from './facts.js';
import { MacroDefinition } from './macro-definition.js';
import type { Project } from './project.js';
import { visibleDefinitions } from './visibility.js';

interface Loaded {
  text: string;
  stored?: Int32Array | undefined;
  lines?: Lines;
  tokens?: Tokenized;
  outline?: Region;
}

interface Definitions {
  all: MacroDefinition[];
  starts: number[];
  byName: Map<string, MacroDefinition[]>;
  undefs: Map<string, Directive[]>;
}

/** What the index can tell of a file without its text. */
export type FileEntry = Pick<SourceFile, 'project' | 'path' | 'mayMention'> & {
  /** @internal */
  readonly number: number;
};

/** One file of the index. Each member is worked out when it is first read. */
export class SourceFile {
  private loaded: Loaded | undefined;
  private defined: Definitions | undefined;

  /** @internal */
  constructor(
    readonly project: Project,
    readonly path: string,
    /** @internal */
    readonly number: number,
    /** @internal */
    readonly key: number,
  ) {}

  /** Decoded, without a byte-order mark. */
  get text(): string {
    return this.load().text;
  }

  get lines(): Lines {
    const loaded = this.load();
    loaded.lines ??= new Lines(loaded.text);
    return loaded.lines;
  }

  get tokens(): Tokenized {
    return this.loaded?.tokens ?? this.loadTokens();
  }

  private loadTokens(): Tokenized {
    const loaded = this.load();
    const { text, stored } = loaded;
    loaded.tokens ??= stored ? restoreTokens(this.path, text, stored) : new Tokenized(this.path, text);
    return loaded.tokens;
  }

  /** @internal */
  get outline(): Region {
    const loaded = this.load();
    loaded.outline ??= outlineOf(this.tokens.code);
    return loaded.outline;
  }

  /** False when the word is nowhere in its code or directives. Nothing is opened. */
  mayMention(word: string): boolean {
    const key = keyOf(NAME_ROLES.mention, idOf(word));
    this.project.memory.record(factKey(this.key, key));
    return this.project.factsOf(this.path)?.keys.includes(key) ?? true;
  }

  /** False when it holds none of these. A `macro call` is a macro's name before a `(`, and a `shared macro` the
   * definition of a name that another file defines too. Nothing is opened. */
  mayHold(...features: (Feature | 'macro call' | 'shared macro')[]): boolean {
    const keys = this.project.factsOf(this.path)?.keys;
    return (
      !keys ||
      features.some((each) =>
        each === 'macro call'
          ? this.callsMacro(keys)
          : each === 'shared macro'
            ? this.sharesMacro(keys)
            : keys.includes(featureKey(each)),
      )
    );
  }

  /** Its `#define`s, in order. */
  get definitions(): readonly MacroDefinition[] {
    return this.readDefinitions().all;
  }

  /** @internal */
  definitionsOf(name: string): readonly MacroDefinition[] {
    return this.readDefinitions().byName.get(name) ?? [];
  }

  /** @internal */
  undefsOf(name: string): readonly Directive[] {
    return this.readDefinitions().undefs.get(name) ?? [];
  }

  /** The `#define` that an offset lies in. */
  definitionAt(offset: number): MacroDefinition | undefined {
    const { all, starts } = this.readDefinitions();
    const definition = all[lastAtOrBefore(starts, offset)];
    return definition && offset < definition.end ? definition : undefined;
  }

  /** @internal The likeliest definition of each name at an offset or, with none, anywhere in the file. */
  macrosAt(offset?: number): MacroLookup {
    return (name) => visibleDefinitions(this, name, offset)[0];
  }

  /** @internal What the likeliest definition of each name is to the parser. */
  macroKinds(): KindLookup {
    return (name, offset) => {
      const [definition] = visibleDefinitions(this, name, offset);
      return definition && this.project.memoSmall(kindOfDefinition, definition);
    };
  }

  /** @internal The whole file, parsed once for each choice of `#if` branches. */
  parse(): readonly Tree[] {
    return this.noteErrors(this.parseRanges(undefined));
  }

  /** @internal The innermost declaration around an offset, as tokens tell it. */
  regionAt(offset: number): Region {
    return regionAt(this.outline, this.tokens.code.indexAt(offset));
  }

  /** @internal A region inside the heads of its namespaces and classes, but without their other members. */
  treesOf(region: Region): readonly Tree[] {
    const parse = () => this.parseRanges(rangesOf(this.tokens.code, region));
    const { memory } = this.project;
    const isLarge = region.kind === 'function';
    return this.noteErrors(isLarge ? memory.recallRecent(region, parse) : memory.recall(SourceFile, region, parse));
  }

  /**
   * The smallest node that covers a span, in each tree that takes its `#if` branch. Only the declaration around the
   * span is parsed, or the replacement list if it lies in a `#define`.
   */
  nodesAt(span: Span): SyntaxNode[] {
    const definition = this.definitionAt(span.start);
    if (definition) return [definition.syntax.root.namedDescendantForIndex(span.start, span.end)];
    if (this.tokens.directiveAt(span.start)) return [];
    const { code } = this.tokens;
    const first = code.indexAt(span.start);
    let region = regionAt(this.outline, first);
    while (region.parent && code.end(region.to - 1) < span.end) region = region.parent;
    const trees = this.treesOf(region).filter((tree) => tree.view.takes(first));
    return trees.map((tree) => tree.root.namedDescendantForIndex(span.start, span.end));
  }

  /** @internal The file as it would be with another text. The index does not learn of it. */
  withText(text: string): SourceFile {
    const draft = new SourceFile(this.project, this.path, this.number, this.key);
    draft.loaded = { text };
    return draft;
  }

  /** @internal */
  unload(): void {
    this.loaded = undefined;
  }

  /** @internal */
  forget(keeping: 'usual' | 'small'): void {
    if (keeping === 'small') this.defined = undefined;
    for (const definition of this.defined?.all ?? []) definition.forgetBody();
  }

  private callsMacro(keys: Int32Array): boolean {
    for (const key of keys)
      if ((key & ROLE_MASK) === NAME_ROLES.call && this.project.mayBeMacro(key >>> ROLE_BITS)) return true;
    return false;
  }

  private sharesMacro(keys: Int32Array): boolean {
    return keys.some(
      (key) => (key & ROLE_MASK) === NAME_ROLES.macro && this.project.pathsWith('macro', key >>> ROLE_BITS).length > 1,
    );
  }

  private load(): Loaded {
    this.loaded ??= this.project.load(this);
    return this.loaded;
  }

  private parseRanges(ranges: readonly TokenRange[] | undefined): Tree[] {
    const context = { kinds: this.macroKinds(), outline: () => this.outline };
    return viewsOf(this.text, this.tokens, ranges, context).map((view) => new Tree(this, view));
  }

  private noteErrors(trees: readonly Tree[]): readonly Tree[] {
    const { memory, unparsed } = this.project;
    for (const { root } of trees.filter((tree) => tree.root.hasError)) {
      const places = memory.recall(errorsIn, root, () =>
        errorsIn(root).map(({ start }) => ({ filePath: this.path, line: this.lines.lineAt(start) })),
      );
      if (places[0] && !unparsed.includes(places[0])) for (const place of places) unparsed.push(place);
    }
    return trees;
  }

  private readDefinitions(): Definitions {
    if (this.defined) return this.defined;
    const { directives, directiveTokens } = this.tokens;
    const defined: Definitions = { all: [], starts: [], byName: new Map(), undefs: new Map() };
    /** The definitions of each name that no `#undef` has ended yet. */
    const live = new Map<string, MacroDefinition[]>();
    for (const directive of directives) {
      if (directive.name === 'undef' && directive.to > directive.from + 2) {
        const name = directiveTokens.text(directive.from + 2);
        if (!defined.undefs.get(name)?.push(directive)) defined.undefs.set(name, [directive]);
        live.set(name, live.get(name)?.filter((definition) => !definition.endAt(directive)) ?? []);
      }
      const head = directive.name === 'define' && readMacroHead(directiveTokens, directive);
      if (!head) continue;
      const definition = new MacroDefinition(this, directive, head);
      defined.all.push(definition);
      defined.starts.push(definition.start);
      for (const table of [defined.byName, live]) {
        const same = table.get(definition.name);
        if (same) same.push(definition);
        else table.set(definition.name, [definition]);
      }
    }
    this.defined = defined;
    return defined;
  }
}

function kindOfDefinition(definition: MacroDefinition): MacroKind {
  return kindOf(definition, definition.file.macrosAt());
}
