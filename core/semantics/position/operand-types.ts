// The type and the value of arithmetic, as far as a compiler's warnings depend on them.
import type { SyntaxNode } from '../../syntax/node.js';
import { LIMITS } from '../limits.js';
import { initializerOf } from '../types/declarations.js';
import { typeOfDeclaration } from '../types/declared-types.js';
import { typeOf } from '../types/expressions.js';
import { resolve } from '../types/lookup.js';
import type { Type } from '../types/type.js';
import { constantOf, evaluate, operatorOf } from './arithmetic.js';
import { unparenthesized } from './statement-expressions.js';

export const TRUTH_VALUED = /^(&&|\|\||!|[=!<>]=|[<>])$/;

const NARROW = /^(bool|(unsigned |signed )?(char|short)|u?int(8|16)_t)$/;
const SIGNED = /^(int|long|long long|int(32|64|ptr|max)_t|ssize_t|ptrdiff_t|off_t)$/;
const UNSIGNED = /^(unsigned( long| long long)?|uint(32|64|ptr|max)_t|size_t)$/;

/** What a number is computed as. Absent for a type that is no number, or whose sign depends on the platform. */
export function signOf(name = ''): 'signed' | 'unsigned' | 'real' | undefined {
  if (isNarrow(name) || SIGNED.test(name)) return 'signed';
  return UNSIGNED.test(name) ? 'unsigned' : /^(float|(long )?double)$/.test(name) ? 'real' : undefined;
}

/** Whether a type's name is that of an integer that is narrower than `int`. */
export function isNarrow(name = ''): boolean {
  return NARROW.test(name);
}

export function promoted(name: string | undefined): string | undefined {
  return isNarrow(name) ? 'int' : name;
}

/** The name of a number's type. Unlike `typeOf`, it follows `size_t` and plain enumerators through arithmetic with an `int`. */
export function numberTypeOf(expression: SyntaxNode): string | undefined {
  const node = unparenthesized(expression);
  const operator = operatorOf(node);
  if (TRUTH_VALUED.test(operator)) return 'bool';
  const { type, category } = typeOf(node);
  if (type.kind === 'enum') return category === 'prvalue' && !isScoped(type) && isName(node) ? 'int' : undefined;
  if (type.kind === 'scalar' && type.name) return signOf(type.name) && type.name;
  if (!/^(binary|unary|conditional)_expression$/.test(node.type)) return undefined;
  const operands = node.namedChildren.filter(({ field }) => field !== 'condition');
  const names = operands.map((each) => promoted(numberTypeOf(each)));
  if (names.includes(undefined)) return undefined;
  const others = new Set((/^(<<|>>)$/.test(operator) ? names.slice(0, 1) : names).filter((name) => name !== 'int'));
  return others.size > 1 ? undefined : ([...others][0] ?? 'int');
}

function isName({ type }: SyntaxNode): boolean {
  return type === 'identifier' || type === 'qualified_identifier';
}

function isScoped({ declaration }: Type): boolean {
  return !declaration || declaration.node.children.some(({ type }) => /^(class|struct|:)$/.test(type));
}

/** Gives an integer's value, or NaN. */
export type Values = (node: SyntaxNode) => number;

/** The values of literals, constants and enumerators, and of arithmetic on them. `given` overrides what a name stands for. */
export function valuesWith(given?: { name: string; value: number }, depth = 0): Values {
  const operand = (node: SyntaxNode): number | undefined => {
    if (/^(binary|unary|parenthesized|conditional)_expression$/.test(node.type)) return undefined;
    if (!isName(node)) return constantOf(node) ?? Number.NaN;
    if (node.text === given?.name) return given.value;
    const [declaration, other] = depth < LIMITS.calls ? resolve(node).declarations : [];
    const type = declaration?.kind === 'variable' ? typeOfDeclaration(declaration) : undefined;
    const value =
      declaration?.kind === 'enumerator'
        ? declaration.node.childForFieldName('value')
        : declaration && type?.isConst && type.name === 'int' && initializerOf(declaration);
    return value && !other ? valuesWith(undefined, depth + 1)(value) : Number.NaN;
  };
  return (node) => evaluate(node, 'integer', operand);
}

/** Whether arithmetic on literals gives by itself what it gives step by step. `4u - 8` wraps, and `4 * 1024L` widens. */
export function isPlainConstant(node: SyntaxNode): boolean {
  const value = constantOf(node) ?? Number.NaN;
  const [first = node] = node.descendantsOfType('number_literal');
  const name = numberTypeOf(node);
  return Math.abs(value) < 2 ** 31 && name === numberTypeOf(first) && (value >= 0 || signOf(name) !== 'unsigned');
}
