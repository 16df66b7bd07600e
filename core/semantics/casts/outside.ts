// Signs that code outside the project constructs a class.
import type { Project } from '../../project/project.js';
import type { SourceFile } from '../../project/source-file.js';
import { isUnit } from '../../project/units.js';
import {
  type ClassInfo,
  constructorsOf,
  type Declaration,
  definitionsOfFunction,
  functionBodyOf,
  hasSpecifier,
  initializerOf,
  isLocal,
  type Member,
} from '../types/index.js';
import { exposesMembers, invariantOf } from './additions.js';
import { usesOfLocal } from './variables.js';

/** Whether some of its own code lies outside the project, or it is a library's class with a constructor for its users. */
export function isMadeOutside(definition: ClassInfo): boolean {
  const { file, project, members, name } = definition;
  const isInHeader = !isUnit(file.path);
  // A private member with no body is the old way to delete one.
  const isUsable = ({ access }: Member) => access !== 'private' || (isInHeader && members.friends.length > 0);
  const methods = members.all.filter(
    (each) => each.kind === 'function' && !each.macro && isUsable(each) && !/^(~|operator\b)/.test(each.name),
  );
  if (methods.some((each) => !initializerOf(each) && definitionsOfFunction(each).length === 0)) return true;
  if (!isInHeader) return false;
  if (!exposesMembers(definition) && invariantOf(definition)) return true;
  const isOnlyForAccess = methods.every((each) => each.name === name) && exposesMembers(definition);
  const hasConstructor = constructorsOf(definition).some((each) => isUsable(each) && functionBodyOf(each));
  return hasConstructor && !isOnlyForAccess && !project.memo(isBuiltHere, file);
}

/** Whether a source file includes a header, directly or not. */
function isBuiltHere({ path: start }: SourceFile, project: Project): boolean {
  const includers = new Set([start]);
  for (const path of includers) {
    if (isUnit(path)) return true;
    for (const includer of project.includersOf(path)) includers.add(includer);
  }
  return false;
}

/** For what is declared as a pointer or a reference to a class: whether the object may have been made out of sight. */
export function comesFromOutside(declared: Declaration, _subject: ClassInfo): boolean {
  if (declared.kind === 'function') return !initializerOf(declared) && definitionsOfFunction(declared).length === 0;
  if (declared.kind !== 'variable') return false;
  return isLocal(declared) ? isFilledByCall(declared) : hasSpecifier(declared, 'extern');
}

/** `Sub *out; create(out);` lets a template deduce the class, or a library hand one out. */
function isFilledByCall(pointer: Declaration): boolean {
  if (!/^(null|number_literal)$/.test(initializerOf(pointer)?.type ?? 'null')) return false;
  const [first] = usesOfLocal(pointer) ?? [];
  const argument = first?.parent?.type === 'pointer_expression' ? first.parent : first;
  return argument?.parent?.type === 'argument_list';
}
