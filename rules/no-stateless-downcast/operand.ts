// Spells the operand, the subclass and its base as they can be written where the cast stands.
import {
  arityOf,
  basesOf,
  type Downcast,
  expressionOf,
  inheritsPublicly,
  isConstMethod,
  isKindOf,
  isLocal,
  isSameType,
  type Member,
  nameOf,
  parametersOf,
  parameterTypesOf,
  resolve,
  returnTypeOf,
  type SourceFile,
  type SyntaxNode,
  signatureOf,
  spell,
  spellDeclaration,
  startsAtSameAddress,
  type Type,
  templateParametersOf,
  tokensOf,
  typeOf,
  unparenthesized,
} from '../../core/api.js';
import type { ObjectText } from './accesses.js';
import { type Plan, Withheld } from './plan.js';
import type { Route } from './routes.js';

const POSTFIX = /^(this|(qualified_)?identifier|template_function|(call|field|subscript|compound_literal)_expression)$/;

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
  if (cast.isIndirect && cast.typeName) return plan.textOf(cast.typeName);
  const name = [definition.name, [...definition.namespaces, definition.name].join('::')].find((each) =>
    definition.is(typeAtCast(downcast, each)?.definition),
  );
  if (!name || usesLocalAlias(downcast) || templateParametersOf(definition).length > 0)
    throw new Withheld('the subclass is named only through an alias of a pointer or a reference');
  return name;
}

/** The direct base, if it has a name at the cast. */
export function baseName(downcast: Downcast): string | undefined {
  const { definition, base, cast } = downcast;
  const given = nameOf(cast.typeName)?.parts.at(-1)?.arguments?.namedChildren ?? [];
  const parameters = templateParametersOf(definition).map((each) => each?.name);
  const tokens = basesOf(definition.type)[0]?.node.tokens ?? [];
  const written = spell(
    tokens.map((token) => ({ ...token, text: given[parameters.indexOf(token.text)]?.text ?? token.text })),
  );
  const qualified = [...(base.definition?.namespaces ?? []), written].join('::');
  // A macro may be used outside the namespace that its definition stands in.
  return (downcast.enclosing ? [qualified, written] : [written, qualified]).find((each) => {
    const type = typeAtCast(downcast, each);
    return (
      type && (isSameType(type, base) === 'yes' || (each.startsWith('std::') && given.length === parameters.length))
    );
  });
}

export interface Operand extends ObjectText {
  /** As the value of a pointer or a reference, like the cast that it replaces. */
  readonly whole: string;
  /** Whether it is still cast, now to the base. */
  readonly isCast: boolean;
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

function withMark(file: SourceFile, type: string, sign: string): string {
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

/** The operand, cast to the base where its own type would not do for the routes. */
export function operandFor(plan: Plan, downcast: Downcast, routes: readonly Route[], keepsConst = false): Operand {
  const { source, target, relation, isPointer, cast, file, wrongObject } = downcast;
  if (source.isVolatile || target.isVolatile) throw new Withheld("the object is 'volatile'");
  const isRelated = relation !== 'unknown' && relation !== 'unrelated';
  const lacksMember = routes.some(({ owner }) => !isKindOf(source, owner));
  const dropsConst = source.isConst && !target.isConst && !routes.every(({ onlyReads }) => onlyReads);
  const addsConst =
    target.isConst && !source.isConst && !keepsConst && routes.some(({ dependsOnConst }) => dependsOnConst);
  const mayHide = relation === 'sibling' && routes.some(({ kind }) => kind === 'public');
  if (isRelated && !lacksMember && !addsConst && !dropsConst && !mayHide) return plainOperand(plan, downcast);

  if (lacksMember && isRelated && wrongObject && !isKindOf(wrongObject.type, downcast.base))
    throw new Withheld('the member belongs to a class that the object is not of');
  const base = baseName(downcast);
  if (!base || relation === 'unrelated')
    throw new Withheld("the operand must be cast to the subclass's base, which the fix cannot spell here");
  // A C-style cast from an ancestor is a `static_cast`. Any other that no compiler checked only relabels the address.
  const isChecked = cast.style === 'static_cast' || cast.style === 'extend_cast';
  const isDown =
    relation === 'ancestor' &&
    inheritsPublicly(downcast.base) &&
    (cast.style === 'c-style' || startsAtSameAddress(downcast.base, source));
  if (!isChecked && (relation === 'unknown' || (lacksMember && !isDown)))
    plan.doubtsType(`the operand is not shown to be a '${base}'`, cast.operand);
  const isConst = target.isConst || (source.isConst && !dropsConst);
  const type = withMark(
    file,
    `${isConst ? 'const ' : ''}${base}`,
    isPointer ? '*' : target.reference === 'rvalue' ? '&&' : '&',
  );
  const inner = plan.textOf(unparenthesized(cast.operand));
  // Only a C-style cast can drop `const` and change the class at once, or do either for an operand of unknown type.
  const keepsStyle =
    cast.style === 'c-style' && (relation === 'unknown' ? !isConst : dropsConst && relation !== 'base');
  const text = keepsStyle
    ? `(${type})${tight(plan, downcast, cast.operand)}`
    : `${dropsConst ? 'const' : 'static'}_cast<${type}>(${inner})`;
  const whole = base.includes(',') && !keepsStyle ? plan.protect(cast.node, text) : text;
  return {
    whole,
    selecting: `${keepsStyle ? `(${whole})` : whole}${isPointer ? '->' : '.'}`,
    argument: isPointer ? `*${whole}` : whole,
    isCast: true,
  };
}

/** An expression's text, in parentheses unless it is a postfix expression. */
function tight(plan: Plan, { enclosing }: Downcast, node: SyntaxNode): string {
  const inner = unparenthesized(node);
  const word = inner.tokens[0]?.text ?? '';
  const isMacro = enclosing?.parameters?.includes(word) || plan.project.definitionsOf(word).length > 0;
  return POSTFIX.test(inner.type) && !isMacro ? plan.textOf(inner) : `(${plan.textOf(inner)})`;
}

function plainOperand(plan: Plan, downcast: Downcast): Operand {
  const { cast, isPointer, operand } = downcast;
  const postfix = (node: SyntaxNode) => tight(plan, downcast, node);
  const inner = unparenthesized(cast.operand);
  const whole = inner.type === 'comma_expression' ? postfix(inner) : plan.textOf(inner);
  const pointee = inner.type === 'pointer_expression' ? inner.childForFieldName('argument') : null;
  const spelled = (selecting: string, argument: string) => ({ whole, selecting, argument, isCast: false });
  if (pointee && isPointer && inner.firstChild?.type === '&' && operand.type.kind === 'pointer')
    return spelled(`${postfix(pointee)}.`, plan.textOf(pointee));
  if (isPointer)
    return spelled(
      operand.type.kind === 'array' ? `(*${postfix(inner)}).` : `${postfix(inner)}->`,
      `*${postfix(inner)}`,
    );
  const isRaw = pointee && typeOf(pointee).type.kind === 'pointer';
  return spelled(isRaw ? `${postfix(pointee)}->` : `${postfix(inner)}.`, whole);
}
