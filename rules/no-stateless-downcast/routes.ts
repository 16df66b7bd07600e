// How a member that was reached through the subclass can be reached from the real object.
import {
  arityOf,
  basesOf,
  type ClassInfo,
  findMember,
  hasSpecifier,
  isBitField,
  isSameClass,
  isScalar,
  isVirtualIn,
  lineageOf,
  type Member,
  membersNamed,
  standardNameOf,
  type Type,
  templateOf,
  typeOfDeclaration,
} from '../../core/api.js';
import { forwardedMemberOf } from './forwarders.js';
import { type Plan, Withheld } from './plan.js';
import { isStandardProtected, isStandardUnreachable } from './standard-members.js';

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

export interface Mention {
  readonly name: string;
  /** How many arguments it is called with; absent if it is not called. */
  readonly argumentCount: number | undefined;
  /** Whether it is written as `Base::name`, which skips the subclass's own members and virtual dispatch. */
  readonly isQualified?: boolean;
  /** Whether a reference or a pointer may be bound to it, which shows whether it is `const`. */
  readonly mayBeBound?: boolean;
  /** Whether it stands outside the subclass, where only what is public or exposed can be named. */
  readonly isOutside?: boolean;
}

/** With the class of the real object, the methods of each class between it and the subclass count as added too. */
export function routeOf(plan: Plan, subclass: Type, mention: Mention, actual?: Type): Route {
  const { name, isQualified } = mention;
  const base = basesOf(subclass)[0]?.type ?? { kind: 'unknown' };
  const own = subclass.definition && !isQualified ? membersNamed(subclass.definition, name) : [];
  if (subclass.definition && own.some(({ kind }) => kind !== 'using'))
    return ownRoute(subclass.definition, own, base, mention);
  if (actual && base.definition && !lineageOf(actual).some((each) => isSameClass(each, base)))
    return routeOf(plan, { ...base, isConst: subclass.isConst }, mention, actual);

  let found = findMember(base, name);
  // A using-declaration sets the access of what it names.
  const access = found.members[0]?.access;
  for (
    let depth = 0;
    depth < 8 && found.owner && found.members.length > 0 && found.members.every(({ kind }) => kind === 'using');
    depth++
  ) {
    found = findMember(basesOf(found.owner)[0]?.type ?? { kind: 'unknown' }, name);
  }
  const { members, owner } = found;
  const [first] = members;
  if (!first || !owner) {
    const isExposed = own.length > 0 || !mention.isOutside || !exposesNothingElse(subclass, base);
    return isExposed ? unseenRoute(plan, base, mention) : { kind: 'public', owner: base, dependsOnConst: true };
  }
  if (!plan.sees(first.node.path)) plan.doubts(`the file is not shown to include the declaration of '${name}'`);
  const dependsOnConst =
    first.kind === 'function'
      ? members.length > 1
      : !!mention.mayBeBound || isScalar(typeOfDeclaration(first)) !== 'yes';
  const isOpenlyInherited = lineageOf(base).every((each) => basesOf(each).every((step) => step.access === 'public'));
  if (access === 'public' && isOpenlyInherited && members.every((each) => each.access === 'public'))
    return { kind: 'public', owner, dependsOnConst };
  if (members.every(isStatic)) return { kind: 'static', owner, dependsOnConst: false };
  checkPointer(members, base, mention);
  if (subclass.isConst && members.some((each) => hasSpecifier(each, 'mutable')))
    throw new Withheld(`'${name}' is 'mutable', which a pointer to member forgets on a 'const' object`);
  if (
    isQualified &&
    subclass.definition &&
    membersNamed(subclass.definition, name).some(({ kind }) => kind !== 'using')
  ) {
    throw new Withheld(`the subclass hides '${name}', so a pointer to member cannot name it`);
  }
  if (!isOpenlyInherited) plan.doubts(`'${name}' comes from a base that is not public`);
  return { kind: 'pointer', owner, dependsOnConst };
}

/** With no friend, a member that the subclass does not name was reached because it is public. */
function exposesNothingElse({ definition }: Type, base: Type): boolean {
  return !base.definition && !!definition?.members.isComplete && definition.members.friends.length === 0;
}

export function isStatic(member: Member): boolean {
  return member.kind !== 'field' && (member.kind !== 'function' || hasSpecifier(member, 'static'));
}

function ownRoute(definition: ClassInfo, own: Member[], base: Type, mention: Mention): Route {
  const { name, argumentCount } = mention;
  if (own.some(({ kind }) => kind === 'using'))
    throw new Withheld(`'${name}' names methods of both the subclass and its base`);
  if (own.every(isStatic)) return { kind: 'static', owner: base, dependsOnConst: false };
  if (argumentCount === undefined) throw new Withheld(`'${name}' is not called here`);
  const [method] = own as [Member];
  const hidden = own.length === 1 ? forwardedMemberOf(method, base) : undefined;
  if (hidden) return { kind: 'forwarder', method, hidden, owner: base, dependsOnConst: false };
  return {
    kind: 'method',
    definition,
    methods: own,
    owner: base,
    dependsOnConst: own.filter((each) => !isStatic(each)).length > 1,
  };
}

function checkPointer(members: readonly Member[], base: Type, { name, argumentCount, isQualified }: Mention): void {
  const [member] = members as [Member];
  const refuse = (what: string) => {
    throw new Withheld(`'${name}' ${what}`);
  };
  if (member.kind === 'field') {
    if (members.some(isBitField)) refuse('is a bit-field, which no pointer to member can reach');
    if (members.some((each) => typeOfDeclaration(each).reference))
      refuse('is a reference, which no pointer to member can reach');
    return;
  }
  if (members.length > 1) refuse('is overloaded, so a plain pointer to member cannot name it');
  if (templateOf(member)) refuse('is a template, so a plain pointer to member cannot name it');
  if (argumentCount === undefined) refuse('is not called here');
  const { least, most } = arityOf(member);
  if (least < most && Number.isFinite(most) && argumentCount !== most)
    refuse('relies on a default argument, which a pointer to member lacks');
  if (isQualified && isVirtualIn(base, name))
    refuse('is called without virtual dispatch, which a pointer to member cannot do');
}

function unseenRoute(plan: Plan, base: Type, { name, argumentCount, isQualified }: Mention): Route {
  const outside = lineageOf(base).filter(({ definition }) => !definition);
  const owner = outside[0] ?? base;
  const dependsOnConst = true;
  if (outside.length === 1 && standardNameOf(owner)) {
    if (isStandardUnreachable(owner, name))
      throw new Withheld(`'${name}' is a protected member that a plain pointer to member may not reach`);
    if (!isStandardProtected(owner, name)) return { kind: 'public', owner, dependsOnConst };
    if (isQualified && isVirtualIn(base, name))
      throw new Withheld(`'${name}' is called without virtual dispatch, which a pointer to member cannot do`);
    return { kind: 'pointer', owner, dependsOnConst: argumentCount === undefined };
  }
  if (isQualified)
    throw new Withheld(`'${name}' may be virtual, and a pointer to member would dispatch its qualified call`);
  const isAdaptor = owner.kind === 'dependent' && /^(c|comp)$/.test(name) && argumentCount === undefined;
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
