// How a member that was reached through the subclass can be reached from the real object.
import {
  ancestorNamedBy,
  areSameMembers,
  arityOf,
  basesOf,
  type ClassInfo,
  fileOf,
  forwardedMemberOf,
  hasSpecifier,
  inheritsPublicly,
  isBitField,
  isKindOf,
  isOnlyRead,
  isScalar,
  isUnit,
  isVirtualIn,
  lineageOf,
  type Member,
  type MemberAccess,
  membersMeantBy,
  membersNamed,
  type NamedMembers,
  needsObject,
  standardAccessOf,
  standardNameOf,
  type Type,
  templateOf,
  typeOfField,
} from '../../core/api.js';
import { type Plan, Withheld } from './plan.js';

export type Route = {
  /** The class that the object must be of. */
  readonly owner: Type;
  /** Whether a `const` object would give another overload or another type. */
  readonly dependsOnConst: boolean;
} & (
  | { readonly kind: 'public' | 'pointer' }
  /** A method of the subclass, which becomes a static function. */
  | { readonly kind: 'method'; readonly definition: ClassInfo; readonly methods: readonly Member[] }
  /** A method that only calls the one it hides, which becomes a using-declaration. */
  | { readonly kind: 'forwarder'; readonly method: Member; readonly hidden: string }
  | { readonly kind: 'static' }
);

export interface Caller {
  /** Whether it stands outside the subclass, where only what is public or exposed can be named. */
  readonly isOutside?: boolean;
  /** The class of the real object. The methods of each class between it and the subclass then count as added too. */
  readonly actual?: Type | undefined;
}

export function routeOf(plan: Plan, subclass: Type, access: MemberAccess, caller: Caller = {}): Route {
  const { name, qualifier } = access;
  if (!/^\w+$/.test(name)) throw new Withheld('the member is not named by a plain word');
  const base = basesOf(subclass)[0]?.type ?? { kind: 'unknown' };
  const own = subclass.definition && !qualifier ? membersNamed(subclass.definition, name) : [];
  if (subclass.definition && own.some(({ kind }) => kind !== 'using'))
    return ownRoute(subclass.definition, own, base, access);
  if (caller.actual && base.definition && !isKindOf(caller.actual, base))
    return routeOf(plan, { ...base, isConst: subclass.isConst }, access, caller);

  const start = qualifier ? ancestorNamedBy(qualifier, subclass) : subclass;
  if (!start) throw new Withheld(`'${name}' is qualified by a class that is not shown to be a base`);
  const named = membersMeantBy(start, name);
  const { members, owner } = named;
  const [first] = members;
  if (!first || !owner) {
    const isExposed = own.length > 0 || !caller.isOutside || !exposesNothingElse(subclass, base);
    return isExposed ? unseenRoute(plan, base, access) : { kind: 'public', owner: base, dependsOnConst: true };
  }
  if (isUnit(plan.file.path) && !plan.project.reaches(plan.file, fileOf(first.node)))
    plan.doubts(`the file is not shown to include the declaration of '${name}'`);
  const dependsOnConst =
    first.kind === 'function' ? members.length > 1 : !isOnlyRead(access.node) || isScalar(typeOfField(named)) !== 'yes';
  const inBase = qualifier ? named : membersMeantBy(base, name);
  const isPublic = inBase.access === 'public' && members.every((each) => each.access === 'public');
  if (isPublic && inheritsPublicly(base) && areSameMembers(members, inBase.members))
    return { kind: 'public', owner, dependsOnConst };
  if (!members.some(needsObject)) return { kind: 'static', owner, dependsOnConst: false };
  checkPointer(plan, named, subclass, access);
  return { kind: 'pointer', owner, dependsOnConst };
}

/** With no friend, a member that the subclass does not name was reached because it is public. */
function exposesNothingElse({ definition }: Type, base: Type): boolean {
  return !base.definition && !!definition?.members.isComplete && definition.members.friends.length === 0;
}

