// What a new grouping does to the types of an expression.
import type { SyntaxNode } from '../../syntax/node.js';
import { consumerOf } from '../flow/consumers.js';
import { templateOf } from '../types/declarations.js';
import { typeOf } from '../types/expressions.js';
import { calleesOf } from '../types/functions.js';
import type { Type } from '../types/type.js';
import { constantOf, operatorOf } from './arithmetic.js';
import { functionAround } from './enclosing.js';
import { parenthesized, unparenthesized } from './statement-expressions.js';

const PROMOTED = /^(bool|(unsigned |signed )?(char|short)|u?int(8|16)_t)$/;
const COMPARES = /^([=!<>]=|[<>])$/;

/** Whether the place of an expression takes another as well: their types agree, or it converts any number. */
export function canTakePlaceOf(whole: SyntaxNode, written: SyntaxNode): boolean {
  const [{ type: before, category }, { type: after }] = [typeOf(written), typeOf(whole)];
  const consumer = consumerOf(written);
  if (consumer.kind === 'test' || before.kind === 'unknown') return true;
  const needsLvalue = 'types' in consumer && consumer.types.some((to) => to.reference === 'lvalue' && !to.isConst);
  if (needsLvalue && typeOf(whole).category !== category) return false;
  if (before.kind !== 'scalar')
    return after.kind === before.kind || /^(array|pointer)+$/.test(before.kind + after.kind);
  if (after.kind !== 'scalar') return after.kind === 'unknown' || after.kind === 'enum';
  if (keepsExactType(written)) return before.name === after.name;
  return /^(result|conversion)$/.test(consumer.kind) || promotedNameOf(before) === promotedNameOf(after);
}

/** Whether a `bool` and an `int` differ in an expression's place: it is switched on, or a type is deduced from it. */
function keepsExactType(expression: SyntaxNode): boolean {
  const consumer = consumerOf(expression);
  const holder = parenthesized(expression).parent?.parent;
  if (consumer.kind === 'operator') return consumer.operator === 'switch';
  if (consumer.kind === 'argument' && holder)
    return holder.text.startsWith('std::') || calleesOf(holder).some(templateOf);
  const declaration = consumer.kind === 'result' ? functionAround(expression) : holder;
  return (
    declaration?.type === 'lambda_expression' ||
    declaration?.childForFieldName('type')?.type === 'placeholder_type_specifier'
  );
}

/** Whether it is an integer type that is narrower than `int`. */
export function isNarrow({ name = '' }: Type): boolean {
  return PROMOTED.test(name);
}

/** Arithmetic on a typedef such as `size_t` has a type with no name. */
function promotedNameOf({ name = '' }: Type): string {
  return PROMOTED.test(name) ? 'int' : name.endsWith('_t') ? '' : name;
}

/** Whether an operation compares an unsigned number in a way that draws a warning: with a signed one, or as `u < 0`. */
export function comparesUnsigned(operation: SyntaxNode): boolean {
  if (!COMPARES.test(operatorOf(operation))) return false;
  const signs = operation.namedChildren.map(signOf);
  const [left, right] = operation.namedChildren.map(constantOf);
  const isSettled = /^(<|>=)$/.test(operatorOf(operation))
    ? right === 0
    : /^(>|<=)$/.test(operatorOf(operation)) && left === 0;
  return (
    signs.includes('unsigned') &&
    (signs.includes('signed') || (isSettled && (left === undefined || right === undefined)))
  );
}

function signOf(expression: SyntaxNode): 'signed' | 'unsigned' | undefined {
  const node = unparenthesized(expression);
  const { kind, name } = typeOf(node).type;
  if (kind !== 'scalar' || /^(bool|unsigned (char|short)|uint(8|16)_t|float|(long )?double)$/.test(name ?? ''))
    return undefined;
  if (name && /^(unsigned|uint|size_t)/.test(name)) return 'unsigned';
  if (name) return (constantOf(node) ?? -1) >= 0 ? undefined : 'signed';
  const signs = node.namedChildren.filter(({ field }) => field !== 'condition').map(signOf);
  return signs.includes('unsigned') ? 'unsigned' : signs.find((sign) => sign);
}

/** Whether an operation is one that a scoped enum has only where the project overloads it. */
export function computesWithScopedEnum(operation: SyntaxNode): boolean {
  const isScoped = (operand: SyntaxNode) =>
    !!typeOf(operand).type.declaration?.node.children.some(({ type }) => type === 'class' || type === 'struct');
  const operator = operatorOf(operation);
  return !!operator && operator !== '?:' && !COMPARES.test(operator) && operation.namedChildren.some(isScoped);
}

/** Whether arithmetic on literals gives by itself what it gives step by step. `4u - 8` wraps, and `4 * 1024L` widens. */
export function isPlainConstant(node: SyntaxNode): boolean {
  const value = constantOf(node) ?? Number.NaN;
  const [first = node] = node.descendantsOfType('number_literal');
  const { name } = typeOf(node).type;
  return Math.abs(value) < 2 ** 31 && name === typeOf(first).type.name && (value >= 0 || signOf(node) !== 'unsigned');
}
