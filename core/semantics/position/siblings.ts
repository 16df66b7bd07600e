// The definitions that other `#if` branches give a macro, and the uses that meet both.
import { spell } from '../../preprocessor/tokens.js';
import type { MacroDefinition } from '../../project/macro-definition.js';
import type { MacroUse } from '../../project/macro-use.js';
import { canHoldTogether, implies, isRefused } from '../dialect/branches.js';
import { LIMITS } from '../limits.js';
import { bodyOf } from '../macros/expansion.js';
import { holdersOf } from '../macros/nesting.js';
import { reachOf } from '../macros/reach.js';
import type { Landing } from './landing.js';
import { landingsAt } from './landings.js';

/** The definitions of the same name, in the same file, that other builds have in its place. */
export function siblingsOf(definition: MacroDefinition): MacroDefinition[] {
  const all = definition.file.definitionsOf(definition.name);
  if (!definition.branch || all.length < 2 || all.length > LIMITS.declarations) return [];
  const replaces = (a: MacroDefinition, b: MacroDefinition) =>
    a.isDefault && b.start < a.start && a.start < b.undefinedAt;
  return all.filter(
    (other) =>
      other !== definition &&
      other.branch &&
      (replaces(definition, other) || replaces(other, definition) || canHoldTogether(definition, other) === 'no'),
  );
}

/** False when all of a macro's definitions in its file have the same parameters, and are plainly values. */
export function mayDifferFromSiblings(definition: MacroDefinition): boolean {
  const all = definition.file.definitionsOf(definition.name);
  if (all.length < 2 || all.length > LIMITS.declarations || !definition.branch) return false;
  const texts = all.map((each) => spell(bodyOf(each)?.tokens ?? []));
  const isNoValue = (text: string) => /^$|\bvoid\b|^(do|if|for|while|switch|return|goto)\b|[;}]$/.test(text);
  const countOf = ({ parameters, variadic }: MacroDefinition) => `${parameters?.length} ${variadic}`;
  return all.some((other) => countOf(other) !== countOf(definition)) || texts.some(isNoValue);
}

/** The uses in code through which a use is shown to be expanded in a build that has a definition. */
export function* codeUsesWith(
  use: MacroUse,
  definition: MacroDefinition,
  through: readonly MacroDefinition[] = [],
): Generator<MacroUse> {
  const { enclosing } = use;
  // Another macro may drop it in the same builds.
  if (holdersOf(use).some((holder) => holder.use.definitions.length > 1)) return;
  if (!use.directive) {
    if (isShownIn(definition, [use, ...through]) && use.shownDefinitions.includes(through.at(-1) ?? definition))
      yield use;
  } else if (enclosing && !through.includes(enclosing) && through.length < 3) {
    if (!isShownIn(definition, [...through, enclosing])) return;
    for (const outer of enclosing.uses.slice(0, LIMITS.macros))
      yield* codeUsesWith(outer, definition, [...through, enclosing]);
  }
}

/**
 * Where a sibling lands at the uses that a build with `definition` compiles too. Uses that are plain statements, or
 * stand among a declaration's words, are left out, and so are those that repeat another's neighbours.
 */
export function* unusualLandingsOf(sibling: MacroDefinition, definition: MacroDefinition): Generator<Landing> {
  const seen = new Set<string>();
  const isClosed = /^[;}]$/.test(bodyOf(sibling)?.tokens.at(-1)?.text ?? '');
  for (const use of reachOf(sibling).uses) {
    const neighbours = unusualNeighboursOf(use, isClosed);
    if (!neighbours || seen.has(neighbours) || seen.size > LIMITS.declarations) continue;
    if (use.name === definition.name && !use.definitions.includes(definition)) continue;
    const [inCode] = use.name === definition.name ? codeUsesWith(use, definition) : use.directive ? [] : [use];
    if (!inCode?.file.project.reaches(inCode.file, definition.file) || !isShownIn(definition, [inCode])) continue;
    seen.add(neighbours);
    for (const landing of landingsAt(inCode, sibling).landings) {
      const others = landing.statement.expansion.nested.filter(({ name }) => name !== sibling.name);
      if (isShownIn(definition, [inCode, ...others])) yield landing;
    }
  }
}

function isShownIn(definition: MacroDefinition, places: readonly (MacroUse | MacroDefinition)[]): boolean {
  if (isRefused(definition) || canHoldTogether(definition, ...places) !== 'yes') return false;
  return !definition.isDefault || !siblingsOf(definition).some((sibling) => implies(places, [[sibling]]));
}

function unusualNeighboursOf(
  { name, list, index, lastIndex, enclosing }: MacroUse,
  isClosed: boolean,
): string | undefined {
  const { from = 0, to = list.length } = enclosing?.bodyRange ?? {};
  const textAt = (at: number) => (at < from || at >= to ? '' : list.text(at));
  const [before, after] = [textAt(index - 1), textAt(lastIndex + 1)];
  const startsStatement = /^([;{}):]|else|do|)$/.test(before);
  const isPlain =
    after === ';' || after === ''
      ? startsStatement && textAt(lastIndex + 2) !== 'else'
      : !isClosed && (list.isWord(lastIndex + 1) || (list.isWord(index - 1) && before !== 'return'));
  const kindOf = (text: string) => (/^\w/.test(text) && !/^(else|return)$/.test(text) ? 'word' : text);
  return isPlain ? undefined : `${name} ${kindOf(before)} ${kindOf(after)}`;
}
