// Which declarations a member's name means in a class.
import type { SyntaxNode } from '../../syntax/node.js';
import { LIMITS } from '../limits.js';
import {
  type Access,
  findMember,
  hasSpecifier,
  isSameDeclaration,
  lastNameOf,
  lineageOf,
  type Member,
  nameOf,
  resolveType,
  type Type,
  typeOfDeclaration,
} from '../types/index.js';
import { bindingsOf, substitute, UNKNOWN } from '../types/type.js';
import { isSameClass } from './relations.js';

export interface NamedMembers {
  /** With each using-declaration followed into the base that it names. */
  readonly members: readonly Member[];
  /** The class that declares the first of them, with its template arguments. */
  readonly owner: Type | undefined;
  /** As the class that was asked has it, since a using-declaration sets the access of what it names. */
  readonly access: Access | undefined;
}

export function membersMeantBy(type: Type, name: string, depth = 0): NamedMembers {
  const { members, owner = type } = findMember(type, name);
  const found = members.map((member): NamedMembers => {
    if (member.kind !== 'using') return { members: [member], owner, access: member.access };
    const qualifier = nameOf(member.node.lastNamedChild)?.parts.at(-2)?.node;
    const base = depth < LIMITS.depth && qualifier && ancestorNamedBy(qualifier, owner);
    return base ? membersMeantBy(base, name, depth + 1) : { members: [], owner: undefined, access: undefined };
  });
  const isWhole = found.every((each) => each.members.length > 0);
  return {
    members: isWhole ? found.flatMap((each) => each.members) : [],
    owner: found[0]?.owner,
    access: members[0]?.access,
  };
}

/** The ancestor of a class that the `Base` of `Base::member` names, directly or through an alias. */
export function ancestorNamedBy(qualifier: SyntaxNode, type: Type): Type | undefined {
  const ancestors = lineageOf(type).slice(1);
  const direct = ancestors.find(({ name }) => name?.split('::').at(-1) === lastNameOf(qualifier));
  const [alias] = direct ? [] : resolveType(qualifier).declarations;
  const aliased = alias?.kind === 'alias' && typeOfDeclaration(alias);
  return direct ?? (aliased ? ancestors.find((each) => isSameClass(each, aliased)) : undefined);
}

export function areSameMembers(a: readonly Member[], b: readonly Member[]): boolean {
  return a.length === b.length && a.every((each) => b.some((other) => isSameDeclaration(each, other)));
}

/** The type of a field, with the template arguments of its class put in. */
export function typeOfField({ members: [field], owner }: NamedMembers): Type {
  return field && owner ? substitute(typeOfDeclaration(field), bindingsOf(owner)) : UNKNOWN;
}

/** Whether naming a member takes an object. */
export function needsObject(member: Member): boolean {
  return member.kind === 'field' || (member.kind === 'function' && !hasSpecifier(member, 'static'));
}
