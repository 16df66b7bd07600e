// Whether a replacement list lets a parameter be evaluated once, ahead of its first use. Arguments are not looked at.
import {
  evaluationsOf,
  isBranchHint,
  isFunction,
  isLeadingOperand,
  isLoop,
  parenthesized,
  runsOnce,
  type SyntaxNode,
  treatmentOf,
} from '../../core/api.js';
import { type EarlyExit, isEditable, statementsOf } from './find.js';

export interface Hoisting {
  readonly parameter: string;
  /** Every place that evaluates it, in order. */
  readonly occurrences: readonly SyntaxNode[];
  /** Whether one path evaluates two of them. */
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

  let block = first.closest(['compound_statement', 'snippet']);
  while (block && !occurrences.every((node) => block?.contains(node))) {
    block = block.closest(['compound_statement', 'snippet']);
  }
  const anchor = block && statementsOf(block).find((statement) => statement.contains(first));
  if (!block || !anchor || !isLeadingOperand(first, anchor)) return undefined;
  if (anchor !== macro.statements[0] && !isEditable(macro, anchor)) return undefined;
  if (occurrences.some((node) => isRepeated(node, block)) || block.parent?.type === 'switch_statement')
    return undefined;

  const workBefore = (node: SyntaxNode) =>
    block.descendantsOfType(WORK).filter((work) => first.precedes(work) && work.precedes(node));
  // A test that follows other work asks again on purpose, as after a wait or a retry.
  const asksAgain = (node: SyntaxNode) =>
    !!node.closest('condition_clause') && workBefore(node).some((work) => !work.closest('condition_clause'));
  if (occurrences.some(asksAgain)) return undefined;
  const repeats = new Set(longest.map(({ start }) => start)).size > 1;
  return { parameter, occurrences, repeats, anchor };
}

/** Whether a variable that holds the value can take its place: it is not a name, a callee or a place to write. */
function isValue({ definition, body }: EarlyExit, leaf: SyntaxNode): boolean {
  let outer = parenthesized(leaf);
  if (leaf.type !== 'identifier' || /^(function|declarator|size)$/.test(outer.field ?? '')) return false;
  if (NEEDS_ITS_TEXT.test(outer.parent?.type ?? '') || leaf.parent?.type.endsWith('reference_declarator')) return false;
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
