import { type ExpandedToken, expand } from '../../preprocessor/expand.js';
import { bindArguments } from '../../preprocessor/macro.js';
import type { Token } from '../../preprocessor/tokens.js';
import type { MacroDefinition } from '../../project/macro-definition.js';
import type { MacroUse } from '../../project/macro-use.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { Snippet } from '../../syntax/snippet.js';
import { areIdentical } from './expansion.js';
import { holdersOf } from './nesting.js';
import { reachOf } from './reach.js';

const MAX_USES = 5000;

/** One expansion of a macro in code, with the arguments that reach it through any macros between. */
export class Invocation {
  private readonly nodes = new Map<string, SyntaxNode | undefined>();
  private instanced: Snippet<ExpandedToken> | undefined;

  constructor(
    private readonly definition: MacroDefinition,
    /** The use in code: of the macro itself, or of one that leads to it. */
    readonly use: MacroUse,
    private readonly bound: readonly (readonly ExpandedToken[])[],
    /** For one inside another macro: the use's expansion, and where the macro's name stands unexpanded in it. */
    private readonly setting?: { readonly tokens: readonly ExpandedToken[]; readonly index: number },
  ) {}

  tokensOf(parameter: string): readonly ExpandedToken[] {
    return this.bound[this.definition.parameters?.indexOf(parameter) ?? -1] ?? [];
  }

  /** An argument as an expression whose names resolve as they do at the use. Absent when it is no expression. */
  expressionOf(parameter: string): SyntaxNode | undefined {
    if (!this.nodes.has(parameter)) this.nodes.set(parameter, this.parseArgument(this.tokensOf(parameter)));
    return this.nodes.get(parameter);
  }

  /** The replacement list with these arguments in it, expanded and parsed. It is empty when that is too long. */
  get instance(): Snippet<ExpandedToken> {
    const { definition, use } = this;
    const mark = (text: string, kind: Token['kind'] = 'punctuator'): Token => ({ ...use.nameToken, kind, text });
    const list = this.bound.flatMap((tokens, index) => (index > 0 ? [mark(','), ...tokens] : tokens));
    const call = [mark(definition.name, 'word'), ...(definition.parameters ? [mark('('), ...list, mark(')')] : [])];
    this.instanced ??= this.parse(call);
    return this.instanced;
  }

  /** The same, had another argument been written. */
  with(parameter: string, tokens: readonly Token[]): Invocation {
    const position = this.definition.parameters?.indexOf(parameter) ?? 0;
    return new Invocation(this.definition, this.use, this.bound.with(position, tokens));
  }

  private parse(tokens: readonly Token[]): Snippet<ExpandedToken> {
    const { definition, use } = this;
    const visible = use.file.macrosAt(use.start);
    const expanded = expand(tokens, (name) => (name === definition.name ? definition : visible(name)));
    return new Snippet(use.file, expanded ?? [], { expanded: true });
  }

  private parseArgument(tokens: readonly ExpandedToken[]): SyntaxNode | undefined {
    // A word that a macro on the way supplied may be that macro's own local.
    if (this.setting && tokens.some(({ origin, kind }) => origin && kind === 'word')) {
      const whole = new Snippet(this.use.file, this.setting.tokens, { expanded: true });
      const name = this.setting.tokens[this.setting.index];
      const call = whole.root.descendantsOfType('call_expression').find((node) => whole.tokensOf(node)[0] === name);
      const nodes = call?.childForFieldName('arguments')?.namedChildren ?? [];
      const found = nodes.find((node) => whole.tokensOf(node)[0] === tokens[0]);
      if (found && whole.tokensOf(found).length === tokens.length) return found;
    }
    const { kind, root } = this.parse(tokens);
    return (kind === 'expression' && root.firstChild) || undefined;
  }
}

export interface Invocations {
  readonly invocations: readonly Invocation[];
  /** A use that could not be followed. With one, nothing is known of all uses. */
  readonly lost: MacroUse | undefined;
}

/** Every expansion of a definition in the project's code. A use in a macro that nothing uses makes none. */
export function invocationsOf(definition: MacroDefinition): Invocations {
  return definition.file.project.memo(readInvocations, definition);
}

function readInvocations(definition: MacroDefinition): Invocations {
  const { uses, macros, complete } = reachOf(definition);
  if (!complete || uses.length > MAX_USES) return { invocations: [], lost: uses.at(-1) };
  const routes = routesThrough(macros);
  const invocations: Invocation[] = [];
  let lost = routes.length === 0 ? uses[0] : undefined;
  for (const use of new Set(uses)) {
    if (use.directive) continue;
    if (use.name === definition.name && (!definition.parameters || use.closeIndex >= 0)) {
      const bound = use.argumentsFor(definition);
      if (bound) invocations.push(new Invocation(definition, use, bound));
      continue;
    }
    for (const route of routes) {
      const found = through(use, definition, route);
      // A name that is handed on and never seen called may be called in a way that could not be followed.
      if (found && (found.length > 0 || use.lastIndex > use.index || !isCallable(use))) invocations.push(...found);
      else lost ??= use;
    }
  }
  return { invocations, lost };
}

function isCallable(use: MacroUse): boolean {
  return use.definitions.some(({ parameters }) => parameters) && /^[,)]$/.test(use.list.text(use.index + 1));
}

type Route = ReadonlyMap<string, MacroDefinition>;
const MAX_ROUTES = 8;

/** Each choice of one definition for every name, or none when there are too many. */
function routesThrough(macros: readonly MacroDefinition[]): Route[] {
  let routes: Route[] = [new Map()];
  for (const name of new Set(macros.slice(1).map((macro) => macro.name))) {
    const all = macros.filter((macro) => macro.name === name);
    const distinct = all.filter((macro) => all.find((other) => areIdentical(other, macro)) === macro);
    routes = routes.flatMap((route) => distinct.map((macro) => new Map(route).set(name, macro)));
    if (routes.length > MAX_ROUTES) return [];
  }
  return routes;
}

function through(named: MacroUse, definition: MacroDefinition, route: Route): Invocation[] | undefined {
  // A name that is only handed on is called by the macro that takes it.
  const use = (named.lastIndex === named.index && holdersOf(named)[0]?.use) || named;
  const visible = use.file.macrosAt(use.start);
  const lookup = (name: string) => (name === definition.name ? undefined : (route.get(name) ?? visible(name)));
  const tokens = expand(use.list.slice(use.index, Math.max(use.index, use.closeIndex) + 1), lookup);
  return tokens?.flatMap(({ text }, index) => {
    if (text !== definition.name) return [];
    const inside = definition.parameters ? groupAfter(tokens, index) : [];
    const bound = inside && bindArguments(definition, inside);
    return bound ? [new Invocation(definition, use, bound, { tokens, index })] : [];
  });
}

function groupAfter(tokens: readonly ExpandedToken[], name: number): ExpandedToken[] | undefined {
  if (tokens[name + 1]?.text !== '(') return undefined;
  for (let at = name + 1, depth = 0; at < tokens.length; at++) {
    if (tokens[at]?.text === '(') depth++;
    else if (tokens[at]?.text === ')' && --depth === 0) return tokens.slice(name + 2, at);
  }
  return undefined;
}
