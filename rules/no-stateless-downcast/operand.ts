// Spells the real object, from the cast's operand.
import {
  type Downcast,
  inheritsPublicly,
  isKindOf,
  isReachedOneWay,
  type SyntaxNode,
  startsAtSameAddress,
  typeOf,
  unparenthesized,
} from '../../core/api.js';
import type { ObjectText } from './accesses.js';
import { type Plan, Withheld } from './plan.js';
import type { Route } from './routes.js';
import { baseName, withMark } from './type-names.js';

const POSTFIX = /^(this|(qualified_)?identifier|template_function|(call|field|subscript|compound_literal)_expression)$/;

export interface Operand extends ObjectText {
  /** As the value of a pointer or a reference, like the cast that it replaces. */
  readonly whole: string;
  /** Whether it is still cast, now to the base. */
  readonly isCast: boolean;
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
  if (relation === 'sibling' && !(inheritsPublicly(source) && isReachedOneWay(source, downcast.base)))
    plan.doubtsType('the operand is not shown to convert to the base', cast.operand);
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
