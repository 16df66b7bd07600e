import { type ExpandedToken, expand, type MacroCall } from '../../preprocessor/expand.js';
import { type Macro, splitArguments } from '../../preprocessor/macro.js';
import { spell, type Token } from '../../preprocessor/tokens.js';
import type { MacroDefinition } from '../../project/macro-definition.js';
import type { MacroUse } from '../../project/macro-use.js';
import { type Project, SETTINGS_PATH } from '../../project/project.js';
import type { SourceFile } from '../../project/source-file.js';
import { visibleDefinitions } from '../../project/visibility.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { Snippet } from '../../syntax/snippet.js';
import { LIMITS } from '../limits.js';
import { type Choose, withEachChoice } from './choices.js';
import { foldedBody } from './folded-body.js';

/** What is expanded: a replacement list, or tokens at a place in a file. */
export interface Subject {
  file: SourceFile;
  tokens: readonly Token[];
  /** The macro whose replacement list holds the tokens. */
  owner?: MacroDefinition | undefined;
  offset?: number | undefined;
  /** The definition that its name is taken to have. */
  assumed?: MacroDefinition | undefined;
  /** Set to trace the calls of the assumed definition. These are the macros that lead to it. */
  leading?: readonly MacroDefinition[] | undefined;
  /** Set where only the calls matter. The other macros then have their likeliest definitions. */
  variesOnlyLeading?: boolean;
}

/**
 * A replacement list or a use with the macros in it expanded, under one choice of their definitions. A token with no
 * `origin` is the author's own and keeps its span, even after passing through a nested macro as an argument.
 */
export class Expansion {
  private parsed: Snippet<ExpandedToken> | undefined;
  private withBody: Expansion | undefined;

  constructor(
    private readonly subject: Subject,
    readonly tokens: readonly ExpandedToken[],
    /** The definitions that were chosen for the macros met on the way. */
    readonly nested: readonly MacroDefinition[],
    /** @internal The traced calls of the assumed definition. */
    readonly calls: readonly MacroCall[] = [],
  ) {}

  /** Parsed when first read. */
  get syntax(): Snippet<ExpandedToken> {
    this.parsed ??= this.parse(this.tokens);
    return this.parsed;
  }

  /** @internal Parses other tokens as if they stood in the same place. */
  parse(tokens: readonly ExpandedToken[]): Snippet<ExpandedToken> {
    const { file, owner } = this.subject;
    const parameters = [...(owner?.parameters ?? []), PLACEHOLDER];
    const isValue = (name: string) => !mayNameType(file.project, name);
    return new Snippet(file, tokens, { expanded: true, parameters, isValue });
  }

  /** @internal The same, had the assumed definition another replacement list. Absent when that is too long. */
  redefined(macro: Macro): Expansion | undefined {
    const choose = (name: string) => this.nested.find((each) => each.name === name);
    return expandedBy(this.subject, (name) => choose(name) ?? definitionsAt(this.subject, name)[0], macro);
  }

  /** Itself, or for the head of a loop or an `if`, which is only a fragment, the same with an empty body. */
  get completed(): Expansion {
    const last = this.tokens.at(-1);
    if (!last || (last.text !== ')' && last.text !== 'else') || this.syntax.kind !== 'fragment') return this;
    const body = { ...last, text: ';', start: last.end };
    this.withBody ??= new Expansion(this.subject, [...this.tokens, body], this.nested);
    return this.withBody;
  }

  /** The first token of a node of `syntax`. */
  tokenOf(node: SyntaxNode): ExpandedToken | undefined {
    const { syntax } = this;
    const [from, to] = node.parent ? syntax.rangeOf(node) : [0, 1];
    return from < to ? syntax.tokens[from] : undefined;
  }

  /** Whether a node starts with one of the author's own tokens, rather than one from a nested macro. */
  isOwn(node: SyntaxNode): boolean {
    return !this.tokenOf(node)?.origin;
  }

  /** Whether a token is a parameter, rather than a nested macro's word of the same spelling. */
  isParameter(token: ExpandedToken | undefined): boolean {
    return !!token && !token.origin && !token.madeFrom && !!this.subject.owner?.parameters?.includes(token.text);
  }

  /** Whether a parameter is called, and so may name a macro. */
  get callsParameter(): boolean {
    return this.tokens.some((token, at) => this.isParameter(token) && this.tokens[at + 1]?.text === '(');
  }

  /** The parameters that `#` or `##` made a token from. */
  parametersIn(token: ExpandedToken): ExpandedToken[] {
    if (token.madeFrom) return token.madeFrom.flatMap((part) => this.parametersIn(part));
    return this.isParameter(token) ? [token] : [];
  }

