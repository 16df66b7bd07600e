import { type ExpandedToken, expand } from '../../preprocessor/expand.js';
import { spell, type Token } from '../../preprocessor/tokens.js';
import type { MacroDefinition } from '../../project/macro-definition.js';
import type { MacroUse } from '../../project/macro-use.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { Snippet } from '../../syntax/snippet.js';
import { LIMITS } from '../limits.js';
import { type Landing, nodeAt } from '../position/landing.js';
import { landingsAt } from '../position/landings.js';
import { variantsOf } from './expansion.js';
import { holdersOf } from './nesting.js';
import { reachOf } from './reach.js';

/** One expansion of a macro in code, with the arguments that reach it through any macros between. */
export class Invocation {
  private readonly nodes = new Map<string, SyntaxNode | undefined>();
  private instanced: Snippet<ExpandedToken> | undefined;

  constructor(
    private readonly definition: MacroDefinition,
    /** The use in code: of the macro itself, or of one that leads to it. */
    readonly use: MacroUse,
    private readonly bound: readonly (readonly ExpandedToken[])[],
    /** For one inside another macro: its name, as that macro supplied it. */
    private readonly name?: ExpandedToken,
  ) {}

  tokensOf(parameter: string): readonly ExpandedToken[] {
    return this.bound[this.definition.parameters?.indexOf(parameter) ?? -1] ?? [];
  }

  /** An argument as an expression whose names resolve as they do at the use. Absent when it is no expression. */
  expressionOf(parameter: string): SyntaxNode | undefined {
    if (!this.nodes.has(parameter)) this.nodes.set(parameter, this.parseArgument(parameter));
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

  private parse(tokens: readonly Token[]): Snippet<ExpandedToken> {
    const { definition, use } = this;
    const visible = use.file.macrosAt(use.start);
    const expanded = expand(tokens, (name) => (name === definition.name ? definition : visible(name)));
    return new Snippet(use.file, expanded ?? [], { expanded: true });
  }

  private parseArgument(parameter: string): SyntaxNode | undefined {
    const tokens = this.tokensOf(parameter);
    // A word that a macro on the way supplied may be that macro's own local.
    const { definition, use, name } = this;
    if (name && tokens.some(({ origin, kind }) => origin && kind === 'word')) {
      const isSameCall = ({ call }: Landing) =>
        call.name.origin?.token === name.origin?.token && call.arguments.some((each) => spell(each) === spell(tokens));
      const landing = landingsAt(use, definition).landings.find(isSameCall);
      const ranges = definition.body.flatMap((token) => (token.text === parameter && landing?.rangesOf(token)) || []);
      const found = ranges.map((range) => landing && nodeAt(landing.syntax, range)).find((node) => node);
      if (found && !found.type.endsWith('_statement')) return found;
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
  return definition.file.project.memoBriefly(readInvocations, definition);
}

/** The first few, for a question that a sample settles. A test framework's macro has tens of thousands. */
export function someInvocationsOf(definition: MacroDefinition): readonly Invocation[] {
  return definition.file.project.memoBriefly(readSample, definition);
}

function readSample(definition: MacroDefinition): readonly Invocation[] {
  return follow(definition, LIMITS.macros).invocations;
}

function readInvocations(definition: MacroDefinition): Invocations {
  return follow(definition, LIMITS.uses);
}

function follow(definition: MacroDefinition, mostUses: number): Invocations {
  const { uses, macros, complete } = reachOf(definition);
  if (!complete || uses.length > LIMITS.uses) return { invocations: [], lost: uses.at(-1) };
  const invocations: Invocation[] = [];
  let lost: MacroUse | undefined;
  for (const use of [...new Set(uses)].filter(({ directive }) => !directive).slice(0, mostUses)) {
    if (use.name === definition.name && (!definition.parameters || use.closeIndex >= 0)) {
      const bound = use.argumentsFor(definition);
      if (bound) invocations.push(new Invocation(definition, use, bound));
      continue;
    }
    const found = invocationsThrough(use, definition, macros);
    // A name that is handed on and never seen called may be called in a way that could not be followed.
    if (found && (found.length > 0 || use.lastIndex > use.index || !isCallable(use))) invocations.push(...found);
    else lost ??= use;
  }
  return { invocations, lost };
}

function isCallable(use: MacroUse): boolean {
  return use.definitions.some(({ parameters }) => parameters) && /^[,)]$/.test(use.list.text(use.index + 1));
}

function invocationsThrough(
  named: MacroUse,
  assumed: MacroDefinition,
  leading: readonly MacroDefinition[],
): Invocation[] | undefined {
  // A name that is only handed on is called by the macro that takes it.
  const use = (named.lastIndex === named.index && holdersOf(named)[0]?.use) || named;
  const tokens = use.list.slice(use.index, Math.max(use.index, use.closeIndex) + 1);
  const subject = { file: use.file, tokens, offset: use.start, assumed, leading, variesOnlyLeading: true };
  const { variants, complete } = variantsOf(subject);
  const calls = variants.flatMap((variant) => variant.calls);
  return complete ? calls.map((call) => new Invocation(assumed, use, call.arguments, call.name)) : undefined;
}
