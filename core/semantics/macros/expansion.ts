import { type ExpandedToken, expand } from '../../preprocessor/expand.js';
import { splitArguments } from '../../preprocessor/macro.js';
import { spell, type Token } from '../../preprocessor/tokens.js';
import type { MacroDefinition } from '../../project/macro-definition.js';
import type { MacroUse } from '../../project/macro-use.js';
import { SETTINGS_PATH } from '../../project/project.js';
import type { SourceFile } from '../../project/source-file.js';
import { visibleDefinitions } from '../../project/visibility.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { Snippet } from '../../syntax/snippet.js';
import { foldedBody } from './folded-body.js';

const TOKEN_BUDGET = 4000;
/** Roughly the tokens to spend on further choices, of which preprocessor libraries have hundreds. */
const EXPLORATION_BUDGET = 1500;
const MAX_VARIANTS = 8;

type Choices = ReadonlyMap<string, MacroDefinition>;

/** What is expanded: a replacement list, or tokens at a place in a file. */
interface Subject {
  file: SourceFile;
  tokens: readonly Token[];
  /** The macro whose replacement list holds the tokens. */
  owner?: MacroDefinition | undefined;
  offset?: number | undefined;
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
  ) {}

  /** Parsed when first read. */
  get syntax(): Snippet<ExpandedToken> {
    const { file, owner } = this.subject;
    const parameters = [...(owner?.parameters ?? []), PLACEHOLDER];
    this.parsed ??= new Snippet(file, this.tokens, { expanded: true, parameters });
    return this.parsed;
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
    return this.syntax.tokensOf(node)[0];
  }

  /** Whether a node starts with one of the author's own tokens, rather than one from a nested macro. */
  isOwn(node: SyntaxNode): boolean {
    return !this.tokenOf(node)?.origin;
  }

  /** Whether a token is a parameter, rather than a nested macro's word of the same spelling. */
  isParameter(token: ExpandedToken | undefined): boolean {
    return !!token && !token.origin && !token.madeFrom && !!this.subject.owner?.parameters?.includes(token.text);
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

/** Whether a replacement list is too long to expand, even with no macro in it. */
export function isTooLong({ bodyRange: { from, to } }: MacroDefinition): boolean {
  return to - from > TOKEN_BUDGET;
}

/** A definition's replacement list by the likeliest nested definitions. Absent when it is too long. */
export function bodyOf(definition: MacroDefinition): Expansion | undefined {
  return definition.file.project.memo(likeliestBody, definition)?.expansion;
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
  const subject = { file, tokens, owner, offset: owner ? undefined : use.start };
  return explore(subject, attempt(subject, new Map([[definition.name, definition]])));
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

function likeliestBody(definition: MacroDefinition): Attempt | undefined {
  return attempt(subjectOf(definition), new Map());
}

function allBodies(definition: MacroDefinition): Expansions {
  return explore(subjectOf(definition), definition.file.project.memo(likeliestBody, definition));
}

interface Attempt {
  expansion: Expansion;
  choices: Choices;
  /** For each name that had a choice and was not given one, all of its definitions. */
  open: (readonly MacroDefinition[])[];
}

function attempt(subject: Subject, choices: Choices): Attempt | undefined {
  const { file, owner, offset } = subject;
  const met = new Map<string, MacroDefinition | undefined>();
  const open: Attempt['open'] = [];
  const lookup = (name: string) => {
    if (met.has(name)) return met.get(name);
    const chosen = choices.get(name);
    const all = chosen ? [chosen] : visibleDefinitions(file, name, offset);
    // A definition in an unrelated file says nothing of an ordinary word that shares its name.
    const fitting = chosen || !/[a-z]/.test(name) ? all : all.filter((one) => isRelated(file, one));
    if (fitting.length > 1) open.push(fitting);
    met.set(name, fitting[0]);
    return fitting[0];
  };
  const hidden = owner ? [owner.name] : [];
  const tokens = expand(subject.tokens, lookup, { hidden, budget: TOKEN_BUDGET });
  const nested = [...met.values()].filter((definition) => !!definition);
  return tokens && { expansion: new Expansion(subject, tokens, nested), choices, open };
}

function isRelated(file: SourceFile, definition: MacroDefinition): boolean {
  const { project } = file;
  return !!definition.parameters || definition.path === SETTINGS_PATH || project.reaches(file, definition.file);
}

function explore(subject: Subject, first: Attempt | undefined): Expansions {
  if (!first) return { variants: [], complete: false };
  if (first.open.length === 0) return { variants: [first.expansion], complete: true };
  const attempts = [first];
  const variants = new Map([[spell(first.expansion.tokens), first.expansion]]);
  const cost = 8 * first.expansion.nested.length + first.expansion.tokens.length;
  let complete = true;
  for (const { choices, open } of attempts) {
    const settled = new Map(choices);
    for (const [likeliest, ...others] of open) {
      if (!likeliest) continue;
      const tried = [likeliest];
      for (const other of others) {
        if (tried.some((one) => areIdentical(one, other))) continue;
        if (variants.size >= MAX_VARIANTS || attempts.length * cost > EXPLORATION_BUDGET) {
          return { variants: [...variants.values()], complete: false };
        }
        tried.push(other);
        const next = attempt(subject, new Map(settled).set(other.name, other));
        complete &&= !!next;
        if (!next) continue;
        attempts.push(next);
        const text = spell(next.expansion.tokens);
        if (!variants.has(text)) variants.set(text, next.expansion);
      }
      settled.set(likeliest.name, likeliest);
    }
  }
  return { variants: [...variants.values()], complete };
}