  /** Names that are called and may be macros that could not be expanded: capitals, or pasted from a parameter. */
  get unknownMacros(): ExpandedToken[] {
    const { project } = this.subject.file;
    return this.tokens.filter((token, index) => {
      if (token.kind !== 'word' || this.tokens[index + 1]?.text !== '(' || this.isParameter(token)) return false;
      if (this.parametersIn(token).length > 0) return true;
      if (looksLikeMacro(token.text))
        return project.has('macro', token.text) || !project.has('declaration', token.text);
      return !token.painted && this.nested.some(({ name }) => name === token.text);
    });
  }
}

export interface Expansions {
  /** One for each choice among nested macros whose definitions differ, the likeliest first. */
  readonly variants: readonly Expansion[];
  /** False when there were more choices, or one was too long to expand. */
  readonly complete: boolean;
}

export function looksLikeMacro(name: string): boolean {
  return /^_*[A-Z][A-Z\d_]{2,}$/.test(name);
}

/** False for a name in lower case that the project gives to no type. */
export function mayNameType(project: Project, name: string): boolean {
  return /^_*[A-Z]|_t$/.test(name) || project.has('class', name) || project.has('alias', name);
}

/** Whether a replacement list is too long to expand, even with no macro in it. */
export function isTooLong({ bodyRange: { from, to } }: MacroDefinition): boolean {
  return to - from > LIMITS.tokens;
}

/** A definition's replacement list by the likeliest nested definitions. Absent when it is too long. */
export function bodyOf(definition: MacroDefinition): Expansion | undefined {
  return definition.file.project.memo(likeliestBody, definition);
}

/** A definition's replacement list under every choice of nested definitions. The first variant is `bodyOf`. */
export function bodiesOf(definition: MacroDefinition): Expansions {
  return definition.file.project.memo(allBodies, definition);
}

/** The word that stands for a masked argument. */
export const PLACEHOLDER = 'cxxlint_argument';

/**
 * A use, taken to be of the given definition, under every choice of nested definitions. It is not remembered. The
 * argument at the position `masked` becomes the one word `PLACEHOLDER`.
 */
export function expansionsOf(use: MacroUse, definition: MacroDefinition, masked?: number): Expansions {
  const { file, list, index, closeIndex, enclosing: owner } = use;
  const written = list.slice(index, Math.max(index, closeIndex) + 1);
  const argument = masked === undefined ? [] : (splitArguments(written.slice(2, -1))[masked] ?? []);
  const [first] = argument;
  if (first) written.splice(written.indexOf(first), argument.length, { ...first, kind: 'word', text: PLACEHOLDER });
  const tokens = owner ? foldedBody({ ...partsOf(owner), body: written }) : written;
  return variantsOf({ file, tokens, owner, offset: owner ? undefined : use.start, assumed: definition });
}

/** Whether two definitions are the same as a compiler compares them. */
export function areIdentical(a: MacroDefinition, b: MacroDefinition): boolean {
  return a.body.length === b.body.length && spellingKey(a) === spellingKey(b);
}

/** A text that identical definitions share. */
export function spellingKey({ parameters, body }: MacroDefinition): string {
  return `${parameters} ${spell(body)}`;
}

function partsOf({ name, parameters, variadic }: MacroDefinition) {
  return { name, parameters, variadic };
}

function subjectOf(definition: MacroDefinition): Subject {
  return { file: definition.file, tokens: foldedBody(definition), owner: definition };
}

function likeliestBody(definition: MacroDefinition): Expansion | undefined {
  const subject = subjectOf(definition);
  return expandedBy(subject, (name) => definitionsAt(subject, name)[0], undefined);
}

function allBodies(definition: MacroDefinition): Expansions {
  return variantsOf(subjectOf(definition), bodyOf(definition));
}

/**
 * @internal The subject under each choice of definitions. `likeliest` is its first variant, where that is at hand. The
 * expander's work is added to `total`.
 */
