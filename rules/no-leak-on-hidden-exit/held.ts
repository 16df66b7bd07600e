// Works out which resources are held at a statement, and would have been released after it.
import {
  type Acquisition,
  acquisitionsBy,
  callsKnown,
  dominates,
  exitBodiesAt,
  fileOf,
  isAutomatic,
  isLocal,
  LIMITS,
  lookup,
  mayComplete,
  mayReach,
  nameMayJump,
  type Operation,
  objectNameOf,
  operandsOf,
  operandsOfCall,
  operationOf,
  operationsIn,
  type Pair,
  pairsWith,
  parenthesized,
  releases,
  resourceOperationsIn,
  type SyntaxNode,
  typeOfDeclaration,
} from '../../core/api.js';
import { isOnlyOnFailure } from './failure.js';

export interface Held extends Acquisition {
  /** Where the function releases it, or hands it to its caller or to an object that lives on. */
  readonly end: SyntaxNode;
  /** What releases it there. Absent where it is handed over. */
  readonly release: string | undefined;
  /** The last place that releases it, or else `end`. */
  readonly lastEnd: SyntaxNode;
}

/** A call that may release what it is given, or take it over. */
const TAKES_OVER =
  /free|delete|destr|close|release|unlock|unref|dispose|clean|reset|adopt|(?<![a-z])own|attach|guard|defer|scope|realloc|push|emplace|insert|append|^add|_add|register|wrap|_ptr|set_?[A-Z]?parent/i;

/** What one function acquires and releases. */
export class Resources {
  private readonly pairs: readonly Pair[];
  private readonly operations: readonly Operation[];
  private readonly acquisitions: readonly Acquisition[];
  /** Where each object is mentioned. A bare call such as `unlock()` mentions ''. */
  private readonly mentions = new Map<string, SyntaxNode[]>();

  constructor(body: SyntaxNode, configured: readonly Pair[]) {
    this.pairs = pairsWith(configured);
    const operations = resourceOperationsIn(body, this.pairs);
    this.operations = operations.length > LIMITS.steps ? [] : operations;
    this.acquisitions = this.operations.flatMap((operation) => acquisitionsBy(operation, configured));
    if (this.acquisitions.length === 0) return;
    const add = (name: string, node: SyntaxNode) =>
      this.mentions.get(name)?.push(node) ?? this.mentions.set(name, [node]);
    for (const node of operationsIn(body)) if (node.lastChild && operandsOf(node)[0] === '') add('', node.lastChild);
    for (const node of body.descendantsOfType([
      'identifier',
      'type_identifier',
      'field_expression',
      'call_expression',
    ])) {
      if (operandsOfCall(node).length < 2) add(objectNameOf(node), node);
    }
  }

  /** What every path to a site acquires, and the code after it goes on to release or to hand over. */
  acquiredBefore(site: SyntaxNode): Held[] {
    return this.acquisitions.flatMap((acquisition) => {
      if (!acquisition.site.precedes(site) || !dominates(acquisition.site, site)) return [];
      const isAhead = (node: SyntaxNode) => site.precedes(node) && mayReach(site, node);
      const all = this.releasesOf(acquisition);
      const release = all.find((each) => isAhead(each.site));
      const mentions = acquisition.isResult ? (this.mentions.get(acquisition.resource) ?? []) : [];
      const end = release?.site ?? mentions.find((mention) => isHandedOver(mention) && isAhead(mention));
      const isReplacedBy = (other: Acquisition) =>
        other.resource === acquisition.resource &&
        !!end &&
        site.precedes(other.site) &&
        other.site.precedes(end) &&
        dominates(other.site, end);
      if (!end || this.acquisitions.some(isReplacedBy)) return [];
      return [{ ...acquisition, end, release: release?.name, lastEnd: all.at(-1)?.site ?? end }];
    });
  }

