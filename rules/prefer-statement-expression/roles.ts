// What a replacement list does with a parameter's value.
import { calleesOf, isScalar, parameterTypesOf, parenthesized, type SyntaxNode } from '../../core/api.js';
import { type Argument, callerResultOf } from './arguments.js';
import type { Hoisting } from './hoisting.js';
import { isBranchHint } from './tested.js';

/** `passed` is any place that may bind a reference to it. */
export type Role = 'tested' | 'returned' | 'passed' | 'member' | 'operand';

const ONLY_LOOKS = /^(status|code|message|what|get|size|c_str|ok)$/i;
const TAKES_VALUES = /print|puts|putc|^(std ?:: ?)?(str|mem|f?close|free|abs|to_string)|^__builtin/;

export function roleOf(leaf: SyntaxNode): Role {
  const outer = parenthesized(leaf);
  const { parent } = outer;
  switch (parent?.type) {
    case 'return_statement':
    case 'co_return_statement':
      return 'returned';
    case 'argument_list':
      return parent.parent && isBranchHint(parent.parent) ? 'tested' : 'passed';
    case 'init_declarator':
    case 'initializer_list':
    case 'comma_expression':
      return 'passed';
    case 'conditional_expression':
      return outer.field === 'condition' ? 'tested' : 'passed';
    case 'field_expression':
      return outer.nextSibling?.type === '.' ? 'member' : 'operand';
    case 'condition_clause':
    case 'unary_expression':
      return 'tested';
    case 'binary_expression':
      // A stream's `>>` writes to its right operand.
      if (outer.previousSibling?.type === '>>') return 'passed';
      return parent.namedChildren.some(({ type }) => type === 'number_literal') ? 'tested' : 'operand';
    default:
      return 'operand';
  }
}

/** Whether a variable of its own does as well as the argument, in C++. */
export function mayCopy({ occurrences }: Hoisting, argument: Argument): boolean {
  if (argument.category === 'prvalue' || argument.isBitField === 'yes') return true;
  if (isScalar(argument.type) !== 'yes') return false;
  return occurrences.every((leaf) => {
    const role = roleOf(leaf);
    if (role !== 'returned') return role !== 'passed' || isPassedByValue(leaf);
    const result = callerResultOf(argument);
    return !result.reference && isScalar(result) === 'yes';
  });
}

function isPassedByValue(leaf: SyntaxNode): boolean {
  const outer = parenthesized(leaf);
  const list = outer.parent;
  if (list?.type === 'init_declarator') return list.firstChild?.type !== 'reference_declarator';
  const call = list?.type === 'argument_list' ? list.parent : null;
  if (!list || !call) return false;
  const callees = calleesOf(call);
  if (callees.length === 0) return TAKES_VALUES.test(call.firstChild?.text ?? '');
  return callees.every((callee) => !parameterTypesOf(callee)[list.namedChildren.indexOf(outer)]?.reference);
}

/** Whether it goes to a function that takes only an rvalue there. */
export function mustBeRvalue(leaf: SyntaxNode): boolean {
  const outer = parenthesized(leaf);
  const list = outer.parent;
  const callees = list?.type === 'argument_list' && list.parent ? calleesOf(list.parent) : [];
  const types = callees.map((callee) => parameterTypesOf(callee)[list?.namedChildren.indexOf(outer) ?? 0]);
  return types.length > 0 && types.every((type) => type?.reference === 'rvalue' && type.kind !== 'dependent');
}

/** Whether a temporary there could give up itself or its payload, as in `sink(a)`, `*a` and `a.value()`. */
export function mayBeMovedFrom(leaf: SyntaxNode): boolean {
  const { parent } = parenthesized(leaf);
  const isUnwrapped =
    parent?.type === 'pointer_expression' ||
    (roleOf(leaf) === 'member' && !ONLY_LOOKS.test(parent?.lastChild?.text ?? ''));
  return roleOf(leaf) === 'passed' || (isUnwrapped && !leaf.closest('condition_clause'));
}
