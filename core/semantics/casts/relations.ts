// How two classes stand to each other.
import { isKnownAs } from '../known-names.js';
import { basesOf, lineageOf } from '../types/classes.js';
import { standardNameOf } from '../types/standard-library.js';
import { isPolymorphic } from '../types/traits.js';
import { isSameType, type Type } from '../types/type.js';

/** How the class that a cast's operand is declared to refer to stands to the target. */
export type Relation =
  | 'base'
  /** An ancestor of the direct base. */
  | 'ancestor'
  /** Another subclass of one of the target's ancestors. */
  | 'sibling'
  /** `void`, bytes, a handle, or the target itself: the cast is no downcast. */
  | 'unrelated'
  | 'unknown';

/** Whether two types name one class or template. Arguments that cannot be compared are taken to agree. */
export function isSameClass(a: Type, b: Type): boolean {
  if (a.definition || b.definition) return !!a.definition?.is(b.definition) && isSameType(a, b) !== 'no';
  const lastName = ({ name }: Type) => name?.split('::').at(-1);
  return !!a.name && lastName(a) === lastName(b) && isSameType(a, { ...b, name: a.name }) !== 'no';
}

/** Whether a class is shown to be another, or to derive from it. */
export function isKindOf(type: Type, ancestor: Type): boolean {
  return lineageOf(type).some((each) => isSameClass(each, ancestor));
}

/** Whether every base in a class's lineage is public. */
export function inheritsPublicly(type: Type): boolean {
  return lineageOf(type).every((each) => basesOf(each).every(({ access }) => access === 'public'));
}

export function relationOf(source: Type, target: Type): Relation {
  if (source.kind === 'unknown') return 'unknown';
  if (!/^(class|foreign|dependent)$/.test(source.kind)) return 'unrelated';
  const ancestors = lineageOf(target).slice(1);
  const found = ancestors.findIndex((each) => isSameClass(each, source));
  if (found >= 0) return found === 0 ? 'base' : 'ancestor';
  if (source.kind === 'dependent') return 'unknown';
  const own = lineageOf(source);
  if (own.some(({ definition }) => definition?.is(target.definition))) return 'unrelated';
  if (own.some((each) => ancestors.some((other) => isSameClass(each, other)))) return 'sibling';
  const areAkin = (test: (type: Type) => boolean) => own.some(test) && ancestors.some(test);
  const families = ['streamBuffer', 'stream', 'exception'] as const;
  if (families.some((family) => areAkin((type) => !!standardNameOf(type) && isKnownAs(type.name, family))))
    return 'unknown';
  return areAkin((type) => !type.definition && !standardNameOf(type)) ? 'unknown' : 'unrelated';
}

/** Whether an object's class is akin to the target, and no class that it is built from could be the target. */
export function isOtherRelative(type: Type, target: Type): boolean {
  if (!/^(base|ancestor|sibling)$/.test(relationOf(type, target))) return false;
  return lineageOf(type).every((each) => each.definition || isKindOf(target, each));
}

export function isDependent(type: Type): boolean {
  return type.kind === 'dependent' || !!type.arguments?.some(isDependent);
}

/** Whether a class holds just one subobject of an ancestor, so that it converts to it. */
export function isReachedOneWay(type: Type, ancestor: Type): boolean {
  const steps = lineageOf(type).flatMap((each) => basesOf(each));
  return lineageOf(type)
    .filter((each) => isKindOf(each, ancestor))
    .every((each) => {
      const ways = steps.filter((step) => isSameClass(step.type, each));
      return ways.length < 2 || ways.every(({ isVirtual }) => isVirtual);
    });
}

/** Whether a class and an ancestor are shown to start at one address, so that no cast between them moves a pointer. */
export function startsAtSameAddress(type: Type, ancestor: Type): boolean {
  const isChain = lineageOf(type).every((each) => basesOf(each).length < 2 && !basesOf(each)[0]?.isVirtual);
  return isChain && isPolymorphic(type) !== 'unknown' && isPolymorphic(type) === isPolymorphic(ancestor);
}
