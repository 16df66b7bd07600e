// The operations that are shown to build with no warning. Whatever is not listed here is not shown to.
import type { SyntaxNode } from '../../syntax/node.js';
import { languageAt } from '../dialect/language.js';
import { isStandardStream } from '../flow/consumers.js';
import { findMember } from '../types/classes.js';
import { typeOf } from '../types/expressions.js';
import { parameterTypesOf } from '../types/functions.js';
import { fileOf } from '../types/names.js';
import { isScalar } from '../types/traits.js';
import { decayed, isSameType, type Type } from '../types/type.js';
import { operatorOf } from './arithmetic.js';
import { mayBeConstant } from './constant-evaluation.js';
import { isNarrow, numberTypeOf, signOf, type Values } from './operand-types.js';
import { parenthesized, unparenthesized } from './statement-expressions.js';

const ARITHMETIC = ['+', '-', '*', '/', '%'];
const COMPARISONS = ['==', '!=', '<', '>', '<=', '>='];

/** An operation's operands, without the type of a cast or the name of a member. */
export function operandsIn(operation: SyntaxNode): SyntaxNode[] {
  return operation.namedChildren.filter(({ field }) => field !== 'type' && field !== 'field');
}

export function isPlainOperation(operation: SyntaxNode, values: Values): boolean {
  const operator = operatorOf(operation);
  const operands = operandsIn(operation);
  const [left, right, last] = operands;
  if (!left || !operands.every((operand) => needsNoParentheses(operand, operator))) return false;
  const types = operands.filter(({ field }) => field !== 'condition').map((each) => typeOf(each).type);
  const enumeration = types.find(({ kind }) => kind === 'enum');
  const suitsEnum = (each: Type) => signOf(each.name) === 'signed' || isSameType(each, enumeration ?? each) === 'yes';
  if (enumeration && operation.type !== 'assignment_expression' && !types.every(suitsEnum)) return false;
  const { type, category, isBitField } = typeOf(left);
  switch (operation.type) {
    case 'binary_expression':
      return !!right && (isPlainOutput(operation) || isPlainBinary(operation, left, right, values));
    case 'unary_expression':
      return operator === '!' ? isPlainTest(left) : isQuantity(left) && staysInRange(operation, values);
    case 'conditional_expression':
      return !!right && !!last && isPlainTest(left) && haveCommonType(right, last, values);
    case 'assignment_expression': {
      const isPlace = category === 'lvalue' && !type.isConst && isBitField === 'no';
      const isTarget = isPlace && (operatorOf(unparenthesized(left)) !== '?:' || !isInC(left));
      // A compiler follows a constant on through `a = b = 300`.
      if (right && isFixed(right, values) && parenthesized(operation).parent?.type.endsWith('_expression'))
        return false;
      return isTarget && /^[-+*|&^]?=$/.test(operator) && !!right && convertsPlainly(right, type, values);
    }
    case 'cast_expression':
      return typeOf(operation).type.kind === 'void' || (!!numberTypeOf(operation) && !!numberTypeOf(left));
    case 'update_expression':
      return category === 'lvalue' && !type.isConst && (type.kind === 'pointer' || isQuantity(left));
    case 'pointer_expression':
      return operator === '*' && type.kind === 'pointer' && isScalar(typeOf(operation).type) === 'yes';
    case 'field_expression':
    case 'subscript_expression':
      return isScalar(typeOf(operation).type) === 'yes';
    default:
      return false;
  }
}

/** The operators that may meet with no parentheses between them, and draw no `-Wparentheses`. */
function needsNoParentheses(operand: SyntaxNode, outer: string): boolean {
  if (operand.type !== 'binary_expression' || !/^([-+*/%&|^<>]|<<|>>|&&|\|\||[=!<>]=)$/.test(outer)) return true;
  const inner = operatorOf(operand);
  if (outer === '&&' || outer === '||') return inner !== '&&' || outer === '&&';
  if (COMPARISONS.includes(outer)) return !COMPARISONS.includes(inner);
  return inner === outer || (ARITHMETIC.includes(inner) && (ARITHMETIC.includes(outer) || !/^[-+]$/.test(inner)));
}

