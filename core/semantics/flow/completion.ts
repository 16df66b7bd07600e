import type { SyntaxNode } from '../../syntax/node.js';
import { constantTruth } from '../macros/shape.js';
import { calleesOf } from '../types/functions.js';
import { isNoreturn } from '../types/traits.js';
import { callsKnown } from './calls.js';
import { targetOf } from './jumps.js';

/** Whether control may run off the end of a statement or a snippet's root. False is certain, true is not. */
export function mayComplete(node: SyntaxNode | null): boolean {
  return completes(node, isKnownEnd);
}

/** The same, where the project's own `[[noreturn]]` functions count too. That costs a lookup for each call. */
export function mayCompleteThroughCalls(node: SyntaxNode): boolean {
  return completes(
    node,
    (call) => isKnownEnd(call) || (call.type === 'call_expression' && calleesOf(call).some(isNoreturn)),
  );
}

function completes(node: SyntaxNode | null, neverReturns: (call: SyntaxNode) => boolean): boolean {
  switch (node?.type) {
    case 'return_statement':
    case 'co_return_statement':
    case 'goto_statement':
    case 'break_statement':
    case 'continue_statement':
    case 'throw_statement':
      return false;
    case 'expression_statement':
      return !node.firstChild || !neverReturns(node.firstChild);
    case 'snippet':
    case 'compound_statement':
      return node.namedChildren.reduce(
        (reached, child) => (reached || child.type === 'labeled_statement') && completes(child, neverReturns),
        true,
      );
    case 'labeled_statement':
    case 'attributed_statement':
    case 'else_clause':
      return completes(node.lastNamedChild, neverReturns);
    case 'if_statement':
      return (
        completes(node.childForFieldName('consequence'), neverReturns) ||
        completes(node.childForFieldName('alternative'), neverReturns)
      );
    case 'do_statement':
      return isTargetOf(node, 'break_statement') || (!isEndless(node) && reachesCondition(node, neverReturns));
    case 'while_statement':
    case 'for_statement':
      return !isEndless(node) || isTargetOf(node, 'break_statement');
    default:
      return true;
  }
}

function isKnownEnd(call: SyntaxNode): boolean {
  return callsKnown(call, 'neverReturns');
}

function isEndless(loop: SyntaxNode): boolean {
  const condition = loop.childForFieldName('condition');
  return !condition || constantTruth(condition) === true;
}

function reachesCondition(loop: SyntaxNode, neverReturns: (call: SyntaxNode) => boolean): boolean {
  return completes(loop.childForFieldName('body'), neverReturns) || isTargetOf(loop, 'continue_statement');
}

function isTargetOf(loop: SyntaxNode, jump: string): boolean {
  return loop.descendantsOfType(jump).some((node) => targetOf(node) === loop);
}