function ownRoute(definition: ClassInfo, own: Member[], base: Type, access: MemberAccess): Route {
  const { name } = access;
  if (own.some(({ kind }) => kind === 'using'))
    throw new Withheld(`'${name}' names methods of both the subclass and its base`);
  if (!own.some(needsObject)) return { kind: 'static', owner: base, dependsOnConst: false };
  if (!access.arguments) throw new Withheld(`'${name}' is not called here`);
  const [method] = own as [Member];
  const hidden = own.length === 1 ? forwardedMemberOf(method, base) : undefined;
  if (hidden) return { kind: 'forwarder', method, hidden, owner: base, dependsOnConst: false };
  return { kind: 'method', definition, methods: own, owner: base, dependsOnConst: own.filter(needsObject).length > 1 };
}

function checkPointer(plan: Plan, named: NamedMembers, subclass: Type, access: MemberAccess): void {
  const { members } = named;
  const { name, qualifier, arguments: given } = access;
  const [member] = members as [Member];
  const refuse = (what: string) => {
    throw new Withheld(`'${name}' ${what}`);
  };
  if (qualifier && !areSameMembers(members, membersMeantBy(subclass, name).members))
    refuse('is hidden in the subclass, so a pointer to member cannot name it');
  if (!inheritsPublicly(basesOf(subclass)[0]?.type ?? subclass))
    plan.doubts(`'${name}' comes from a base that is not public`);
  if (member.kind === 'field') {
    if (members.some(isBitField)) refuse('is a bit-field, which no pointer to member can reach');
    if (typeOfField(named).reference) refuse('is a reference, which no pointer to member can reach');
    if (subclass.isConst && members.some((each) => hasSpecifier(each, 'mutable')))
      refuse("is 'mutable', which a pointer to member forgets on a 'const' object");
    return;
  }
  if (members.length > 1) refuse('is overloaded, so a plain pointer to member cannot name it');
  if (templateOf(member)) refuse('is a template, so a plain pointer to member cannot name it');
  if (!given) refuse('is not called here');
  const { least, most } = arityOf(member);
  if (least < most && Number.isFinite(most) && given?.namedChildCount !== most)
    refuse('relies on a default argument, which a pointer to member lacks');
  if (qualifier && isVirtualIn(subclass, name))
    refuse('is called without virtual dispatch, which a pointer to member cannot do');
}

function unseenRoute(plan: Plan, base: Type, { name, qualifier, arguments: given }: MemberAccess): Route {
  const outside = lineageOf(base).filter(({ definition }) => !definition);
  const owner = outside[0] ?? base;
  if (outside.length === 1 && standardNameOf(owner)) {
    const access = standardAccessOf(owner, name);
    if (access === 'unreachable')
      throw new Withheld(`'${name}' is a protected member that a plain pointer to member may not reach`);
    if (access === 'public') return { kind: 'public', owner, dependsOnConst: true };
    if (qualifier && isVirtualIn(base, name))
      throw new Withheld(`'${name}' is called without virtual dispatch, which a pointer to member cannot do`);
    return { kind: 'pointer', owner, dependsOnConst: !given };
  }
  if (qualifier)
    throw new Withheld(`'${name}' may be virtual, and a pointer to member would dispatch its qualified call`);
  const isAdaptor = owner.kind === 'dependent' && /^(c|comp)$/.test(name) && !given;
  if (!isAdaptor) {
    plan.doubts(
      `the declaration of '${name}' is not in the project, so it may be overloaded, static, a bit-field or have default arguments`,
    );
  }
  return { kind: 'pointer', owner, dependsOnConst: isAdaptor };
}

/** Within a class template's static function, Clang takes `&Sub::m` for a use of `this` if `using` brought `m` in. */
export function checkPointerWithin(subclass: ClassInfo, name: string): void {
  if (templateOf(subclass) && membersNamed(subclass, name).some(({ kind }) => kind === 'using')) {
    throw new Withheld(`Clang refuses a pointer to '${name}' inside the template that exposes it with 'using'`);
  }
}
