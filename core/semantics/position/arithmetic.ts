// Tells whether two groupings of the same operands compute the same, by trying them on sample values.
import type { SyntaxNode } from '../../syntax/node.js';

/** `exact` divides and shifts without rounding, and `integer` as C does. Neither overflows, and casts change nothing. */
export type Arithmetic = 'exact' | 'integer';

/** The value of an operand that both groupings share. Absent for a node that is to be computed from its parts. */
export type Operands = (node: SyntaxNode) => number | undefined;

const SPELLED_OUT: Readonly<Record<string, string>> = {
  and: '&&',
  or: '||',
  not: '!',
  not_eq: '!=',
  bitand: '&',
  bitor: '|',
  xor: '^',
  compl: '~',
};
const OF_NODE_TYPE: Readonly<Record<string, string>> = {
  conditional_expression: '?:',
  cast_expression: 'cast',
  subscript_expression: '[]',
  call_expression: '()',
  comma_expression: ',',
  sizeof_expression: 'sizeof',
  delete_expression: 'delete',
};

/** An expression's outermost operator, such as `+`, `?:`, `[]` or `cast`. Empty for a name, a literal or parentheses. */
export function operatorOf(node: SyntaxNode): string {
  const text = OF_NODE_TYPE[node.type] ?? node.childForFieldName('operator')?.type ?? '';
  return SPELLED_OUT[text] ?? text;
}

/** The value of an integer expression made of literals alone. */
export function constantOf(node: SyntaxNode): number | undefined {
  const value = evaluate(node, 'integer', (each) => {
    if (each.type !== 'number_literal')
      return /^(binary|unary|parenthesized)_/.test(each.type) ? undefined : Number.NaN;
    const digits = each.text.replace(/'|[uUlLzZ]+$/g, '');
    return /^\d*[.eE]/.test(digits) ? Number.NaN : Number(digits.replace(/^0(?=\d)/, '0o'));
  });
  return Number.isFinite(value) ? value : undefined;
}

/** Not a number where an operation is undefined. */
export function evaluate(node: SyntaxNode, arithmetic: Arithmetic, operands: Operands): number {
  const given = operands(node);
  if (given !== undefined) return given;
  const parts = node.namedChildren.filter(({ field }) => field !== 'type');
  const values = parts.map((part) => evaluate(part, arithmetic, operands));
  const [a = Number.NaN, b = Number.NaN, c = Number.NaN] = values;
  const operator = operatorOf(node);
  if (!values.every(Number.isFinite)) return Number.NaN;
  if (node.type === 'parenthesized_expression' || operator === 'cast') return a;
  if (operator === '?:' && parts.length === 3) return a ? b : c;
  const known =
    node.type === 'unary_expression'
      ? unary(operator, a)
      : node.type === 'binary_expression'
        ? binary(operator, a, b, arithmetic)
        : undefined;
  // Any other operation gives a value that depends on all of its operands and on nothing else.
  return known ?? values.reduce((sum, value) => (sum * 31 + value + 17) % 1009, node.type.length);
}

function unary(operator: string, a: number): number | undefined {
  return { '-': -a, '+': a, '!': Number(!a), '~': -a - 1 }[operator];
}

function binary(operator: string, a: number, b: number, arithmetic: Arithmetic): number | undefined {
  if (operator === '/') return arithmetic === 'exact' ? a / b : Math.trunc(a / b);
  if (operator === '>>') return arithmetic === 'exact' ? a / 2 ** b : Math.floor(a / 2 ** b);
  const [x, y] = [BigInt(Math.trunc(a)), BigInt(Math.trunc(b))];
  const results: Record<string, number | bigint | boolean> = {
    '+': a + b,
    '-': a - b,
    '*': a * b,
    '%': a % b,
    '<<': a * 2 ** b,
    '&': x & y,
    '|': x | y,
    '^': x ^ y,
    '<': a < b,
    '>': a > b,
    '<=': a <= b,
    '>=': a >= b,
    '==': a === b,
    '!=': a !== b,
    '&&': !!a && !!b,
    '||': !!a || !!b,
  };
  return operator in results ? Number(results[operator]) : undefined;
}
