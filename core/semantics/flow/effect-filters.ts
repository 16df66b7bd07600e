// Tests on tokens alone, for triggers. They spare nearly every use an expansion and a parse.

import { idOf } from '../../preprocessor/tokens.js';
import type { MacroDefinition } from '../../project/macro-definition.js';
import type { MacroUse } from '../../project/macro-use.js';
import type { Project } from '../../project/project.js';
import { isKnownAs, KNOWN_NAMES } from '../known-names.js';
import { LIMITS } from '../limits.js';
import { leadsTo } from '../macros/leads-to.js';
import { holdersOf, isOversized, macroAt, parameterAt } from '../macros/nesting.js';
import { EFFECTS, isPlumbing, Trait, traitsAt } from '../macros/traits.js';
import { startsDeclaration } from '../position/excerpts.js';
import { mayActAt, mayActIn, mayBeCalled } from './acting-tokens.js';
import { mayDropAt } from './drops.js';
import { dependsOnUse, repeatOfParameter } from './repeats.js';

const [OPEN, CLOSE, COMMA] = ['(', ')', ','].map(idOf);

/** Whether a use may evaluate more than once an argument with a certain effect or, with `anyCall`, with a call. */
export function mayRepeatEffect(use: MacroUse, anyCall: boolean): boolean {
  if (!hasArgumentsInCode(use) || !(traitsAt(use).flags & Trait.repeat)) return false;
  return mayPassEffect(use, mayRepeatAt, anyCall);
}

/** Whether a use may pass a certain effect to a macro that has several definitions, or that leads to an assertion. */
export function mayDropEffect(use: MacroUse): boolean {
  if (!hasArgumentsInCode(use) || use.closeIndex === use.index + 2) return false;
  return use.file.project.memoSmall(mayDrop, use.name) && !isPlumbing(use) && mayPassEffect(use, mayDropAt, false);
}

/** What a macro does with a position is known once for all its uses, so that is asked before what a call does. */
function mayPassEffect(
  use: MacroUse,
  mistreats: (definition: MacroDefinition, position: number) => boolean,
  anyCall: boolean,
): boolean {
  const { file, list, index, closeIndex } = use;
  const callsCount = !isPlumbing(use);
  let isMistreated: boolean | undefined;
  for (let at = index + 2, position = 0, depth = 0; at < closeIndex; at++) {
    const id = list.id(at);
    if (id === OPEN || id === CLOSE) depth += id === OPEN ? 1 : -1;
    if (id === COMMA && depth === 0) {
      position++;
      isMistreated = undefined;
    }
    if (isMistreated === false) continue;
    const mayCall = callsCount && list.isWord(at) && (mayBeCalled(list, at) || file.project.mayBeMacro(id));
    if (!EFFECTS.has(id) && !mayCall) continue;
    isMistreated ??= use.definitions.some((each) => mistreats(each, position));
    if (isMistreated && startsDeclaration(use)) return false;
    if (isMistreated && (anyCall || mayActAt({ file, list, index: at }))) return true;
  }
  return false;
}

/** Where a library's assertion may be given a certain effect. */
export const ASSERTED_EFFECT = {
  tokens: [...KNOWN_NAMES.assertsInDebug].map((name) => `${name} (`),
  when: mayActIn,
  onlyAtMatches: true,
};

function hasArgumentsInCode(use: MacroUse): boolean {
  return use.closeIndex >= 0 && !isOversized(use) && (!use.directive || !!use.enclosing);
}

function mayDrop(name: string, project: Project): boolean {
  const varies = (word: string) => project.has('macro', word) && project.definitionsOf(word).length > 1;
  return varies(name) || leadsTo(project, name, (word) => isKnownAs(word, 'assertsInDebug') || varies(word));
}

/** Whether the argument at a position is evaluated again, as far as can be told without the use. */
function mayRepeatAt(definition: MacroDefinition, position: number): boolean {
  return definition.file.project.memory.recall(definition, position, isRepeated, definition, 'small');
}

function isRepeated(position: number, definition: MacroDefinition): boolean {
  if (!reachesTwoPlaces(definition, position)) return false;
  return dependsOnUse(definition, position) || !!repeatOfParameter(definition, position);
}

/** A `for` counts as two. */
function reachesTwoPlaces(definition: MacroDefinition, position: number): boolean {
  const pending: [MacroDefinition, number][] = [[definition, position]];
  for (const [macro, at] of pending) {
    if (pending.length > LIMITS.macros) return true;
    const {
      file,
      bodyRange: { from, to },
      parameters = [],
    } = macro;
    const list = file.tokens.directiveTokens;
    const parameter = parameterAt(macro, at);
    const targets = macro.parameters ? [] : (macroAt({ file, list, index: to - 1 })?.definitions ?? []);
    pending.push(
      ...targets
        .filter((target) => !pending.some(([other]) => other === target))
        .map((target): [MacroDefinition, number] => [target, at]),
    );
    if (!parameter) continue;
    const places = macro.body.flatMap(({ text }, index) =>
      text === parameter && list.text(from + index - 1) !== '#' ? [from + index] : [],
    );
    const [index] = places;
    if (index === undefined) continue;
    if (places.length > 1 || macro.body.some(({ text }) => text === 'for')) return true;
    const offset = macro.variadic ? Math.max(0, at - parameters.length + 1) : 0;
    for (const holder of holdersOf({ file, list, index })) {
      const next = holder.position + (holder.to === index + 1 ? offset : 0);
      for (const callee of holder.use.definitions) {
        if (!pending.some(([other, place]) => other === callee && place === next)) pending.push([callee, next]);
      }
    }
  }
  return false;
}
