// Whether a replacement list lets a parameter be evaluated once, ahead of its first use. Arguments are not looked at.
import {
  bodiesOf,
  evaluationsOf,
  isBranchHint,
  isFunction,
  isLeadingOperand,
  isLoop,
  isStatementExpression,
  parenthesized,
  runsOnce,
  type SyntaxNode,
  treatmentOf,
  yieldedBy,
} from '../../core/api.js';
import { type EarlyExit, earlyExitIn, hasOwnBraces, statementsOf } from './find.js';

export interface Hoisting {
  readonly parameter: string;
  /** Every place that evaluates it, in order. */
  readonly occurrences: readonly SyntaxNode[];
  /** Whether one path evaluates two that the macro itself spells out. */
  readonly repeats: boolean;
  /** The statement that the temporary goes before. */
  readonly anchor: SyntaxNode;
}

const WORK = ['call_expression', 'assignment_expression', 'update_expression', 'delete_expression'];
const NEEDS_ITS_TEXT =
  /^(qualified_identifier|template_function|concatenated_string|(expression|case)_statement|gnu_asm\w+|lambda_capture\w+|\w+_designator|new_expression)$/;

export function hoistingOf(macro: EarlyExit, parameter: string): Hoisting | undefined {
  const { definition, body } = macro;
  const { all: occurrences = [], longest = [] } = evaluationsOf(body, parameter) ?? {};
  const [first] = occurrences;
  const { stringified, pasted, unknown } = treatmentOf(definition, parameter);
  if (!first || stringified || pasted || unknown || !occurrences.every((node) => isValue(macro, node)))
    return undefined;

  const holdsAll = (node: SyntaxNode) =>
    node.type === 'compound_statement' && hasOwnBraces(macro, node) && occurrences.every((each) => node.contains(each));
  let block = first;
  while (block.parent && !holdsAll(block)) block = block.parent;
  const anchor = statementsOf(block).find((statement) => statement.contains(first));
  if (!anchor || !isLeadingOperand(first, anchor) || block.parent?.type === 'switch_statement') return undefined;
  const isInsideUse = definition.innerUses.some(({ start, end }) => start < anchor.start && anchor.start < end);
  const sharesUse = anchor.previousNamedSibling?.start === anchor.start;
  if (isInsideUse || sharesUse || occurrences.some((node) => isRepeated(node, block))) return undefined;

  // A test that follows other work asks again on purpose, as after a wait or a retry.
  const isTest = (node: SyntaxNode) => !!node.closest('condition_clause');
  const asksAgain = (node: SyntaxNode) =>
    isTest(node) &&
    block.descendantsOfType(WORK).some((work) => first.precedes(work) && work.precedes(node) && !isTest(work));
  if (occurrences.some(asksAgain)) return undefined;
  return { parameter, occurrences, repeats: new Set(longest.map(({ start }) => start)).size > 1, anchor };
}

/** Whether it is the same under every definition of the macros that the replacement list uses. */
export function holdsInEveryBuild({ definition }: EarlyExit, hoisting: Hoisting): boolean {
  const placesOf = (each: Hoisting | undefined) => String([...new Set(each?.occurrences.map(({ start }) => start))]);
  return bodiesOf(definition).variants.every((body) => {
    const variant = earlyExitIn(definition, body);
    return placesOf(variant && hoistingOf(variant, hoisting.parameter)) === placesOf(hoisting);
  });
}

/** Whether a variable that holds the value can take its place: it is not a name, a callee or a place to write. */
function isValue({ definition, body }: EarlyExit, leaf: SyntaxNode): boolean {
  let outer = parenthesized(leaf);
  if (leaf.type !== 'identifier' || /^(function|declarator|size)$/.test(outer.field ?? '')) return false;
  const isYielded =
    outer.parent?.parent && isStatementExpression(outer.parent.parent) && yieldedBy(outer.parent.parent) === outer;
  if (
    (NEEDS_ITS_TEXT.test(outer.parent?.type ?? '') && !isYielded) ||
    leaf.parent?.type.endsWith('reference_declarator')
  )
    return false;
  if (definition.variadic && leaf.text === definition.parameters?.at(-1) && outer === leaf) return false;
  for (let call = leaf.closest('call_expression'); call; call = call.closest('call_expression')) {
    const callee = body.tokenOf(call);
    const isMacro = callee?.text === 'assert' || body.unknownMacros.some((token) => token === callee);
    if (isMacro && !isBranchHint(call)) return false;
  }
  while (outer.parent?.type === 'field_expression' && outer.nextSibling?.type === '.')
    outer = parenthesized(outer.parent);
  const { parent } = outer;
  const isAssigned = parent?.type === 'assignment_expression' && outer.field === 'left';
  const isAddressed = parent?.type === 'pointer_expression' && parent.firstChild?.type === '&';
  return !isAssigned && !isAddressed && parent?.type !== 'update_expression';
}

function isRepeated(leaf: SyntaxNode, block: SyntaxNode): boolean {
  for (let node = leaf.parent; node && node !== block; node = node.parent) {
    if (isFunction(node) || (isLoop(node) && !runsOnce(node))) return true;
  }
  return false;
}