function isPlainBinary(operation: SyntaxNode, left: SyntaxNode, right: SyntaxNode, values: Values): boolean {
  const operator = operatorOf(operation);
  const isIn = (node: SyntaxNode, test: (value: number) => boolean) => !isFixed(node, values) || test(values(node));
  if (operator === '&&' || operator === '||')
    return [left, right].every((each) => isPlainTest(each) && (!isQuantity(each) || !isFixed(each, values)));
  if (COMPARISONS.includes(operator)) return comparesPlainly(operator, left, right, values);
  if (typeOf(left).type.kind === 'pointer') return /^[-+]$/.test(operator) && isInteger(right);
  if (!numberTypeOf(left) || !numberTypeOf(right)) return false;
  if (/^[-+*]$/.test(operator)) return staysInRange(operation, values);
  if (operator === '/' && signOf(numberTypeOf(right)) === 'real') return true;
  const isDivisor = () => right.type === 'sizeof_expression' || isIn(right, (value) => Math.abs(value) > 0);
  if (operator === '/') return isDivisor();
  if (!isInteger(left) || !isInteger(right)) return false;
  if (operator === '%') return isDivisor();
  if (/^[&|^]$/.test(operator)) return true;
  return (
    /^(<<|>>)$/.test(operator) &&
    isIn(right, (value) => value >= 0 && value < 32) &&
    isIn(left, (value) => value >= 0) &&
    staysInRange(operation, values)
  );
}

/** `out << value`, where the stream is the standard library's or has an operator for exactly that number. */
export function isPlainOutput(operation: SyntaxNode): boolean {
  const [left, right] = operandsIn(operation);
  if (operation.type !== 'binary_expression' || operatorOf(operation) !== '<<' || !left || !right) return false;
  // A shift there may be meant as more of the chain.
  if (operatorOf(unparenthesized(right)) === '<<') return false;
  const name = numberTypeOf(right);
  if (isStandardStream(unparenthesized(left))) return !!name || decayed(typeOf(right).type).target?.name === 'char';
  const { members } = findMember(typeOf(left).type, 'operator<<');
  return !!name && members.some((each) => parameterTypesOf(each).some((to) => to.name === name && !to.reference));
}

/** Whether a compiler may know a value. */
export function isFixed(node: SyntaxNode, values: Values): boolean {
  return Number.isFinite(values(node)) || mayBeConstant(node);
}

/** A number that is no truth value. */
function isQuantity(node: SyntaxNode): boolean {
  return (numberTypeOf(node) ?? 'bool') !== 'bool';
}

function isInteger(node: SyntaxNode): boolean {
  return isQuantity(node) && signOf(numberTypeOf(node)) !== 'real';
}

function isInC(node: SyntaxNode): boolean {
  return languageAt(fileOf(node), node.start) === 'c';
}

function staysInRange(operation: SyntaxNode, values: Values): boolean {
  const sign = signOf(numberTypeOf(operation));
  if (sign === 'real' || !isFixed(operation, values)) return true;
  const value = values(operation);
  // A sum or a product of sizes cannot overflow in a way that a compiler reports.
  if (Number.isNaN(value)) return sign === 'unsigned' && /^[+*]$/.test(operatorOf(operation));
  return Math.abs(value) < 2 ** 31 && (value >= 0 || sign === 'signed');
}

/** Whether an expression can be tested for truth. Compilers warn of a product, a shift, an `|` or a choice of numbers there. */
export function isPlainTest(expression: SyntaxNode): boolean {
  const node = unparenthesized(expression);
  if (numberTypeOf(node) === 'bool') return true;
  const isListed =
    /^(identifier|number_literal|(call|field|subscript)_expression)$/.test(node.type) ||
    (node.type === 'binary_expression' &&
      /^([-+/%&^]|>>)$/.test(operatorOf(node)) &&
      typeOf(node).type.kind !== 'pointer') ||
    (node.type === 'pointer_expression' && operatorOf(node) === '*') ||
    (node.type === 'assignment_expression' && node !== expression);
  const { type } = typeOf(node);
  return isListed && (!!numberTypeOf(node) || type.kind === 'pointer' || (isInC(node) && isScalar(type) !== 'no'));
}

