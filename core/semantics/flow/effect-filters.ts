// Tests on tokens alone, for triggers. They spare nearly every use an expansion and a parse.
import { idOf, type TokenList } from '../../preprocessor/tokens.js';
import type { MacroDefinition } from '../../project/macro-definition.js';
import type { MacroUse } from '../../project/macro-use.js';
import type { Project } from '../../project/project.js';
import type { SourceFile } from '../../project/source-file.js';
import { isKnownAs, KNOWN_NAMES } from '../known-names.js';
import { LIMITS } from '../limits.js';
import { leadsTo } from '../macros/leads-to.js';
import { holdersOf, isOversized, macroAt, type Place, parameterAt } from '../macros/nesting.js';
import { EFFECTS, isPlumbing, Trait, traitsAt } from '../macros/traits.js';
import { closingAngle } from '../types/angles.js';
import { sitesOf } from '../types/sites.js';

const [OPEN, CLOSE, COMMA, LESS, EQUALS, SQUARE] = ['(', ')', ',', '<', '=', '['].map(idOf);

/** Whether a use may evaluate more than once an argument with a certain effect or, with `anyCall`, with a call. */
export function mayRepeatEffect(use: MacroUse, anyCall: boolean): boolean {
  if (!hasArgumentsInCode(use) || !(traitsAt(use).flags & Trait.repeat)) return false;
  const { list, index, closeIndex } = use;
  const callsCount = !isPlumbing(use);
  for (let at = index + 2, position = 0, depth = 0; at < closeIndex; at++) {
    const id = list.id(at);
    if (id === OPEN || id === CLOSE) depth += id === OPEN ? 1 : -1;
    if (id === COMMA && depth === 0) position++;
    const mayCall = callsCount && list.isWord(at) && (isCalled(list, at) || use.file.project.mayBeMacro(id));
    if (!(EFFECTS.has(id) || mayCall) || !use.definitions.some((each) => mayRepeatAt(each, position))) continue;
    if (anyCall || mayActAt({ file: use.file, list, index: at })) return true;
  }
  return false;
}

/** Whether a use may pass a certain effect to a macro that has several definitions, or that leads to an assertion. */
export function mayDropEffect(use: MacroUse): boolean {
  if (!hasArgumentsInCode(use) || use.closeIndex === use.index + 2) return false;
  return use.file.project.memo(mayDrop, use.name) && !isPlumbing(use) && mayActIn(use.list, use.index, use.file);
}

/** Where a library's assertion may be given a certain effect. */
export const ASSERTED_EFFECT = { tokens: [...KNOWN_NAMES.assertsInDebug].map((name) => `${name} (`), when: mayActIn };

function hasArgumentsInCode(use: MacroUse): boolean {
  return use.closeIndex >= 0 && !isOversized(use) && (!use.directive || !!use.enclosing);
}

function mayDrop(name: string, project: Project): boolean {
  const varies = (word: string) => project.has('macro', word) && project.definitionsOf(word).length > 1;
  return varies(name) || leadsTo(project, name, (word) => isKnownAs(word, 'assertsInDebug') || varies(word));
}

/** Whether the parentheses after a name may hold a certain effect. */
function mayActIn(list: TokenList, name: number, file: SourceFile): boolean {
  for (let index = name + 2; index < list.partner(name + 1); index++) if (mayActAt({ file, list, index })) return true;
  return false;
}

/** Whether a token is an increment or an assignment, or names a macro or a function that may lead to one. */
function mayActAt(place: Place): boolean {
  const { file, list, index } = place;
  const { project } = file;
  if (!list.isWord(index)) return EFFECTS.has(list.id(index));
  const isMacro = project.mayBeMacro(list.id(index));
  if (!isMacro && !isCalled(list, index)) return false;
  if (isMacro && !isCalled(list, index) && !(traitsAt(place).flags & Trait.objectLike)) return false;
  return project.memo(mayLeadToEffect, list.text(index)) || project.memo(lambdaNames, file).has(list.id(index));
}

function isCalled(list: TokenList, index: number): boolean {
  return list.id(index + 1) === OPEN || (list.id(index + 1) === LESS && closingAngle(list, index + 1) > index);
}

function mayLeadToEffect(name: string, project: Project): boolean {
  const names = new Set([name]);
  for (const each of names) {
    const { acts, calls } = project.memo(summaryOf, each);
    if (acts || names.size > LIMITS.macros) return true;
    for (const call of calls) names.add(call);
  }
  return false;
}

/** What the bodies of all macros and functions of one name hold. */
function summaryOf(name: string, project: Project): { acts: boolean; calls: string[] } {
  const calls: string[] = [];
  const actsIn = (list: TokenList, from: number, to: number) => {
    for (let index = from; index < to; index++) {
      if (EFFECTS.has(list.id(index)) && !initialises(list, index)) return true;
      if (list.isWord(index) && (isCalled(list, index) || project.mayBeMacro(list.id(index))))
        calls.push(list.text(index));
    }
    return false;
  };
  const definesIn = (file: SourceFile) =>
    sitesOf(file, name).some(
      ({ region }) => region.kind === 'function' && actsIn(file.tokens.code, region.open, region.to),
    );
  const acts =
    [`std::${name}`, `.${name}`].some((each) =>
      isKnownAs(each, 'prints', 'advances', 'acts', 'scans', 'updatesFirst', 'overwritesFirst'),
    ) ||
    project
      .definitionsOf(name)
      .some(({ file, bodyRange }) => actsIn(file.tokens.directiveTokens, bodyRange.from, bodyRange.to)) ||
    project.pathsWith('declaration', name).some((path) => definesIn(project.file(path)));
  return { acts, calls };
}

function initialises(list: TokenList, index: number): boolean {
  return (
    list.id(index) === EQUALS &&
    list.isWord(index - 1) &&
    list.isWord(index - 2) &&
    !/^(return|else|do)$/.test(list.text(index - 2))
  );
}

function lambdaNames({ tokens: { code } }: SourceFile): Set<number> {
  const names = new Set<number>();
  for (let index = 2; index < code.length; index++) {
    if (code.id(index) === SQUARE && code.id(index - 1) === EQUALS) names.add(code.id(index - 2));
  }
  return names;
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
