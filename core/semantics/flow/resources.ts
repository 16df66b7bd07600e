// Recognises where a resource is acquired and where it is released.
import type { SyntaxNode } from '../../syntax/node.js';
import { KNOWN_RESOURCES } from '../known-names.js';
import { type Expansion, expansionsOf } from '../macros/expansion.js';
import { mayExpandTo } from '../macros/leads-to.js';
import { unparenthesized } from '../position/statement-expressions.js';
import { layersOf } from '../types/declarations.js';
import { lastNameOf } from '../types/names.js';
import { callsKnown } from './calls.js';
import { mayComplete } from './completion.js';
import { isUnderBranch } from './jumps.js';
import { usesUnder } from './uses.js';

/** A function or method that acquires, and one that releases what it acquired. */
export type Pair = readonly [acquire: string, release: string];

/** A call, a `new` or a `delete` of a function, which may be written in it or come from a macro. */
export interface Operation {
  /** In the function's tree: the operation itself, or the use that expands to it. */
  readonly site: SyntaxNode;
  readonly node: SyntaxNode;
  readonly name: string;
}

export interface Acquisition {
  readonly site: SyntaxNode;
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
  return node.text
    .replace(/\s+/g, '')
    .replace(/(?<![\w)\]>])\((\w+)\)/g, '$1')
    .replace(/^this->/, '');
}

/** What an operation may act on: a method's object, the arguments, the operand of `delete`. A bare call has ''. */
export function operandsOf(node: SyntaxNode): string[] {
  if (node.type === 'delete_expression') return node.lastNamedChild ? [objectNameOf(node.lastNamedChild)] : [];
  const object = node.firstChild?.type === 'field_expression' ? node.firstChild.firstChild : null;
  const operands = [...(object ? [object] : []), ...(node.childForFieldName('arguments')?.namedChildren ?? [])];
  return operands.length > 0 ? operands.map(objectNameOf) : [''];
}

/** The operations under a node that acquire or release, with those that its macros expand to. */
export function resourceOperationsIn(root: SyntaxNode, pairs: readonly Pair[]): Operation[] {
  const names = new Set(pairs.flat());
  const named = (under: SyntaxNode, site?: SyntaxNode) =>
    operationsIn(under)
      .map((node) => ({ site: site ?? node, node, name: operationOf(node) ?? '' }))
      .filter(({ name }) => names.has(name));
  const expanded = usesUnder(root).flatMap(({ use, site }) => {
    if (names.has(use.name) || site.closest('lambda_expression') !== root.closest('lambda_expression')) return [];
    if (!pairs.some((pair) => pair.some((name) => mayExpandTo(use.file.project, use.name, name)))) return [];
    const forms = use.shownDefinitions.flatMap((definition) => expansionsOf(use, definition).variants);
    // What the caller passes is in the function's own tree already.
    const lists = forms.map((form) => named(form.syntax.root, site).filter(({ node }) => isSupplied(node, form)));
    return lists.find((list) => list.length > 0)?.filter(({ node }) => mayGoOnAfter(node)) ?? [];
  });
  return [...named(root), ...expanded].sort((a, b) => a.site.start - b.site.start);
}

function isSupplied(operation: SyntaxNode, form: Expansion): boolean {
  const callee = operation.firstChild ?? operation;
  return form.syntax.tokensOf(callee).some(({ origin }) => origin);
}

/** False for what a macro does only on its way out of the caller. */
function mayGoOnAfter(operation: SyntaxNode): boolean {
  return mayComplete(operation.closest(['compound_statement', 'snippet']));
}

/** The ways to read an operation as an acquisition. A configured one may give its resource or act on it. */
export function acquisitionsBy({ site, node, name: by }: Operation, configured: readonly Pair[]): Acquisition[] {
  const isIn = (pairs: readonly Pair[]) => [...pairs, ...configured].some(([acquire]) => acquire === by);
  const placement = node.childForFieldName('placement')?.text ?? '';
  if (!/^(\( ?(std ?:: ?)?nothrow ?\))?$/.test(placement) || (node !== site && isUnderBranch(node))) return [];
  const holder = holderOf(node, site);
  const found: Acquisition[] = holder && isIn(RESULT_PAIRS) ? [{ site, by, resource: holder, isResult: true }] : [];
  const [operand] = isIn(OPERAND_PAIRS) ? operandsOf(node) : [];
  return operand === undefined ? found : [...found, { site, by, resource: operand, isResult: false, status: holder }];
}

export function releases({ node, name }: Operation, { by, resource }: Acquisition, pairs: readonly Pair[]): boolean {
  return pairs.some(([acquire, release]) => acquire === by && release === name) && operandsOf(node).includes(resource);
}

/** The variable that an expression's value goes straight into. */
function holderOf(expression: SyntaxNode, site: SyntaxNode): string | undefined {
  const { parent } = expression;
  if (!parent) return undefined;
  if (parent.type === 'snippet') return parent.contains(site) ? undefined : holderOf(site, site);
  if (parent.type === 'init_declarator') return layersOf(parent.childForFieldName('declarator')).at(-1)?.text;
  if (parent.type === 'declaration') return layersOf(parent.childForFieldName('declarator')).at(-1)?.text;
  if (parent.type === 'assignment_expression')
    return expression.field === 'right' && parent.firstChild ? objectNameOf(parent.firstChild) : undefined;
  if (parent.type === 'argument_list' && parent.parent && callsKnown(parent.parent, 'passesOperandOn'))
    return holderOf(parent.parent, site);
  const isBraced =
    /^(argument|initializer)_list$/.test(parent.type) &&
    parent.parent?.type === 'init_declarator' &&
    parent.namedChildCount === 1;
  return isBraced || /^(parenthesized|cast)_expression$/.test(parent.type) ? holderOf(parent, site) : undefined;
}
