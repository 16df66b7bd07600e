import { type ExpandedToken, expand } from '../preprocessor/expand.js';
import { bindArguments, splitArguments } from '../preprocessor/macro.js';
import { STRIDE, type Token, type TokenList, type TokenRange, WORD_BIT } from '../preprocessor/tokens.js';
import type { Span } from '../source/span.js';
import type { MacroDefinition } from './macro-definition.js';
import type { Project } from './project.js';
import type { SourceFile } from './source-file.js';
import { definitionsInBody, isShownVisible, visibleDefinitions } from './visibility.js';

const PAREN = 40;

/** A macro's name in code, in a replacement list or in a directive. Its span takes in the arguments. */
export class MacroUse implements Span {
  readonly start: number;
  /** @internal The index of the `)` of a parenthesis right after the name, or -1. */
  readonly closeIndex: number;
  private spelling: string | undefined;
  private inForce: readonly MacroDefinition[] | undefined;

  /** @internal */
  constructor(
    readonly file: SourceFile,
    /** @internal The index of the name in `list`. */
    readonly index: number,
    /** The directive that it stands in, such as `define` or `if`; absent in code. */
    readonly directive: string | undefined,
    /** The macro whose replacement list it stands in. */
    readonly enclosing: MacroDefinition | undefined,
  ) {
    const { list } = this;
    this.start = list.start(index);
    this.closeIndex = list.id(index + 1) === PAREN ? list.partner(index + 1) : -1;
  }

  /** @internal The file's code or its directive tokens. */
  get list(): TokenList {
    return this.directive ? this.file.tokens.directiveTokens : this.file.tokens.code;
  }

  get name(): string {
    this.spelling ??= this.list.text(this.index);
    return this.spelling;
  }

  get nameToken(): Token {
    return this.list.at(this.index) as Token;
  }

  get path(): string {
    return this.file.path;
  }

  get end(): number {
    return this.list.end(this.lastIndex);
  }

  get text(): string {
    return this.file.text.slice(this.start, this.end);
  }

  /** The definitions that may be in force here, the likeliest first. */
  get definitions(): readonly MacroDefinition[] {
    const { file, enclosing } = this;
    // A use may be shared between files, and each must be seen to depend on the answer.
    if (file.project.memory.isTracing) this.inForce = undefined;
    this.inForce ??= enclosing ? definitionsInBody(file, this.name) : visibleDefinitions(file, this.name, this.start);
    return this.inForce;
  }

  /** Those of `definitions` that the file is shown to hold or include. Only these license an error. */
  get shownDefinitions(): MacroDefinition[] {
    return this.definitions.filter((definition) => isShownVisible(this.file, definition));
  }

  /** @internal */
  get lastIndex(): number {
    const close = this.closeIndex;
    return close >= 0 && this.definitions.some(({ parameters }) => parameters) ? close : this.index;
  }

  /** Absent for an object-like macro, and where a function-like macro's name is only handed on. */
  get arguments(): Token[][] | undefined {
    const last = this.lastIndex;
    if (last === this.index) return undefined;
    return last === this.index + 2 ? [] : splitArguments(this.list.slice(this.index + 2, last));
  }

  /** One argument for each parameter of a definition, or nothing when they do not fit it. */
  argumentsFor(definition: MacroDefinition): Token[][] | undefined {
    if (!definition.parameters) return [];
    const close = this.closeIndex;
    const bound = close < 0 ? undefined : bindArguments(definition, this.list.slice(this.index + 2, close));
    return bound && definition.parameters.map((_, index) => bound[index] ?? []);
  }

  /** The use with all macros expanded, each by its likeliest definition. Absent when that is too long. */
  expand(): ExpandedToken[] | undefined {
    const { enclosing, file } = this;
    const hidden = enclosing ? [enclosing.name, ...(enclosing.parameters ?? [])] : [];
    const macros = file.macrosAt(enclosing ? undefined : this.start);
    return expand(this.list.slice(this.index, this.lastIndex + 1), macros, { hidden });
  }
}

/** The use at a token that may name a macro, unless the token cannot be one where it stands. */
export function useAt(file: SourceFile, list: TokenList, index: number): MacroUse | undefined {
  const { tokens } = file;
  if (list === tokens.code) return new MacroUse(file, index, undefined, undefined);
  const directive = tokens.directiveAt(list.start(index));
  if (!directive || index < directive.from + 2) return undefined;
  if (directive.name === 'define') {
    const enclosing = file.definitionAt(directive.start);
    const name = list.text(index);
    if (!enclosing || index < enclosing.bodyRange.from) return undefined;
    if (name === enclosing.name || enclosing.parameters?.includes(name)) return undefined;
    return new MacroUse(file, index, 'define', enclosing);
  }
  if (!/^(if|elif|include|include_next|line|pragma)$/.test(directive.name)) return undefined;
  const isTested = list.text(index - (list.id(index - 1) === PAREN ? 2 : 1)) === 'defined';
  return isTested ? undefined : new MacroUse(file, index, directive.name, undefined);
}

/** The words of a range that some file defines as macros. Whether a definition is visible is left to the caller. */
export function usesIn(file: SourceFile, list: TokenList, { from, to }: TokenRange): MacroUse[] {
  const { project } = file;
  const { data } = list;
  const uses: MacroUse[] = [];
  for (let index = from; index < to; index++) {
    const id = data[index * STRIDE + 2] as number;
    const use = id >= WORD_BIT && project.mayBeMacro(id) && useAt(file, list, index);
    if (use) uses.push(use);
  }
  return uses;
}

export function usesOf(definition: MacroDefinition, project: Project): MacroUse[] {
  return project.memo(usesByDefinition, definition.name).get(definition) ?? [];
}

function usesByDefinition(name: string, project: Project): Map<MacroDefinition, MacroUse[]> {
  const uses = new Map(
    project.definitionsOf(name).map((definition): [MacroDefinition, MacroUse[]] => [definition, []]),
  );
  for (const file of project.filesWith('mention', name)) {
    const { code, directiveTokens } = file.tokens;
    const found = [code, directiveTokens].flatMap((list) =>
      list.indexesOf(name).flatMap((index) => useAt(file, list, index) ?? []),
    );
    for (const use of found.sort((a, b) => a.start - b.start)) {
      for (const definition of use.definitions) uses.get(definition)?.push(use);
    }
  }
  return uses;
}
