// Signs that code outside the project constructs a class.
import type { Project } from '../../project/project.js';
import type { SourceFile } from '../../project/source-file.js';
import { isUnit } from '../../project/units.js';
import type { ClassInfo } from '../types/classes.js';
import { initializerOf } from '../types/declarations.js';
import { definitionsOfFunction, functionBodyOf } from '../types/functions.js';
import type { Member } from '../types/members.js';
import { constructorsOf } from '../types/traits.js';
import { exposesMembers, inheritsConstructors, invariantOf, stateAddedBy } from './additions.js';
import { tokensWithin } from './mentions.js';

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
  if (stateAddedBy(definition.type) && mayBePublic(definition)) return true;
  const isOnlyForAccess = methods.every((each) => each.name === name) && exposesMembers(definition);
  const hasConstructor = constructorsOf(definition).some((each) => isUsable(each) && functionBodyOf(each));
  return hasConstructor && !isOnlyForAccess && !project.memo(isBuiltHere, file);
}

/**
 * Whether a header's class may be one that a library's users fill in and hand back as its base. The name of its folder
 * only keeps a cast quiet.
 */
function mayBePublic(definition: ClassInfo): boolean {
  const { file, project, node, members, declaration } = definition;
  const isExported =
    tokensWithin(project, { ...definition.body, start: node.start, end: declaration?.nameNode.start ?? node.start })
      .length > 1;
  const isAbstract = members.all.some((each) => each.kind === 'function' && initializerOf(each));
  const hasConstructor =
    inheritsConstructors(definition) ||
    constructorsOf(definition).some(
      (each) => each.access !== 'private' && !each.node.children.some(({ type }) => type === 'delete_method_clause'),
    );
  const isInstalled = /[\\/](include|inc|public|api)[\\/]/i.test(file.path.slice(project.root.length));
  return isExported || isAbstract || hasConstructor || isInstalled || !project.memo(isBuiltHere, file);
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
