// How a member that was reached through the subclass can be reached from the real object.
import {
  ancestorNamedBy,
  areSameMembers,
  arityOf,
  basesOf,
  type ClassInfo,
  fileOf,
  forwardedMemberOf,
  hasKnownMembers,
  inheritsPublicly,
  isConstMethod,
  isKindOf,
  isOnlyOfAdaptors,
  isReadAsValue,
  isUnit,
  isVirtualIn,
  lineageOf,
  type Member,
  type MemberAccess,
  membersMeantBy,
  membersNamed,
  needsObject,
  standardAccessOf,
  standardNameOf,
  type Type,
  templateOf,
} from '../../core/api.js';
import { type Plan, Withheld } from './plan.js';
import { checkPointer } from './pointers.js';

export type Route = {
  /** The class that the object must be of. */
  readonly owner: Type;
  /** Whether a `const` object would give another overload or another type. */
  readonly dependsOnConst: boolean;
  /** Whether the access is shown to do the same on a `const` object. */
  readonly onlyReads: boolean;
} & (
  | { readonly kind: 'public' }
  /** `pointerType` picks the base's method from among the subclass's static functions of the same name. */
  | { readonly kind: 'pointer'; readonly pointerType?: string | undefined }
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
  /** Spells the type of a pointer to a method, if it can be written where the access stands. */
  readonly pointerTypeOf?: (method: Member, owner: Type) => string | undefined;
}

const MAY_WRITE = { dependsOnConst: true, onlyReads: false };
const NO_OBJECT = { dependsOnConst: false, onlyReads: true };

export function routeOf(plan: Plan, subclass: Type, access: MemberAccess, caller: Caller = {}): Route {
  const { name, qualifier, node } = access;
  if (!/^\w+$/.test(name)) throw new Withheld('the member is not named by a plain word');
  if (plan.project.definitionsOf(name).length > 0) plan.doubts(`'${name}' may be a macro`, node);
  const base = basesOf(subclass)[0]?.type ?? { kind: 'unknown' };
  const own = subclass.definition && !qualifier ? membersNamed(subclass.definition, name) : [];
  const added = own.filter(({ kind }) => kind !== 'using');
  if (added.length > 0 && added.length < own.length) return routeBesideHelpers(plan, subclass, added, access, caller);
  if (subclass.definition && added.length > 0) return ownRoute(subclass.definition, own, base, access);
  if (caller.actual && base.definition && !isKindOf(caller.actual, base))
    return routeOf(plan, { ...base, isConst: subclass.isConst }, access, caller);

  const start = qualifier ? ancestorNamedBy(qualifier, subclass) : subclass;
  if (!start) throw new Withheld(`'${name}' is qualified by a class that is not shown to be a base`);
  const named = membersMeantBy(start, name);
  const { members, owner } = named;
  const [first] = members;
  if (!first || !owner) {
    const isExposed = own.length > 0 || !caller.isOutside || !exposesNothingElse(subclass, base);
    return isExposed ? unseenRoute(plan, base, access) : { kind: 'public', owner: base, ...MAY_WRITE };
  }
  if (isUnit(plan.file.path) && !plan.project.reaches(plan.file, fileOf(first.node)))
    plan.doubtsType(`the file is not shown to include the declaration of '${name}'`, node);
  const onlyReads = first.kind === 'function' ? members.every(isConstMethod) : isReadAsValue(node) === 'yes';
  const found = { owner, onlyReads, dependsOnConst: first.kind === 'function' ? members.length > 1 : !onlyReads };
  const inBase = qualifier ? named : membersMeantBy(base, name);
  const isPublic = inBase.access === 'public' && members.every((each) => each.access === 'public');
  if (isPublic && inheritsPublicly(base) && areSameMembers(members, inBase.members))
    return { kind: 'public', ...found };
  if (!members.some(needsObject)) return { kind: 'static', owner, ...NO_OBJECT };
  checkPointer(plan, named, subclass, access);
  return { kind: 'pointer', ...found };
}

