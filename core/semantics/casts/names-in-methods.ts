// Whether a name in a method stands for a member of the method's object.
import type { SyntaxNode } from '../../syntax/node.js';
import {
  type ClassInfo,
  type Declaration,
  findMember,
  isLocal,
  lineageOf,
  nameOf,
  ownerOf,
  resolve,
  standardNameOf,
  type Type,
} from '../types/index.js';
import { ancestorNamedBy, membersMeantBy, needsObject } from './inherited.js';
import { hasStandardMember, standardAccessOf } from './standard-members.js';
import { holdsInEveryBranch } from './variables.js';

/**
 * `member` takes the object, and `other` does not. Where lookup cannot tell, the name is a `likely member` if nothing
 * else could declare it than a base that is not in sight, and otherwise `unknown`.
 */
export type NameMeaning = 'member' | 'other' | 'likely member' | 'unknown';

export function meaningInMethod(node: SyntaxNode, owner: ClassInfo): NameMeaning {
  const { parts = [], isGlobal } = nameOf(node) ?? {};
  const name = parts.at(-1)?.name ?? '';
  const qualifier = parts.at(-2)?.node;
  if (qualifier || isGlobal) {
    const type = qualifier?.text === owner.name ? owner.type : qualifier && ancestorNamedBy(qualifier, owner.type);
    return type ? meaningIn(type, name, node) : 'other';
  }
  const { declarations } = resolve(node);
  // A using-declaration in a block is followed, so what it names is found as if it were no local.
  const isOwn = (each: Declaration) => isLocal(each) || !ownerOf(each);
  if (declarations.some(isLocal))
    return declarations.every((each) => holdsInEveryBranch(each, node)) ? 'other' : 'unknown';
  if (declarations.some(({ kind }) => kind !== 'field' && kind !== 'function' && kind !== 'variable')) return 'other';
  const isInSight = findMember(owner, name).members.length > 0;
  if (isInSight)
    return declarations.length > 0 && declarations.every(isOwn) ? 'other' : meaningIn(owner.type, name, node);
  // A name with no qualifier is never a member of a dependent base.
  const unseen = lineageOf(owner.type).filter((each) => !each.definition && !isDependent(each));
  if (unseen.some((each) => hasStandardMember(each, name) === 'yes')) return 'member';
  if (declarations.length > 0 || node.type === 'type_identifier') return 'other';
  if (unseen.some((each) => !standardNameOf(each))) return 'likely member';
  return unseen.some((each) => hasStandardMember(each, name) === 'unknown') ? 'unknown' : 'other';
}

function meaningIn(type: Type, name: string, node: SyntaxNode): NameMeaning {
  const { members, access } = membersMeantBy(type, name);
  if (members.length > 0) return members.some(needsObject) ? 'member' : 'other';
  const outside = lineageOf(type).filter(({ definition }) => !definition);
  const isProtected = outside.some((each) => standardNameOf(each) && standardAccessOf(each, name) === 'protected');
  return access || isProtected || node.field === 'function' ? 'member' : 'other';
}

function isDependent(type: Type): boolean {
  return type.kind === 'dependent' || !!type.arguments?.some(isDependent);
}
