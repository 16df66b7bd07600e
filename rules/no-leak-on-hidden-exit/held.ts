// Works out which resources are held at a statement, and would have been released after it.
import {
  type Acquisition,
  acquisitionsAt,
  dominates,
  exitBodiesAt,
  fileOf,
  functionAround,
  isAutomatic,
  isLocal,
  LIMITS,
  lookup,
  mayComplete,
  mayReach,
  nameMayJump,
  objectNameOf,
  operandsOf,
  operandsOfCall,
  operationOf,
  operationsIn,
  type Pair,
  parenthesized,
  releases,
  type SyntaxNode,
  typeOfDeclaration,
} from '../../core/api.js';
import { isOnlyOnFailure } from './failure.js';

export interface Held extends Acquisition {
  readonly release: SyntaxNode;
}

/** A call that may release what it is given, or take it over. */
const TAKES_OVER =
  /free|delete|destr|close|release|unlock|unref|dispose|clean|reset|adopt|(?<![a-z])own|attach|guard|defer|scope|realloc|push|emplace|insert|append|^add|_add|register|wrap|_ptr|set_?[A-Z]?parent/i;

/** `isSkipped` is asked before the dearer questions. */
export function heldAt(
  site: SyntaxNode,
  configured: readonly Pair[],
  pairs: readonly Pair[],
  isSkipped: (held: Held) => boolean,
): Held[] {
  const body = functionAround(site)?.childForFieldName('body');
  if (!body || body.hasError) return [];
  const { operations, mentions } = fileOf(body).project.memo(inventoryOf, body);
  const named = (names: readonly string[]) => [...new Set(names)].flatMap((name) => operations.get(name) ?? []);
  const acquires = named(pairs.map(([acquire]) => acquire));
  if (acquires.length > LIMITS.steps) return [];
  const acquisitions = acquires.flatMap((node) => acquisitionsAt(node, configured));
  const later = named(pairs.map(([, release]) => release)).filter((each) => site.precedes(each));
  return acquisitions.flatMap((acquisition) => {
    const { node, resource } = acquisition;
    if (!node.precedes(site) || !dominates(node, site)) return [];
    const release = later.find((each) => releases(each, acquisition, pairs) && mayReach(site, each));
    const comesFirst = (other: Acquisition) =>
      other.resource === resource &&
      site.precedes(other.node) &&
      !!release &&
      other.node.precedes(release) &&
      dominates(other.node, release);
    if (!release || !isSkipped({ ...acquisition, release })) return [];
    if (acquisitions.some(comesFirst) || !isManual(acquisition, site)) return [];
    const isGivenUp = mentions.get(resource)?.some((mention) => givesUp(mention, acquisition, site));
    return isGivenUp || isOnlyOnFailure(acquisition, site) ? [] : [{ ...acquisition, release }];
  });
}

/** A function's operations by name, and where each object is mentioned. A bare call such as `unlock()` mentions ''. */
function inventoryOf(body: SyntaxNode) {
  const operations = new Map<string, SyntaxNode[]>();
  const mentions = new Map<string, SyntaxNode[]>();
  const add = (table: Map<string, SyntaxNode[]>, key: string, node: SyntaxNode) =>
    table.get(key)?.push(node) ?? table.set(key, [node]);
  for (const node of operationsIn(body)) {
    add(operations, operationOf(node) ?? '', node);
    if (node.lastChild && operandsOf(node)[0] === '') add(mentions, '', node.lastChild);
  }
  for (const node of body.descendantsOfType(['identifier', 'type_identifier', 'field_expression', 'call_expression'])) {
    if (node.type !== 'call_expression' || operandsOfCall(node).length < 2) add(mentions, objectNameOf(node), node);
  }
  return { operations, mentions };
}

/** Memory in a member or with a parent may be its owner's to free, and a local lock object unlocks itself. */
function isManual({ node, resource, isResult }: Acquisition, site: SyntaxNode): boolean {
  const given = node.type === 'new_expression' ? (node.childForFieldName('arguments')?.namedChildren ?? []) : [];
  if (given.some(({ text }) => /^this$|parent/i.test(text))) return false;
  const [declaration] = /^\w+$/.test(resource) ? lookup(resource, site).declarations : [];
  const type = declaration && typeOfDeclaration(declaration);
  if (isResult) return !!declaration && isAutomatic(declaration) && !type?.reference && type?.kind !== 'class';
  const written = `${type?.name} ${declaration?.node.childForFieldName('type')?.text}`;
  return !/lock(er|_guard)|(unique|shared|scoped)_?lock|guard/i.test(written);
}

/** Whether a mention of the resource may release it, replace it or hand it over before the site. */
function givesUp(mention: SyntaxNode, { node, isResult }: Acquisition, site: SyntaxNode): boolean {
  // A lambda that mentions it may be a guard, wherever it was made.
  const isInLambda = mention.closest('lambda_expression') !== site.closest('lambda_expression');
  if (!mention.precedes(site) || (!node.precedes(mention) && !isInLambda)) return false;
  let operand = parenthesized(mention);
  while (operand.parent?.type === 'cast_expression' || operand.previousSibling?.type === '&')
    operand = parenthesized(operand.parent ?? operand);
  const { parent, field } = operand;
  const call = /^(argument_list|field_expression)$/.test(parent?.type ?? '') ? parent?.parent : parent;
  const isCall = call?.type === 'call_expression' || call?.type === 'delete_expression';
  const mayTake = isCall
    ? takesOver(call) && !isOnTheWayOut(call) && !takesOnlyToLeave(call)
    : parent?.type === 'assignment_expression'
      ? isResult &&
        (field === 'left'
          ? parent.child(1)?.type === '=' && operand === parenthesized(mention)
          : !isLocalName(parent.firstChild))
      : /^(argument_list|initializer_list|parameter_declaration)$/.test(parent?.type ?? '');
  return mayTake && (isInLambda || mayReach(mention, site));
}

function isLocalName(node: SyntaxNode | null): boolean {
  return node?.type === 'identifier' && lookup(node.text, node).declarations.some(isLocal);
}

function takesOver(call: SyntaxNode): boolean {
  const name = operationOf(call) ?? '';
  return TAKES_OVER.test(name) || (call.firstChild?.type === 'template_function' && !name.endsWith('_cast'));
}

/** Whether a call is an exit macro that releases only on its way out, as `FREE_AND_FAIL_IF(bad, p)` does. */
function takesOnlyToLeave(call: SyntaxNode): boolean {
  const bodies = exitBodiesAt(call);
  const leaves = (node: SyntaxNode) => !mayComplete(node.closest('compound_statement'));
  const takers = bodies.flatMap((root) => (root ? operationsIn(root).filter(takesOver) : []));
  return bodies.every((root) => root) && takers.length > 0 && takers.every(leaves);
}

/** Whether a call is a statement that an exit macro is given, as in `CHECK_OR(ok, free(p))`. */
function isOnTheWayOut(node: SyntaxNode): boolean {
  const macro = node.parent?.type === 'argument_list' && node.previousNamedSibling ? node.parent.previousSibling : null;
  return !!macro && nameMayJump(fileOf(node).project, macro.text);
}