/** The subclass exposes a method with `using`, and has static functions of the same name that take other arguments. */
function routeBesideHelpers(
  plan: Plan,
  subclass: Type,
  helpers: Member[],
  access: MemberAccess,
  caller: Caller,
): Route {
  const count = access.arguments?.namedChildCount ?? 0;
  const isRival = (each: Member) => needsObject(each) || (arityOf(each).least <= count && count <= arityOf(each).most);
  const all = membersMeantBy(subclass, access.name).members;
  const named = membersMeantBy(basesOf(subclass)[0]?.type ?? subclass, access.name);
  const [method] = named.members;
  const isExposed = areSameMembers(all, [...named.members, ...helpers]) && !helpers.some(isRival);
  const pointerType =
    isExposed && method && named.owner && needsObject(method) && caller.pointerTypeOf?.(method, named.owner);
  if (!pointerType || !named.owner)
    throw new Withheld(`'${access.name}' names functions of both the subclass and its base`);
  checkPointer(plan, named, subclass, access);
  return { kind: 'pointer', pointerType, owner: named.owner, dependsOnConst: false, onlyReads: isConstMethod(method) };
}

/** With no friend, a member that the subclass does not name was reached because it is public. */
function exposesNothingElse({ definition }: Type, base: Type): boolean {
  return !base.definition && !!definition?.members.isComplete && definition.members.friends.length === 0;
}

function ownRoute(definition: ClassInfo, own: readonly Member[], base: Type, access: MemberAccess): Route {
  const methods = own.filter(needsObject);
  const [method] = methods;
  if (!method) return { kind: 'static', owner: base, ...NO_OBJECT };
  if (!access.arguments) throw new Withheld(`'${access.name}' is not called here`);
  const found = { owner: base, dependsOnConst: methods.length > 1, onlyReads: methods.every(isConstMethod) };
  const hidden = own.length === 1 ? forwardedMemberOf(method, base) : undefined;
  return hidden
    ? { kind: 'forwarder', method, hidden, ...found }
    : { kind: 'method', definition, methods: own, ...found };
}

function unseenRoute(plan: Plan, base: Type, { name, node, qualifier, arguments: given }: MemberAccess): Route {
  const outside = lineageOf(base).filter(({ definition }) => !definition);
  const owner = outside[0] ?? base;
  if (outside.length === 1 && standardNameOf(owner)) {
    const access = standardAccessOf(owner, name);
    if (access === 'unreachable')
      throw new Withheld(`'${name}' is a protected member that a plain pointer to member may not reach`);
    if (!hasKnownMembers(base, owner)) plan.doubtsType(`code that is not in sight may declare another '${name}'`, node);
    if (access === 'public') return { kind: 'public', owner, ...MAY_WRITE };
    if (qualifier && isVirtualIn(base, name))
      throw new Withheld(`'${name}' is called without virtual dispatch, which a pointer to member cannot do`);
    return { kind: 'pointer', owner, dependsOnConst: !given, onlyReads: false };
  }
  if (qualifier)
    throw new Withheld(`'${name}' may be virtual, and a pointer to member would dispatch its qualified call`);
  const isOfAdaptor = owner.kind === 'dependent' && !given && isOnlyOfAdaptors(plan.project, name);
  if (!isOfAdaptor) {
    const risks = 'overloaded, static, a bit-field or have default arguments';
    plan.doubtsType(`the declaration of '${name}' is not in the project, so it may be ${risks}`, node);
  }
  return { kind: 'pointer', owner, dependsOnConst: isOfAdaptor, onlyReads: false };
}

/** Within a class template's static function, Clang takes `&Sub::m` for a use of `this` if `using` brought `m` in. */
export function checkPointerWithin(subclass: ClassInfo, name: string): void {
  if (templateOf(subclass) && membersNamed(subclass, name).some(({ kind }) => kind === 'using')) {
    throw new Withheld(`Clang refuses a pointer to '${name}' inside the template that exposes it with 'using'`);
  }
}
