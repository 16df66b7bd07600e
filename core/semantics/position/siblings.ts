// The definitions that other `#if` branches give a macro, and the uses that meet both.

import type { MacroDefinition } from '../../project/macro-definition.js';
import { MacroUse } from '../../project/macro-use.js';
import type { SourceFile } from '../../project/source-file.js';
import { canHoldTogether, implies, isRefused, namesTestedAround, testRelatedNames } from '../dialect/branches.js';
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

/** False when all of a macro's definitions in its file have the same parameters, and start and end alike. */
export function mayDifferFromSiblings(definition: MacroDefinition): boolean {
  const all = definition.file.definitionsOf(definition.name);
  if (all.length < 2 || all.length > LIMITS.declarations || !definition.branch) return false;
  const countOf = ({ parameters, variadic }: MacroDefinition) => `${parameters?.length} ${variadic}`;
  return all.some((other) => countOf(other) !== countOf(definition) || mayDifferInForm(definition, other));
}

/** False when two bodies are both empty, both end in `;` or `}`, or are both plainly values. Nothing is parsed. */
export function mayDifferInForm(a: MacroDefinition, b: MacroDefinition): boolean {
  const [first, second] = [a, b].map((each) => each.file.project.memo(outlineOf, each));
  return first !== second || first === 'unclear';
}

function outlineOf(definition: MacroDefinition): 'empty' | 'closed' | 'value' | 'unclear' {
  const texts = bodyOf(definition)?.tokens.map(({ text }) => text) ?? [];
  if (texts.length === 0 || /^[;}]$/.test(texts.at(-1) ?? '')) return texts.length === 0 ? 'empty' : 'closed';
  const isStatement = /^(do|if|for|while|switch|return|goto|break|continue)$/.test(texts[0] ?? '');
  return isStatement || texts.slice(0, 5).includes('void') ? 'unclear' : 'value';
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
  const { file, branch } = definition;
  if (file.project.memoSmall(openersIn, file).some((each) => each.branch === branch)) return;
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

function openersIn(file: SourceFile): MacroDefinition[] {
  return file.definitions.filter(opensBracket);
}

/** The macros beside one that leaves a bracket open may be meant to stand inside it. */
function opensBracket({ file, bodyRange: { from, to } }: MacroDefinition): boolean {
  const list = file.tokens.directiveTokens;
  return list.slice(from, to).some(({ text }, at) => /^[({]$/.test(text) && list.partner(from + at) < 0);
}

/** Whether an `#undef` under the same conditions has ended the definition before a place. */
function isUndefinedBy(place: MacroUse | MacroDefinition, definition: MacroDefinition): boolean {
  const { file, name } = definition;
  const end = place.file === file && place instanceof MacroUse ? place.start : file.text.length;
  return file
    .undefsOf(name)
    .some(({ start }) => definition.start < start && start < end && implies([definition], [[{ file, start }]]));
}

function isShownIn(definition: MacroDefinition, places: readonly (MacroUse | MacroDefinition)[]): boolean {
  if (places[0] && isUndefinedBy(places[0], definition)) return false;
  if (isRefused(definition) || canHoldTogether(definition, ...places) !== 'yes') return false;
  if (places.some((place) => testRelatedNames(definition, place) || isNamedAfterSwitch(place, definition)))
    return false;
  return !definition.isDefault || !siblingsOf(definition).some((sibling) => implies(places, [[sibling]]));
}

/** The build likely leaves `thread_pool.c` out under `LIB_NO_THREADS`, and `win/pipe.c` without `_WIN32`. */
function isNamedAfterSwitch({ path, file }: MacroUse | MacroDefinition, definition: MacroDefinition): boolean {
  if (file === definition.file) return false;
  const wordsOf = (text: string) =>
    text
      .toLowerCase()
      .match(/[a-z]{3,}/g)
      ?.map((word) => word.replace(/s$/, '')) ?? [];
  const { root } = file.project;
  const shared = wordsOf(`${definition.path.slice(root.length)} ${definition.name.split('_')[0]}`);
  const own = wordsOf(path.slice(root.length).replace(/\.\w+$/, ''));
  const switches = namesTestedAround(definition).flatMap((name) =>
    wordsOf(name).slice(shared.includes(wordsOf(name)[0] ?? '') ? 1 : 0),
  );
  return switches.some((word) => own.some((each) => each.includes(word)));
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
