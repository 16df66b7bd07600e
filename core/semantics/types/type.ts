import { type Answer, answerOf } from '../answer.js';
import type { ClassInfo } from './classes.js';
import { type Declaration, isSameDeclaration, templateParametersOf } from './declarations.js';

export type TypeKind =
  | 'unknown'
  | 'void'
  /** Arithmetic, `bool` or `nullptr_t`. */
  | 'scalar'
  | 'enum'
  /** Also a pointer to member. */
  | 'pointer'
  | 'array'
  | 'function'
  /** With no `definition` when it is the standard library's, only declared, or defined in several ways. */
  | 'class'
  /** A name that the project does not declare. It may be a class or not. */
  | 'foreign'
  /** A template parameter. */
  | 'dependent'
  /** A template argument that is no type; `name` is its text. */
  | 'value';

/** A type with its aliases resolved. */
export interface Type {
  readonly kind: TypeKind;
  /** `unsigned long`, `size_t`, `Widget`, `std::vector`. */
  readonly name?: string;
  readonly isConst?: boolean;
  readonly isVolatile?: boolean;
  readonly reference?: 'lvalue' | 'rvalue' | undefined;
  /** What a pointer points to, an array holds or a function returns. */
  readonly target?: Type;
  readonly arguments?: readonly Type[];
  readonly definition?: ClassInfo;
  /** Of an enum. */
  readonly declaration?: Declaration;
}

export const UNKNOWN: Type = { kind: 'unknown' };

export function scalar(name: string): Type {
  return { kind: 'scalar', name };
}

export function pointerTo(target: Type): Type {
  return { kind: 'pointer', target };
}

/** Without reference, `const` and `volatile`. */
export function unqualified(type: Type): Type {
  return { ...type, reference: undefined, isConst: false, isVolatile: false };
}

/** The type of a copy, as `auto` deduces it. */
export function decayed(type: Type): Type {
  if (type.kind === 'array') return pointerTo(type.target ?? UNKNOWN);
  return type.kind === 'function' ? pointerTo(unqualified(type)) : unqualified(type);
}

/** Whether two types are one, leaving aside their own references and qualifiers. */
export function isSameType(a: Type, b: Type): Answer {
  if (a.kind === 'unknown' || b.kind === 'unknown') return 'unknown';
  if (a.kind === 'dependent' || b.kind === 'dependent')
    return a.kind === b.kind && a.name === b.name ? 'yes' : 'unknown';
  if (a.definition && b.definition && !a.definition.is(b.definition)) return 'no';
  if (a.declaration && b.declaration) return answerOf(isSameDeclaration(a.declaration, b.declaration));
  const isOpen = (type: Type) => type.kind === 'foreign' || type.kind === 'value';
  if (a.name !== b.name || (a.kind !== b.kind && !(isOpen(a) || isOpen(b)))) {
    const mayBeAlias = (type: Type) => isOpen(type) || (type.kind === 'scalar' && !!type.name?.endsWith('_t'));
    return (mayBeAlias(a) && !b.definition) || (mayBeAlias(b) && !a.definition) ? 'unknown' : 'no';
  }
  if (!a.definition !== !b.definition) return 'unknown';
  const [left, right] = [a, b].map((type) => (type.target ? [type.target] : (type.arguments ?? []))) as [
    Type[],
    Type[],
  ];
  const answers = left.slice(0, right.length).map((each, index) => {
    const other = right[index] as Type;
    const same = isSameType(each, other);
    return same === 'yes' && !each.isConst !== !other.isConst ? 'no' : same;
  });
  if (answers.includes('no')) return 'no';
  return answers.includes('unknown') || left.length !== right.length ? 'unknown' : 'yes';
}

/** The template arguments of a class type, by the names of its parameters. */
export function bindingsOf({ definition, arguments: given = [] }: Type): Map<string, Type> {
  return bind(definition ? templateParametersOf(definition) : [], definition?.isSpecialization ? [] : given);
}

export function bind(parameters: readonly (Declaration | undefined)[], given: readonly Type[]): Map<string, Type> {
  return new Map(parameters.flatMap((each, index) => (each ? [[each.name, given[index] ?? UNKNOWN] as const] : [])));
}

export function substitute(type: Type, bindings: ReadonlyMap<string, Type>): Type {
  if (bindings.size === 0) return type;
  const bound = type.kind === 'dependent' || type.kind === 'value' ? bindings.get(type.name ?? '') : undefined;
  if (bound) {
    const reference = bound.reference === 'lvalue' ? 'lvalue' : (type.reference ?? bound.reference);
    return { ...bound, isConst: bound.isConst || (type.isConst && !bound.reference), reference };
  }
  if (type.target) return { ...type, target: substitute(type.target, bindings) };
  return type.arguments ? { ...type, arguments: type.arguments.map((each) => substitute(each, bindings)) } : type;
}
