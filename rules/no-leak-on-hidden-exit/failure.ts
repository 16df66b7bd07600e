// An acquisition that failed leaves nothing to release.
import { type Acquisition, operationOf, parenthesized, type SyntaxNode, unparenthesized } from '../../core/api.js';

/** Whether the site lies in a branch that tests the acquisition, or in its `catch`, where there may be nothing to release. */
export function isOnlyOnFailure({ site: node, resource, status, isResult }: Acquisition, site: SyntaxNode): boolean {
  for (let child = site; child.parent; child = child.parent) {
    if (child.type === 'catch_clause' && child.parent.contains(node) && !child.contains(node)) return true;
    const condition = child.parent.type === 'if_statement' ? child.parent.childForFieldName('condition') : null;
    if (!condition || child === condition || condition.precedes(node)) continue;
    const isItself = condition.contains(node);
    const tested = isResult ? resource : status;
    if (!isItself && !(tested && testsValue(condition, tested))) continue;
    if (!isResult || truthOnSuccess(condition, resource) !== (child.field === 'consequence')) return true;
  }
  return false;
}

/** What a condition comes to when the pointer that it tests is not null, if it tests nothing else. */
function truthOnSuccess(condition: SyntaxNode | null, name: string): boolean | undefined {
  if (!condition) return undefined;
  const node = unparenthesized(condition);
  if (node.type === 'condition_clause') return truthOnSuccess(node.childForFieldName('value'), name);
  if (node.type === 'declaration' || (node.type === 'assignment_expression' ? node.firstChild : node)?.text === name)
    return true;
  const operator = node.childForFieldName('operator')?.type;
  const operands = node.namedChildren.filter(({ type, text }) => type !== 'null' && text !== '0');
  const inner = operands.length === 1 ? truthOnSuccess(operands[0] ?? null, name) : undefined;
  if (inner === undefined || operator === '!=') return inner;
  return operator === '!' || operator === '==' ? !inner : undefined;
}

/** Whether a condition looks at a variable's own value, and not at what it points to or what a function makes of it. */
export function testsValue(condition: SyntaxNode, name: string): boolean {
  return condition.descendantsOfType('identifier').some((node) => {
    if (node.text !== name) return false;
    const { parent } = parenthesized(node);
    const callee = parent?.type === 'argument_list' ? parent.parent : null;
    if (callee)
      return /^(__builtin_expect|\w*(un)?likely|IS_ERR\w*|\w*(is_?(null|valid|err\w*)|null))$/i.test(
        operationOf(callee) ?? '',
      );
    return !/^(field|subscript|pointer)_expression$/.test(parent?.type ?? '');
  });
}
