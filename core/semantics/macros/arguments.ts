import { type ExpandedToken, expand } from '../../preprocessor/expand.js';
import { splitArguments } from '../../preprocessor/macro.js';
import type { Token } from '../../preprocessor/tokens.js';
import type { MacroDefinition } from '../../project/macro-definition.js';
import type { MacroUse } from '../../project/macro-use.js';
import type { Project } from '../../project/project.js';
import { type Placement, placementsOfUse } from '../position/placement.js';
import { foldedBody } from './folded-body.js';
import { isOversized } from './nesting.js';
import { isRedefinedEverywhere } from './reach.js';

/** What one use passes for a parameter. */
export interface Argument {
  readonly use: MacroUse;
  readonly written: readonly Token[];
  /** The macro in whose replacement list it is written, if any. */
  readonly within: MacroDefinition | undefined;
  /** With its macros expanded. Absent when that is too long. */
  readonly tokens: readonly ExpandedToken[] | undefined;
}

export interface Arguments {
  readonly all: readonly Argument[];
  /** A use whose argument could not be told. */
  readonly lost: MacroUse | undefined;
}

type Call = NonNullable<Placement['call']>;

const MAX_MACROS = 24;
const MAX_HANDED_ON = 200;
const TOKEN_BUDGET = 1000;

/**
 * Every argument for the parameter at a position. One that is only another macro's parameter gives way to the
 * arguments for that. A variadic parameter gets each of its arguments apart.
 */
export function argumentsOf(definition: MacroDefinition, position: number): Arguments {
  const { project } = definition.file;
  const all: Argument[] = [];
  let lost: MacroUse | undefined;
  const pending: [MacroDefinition, number][] = [[definition, position]];
  for (const [macro, at] of pending) {
    if (macro !== definition && isRedefinedEverywhere(macro)) {
      lost ??= definition.uses[0];
      continue;
    }
    const { calls, lost: unfollowed } = project.memo(callsOf, macro);
    const takesRest = macro.variadic && at === (macro.parameters?.length ?? 0) - 1;
    lost ??= unfollowed;
    for (const [call, use] of calls) {
      const { within } = call;
      const rest = within?.variadic ? within.parameters?.at(-1) : undefined;
      const spread = call.arguments.findIndex((tokens) => tokens.length === 1 && tokens[0]?.text === rest);
      const from = spread >= 0 && spread < at ? spread : at;
      for (const written of call.arguments.slice(from, takesRest ? undefined : from + 1)) {
        const outer = written.length === 1 ? (within?.parameters?.indexOf(written[0]?.text ?? '') ?? -1) : -1;
        if (!within || outer < 0) all.push(argumentAt(use, written, within));
        else if (pending.length > MAX_MACROS) lost ??= use;
        else if (!pending.some(([other, index]) => other === within && index === outer)) pending.push([within, outer]);
      }
    }
  }
  return { all, lost };
}

/** Most questions are settled by the first few arguments, so each is expanded only when it is read. */
function argumentAt(use: MacroUse, written: readonly Token[], within: MacroDefinition | undefined): Argument {
  let expanded: { tokens: Argument['tokens'] } | undefined;
  return {
    use,
    written,
    within,
    get tokens() {
      expanded ??= { tokens: expandedArgument(use.file.project, written, within) };
      return expanded.tokens;
    },
  };
}

/** The calls of a macro. Only a use that hands the name on needs to be followed to find its arguments. */
function callsOf(macro: MacroDefinition): { calls: Map<Call, MacroUse>; lost: MacroUse | undefined } {
  const calls = new Map<Call, MacroUse>();
  let lost: MacroUse | undefined;
  let followed = 0;
  for (const use of macro.uses) {
    const { list, index, closeIndex, enclosing: within } = use;
    if (isOversized(use)) lost ??= use;
    else if (closeIndex >= 0) calls.set({ arguments: splitArguments(list.slice(index + 2, closeIndex)), within }, use);
    else if (followed++ > MAX_HANDED_ON) lost ??= use;
    else {
      const landed = placementsOfUse(use, macro);
      lost ??= landed.lost;
      for (const { call } of landed.placements) if (call) calls.set(call, use);
    }
  }
  return { calls, lost };
}

/** An argument with its macros expanded, where it stands in code or `within` a replacement list. */
export function expandedArgument(
  project: Project,
  written: readonly Token[],
  within: MacroDefinition | undefined,
): readonly ExpandedToken[] | undefined {
  const [first] = written;
  const tokens = within
    ? foldedBody({ name: within.name, parameters: within.parameters, variadic: within.variadic, body: written })
    : written;
  if (!first || !written.some(({ kind, text }) => kind === 'word' && project.has('macro', text))) return tokens;
  const macros = project.file(first.path).macrosAt(within ? undefined : first.start);
  return expand(tokens, macros, { budget: TOKEN_BUDGET, hidden: within ? [within.name] : [] });
}