  /** False if the resource may have failed to come, or be released or owned by something else before a site. */
  isStillHeld(held: Held, site: SyntaxNode): boolean {
    const mentions = this.mentions.get(held.resource) ?? [];
    const isReleasedBy = (other: Operation) =>
      site.contains(other.site) ||
      (!other.site.precedes(held.site) &&
        other.site.precedes(site) &&
        !isOnTheWayOut(other.site) &&
        mayReach(other.site, site));
    // With no release in sight, nothing shows that the function still owns what it has copied or passed to a test.
    const isShared = (mention: SyntaxNode) =>
      held.site.precedes(mention) &&
      !site.precedes(mention) &&
      (isCopied(mention) || (site.contains(mention) && isTaken(mention, held)));
    return (
      isManual(held, site) &&
      !this.releasesOf(held).some(isReleasedBy) &&
      !mentions.some((mention) => givesUp(mention, held, site) || (!held.release && isShared(mention))) &&
      !isOnlyOnFailure(held, site)
    );
  }

  private releasesOf(acquisition: Acquisition): Operation[] {
    return this.operations.filter((operation) => releases(operation, acquisition, this.pairs));
  }
}

/** Memory in a member or with a parent may be its owner's to free, and a local lock object unlocks itself. */
function isManual({ site: acquire, resource, isResult }: Acquisition, site: SyntaxNode): boolean {
  const given = acquire.type === 'new_expression' ? operandsOfCall(acquire) : [];
  if (given.some(({ text }) => /^this$|parent/i.test(text))) return false;
  const [declaration] = /^\w+$/.test(resource) ? lookup(resource, site).declarations : [];
  const type = declaration && typeOfDeclaration(declaration);
  if (isResult) return !!declaration && isAutomatic(declaration) && !type?.reference && type?.kind !== 'class';
  const written = `${type?.name} ${declaration?.node.childForFieldName('type')?.text}`;
  return !/lock(er|_guard)|(unique|shared|scoped)_?lock|guard/i.test(written);
}

/** Whether a mention of the resource may release it, replace it or hand it over before the site. */
function givesUp(mention: SyntaxNode, acquisition: Acquisition, site: SyntaxNode): boolean {
  // A lambda that mentions it may be a guard, wherever it was made.
  const isInLambda = mention.closest('lambda_expression') !== site.closest('lambda_expression');
  if (!mention.precedes(site) || (!acquisition.site.precedes(mention) && !isInLambda)) return false;
  return isTaken(mention, acquisition) && (isInLambda || mayReach(mention, site));
}

/** A mention with the casts, the parentheses and any `&` around it. */
function operandAround(mention: SyntaxNode): SyntaxNode {
  const operand = parenthesized(mention);
  const { parent } = operand;
  if (parent?.type === 'argument_list' && parent.parent && callsKnown(parent.parent, 'passesOperandOn'))
    return operandAround(parent.parent);
  return parent && (parent.type === 'cast_expression' || operand.previousSibling?.type === '&')
    ? operandAround(parent)
    : operand;
}

function isTaken(mention: SyntaxNode, { isResult }: Acquisition): boolean {
  const operand = operandAround(mention);
  const { parent, field } = operand;
  const call = /^(argument_list|field_expression)$/.test(parent?.type ?? '') ? parent?.parent : parent;
  if (call?.type === 'call_expression' || call?.type === 'delete_expression')
    return takesOver(call) && !isOnTheWayOut(call) && !takesOnlyToLeave(call);
  if (parent?.type !== 'assignment_expression')
    return /^(argument_list|initializer_list|parameter_declaration)$/.test(parent?.type ?? '');
  const isReplaced = parent.child(1)?.type === '=' && operand === parenthesized(mention);
  return isResult && (field === 'left' ? isReplaced : !isLocalName(parent.firstChild));
}

function isCopied(mention: SyntaxNode): boolean {
  const { parent, field } = operandAround(mention);
  return parent?.type === 'init_declarator'
    ? field === 'value'
    : parent?.type === 'assignment_expression' && field === 'right';
}

/** `return p`, or `*out = p`. */
function isHandedOver(mention: SyntaxNode): boolean {
  const { parent, field } = operandAround(mention);
  const isStored = parent?.type === 'assignment_expression' && field === 'right' && !isLocalName(parent.firstChild);
  return isStored || parent?.type === 'return_statement';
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
