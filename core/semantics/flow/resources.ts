// Recognises where a resource is acquired and where it is released.
import type { SyntaxNode } from '../../syntax/node.js';
import { KNOWN_RESOURCES } from '../known-names.js';
import { unparenthesized } from '../position/statement-expressions.js';
import { layersOf } from '../types/declarations.js';
import { lastNameOf } from '../types/names.js';
import { callsKnown } from './calls.js';

/** A function or method that acquires, and one that releases what it acquired. */
export type Pair = readonly [acquire: string, release: string];

export interface Acquisition {
  readonly node: SyntaxNode;
  readonly by: string;
  /** The variable that holds the result, or else the object that was acted on, as `objectNameOf` spells it. */
  readonly resource: string;
  /** Whether the resource is the call's result, as memory is, and not its operand, as a mutex is. */
  readonly isResult: boolean;
  /** The variable that holds the status of a call on an operand. */
  readonly status?: string | undefined;
}

const pairsOf = (table: Record<string, string>) =>
  Object.entries(table).flatMap(([release, acquires]) =>
    acquires.split(' ').map((acquire): Pair => [acquire, release]),
  );
const RESULT_PAIRS = pairsOf(KNOWN_RESOURCES.results);
const OPERAND_PAIRS = pairsOf(KNOWN_RESOURCES.operands);

/** The library's pairs, and a project's own. */
export function pairsWith(configured: readonly Pair[]): Pair[] {
  return [...RESULT_PAIRS, ...OPERAND_PAIRS, ...configured];
}

const OPERATIONS = ['call_expression', 'new_expression', 'delete_expression'];

/** The name of what a call, a `new` or a `delete` does. */
export function operationOf(node: SyntaxNode): string | undefined {
  if (node.type !== 'call_expression') return node.type.replace('_expression', '');
  const callee = node.firstChild;
  return lastNameOf(callee?.childForFieldName('field') ?? callee);
}

/** The operations under a node, but for those in lambdas. */
export function operationsIn(root: SyntaxNode): SyntaxNode[] {
  const lambda = root.closest('lambda_expression');
  return root.descendantsOfType(OPERATIONS).filter((node) => node.closest('lambda_expression') === lambda);
}

/** An expression without its casts, its `&` and its spacing, so that two mentions of one object compare equal. */
export function objectNameOf(expression: SyntaxNode): string {
  const node = unparenthesized(expression);
  const isCast = node.type === 'cast_expression' || callsKnown(node, 'passesOperandOn');
  const inner = node.type === 'call_expression' ? node.lastChild?.firstNamedChild : node.lastNamedChild;
  if (inner && (isCast || node.firstChild?.type === '&')) return objectNameOf(inner);
  return node.text.replace(/\s+|^this\s*->/g, '');
}

/** What an operation may act on: a method's object, the arguments, the operand of `delete`. A bare call has ''. */
export function operandsOf(node: SyntaxNode): string[] {
  if (node.type === 'delete_expression') return node.lastNamedChild ? [objectNameOf(node.lastNamedChild)] : [];
  const object = node.firstChild?.type === 'field_expression' ? node.firstChild.firstChild : null;
  const operands = [...(object ? [object] : []), ...(node.childForFieldName('arguments')?.namedChildren ?? [])];
  return operands.length > 0 ? operands.map(objectNameOf) : [''];
}

/** The ways to read an operation as an acquisition. A configured one may give its resource or act on it. */
export function acquisitionsAt(node: SyntaxNode, configured: readonly Pair[]): Acquisition[] {
  const by = operationOf(node) ?? '';
  const isIn = (pairs: readonly Pair[]) => [...pairs, ...configured].some(([acquire]) => acquire === by);
  if (
    node.type === 'new_expression' &&
    !/^(\( ?(std ?:: ?)?nothrow ?\))?$/.test(node.childForFieldName('placement')?.text ?? '')
  )
    return [];
  const holder = isIn(RESULT_PAIRS) || isIn(OPERAND_PAIRS) ? holderOf(node) : undefined;
  const found: Acquisition[] = holder && isIn(RESULT_PAIRS) ? [{ node, by, resource: holder, isResult: true }] : [];
  const [operand] = isIn(OPERAND_PAIRS) ? operandsOf(node) : [];
  return operand === undefined ? found : [...found, { node, by, resource: operand, isResult: false, status: holder }];
}

export function releases(node: SyntaxNode, { by, resource }: Acquisition, pairs: readonly Pair[]): boolean {
  const operation = operationOf(node);
  return (
    pairs.some(([acquire, release]) => acquire === by && release === operation) && operandsOf(node).includes(resource)
  );
}

/** The variable that an expression's value goes straight into. */
function holderOf(expression: SyntaxNode): string | undefined {
  const { parent } = expression;
  if (!parent) return undefined;
  if (parent.type === 'init_declarator') return layersOf(parent.childForFieldName('declarator')).at(-1)?.text;
  if (parent.type === 'declaration') return layersOf(parent.childForFieldName('declarator')).at(-1)?.text;
  if (parent.type === 'assignment_expression')
    return expression.field === 'right' && parent.firstChild ? objectNameOf(parent.firstChild) : undefined;
  if (parent.type === 'argument_list' && parent.parent && callsKnown(parent.parent, 'passesOperandOn'))
    return holderOf(parent.parent);
  const isBraced =
    /^(argument|initializer)_list$/.test(parent.type) &&
    parent.parent?.type === 'init_declarator' &&
    parent.namedChildCount === 1;
  return isBraced || /^(parenthesized|cast)_expression$/.test(parent.type) ? holderOf(parent) : undefined;
}
