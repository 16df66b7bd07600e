import type { SyntaxNode } from '../../syntax/node.js';
import type { Answer } from '../answer.js';
import { isKnownAs } from '../known-names.js';
import { stepsOutFrom } from '../types/scopes.js';

const UNEVALUATED = new Set([
  'sizeof_expression',
  'alignof_expression',
  'alignas_qualifier',
  'offsetof_expression',
  'decltype',
  'type_descriptor',
  'template_argument_list',
  'static_assert_declaration',
  'requires_expression',
  'requires_clause',
  'noexcept',
  'macro_type_specifier',
  'type_definition',
  'alias_declaration',
  'attribute_specifier',
  'attribute_declaration',
]);

/** Whether nothing under a node runs: `sizeof x`, `decltype(x)`, `__builtin_constant_p(x)`, a type. */
export function isUnevaluatedOperand(node: SyntaxNode): boolean {
  if (node.type === 'call_expression') return isKnownAs(node.firstChild?.text, 'unevaluated');
  const selects = node.parent?.type === 'generic_expression' && node === node.parent.firstNamedChild;
  return selects || UNEVALUATED.has(node.type);
}

/**
 * Whether a node runs when control reaches it. From an expansion or an argument, the search goes on around the use.
 * `typeid` evaluates only a polymorphic object, so its operand is unknown. Macros are not looked into: for a use that
 * may stand in another's argument, ask `isUseEvaluated`.
 */
export function isEvaluated(node: SyntaxNode): Answer {
  let answer: Answer = 'yes';
  for (const { node: outer, child } of stepsOutFrom(node)) {
    if (outer.type === 'function_definition' && child?.field === 'body') break;
    if (isUnevaluatedOperand(outer) || (child?.parent?.type === 'generic_expression' && isUnevaluatedOperand(child)))
      return 'no';
    if (isTypeid(outer)) answer = 'unknown';
  }
  return answer;
}

export function isTypeid(node: SyntaxNode): boolean {
  return node.type === 'call_expression' && node.firstChild?.text === 'typeid';
}

/** Whether a node only defines code, which does not run where it stands: a class, a lambda that is not called at once. */
export function isDeferred(node: SyntaxNode): boolean {
  if (/^(field_declaration_list|function_definition|parameter_list)$/.test(node.type)) return true;
  if (node.field !== 'body' || node.parent?.type !== 'lambda_expression') return false;
  let lambda = node.parent;
  while (lambda.parent?.type === 'parenthesized_expression') lambda = lambda.parent;
  return lambda.field !== 'function';
}

/** The nodes under a root, itself included, that may run when it does. Each comes before those under it. */
export function evaluatedIn(root: SyntaxNode): SyntaxNode[] {
  const found: SyntaxNode[] = [];
  const visit = (node: SyntaxNode) => {
    if (!node.isNamed || isUnevaluatedOperand(node) || (node !== root && isDeferred(node))) return;
    found.push(node);
    node.children.forEach(visit);
  };
  visit(root);
  return found;
}
