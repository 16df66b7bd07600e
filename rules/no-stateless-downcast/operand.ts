// Spells the operand, the subclass and its base as they can be written where the cast stands.

import {
  basesOf,
  type Downcast,
  endOfUnary,
  expressionOf,
  isSameClass,
  isSameType,
  lineageOf,
  lookup,
  nameOf,
  spell,
  type Type,
  templateParametersOf,
  tokensOf,
  typeOf,
  unwrapped,
} from '../../core/api.js';
import type { ObjectText } from './accesses.js';
import { type Plan, Withheld } from './plan.js';
import type { Route } from './routes.js';

/** The type that a spelling has at the cast. */
function typeAtCast({ candidate }: Downcast, spelling: string): Type | undefined {
  const { path, start, end } = candidate.mark;
  const tokens = tokensOf(`static_cast<${spelling} &>(0)`).map((token) => ({ ...token, path, start, end }));
  const node = expressionOf(candidate.file.project, tokens);
  return node && typeOf(node).type;
}

/** The subclass as a qualifier. An alias of a pointer cannot be one. */
export function subclassName(plan: Plan, downcast: Downcast): string {
  const { list, className, isIndirect } = downcast.candidate.cast;
  if (isIndirect) return plan.textOf(list, className);
  const { definition, operandNode } = downcast;
  const isLocalAlias = lookup(list.text(className.to - 1), operandNode).declarations.some(({ node }) =>
    node.closest('compound_statement'),
  );
  const name = [definition.name, [...definition.namespaces, definition.name].join('::')].find((each) =>
    definition.is(typeAtCast(downcast, each)?.definition),
  );
  if (!name || isLocalAlias || templateParametersOf(definition).length > 0)
    throw new Withheld('the subclass is named only through an alias of a pointer or a reference');
  return name;
}

/** The direct base, if it has a name at the cast. */
export function baseName(downcast: Downcast): string | undefined {
  const { definition, base, operandNode } = downcast;
  const call = operandNode.closest('call_expression');
  const descriptor = nameOf(call?.childForFieldName('function'))?.parts[0]?.arguments?.firstNamedChild;
  const given = nameOf(descriptor?.childForFieldName('type'))?.parts.at(-1)?.arguments?.namedChildren ?? [];
  const parameters = templateParametersOf(definition).map((each) => each?.name);
  const tokens = basesOf(definition.type)[0]?.node.tokens ?? [];
  const written = spell(
    tokens.map((token) => ({ ...token, text: given[parameters.indexOf(token.text)]?.text ?? token.text })),
  );
  const qualified = [...(base.definition?.namespaces ?? []), written].join('::');
  // A macro may be used outside the namespace that its definition stands in.
  return (downcast.candidate.enclosing ? [qualified, written] : [written, qualified]).find((each) => {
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
  const { source, target, relation, isPointer, candidate, wrongObject } = downcast;
  if (source.isConst && !target.isConst) throw new Withheld("the cast also casts away 'const'");
  if (source.isVolatile || target.isVolatile) throw new Withheld("the object is 'volatile'");
  const lacksMember = routes.some(({ owner }) => !lineageOf(source).some((each) => isSameClass(each, owner)));
  const addsConst =
    target.isConst && !source.isConst && !keepsConst && routes.some(({ dependsOnConst }) => dependsOnConst);
  const mayHide = relation === 'sibling' && routes.some(({ kind }) => kind === 'public');
  if (relation !== 'unknown' && relation !== 'unrelated' && !lacksMember && !addsConst && !mayHide)
    return plainOperand(plan, downcast);

  if (lacksMember && wrongObject && relation !== 'unrelated' && relation !== 'unknown')
    throw new Withheld('the member belongs to a class that the object is not of');
  const base = baseName(downcast);
  if (!base || relation === 'unrelated')
    throw new Withheld("the operand must be cast to the subclass's base, which the fix cannot spell here");
  const isChecked = candidate.cast.style === 'static_cast' || candidate.cast.style === 'extend_cast';
  if (!isChecked && (relation === 'unknown' || lacksMember)) plan.doubts(`the operand is not shown to be a '${base}'`);
  const { list, operand } = candidate.cast;
  const type = `${target.isConst ? 'const ' : ''}${base} ${isPointer ? '*' : target.reference === 'rvalue' ? '&&' : '&'}`;
  const cast = `static_cast<${type}>(${plan.textOf(list, unwrapped(list, operand))})`;
  const whole = base.includes(',') ? plan.protect(list, candidate.cast.from, cast) : cast;
  return {
    whole,
    selecting: `${whole}${isPointer ? '->' : '.'}`,
    argument: isPointer ? `*${whole}` : whole,
    isCast: true,
  };
}

function plainOperand(plan: Plan, { candidate, isPointer, operandNode, operand: value }: Downcast): Operand {
  const { list, operand } = candidate.cast;
  const parameters = candidate.enclosing?.parameters ?? [];
  /** The text, in parentheses unless it is a postfix expression. */
  const tight = (from: number, to: number) => {
    const range = unwrapped(list, { from, to });
    const text = plan.textOf(list, range);
    const isPostfix =
      endOfUnary(list, range.from, range.to) === range.to && /^(\w|::)/.test(text) && list.text(range.from) !== 'new';
    const isMacro = parameters.includes(list.text(range.from)) || plan.project.has('macro', list.text(range.from));
    return isPostfix && !isMacro ? text : `(${text})`;
  };
  const { from, to } = unwrapped(list, operand);
  const text = plan.textOf(list, { from, to });
  let inner = operandNode;
  while (inner.type === 'parenthesized_expression' && inner.firstNamedChild) inner = inner.firstNamedChild;
  const hasComma = inner.type === 'comma_expression' || (operandNode.parent?.namedChildCount ?? 0) > 1;
  const whole = hasComma ? `(${text})` : text;
  const pointee =
    inner.type === 'pointer_expression' && list.text(from) === inner.firstChild?.type
      ? inner.childForFieldName('argument')
      : null;
  if (pointee && isPointer && list.text(from) === '&') {
    return {
      whole,
      selecting: `${tight(from + 1, to)}.`,
      argument: plan.textOf(list, { from: from + 1, to }),
      isCast: false,
    };
  }
  if (isPointer)
    return {
      whole,
      selecting: value.type.kind === 'array' ? `(*${tight(from, to)}).` : `${tight(from, to)}->`,
      argument: `*${tight(from, to)}`,
      isCast: false,
    };
  const isRaw = pointee && typeOf(pointee).type.kind === 'pointer';
  return {
    whole,
    selecting: isRaw ? `${tight(from + 1, to)}->` : `${tight(from, to)}.`,
    argument: whole,
    isCast: false,
  };
}
