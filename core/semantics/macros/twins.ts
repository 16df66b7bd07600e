import { excludes } from '../../preprocessor/directives.js';
import type { MacroDefinition } from '../../project/macro-definition.js';
import { type Project, SETTINGS_PATH } from '../../project/project.js';
import { LIMITS } from '../limits.js';
import { spellingKey } from './expansion.js';

/**
 * An identical definition that may be in force together with this one. Compilers accept that only while the two stay
 * identical, so neither can be rewritten alone.
 */
export function twinOf(definition: MacroDefinition): MacroDefinition | undefined {
  const identical = definition.file.project.memo(definitionsBySpelling, definition.name).get(spellingKey(definition));
  return identical?.find((other) => other !== definition && mayMeet(definition, other));
}

function definitionsBySpelling(name: string, project: Project): Map<string, MacroDefinition[]> {
  const groups = new Map<string, MacroDefinition[]>();
  for (const definition of project.definitionsOf(name)) {
    const key = spellingKey(definition);
    if (!groups.get(key)?.push(definition)) groups.set(key, [definition]);
  }
  return groups;
}

function mayMeet(a: MacroDefinition, b: MacroDefinition): boolean {
  if (a.path === SETTINGS_PATH || b.path === SETTINGS_PATH) return true;
  if (a.file === b.file) {
    const [first, second] = a.start < b.start ? [a, b] : [b, a];
    return !second.isDefault && first.undefinedAt > second.start && !excludes(first.branch, second.start);
  }
  const lasts = (one: MacroDefinition) => one.undefinedAt === Number.POSITIVE_INFINITY;
  const redefines = (second: MacroDefinition, first: MacroDefinition) =>
    lasts(first) && !second.isDefault && !followsUndef(second);
  return (redefines(a, b) || redefines(b, a)) && shareUnit(a, b);
}

function followsUndef({ file: { tokens }, name, start }: MacroDefinition): boolean {
  const list = tokens.directiveTokens;
  return list.indexesOf(name).some((index) => list.text(index - 1) === 'undef' && list.start(index) < start);
}

function shareUnit(a: MacroDefinition, b: MacroDefinition): boolean {
  const { project } = a.file;
  const includers = new Set([a.path]);
  for (const path of includers) {
    if (includers.size > LIMITS.files || project.reaches(project.file(path), b.file)) return true;
    for (const includer of project.includersOf(path)) includers.add(includer);
  }
  return false;
}
