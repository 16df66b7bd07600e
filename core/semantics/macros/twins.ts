import { excludes } from '../../preprocessor/directives.js';
import type { MacroDefinition } from '../../project/macro-definition.js';
import { type Project, SETTINGS_PATH } from '../../project/project.js';
import { commonIncluderOf } from '../../project/units.js';
import { followsUndef } from '../../project/visibility.js';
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
  return (redefines(a, b) || redefines(b, a)) && !!commonIncluderOf(a.file, b.file);
}
