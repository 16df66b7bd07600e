// Spells the subclass, its base and other types as they can be written where the cast stands.
import {
  arityOf,
  basesOf,
  type ClassInfo,
  type Downcast,
  expressionOf,
  isConstMethod,
  isLocal,
  isSameType,
  lookup,
  type Member,
  nameOf,
  parametersOf,
  parameterTypesOf,
  resolve,
  returnTypeOf,
  type SourceFile,
  signatureOf,
  spell,
  spellDeclaration,
  type Type,
  templateParametersOf,
  tokensOf,
  typeOf,
} from '../../core/api.js';
import { type Plan, Withheld } from './plan.js';

/** The type that a spelling has at the cast. */
function typeAtCast({ mark, file }: Downcast, spelling: string): Type | undefined {
  const { path, start, end } = mark;
  const tokens = tokensOf(`static_cast<${spelling} &>(0)`).map((token) => ({ ...token, path, start, end }));
  const node = expressionOf(file.project, tokens);
  return node && typeOf(node).type;
}

/** Whether the cast names its type by an alias in the function, which draws a warning once nothing else names it. */
export function usesLocalAlias({ cast: { typeName } }: Downcast): boolean {
  return !!typeName && resolve(typeName).declarations.some((each) => each.kind === 'alias' && isLocal(each));
}

/** The subclass as a qualifier. An alias of a pointer cannot be one. */
export function subclassName(plan: Plan, downcast: Downcast): string {
  const { definition, cast } = downcast;
  if (cast.isIndirect && cast.typeName) return plan.textOf(cast.typeName).replace(/^typename\s+/, '');
  const name = [definition.name, [...definition.namespaces, definition.name].join('::')].find((each) =>
    definition.is(typeAtCast(downcast, each)?.definition),
  );
  if (!name || usesLocalAlias(downcast) || templateParametersOf(definition).length > 0)
    throw new Withheld('the subclass is named only through an alias of a pointer or a reference');
  return name;
}

/** Whether a class's base is a member of a dependent class, which only a base clause can name without `typename`. */
export function needsTypename(owner: ClassInfo): boolean {
  const base = basesOf(owner.type)[0]?.node;
  const names = templateParametersOf(owner).map((each) => each?.name);
  const last = nameOf(base)?.parts.at(-1)?.node;
  return !!last && !!base?.tokens.some(({ text, start }) => start < last.start && names.includes(text));
}

/** The direct base, if it has a name at the cast. */
export function baseName(downcast: Downcast): string | undefined {
  const { definition, base, cast } = downcast;
  if (needsTypename(definition)) return undefined;
  const given = nameOf(cast.typeName)?.parts.at(-1)?.arguments?.namedChildren ?? [];
  const parameters = templateParametersOf(definition).map((each) => each?.name);
  const tokens = basesOf(definition.type)[0]?.node.tokens ?? [];
  const written = spell(
    tokens.map((token) => ({ ...token, text: given[parameters.indexOf(token.text)]?.text ?? token.text })),
  );
  const homes = base.definition?.namespaces ?? [];
  // A namespace around the cast may hold one of the same name as the base's.
  const root = homes.length > 0 && cast.node.closest('namespace_definition') ? [''] : [];
  const qualified = [...root, ...homes, written].join('::');
  // A macro may be used outside the namespace that its definition stands in.
  return (downcast.enclosing ? [qualified, written] : [written, qualified]).find((each) => {
    // A variable hides a class of its name.
    const isHidden = lookup(each, cast.node).declarations.some(({ kind }) => /^(variable|parameter|field)$/.test(kind));
    const type = !isHidden && typeAtCast(downcast, each);
    return (
      type && (isSameType(type, base) === 'yes' || (each.startsWith('std::') && given.length === parameters.length))
    );
  });
}

/** `void (Base::*)(int) const`, if each type in it means at the cast what it does in the method's declaration. */
export function pointerTypeAt(downcast: Downcast, method: Member, owner: Type): string | undefined {
  const signature = signatureOf(method.declarator);
  const base = isSameType(owner, downcast.base) === 'yes' ? baseName(downcast) : undefined;
  if (!base || !signature || method.macro || arityOf(method).most !== parametersOf(method).length) return undefined;
  if (signature.namedChildren.some(({ type }) => /^(ref_qualifier|trailing_return_type)$/.test(type))) return undefined;
  const declared = [returnTypeOf(method), ...parameterTypesOf(method)];
  const spelled = declared.map((type) => spellType(downcast, type));
  const [result, ...parameters] = spelled;
  if (spelled.includes(undefined)) return undefined;
  return `${result} (${base}::*)(${parameters.join(', ')})${isConstMethod(method) ? ' const' : ''}`;
}

export function withMark(file: SourceFile, type: string, sign: string): string {
  return spellDeclaration(file, type, sign, '').trimEnd();
}

function spellType(downcast: Downcast, type: Type): string | undefined {
  const { file } = downcast;
  if (type.isVolatile) return undefined;
  if (type.reference) {
    const referred = spellType(downcast, { ...type, reference: undefined });
    return referred && withMark(file, referred, type.reference === 'lvalue' ? '&' : '&&');
  }
  if (type.kind === 'pointer') {
    const target = type.target && spellType(downcast, type.target);
    return target && `${withMark(file, target, '*')}${type.isConst ? 'const' : ''}`;
  }
  const names =
    type.kind === 'void' ? ['void'] : [type.name, [...(type.definition?.namespaces ?? []), type.name].join('::')];
  const name = names.find(
    (each) =>
      each && !type.arguments?.length && isSameType(typeAtCast(downcast, each) ?? { kind: 'unknown' }, type) === 'yes',
  );
  return name && `${type.isConst ? 'const ' : ''}${name}`;
}
