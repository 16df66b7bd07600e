// Tests on tokens alone, for triggers. They spare nearly every use an expansion and a parse.
import { idOf } from '../../preprocessor/tokens.js';
import type { MacroDefinition } from '../../project/macro-definition.js';
import type { MacroUse } from '../../project/macro-use.js';
import { LIMITS } from '../limits.js';
import { holdersOf, isOversized, macroAt, parameterAt } from '../macros/nesting.js';
import { EFFECTS, isPlumbing, Trait, traitsAt } from '../macros/traits.js';

const [OPEN, CLOSE, COMMA, GREATER, SHIFT] = ['(', ')', ',', '>', '>>'].map(idOf);

/** Whether a use may evaluate more than once an argument that holds an increment, an assignment or a call. */
export function mayRepeatEffect(use: MacroUse): boolean {
  if (!hasArgumentsInCode(use) || !(traitsAt(use).flags & Trait.repeat)) return false;
  return positionsThatMayAct(use).some((position) => use.definitions.some((each) => mayRepeatAt(each, position)));
}

function hasArgumentsInCode(use: MacroUse): boolean {
  return use.closeIndex >= 0 && !isOversized(use) && (!use.directive || !!use.enclosing);
}

/** The positions of the arguments that hold an increment, an assignment or a call, themselves or through a macro. */
function positionsThatMayAct(use: MacroUse): number[] {
  const { list, index, closeIndex } = use;
  const positions = new Set<number>();
  let callsCount: boolean | undefined;
  for (let at = index + 2, position = 0, depth = 0; at < closeIndex; at++) {
    const id = list.id(at);
    if (id === OPEN || id === CLOSE) depth += id === OPEN ? 1 : -1;
    if (id === COMMA && depth === 0) position++;
    else if (EFFECTS.has(id)) positions.add(position);
    else if (!positions.has(position) && mayCallAt(use, at)) {
      callsCount ??= !isPlumbing(use);
      if (callsCount) positions.add(position);
    }
  }
  return [...positions];
}

function mayCallAt({ file, list }: MacroUse, index: number): boolean {
  const isCalled = list.id(index + 1) === OPEN;
  if (!list.isWord(index)) return isCalled && [GREATER, SHIFT, CLOSE].includes(list.id(index));
  if (!file.project.mayBeMacro(list.id(index))) return isCalled;
  const { flags } = traitsAt({ file, list, index });
  if (isCalled && (flags & Trait.objectLike || /[a-z]/.test(list.text(index)))) return true;
  // The bare name of a function-like macro is only handed on.
  return (isCalled || !!(flags & Trait.objectLike)) && !!(flags & (Trait.effect | Trait.call));
}

/** Whether the argument at a position reaches two places or a `for`, as far as can be told without the use. */
function mayRepeatAt(definition: MacroDefinition, position: number): boolean {
  const { project } = definition.file;
  return project.memo(project.memo(repeatHints, definition), position);
}

function repeatHints(definition: MacroDefinition): (position: number) => boolean {
  return (position) => {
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
  };
}
