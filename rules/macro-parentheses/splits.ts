import {
  ASSIGNMENT,
  CONDITIONAL,
  type Operator,
  type Place,
  POSTFIX,
  PREFIX,
  type Project,
  SHIFT,
  type Token,
  textAt,
  typeOfTokens,
} from '../../core/api.js';

/** The operators on either side of a parameter, or of a use. */
export interface Flanks {
  readonly left: Operator | undefined;
  readonly right: Operator | undefined;
}

const ASSOCIATIVE = /^(\+|\*|&&|\|\||&|\||\^|and|or)$/;
const BOOLEAN = /^(&&|\|\||and|or|[=!<>]=|[<>])$/;
const COMPARISON = /^([=!<>]=|[<>])$/;
const ARITHMETIC = /^[-+*/]$/;
const INTEGRAL = /^([%&|^~]|<<|>>)$/;

/** The flank that takes only part of an expression whose loosest operator is `inner`. */
export function splitter({ left, right }: Flanks, inner: Operator | undefined): Operator | undefined {
  if (!inner) return undefined;
  const { precedence, text } = inner;
  if (right && (precedence < right.precedence || (right.text === '?' && precedence === CONDITIONAL))) return right;
  if (right?.precedence === ASSIGNMENT && precedence === CONDITIONAL) return right;
  if (!left || left.precedence <= CONDITIONAL || precedence > left.precedence || precedence === PREFIX)
    return undefined;
  const regroups = ASSOCIATIVE.test(left.text) && (left.text === text || left.text === '+');
  return precedence < left.precedence || !regroups ? left : undefined;
}

export const KEYWORD_BEFORE = /^(return|co_return|co_yield|co_await|throw|case|sizeof|else|do|not|and|or|delete)$/;

/** Whether what follows a token is a member, a qualified name or a declarator, and so no expression of its own. */
export function continuesName(before: Place | undefined): boolean {
  const text = textAt(before);
  return /^(\.|->|::)$/.test(text) || (!!before?.list.isWord(before.index) && !KEYWORD_BEFORE.test(text));
}

/** An expression that a flank splits today. */
export interface Split {
  readonly outer: Operator;
  readonly inner: Operator;
  /** The expression as written, or the use that expands to it. */
  readonly written: readonly Token[];
  /** The operand on the far side of `outer`, or the first token of a cast's type. */
  readonly across: Token | undefined;
}

/**
 * Whether the expression still suits the operator once it is whole. The split form builds today, and the whole one
 * has another type: `&a + 1`, `p + n * 2` and `*p.next` do not survive.
 */
export function survives(project: Project, { outer, inner, written, across }: Split): boolean {
  const typeOf = () => typeOfTokens(project, written).type;
  if (outer.precedence === POSTFIX) {
    if (inner.precedence === CONDITIONAL)
      return /^(\[|\.|->)$/.test(outer.text) && /pointer|class|array/.test(typeOf().kind);
    if (inner.text !== '*' || inner.precedence !== PREFIX) return false;
    const { kind, isConst } = typeOf();
    return outer.text === '['
      ? kind === 'pointer' || kind === 'array'
      : /^(\+\+|--)$/.test(outer.text) && !isConst && kind !== 'class';
  }
  if (outer.precedence === ASSIGNMENT || /^(\+\+|--|sizeof|delete|co_await)$/.test(outer.text))
    return outer.text === 'sizeof';
  if (outer.precedence === PREFIX && outer.text === '&') return false;
  if (outer.precedence === PREFIX && outer.text === '*')
    return /^[-+?]$/.test(inner.text) && typeOf().kind !== 'scalar';
  // Compilers warn of a product or a shift that is tested for truth, and of a truth value out of its range.
  if (/^(!|not|&&|\|\||\?)$/.test(outer.text)) return inner.text !== '*' && inner.precedence !== SHIFT;
  if (BOOLEAN.test(inner.text) && outer.text === '~') return false;
  if (BOOLEAN.test(inner.text) && COMPARISON.test(outer.text)) {
    return /^[=!]=$/.test(outer.text) && /^(0|1|true|false)$/.test(across?.text ?? '');
  }
  const { kind, name = '' } = typeOf();
  if (outer.text === '()') {
    const isToPointer = across?.text === '*';
    return isToPointer
      ? kind === 'pointer' && typeOf().target?.kind !== 'void'
      : kind !== 'class' && (kind !== 'pointer' || ARITHMETIC.test(inner.text));
  }
  if (INTEGRAL.test(outer.text) && /float|double/.test(name)) return false;
  const acceptsAnyType =
    outer.precedence !== PREFIX &&
    (COMPARISON.test(outer.text) || /^[-+]$/.test(outer.text) || outer.precedence === SHIFT);
  if (kind === 'pointer' || kind === 'array')
    return acceptsAnyType && (inner.precedence === CONDITIONAL || outer.text !== '-');
  return kind !== 'class' || inner.precedence === CONDITIONAL;
}
