import type { Type } from './type.js';

/** A type as plain data, with its aliases resolved. */
export interface TypeDescription {
  /** A `scalar` is arithmetic or `bool`. A name that the project does not declare may be any kind, and is `unknown`. */
  readonly kind: 'unknown' | 'void' | 'scalar' | 'enum' | 'pointer' | 'array' | 'function' | 'class';
  /** `unsigned long`, `Widget` or `std::vector`: no qualifiers, template arguments or namespaces of the project. */
  readonly name: string | undefined;
  readonly isConst: boolean;
  readonly isReference: boolean;
  /** What a pointer points to, an array holds or a function returns. */
  readonly target: TypeDescription | undefined;
  /** The template arguments. */
  readonly arguments: readonly TypeDescription[];
}

export function describeType(type: Type): TypeDescription {
  const { kind, name, target } = type;
  return {
    kind: kind === 'foreign' || kind === 'dependent' || kind === 'value' ? 'unknown' : kind,
    name: kind === 'void' ? kind : name,
    isConst: !!type.isConst,
    isReference: !!type.reference,
    target: target && describeType(target),
    arguments: type.arguments?.map(describeType) ?? [],
  };
}
