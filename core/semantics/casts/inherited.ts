// Which declarations a member's name means in a class.

import type { Token } from '../../preprocessor/tokens.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { LIMITS } from '../limits.js';
import { findMember, lineageOf } from '../types/classes.js';
import { type Declaration, hasSpecifier, isSameDeclaration } from '../types/declarations.js';
import { typeOfDeclaration } from '../types/declared-types.js';
import { ownerOf, resolveType } from '../types/lookup.js';
import type { Access, Member } from '../types/members.js';
import { fileOf, lastNameOf, nameOf } from '../types/names.js';
import { standardNameOf } from '../types/standard-library.js';
import { bindingsOf, substitute, type Type, UNKNOWN } from '../types/type.js';
import { wordsSuppliedBy } from './macro-arguments.js';
import { tokensWithin } from './mentions.js';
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

export function areSameMembers(a: readonly Declaration[], b: readonly Declaration[]): boolean {
  return a.length === b.length && a.every((each) => b.some((other) => isSameDeclaration(each, other)));
}

/** The type of a field, with the template arguments of its class put in. */
export function typeOfField({ members: [field], owner }: NamedMembers): Type {
  return field && owner ? substitute(typeOfDeclaration(field), bindingsOf(owner)) : UNKNOWN;
}

/** Whether naming a member takes an object. */
export function needsObject(member: Declaration): boolean {
  return member.kind === 'field' || (member.kind === 'function' && !hasSpecifier(member, 'static'));
}

/** Whether every member of a class and of its ancestors is in sight, or with `owner`, of those as far as that one. */
export function hasKnownMembers(type: Type, owner?: Type): boolean {
  const beyond = owner ? lineageOf(owner).slice(1) : [];
  const isKnown = (each: Type) => (each.definition ? each.definition.members.isComplete : !!standardNameOf(each));
  return lineageOf(type).every((each) => isKnown(each) || beyond.some((other) => isSameClass(each, other)));
}

/** Whether a field lies outside any union, in a class that nothing packs. */
export function hasOrdinaryLayout(field: Member): boolean {
  const owner = ownerOf(field);
  if (!owner || field.node.closest('union_specifier')) return false;
  const { project, tokens } = fileOf(field.node);
  const { from, to } = owner.region ?? { from: 0, to: 0 };
  const words = owner.region ? tokens.code.slice(from, to) : tokensWithin(project, owner.node.parent ?? owner.node);
  const packs = (word: string) => /^(__)?pack(ed)?(__)?$/.test(word);
  const isAttribute = ({ text }: Token, at: number) => packs(text) && /^(\(|,|::)$/.test(words[at - 1]?.text ?? '');
  const bringsPacking = ({ text }: Token) =>
    project.has('macro', text) && [...(project.memo(wordsSuppliedBy, text) ?? [])].some(packs);
  return (
    !words.some(isAttribute) && !words.some(bringsPacking) && tokens.directiveTokens.indexesOf('pack').length === 0
  );
}

/** Whether a type that is not written as a reference may be an alias of one. The standard library names all its own so. */
export function mayBeReference(type: Type): boolean {
  if (type.kind === 'foreign') return !standardNameOf(type) || /reference|::type$|_t$/.test(type.name ?? '');
  return type.kind === 'unknown' || type.kind === 'dependent';
}
