// Works out which resources are held at a statement, and would have been released after it.
import type { SyntaxNode } from '../../core/syntax/node.js';
import { nameMayJump } from '../analysis/statement-expressions/exits.js';
import { holds, parenthesized, unparenthesized } from '../analysis/statement-expressions/syntax.js';
import { fileOf, isLocal, lookup, typeOfDeclaration } from '../analysis/types/index.js';
import {
  type Acquisition,
  acquisitionsAt,
  keyOf,
  operandsOf,
  operationOf,
  operationsIn,
  type Pair,
  releases,
} from './pairs.js';
import { dominates, mayReach } from './paths.js';

export interface Held extends Acquisition {
  readonly release: SyntaxNode;
}

const FUNCTIONS = ['function_definition', 'lambda_expression'];
/** A call that may release what it is given, or take it over. */
const TAKES_OVER =
  /free|delete|destr|close|release|unlock|unref|dispose|clean|reset|adopt|own|attach|guard|defer|scope|realloc|push|emplace|insert|append|^add|_add|register|wrap|_ptr|set_?[A-Z]?parent/i;

export function heldAt(site: SyntaxNode, configured: readonly Pair[], pairs: readonly Pair[]): Held[] {
  const body = site.closest(FUNCTIONS)?.childForFieldName('body');
  if (!body || body.hasError) return [];
  const operations = operationsIn(body);
  const held = new Map<string, Held>();
  for (const node of operations) {
    if (node.viewEnd > site.viewStart) continue;
    for (const acquisition of acquisitionsAt(node, configured)) {
      const release = operations.find(
        (later) => later.viewStart >= site.viewEnd && releases(later, acquisition, pairs) && mayReach(site, later),
      );
      const isAgain = (later: SyntaxNode) =>
        later.viewStart >= site.viewEnd &&
        later.viewEnd <= (release?.viewStart ?? 0) &&
        acquisitionsAt(later, configured).some(({ resource }) => resource === acquisition.resource);
      if (!release || !dominates(node, site) || operations.some(isAgain) || !isManual(acquisition, site)) continue;
      if (!isGivenUp(acquisition, body, site) && !isOnlyOnFailure(acquisition, site))
        held.set(acquisition.resource, { ...acquisition, release });
    }
  }
  return [...held.values()];
}

/** Memory in a member may be its owner's to free, and a local lock object unlocks itself. */
function isManual({ resource, isResult }: Acquisition, site: SyntaxNode): boolean {
  const [declaration] = /^\w+$/.test(resource) ? lookup(resource, site).declarations : [];
  const type = declaration && typeOfDeclaration(declaration);
  const isAutomatic = !!declaration && isLocal(declaration) && !/^static\b/.test(declaration.node.text);
  if (isResult) return isAutomatic && !type?.reference && type?.kind !== 'class';
  return (
    !/lock(er|_guard)|(unique|shared|scoped)_?lock|guard/i.test(type?.name ?? '') &&
    !(isAutomatic && declaration.node.text.includes('_lock'))
  );
}

/** Whether the resource may have been released, replaced or handed over before the site. */
function isGivenUp({ node, resource, isResult }: Acquisition, body: SyntaxNode, site: SyntaxNode): boolean {
  const isBetween = (each: SyntaxNode) =>
    each.viewStart >= node.viewEnd && each.viewEnd <= site.viewStart && mayReach(each, site) && !isOnTheWayOut(each);
  const guards = body.descendantsOfType('lambda_expression').filter((each) => each.viewEnd <= site.viewStart);
  const calls = [
    ...body.descendantsOfType(['call_expression', 'delete_expression']).filter(isBetween),
    ...guards.flatMap((each) => each.descendantsOfType(['call_expression', 'delete_expression'])),
  ];
  if (
    calls.some(
      (call) =>
        operandsOf(call).includes(resource) &&
        (TAKES_OVER.test(operationOf(call) ?? '') ||
          (call.firstChild?.type === 'template_function' && !call.text.includes('_cast'))),
    )
  )
    return true;
  return body.descendantsOfType(['identifier', 'type_identifier', 'field_expression']).some((name) => {
    if (!isBetween(name) || keyOf(name) !== resource) return false;
    const { parent, field } = parenthesized(name);
    const isConstructed =
      /^(argument_list|initializer_list|parameter_declaration)$/.test(parent?.type ?? '') &&
      parent?.parent?.type !== 'call_expression';
    return (
      isConstructed ||
      (isResult &&
        parent?.type === 'assignment_expression' &&
        (field === 'left' ? parent.child(1)?.type === '=' : parent.firstChild?.type !== 'identifier'))
    );
  });
}

/** Whether a call is a statement that an exit macro is given, as in `CHECK_OR(ok, free(p))`. */
function isOnTheWayOut(node: SyntaxNode): boolean {
  const macro = node.parent?.type === 'argument_list' && node.previousNamedSibling ? node.parent.previousSibling : null;
  return !!macro && nameMayJump(fileOf(node).project, macro.text);
}

/** Whether the site lies in a branch that tests the acquisition, where there may be nothing to release. */
function isOnlyOnFailure({ node, resource, status, isResult }: Acquisition, site: SyntaxNode): boolean {
  for (let child = site; child.parent; child = child.parent) {
    const condition = child.parent.type === 'if_statement' ? child.parent.childForFieldName('condition') : null;
    if (!condition || child === condition || condition.viewEnd < node.viewStart) continue;
    const isItself = holds(condition, node);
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
