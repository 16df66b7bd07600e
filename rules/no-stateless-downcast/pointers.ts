// The conditions under which `object.*&Sub::member` does what `subclassObject.member` did.
import {
  areSameMembers,
  basesOf,
  hasKnownMembers,
  hasOrdinaryLayout,
  hasSpecifier,
  inheritsPublicly,
  isBitField,
  isNoreturn,
  isReachedOneWay,
  isVirtualIn,
  type Member,
  type MemberAccess,
  mayBeReference,
  membersMeantBy,
  type NamedMembers,
  parametersOf,
  type Type,
  templateOf,
  typeOfField,
} from '../../core/api.js';
import { type Plan, Withheld } from './plan.js';

export function checkPointer(plan: Plan, named: NamedMembers, subclass: Type, access: MemberAccess): void {
  const { members, owner = subclass } = named;
  const { name, node, qualifier, arguments: given } = access;
  const [member] = members as [Member];
  const refuse = (what: string) => {
    throw new Withheld(`'${name}' ${what}`);
  };
  if (qualifier && !areSameMembers(members, membersMeantBy(subclass, name).members))
    refuse('is hidden in the subclass, so a pointer to member cannot name it');
  if (!isReachedOneWay(subclass, owner)) refuse('belongs to a base that the object has twice');
  if (!inheritsPublicly(basesOf(subclass)[0]?.type ?? subclass))
    plan.doubts(`'${name}' comes from a base that is not public`, node);
  if (!hasKnownMembers(subclass, owner))
    plan.doubtsType(`code that is not in sight may declare another '${name}'`, node);
  if (member.kind === 'field') {
    const type = typeOfField(named);
    if (members.some(isBitField)) refuse('is a bit-field, which no pointer to member can reach');
    if (type.reference) refuse('is a reference, which no pointer to member can reach');
    if (subclass.isConst && members.some((each) => hasSpecifier(each, 'mutable')))
      refuse("is 'mutable', which a pointer to member forgets on a 'const' object");
    if (members.length > 1) plan.doubts(`'${name}' is declared in more than one way`, member.nameNode);
    if (!hasOrdinaryLayout(member)) plan.doubts(`'${name}' lies in a union or a packed class`, member.nameNode);
    if (mayBeReference(type)) plan.doubtsType(`the type of '${name}' is not shown to be no reference`, member.nameNode);
    return;
  }
  if (members.length > 1) refuse('is overloaded, so a plain pointer to member cannot name it');
  if (templateOf(member)) refuse('is a template, so a plain pointer to member cannot name it');
  if (isNoreturn(member)) plan.doubts(`a compiler would no longer see that '${name}' never returns`, node);
  if (!given) refuse('is not called here');
  if ((given?.namedChildCount ?? 0) < parametersOf(member).length)
    refuse('relies on a default argument, which a pointer to member lacks');
  if (qualifier && isVirtualIn(subclass, name))
    refuse('is called without virtual dispatch, which a pointer to member cannot do');
}
