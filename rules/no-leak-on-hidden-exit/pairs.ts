// Recognises where a resource is acquired and where it is released.
import { lastNameOf, layersOf, type SyntaxNode, unparenthesized } from '../../core/api.js';

/** A function or method that acquires, and one that releases what it acquired. */
export type Pair = readonly [acquire: string, release: string];

export interface Acquisition {
  readonly node: SyntaxNode;
  readonly by: string;
  /** The variable that holds the result, or else the object that was acted on, as `keyOf` spells it. */
  readonly resource: string;
  /** Whether the resource is the call's result, as memory is, and not its operand, as a mutex is. */
  readonly isResult: boolean;
  /** The variable that holds the status of a call on an operand. */
  readonly status?: string | undefined;
}

const pairsOf = (acquires: string, release: string) => acquires.split(' ').map((acquire): Pair => [acquire, release]);

export const RESULT_PAIRS: readonly Pair[] = [
  ['new', 'delete'],
  ...pairsOf('malloc calloc aligned_alloc strdup strndup', 'free'),
  ...pairsOf('fopen fdopen tmpfile', 'fclose'),
  ['popen', 'pclose'],
  ['opendir', 'closedir'],
];
export const OPERAND_PAIRS: readonly Pair[] = [
  ['lock', 'unlock'],
  ['Lock', 'Unlock'],
  ['lock_shared', 'unlock_shared'],
  ['pthread_mutex_lock', 'pthread_mutex_unlock'],
  ['pthread_spin_lock', 'pthread_spin_unlock'],
  ...pairsOf('pthread_rwlock_rdlock pthread_rwlock_wrlock', 'pthread_rwlock_unlock'),
  ['mtx_lock', 'mtx_unlock'],
];

const OPERATIONS = ['call_expression', 'new_expression', 'delete_expression'];
const CAST = /^(static|reinterpret|const)_cast\b/;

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
export function keyOf(expression: SyntaxNode): string {
  const node = unparenthesized(expression);
  const isCast = node.type === 'cast_expression' || (node.type === 'call_expression' && CAST.test(node.text));
  const inner = node.type === 'call_expression' ? node.lastChild?.firstNamedChild : node.lastNamedChild;
  if (inner && (isCast || node.firstChild?.type === '&')) return keyOf(inner);
  return node.text.replace(/\s+|^this\s*->/g, '');
}

/** What an operation may act on: a method's object, the arguments, the operand of `delete`. A bare call has ''. */
export function operandsOf(node: SyntaxNode): string[] {
  if (node.type === 'delete_expression') return node.lastNamedChild ? [keyOf(node.lastNamedChild)] : [];
  const object = node.firstChild?.type === 'field_expression' ? node.firstChild.firstChild : null;
  const operands = [...(object ? [object] : []), ...(node.childForFieldName('arguments')?.namedChildren ?? [])];
  return operands.length > 0 ? operands.map(keyOf) : [''];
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
    return expression.field === 'right' && parent.firstChild ? keyOf(parent.firstChild) : undefined;
  if (parent.type === 'argument_list' && parent.parent && CAST.test(parent.parent.text)) return holderOf(parent.parent);
  const isBraced =
    /^(argument|initializer)_list$/.test(parent.type) &&
    parent.parent?.type === 'init_declarator' &&
    parent.namedChildCount === 1;
  return isBraced || /^(parenthesized|cast)_expression$/.test(parent.type) ? holderOf(parent) : undefined;
}