export function variantsOf(subject: Subject, likeliest?: Expansion, total = { steps: 0 }): Expansions {
  const { project } = subject.file;
  const hasChoice = ({ name }: MacroDefinition) => definitionsAt(subject, name).length > 1;
  if (likeliest && !likeliest.nested.some(hasChoice)) return { variants: [likeliest], complete: true };
  const meter = { steps: 0 };
  const chooser = (choose: Choose) => (name: string) => {
    const all = definitionsAt(subject, name);
    const isFixed = subject.variesOnlyLeading && !all.some((each) => subject.leading?.includes(each));
    if (all.length < 2 || isFixed) return all[0];
    const { key, options } = project.memo(
      subject.leading && !subject.variesOnlyLeading ? differingInForm : differingInText,
      all,
    );
    return choose(key, options);
  };
  const attempt = (choose: Choose) => expandedBy(subject, chooser(choose), subject.assumed, meter);
  // Preprocessor libraries have hundreds of choices, so the more macros a turn meets, the fewer turns there are.
  const allowance = subject.leading ? LIMITS.tokens * LIMITS.choices : LIMITS.tokens / 2;
  const mayGoOn = ([first, ...others]: readonly (Expansion | undefined)[]) =>
    !!first &&
    meter.steps < LIMITS.work * (subject.leading ? 1 : 0.25) &&
    (others.length + 1) * (LIMITS.choices * first.nested.length + first.tokens.length) <= allowance;
  const { results, complete } = withEachChoice(attempt, mayGoOn);
  total.steps += meter.steps;
  const found = [likeliest ?? results[0], ...results.slice(1)].filter((expansion) => !!expansion);
  const variants = distinctBy(found, ({ tokens, calls }) =>
    found.length > 1 ? `${calls.length} ${spell(tokens)}` : '',
  );
  const kept = subject.leading ? variants : variants.slice(0, LIMITS.choices);
  return { variants: kept, complete: complete && found.length === results.length && kept.length === variants.length };
}

function expandedBy(
  subject: Subject,
  definitionOf: (name: string) => MacroDefinition | undefined,
  macro: Macro | undefined,
  meter?: { steps: number },
): Expansion | undefined {
  const { owner, assumed, leading } = subject;
  const met = new Map<string, MacroDefinition | undefined>();
  const lookup = (name: string) => {
    if (!met.has(name)) met.set(name, definitionOf(name));
    return name === assumed?.name ? macro : met.get(name);
  };
  const watch = macro && leading && { macro, calls: [] };
  const tokens = expand(subject.tokens, lookup, {
    hidden: owner ? [owner.name] : [],
    budget: LIMITS.tokens * (watch ? 4 : 1),
    watch,
    meter,
  });
  const nested = [...met.values()].filter((definition) => !!definition);
  return tokens && new Expansion(subject, watch ? withoutOtherBlocks(tokens) : tokens, nested, watch?.calls);
}

/** Empties the blocks of statements that hold nothing of a traced call. They do not bear on it, and are dear to parse. */
function withoutOtherBlocks(tokens: readonly ExpandedToken[]): ExpandedToken[] {
  const isTraced = ({ sources, madeFrom }: ExpandedToken): boolean => !!sources || !!madeFrom?.some(isTraced);
  const kept: ExpandedToken[] = [];
  const opens: number[] = [];
  let lastTraced = -1;
  for (const token of tokens) {
    if (isTraced(token)) lastTraced = kept.length;
    const open = token.text === '}' ? (opens.pop() ?? -1) : -1;
    if (open > lastTraced && /^([;{})]|do|else)$/.test(kept[open - 1]?.text ?? '')) kept.length = open + 1;
    if (token.text === '{') opens.push(kept.length);
    kept.push(token);
  }
  return kept;
}

/** @internal The definitions that a name may have where the subject stands, the likeliest first. */
export function definitionsAt(
  { file, offset, assumed, leading }: Omit<Subject, 'tokens'>,
  name: string,
): readonly MacroDefinition[] {
  if (name === assumed?.name) return [assumed];
  const all = visibleDefinitions(file, name, offset);
  // A definition in an unrelated file says nothing of an ordinary word that shares its name.
  const fits = (one: MacroDefinition) => isRelated(file, one) || !!leading?.includes(one);
  return !/[a-z]/.test(name) || all.every(fits) ? all : all.filter(fits);
}

function isRelated(file: SourceFile, definition: MacroDefinition): boolean {
  const { project } = file;
  return !!definition.parameters || definition.path === SETTINGS_PATH || project.reaches(file, definition.file);
}

function differingInText(definitions: readonly MacroDefinition[]) {
  return choiceAmong(distinctBy(definitions, spellingKey));
}

/** Constants that differ only in their values leave a statement's form as it is. */
function differingInForm(definitions: readonly MacroDefinition[]) {
  const formOf = ({ parameters, body }: MacroDefinition) =>
    `${parameters} ${body.map(({ kind, text }) => (kind === 'string' ? kind : kind === 'number' ? text.replace(/\d+/g, '0') : text)).join(' ')}`;
  return choiceAmong(distinctBy(definitions, formOf));
}

/** Macros that are defined side by side in the same branches, as the two ends of a block are, are chosen together. */
function choiceAmong(options: readonly MacroDefinition[]) {
  return { key: options.map(({ path, branch }) => `${path}:${branch?.start}`).join(' '), options };
}

function distinctBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[] {
  const seen = new Set<string>();
  return items.filter((item) => {
    const key = keyOf(item);
    return !seen.has(key) && seen.add(key);
  });
}