/** Whether two operands are brought to one type with no change of sign. */
function haveCommonType(a: SyntaxNode, b: SyntaxNode, values: Values): boolean {
  // A literal too large for an `int` has a type that its suffix does not show.
  const isLarge = (literal: SyntaxNode) => values(literal) >= 2 ** 31 && !/u/i.test(literal.text);
  if ([a, b].some((each) => each.descendantsOfType('number_literal').some(isLarge))) return false;
  const signs = [a, b].map((each) => signOf(numberTypeOf(each)));
  if (signs.includes(undefined)) {
    const [first, second] = [a, b].map((each) => decayed(typeOf(each).type)) as [Type, Type];
    return first.kind !== 'scalar' && isSameType(first, second) === 'yes';
  }
  return signs[0] === signs[1] || signs.includes('real') || values(signs[0] === 'signed' ? a : b) >= 0;
}

/** With a constant on one side, the other must be able to reach it, or a compiler says that the result is always the same. */
function comparesPlainly(operator: string, left: SyntaxNode, right: SyntaxNode, values: Values): boolean {
  const [fixed, other] = (isFixed(left, values) ? [left, right] : [right, left]).map(unparenthesized) as [
    SyntaxNode,
    SyntaxNode,
  ];
  const name = numberTypeOf(other);
  const isEquality = operator === '==' || operator === '!=';
  if (!name || !numberTypeOf(fixed) || !haveCommonType(fixed, other, values)) return false;
  // The complement of a narrow number has high bits that the other side may be known to lack.
  if ([fixed, other].some((each) => operatorOf(each) === '~')) return false;
  const value = values(fixed);
  if (name === 'bool' || !isQuantity(fixed))
    return isEquality && (name === numberTypeOf(fixed) || [value, values(other)].some((n) => n === 0 || n === 1));
  if (!isFixed(fixed, values) || isFixed(other, values) || signOf(name) === 'real') return true;
  if (operatorOf(other) === '&') {
    const masks = operandsIn(other).filter((each) => isFixed(each, values));
    return isEquality && value >= 0 && masks.every((mask) => (value & values(mask)) === value);
  }
  if (!/^([-+*/%]|<<|>>|=|\(\)|\[\]|\.|->|)$/.test(operatorOf(other)) || typeOf(other).isBitField === 'yes')
    return false;
  if (isEquality && value === 0) return true;
  return signOf(name) === 'signed' && !isNarrow(name)
    ? Math.abs(value) < 2 ** 31
    : value > 0 && value < (isNarrow(name) ? 127 : 2 ** 31);
}

/** Whether an expression converts to a type with no warning: a pointer to its own type, or a number to one that holds it. */
export function convertsPlainly(expression: SyntaxNode, to: Type, values: Values): boolean {
  const node = unparenthesized(expression);
  if (to.reference) return false;
  if (to.kind === 'pointer') return isSameType(decayed(typeOf(node).type), to) === 'yes';
  const from = numberTypeOf(node);
  const sign = to.kind === 'scalar' ? signOf(to.name) : undefined;
  if (!from || !sign) return false;
  if (to.name === 'bool') return isPlainTest(expression);
  if (from === to.name || from === 'bool') return true;
  if (operatorOf(node) === '?:') return node.namedChildren.slice(1).every((each) => convertsPlainly(each, to, values));
  if (!isFixed(node, values)) return !isNarrow(to.name) || !/^[&|^~]$/.test(operatorOf(node));
  if (signOf(from) === 'real') return to.name === 'double';
  const value = values(node);
  const limit = isNarrow(to.name) ? 2 ** 7 : sign === 'real' ? 2 ** 24 : 2 ** 31;
  return Math.abs(value) < limit && (value >= 0 || (sign !== 'unsigned' && !isNarrow(to.name)));
}
