// Whether the code at a label may release a resource.
import {
  callsKnown,
  codeCalledBy,
  fileOf,
  functionAround,
  isFunction,
  LIMITS,
  leadsTo,
  mayComplete,
  objectNameOf,
  operandsOf,
  operationOf,
  operationsIn,
  parenthesized,
  type SyntaxNode,
} from '../../core/api.js';
import type { Held } from './held.js';

/** Whether a label lies past a release, and nothing that runs from there on may release the resource or jump back. */
export function isPastRelease(name: string | undefined, held: Held): boolean {
  const body = functionAround(held.end);
  const labels = body ? fileOf(body).project.memo(labelsIn, body) : undefined;
  const names = new Set([name]);
  for (const each of names) {
    const label = labels?.get(each);
    if (!label || !held.end.precedes(label)) return false;
    for (const statement of runFrom(label)) {
      if (mayRelease(statement, held)) return false;
      for (const jump of statement.descendantsOfType('goto_statement'))
        names.add(jump.childForFieldName('label')?.text);
    }
  }
  return true;
}

function mayRelease(statement: SyntaxNode, { resource, release }: Held): boolean {
  const { project } = fileOf(statement);
  const words = resource.split(/\W+/);
  const isHidden = (operation: SyntaxNode) => {
    const name = operationOf(operation) ?? '';
    // A release with no operand, such as `unlock()`, is known only by its name.
    if (name === release) return operandsOf(operation)[0] === '';
    return leadsTo(project, name, (word) => word === 'goto' || word === release || words.includes(word));
  };
  const handsOn = (mention: SyntaxNode) => {
    const name = objectNameOf(mention);
    const isOwner = resource.startsWith(name) && /^(->|[.[])/.test(resource.slice(name.length));
    return (name === resource || isOwner) && !isOnlyRead(mention, release);
  };
  return (
    operationsIn(statement).some(isHidden) ||
    statement
      .descendantsOfType([
        'identifier',
        'field_expression',
        'subscript_expression',
        'pointer_expression',
        'call_expression',
      ])
      .some(handsOn)
  );
}

/** Whether a mention is tested, printed, leads to a field, or goes to a function that is seen not to release. */
function isOnlyRead(mention: SyntaxNode, release: string | undefined): boolean {
  const { parent } = parenthesized(mention);
  const isObject = parent?.type === 'field_expression' && parent.field === 'function';
  const call = isObject || parent?.type === 'argument_list' ? parent?.parent : undefined;
  if (call) return !mayCall(call, release, 0);
  return /^(condition_clause|(field|subscript|unary|binary)_expression)$/.test(parent?.type ?? '');
}

function mayCall(call: SyntaxNode, release: string | undefined, depth: number): boolean {
  if (callsKnown(call, 'pure', 'prints')) return false;
  const callees = depth < LIMITS.calls && release && operationOf(call) !== release ? codeCalledBy(call) : [];
  // A function may also keep what it is given, by an assignment.
  const mayTake = (body: SyntaxNode) =>
    operationsIn(body).some((inner) => mayCall(inner, release, depth + 1)) ||
    body.descendantsOfType('assignment_expression').some(({ lastChild }) => lastChild?.type === 'identifier');
  return callees.length === 0 || callees.some(({ body }) => mayTake(body));
}

/** The statements from a label on, out through the blocks around it, until one that never ends. */
function* runFrom(label: SyntaxNode): Generator<SyntaxNode> {
  for (let node: SyntaxNode | null = label; node; ) {
    yield node;
    if (!mayComplete(node)) return;
    while (node && !node.nextNamedSibling) node = node.parent && isFunction(node.parent) ? null : node.parent;
    node = node?.nextNamedSibling ?? null;
  }
}

function labelsIn(body: SyntaxNode): Map<string | undefined, SyntaxNode> {
  return new Map(body.descendantsOfType('labeled_statement').map((label) => [label.firstChild?.text, label]));
}
