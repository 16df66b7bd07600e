// Spells the operand, the subclass and its base as they can be written where the cast stands.
import {
  basesOf,
  type Downcast,
  expressionOf,
  isKindOf,
  isLocal,
  isSameType,
  nameOf,
  resolve,
  type SyntaxNode,
  spell,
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
    return type && isSameType(type, base) === 'yes';
  });
}

export interface Operand extends ObjectText {
  /** As the value of a pointer or a reference, like the cast that it replaces. */
  readonly whole: string;
  /** Whether it is still cast, now to the base. */
  readonly isCast: boolean;
}

/** The operand, cast to the base where its own type would not do for the routes. */
export function operandFor(plan: Plan, downcast: Downcast, routes: readonly Route[], keepsConst = false): Operand {
  const { source, target, relation, isPointer, cast } = downcast;
  if (source.isConst && !target.isConst) throw new Withheld("the cast also casts away 'const'");
  if (source.isVolatile || target.isVolatile) throw new Withheld("the object is 'volatile'");
  const isRelated = relation !== 'unknown' && relation !== 'unrelated';
  const lacksMember = routes.some(({ owner }) => !isKindOf(source, owner));
  const addsConst =
    target.isConst && !source.isConst && !keepsConst && routes.some(({ dependsOnConst }) => dependsOnConst);
  const mayHide = relation === 'sibling' && routes.some(({ kind }) => kind === 'public');
  if (isRelated && !lacksMember && !addsConst && !mayHide) return plainOperand(plan, downcast);

  if (lacksMember && isRelated && downcast.wrongObject)
    throw new Withheld('the member belongs to a class that the object is not of');
  const base = baseName(downcast);
  if (!base || relation === 'unrelated')
    throw new Withheld("the operand must be cast to the subclass's base, which the fix cannot spell here");
  const isChecked = cast.style === 'static_cast' || cast.style === 'extend_cast';
  if (!isChecked && (relation === 'unknown' || lacksMember)) plan.doubts(`the operand is not shown to be a '${base}'`);
  const type = `${target.isConst ? 'const ' : ''}${base} ${isPointer ? '*' : target.reference === 'rvalue' ? '&&' : '&'}`;
  const text = `static_cast<${type}>(${plan.textOf(unparenthesized(cast.operand))})`;
  const whole = base.includes(',') ? plan.protect(cast.node, text) : text;
  return {
    whole,
    selecting: `${whole}${isPointer ? '->' : '.'}`,
    argument: isPointer ? `*${whole}` : whole,
    isCast: true,
  };
}

function plainOperand(plan: Plan, { cast, isPointer, operand, enclosing }: Downcast): Operand {
  /** The text, in parentheses unless it is a postfix expression. */
  const tight = (node: SyntaxNode) => {
    const inner = unparenthesized(node);
    const word = inner.tokens[0]?.text ?? '';
    const isMacro = enclosing?.parameters?.includes(word) || plan.project.definitionsOf(word).length > 0;
    return POSTFIX.test(inner.type) && !isMacro ? plan.textOf(inner) : `(${plan.textOf(inner)})`;
  };
  const inner = unparenthesized(cast.operand);
  const whole = inner.type === 'comma_expression' ? tight(inner) : plan.textOf(inner);
  const pointee = inner.type === 'pointer_expression' ? inner.childForFieldName('argument') : null;
  const spelled = (selecting: string, argument: string) => ({ whole, selecting, argument, isCast: false });
  if (pointee && isPointer && inner.firstChild?.type === '&' && operand.type.kind === 'pointer')
    return spelled(`${tight(pointee)}.`, plan.textOf(pointee));
  if (isPointer)
    return spelled(operand.type.kind === 'array' ? `(*${tight(inner)}).` : `${tight(inner)}->`, `*${tight(inner)}`);
  const isRaw = pointee && typeOf(pointee).type.kind === 'pointer';
  return spelled(isRaw ? `${tight(pointee)}->` : `${tight(inner)}.`, whole);
}
