import type { SyntaxNode } from '../../syntax/node.js';
import { constantTruth } from '../macros/shape.js';
import { callsKnown } from './calls.js';
import { targetOf } from './jumps.js';

/** Whether control may run off the end of a statement or a snippet's root. False is certain, true is not. */
export function mayComplete(node: SyntaxNode | null): boolean {
  switch (node?.type) {
    case 'return_statement':
    case 'co_return_statement':
    case 'goto_statement':
    case 'break_statement':
    case 'continue_statement':
    case 'throw_statement':
      return false;
    case 'expression_statement':
      return !node.firstChild || !callsKnown(node.firstChild, 'neverReturns');
    case 'snippet':
    case 'compound_statement':
      return node.namedChildren.reduce(
        (reached, child) => (reached || child.type === 'labeled_statement') && mayComplete(child),
        true,
      );
    case 'labeled_statement':
    case 'attributed_statement':
    case 'else_clause':
      return mayComplete(node.lastNamedChild);
    case 'if_statement':
      return mayComplete(node.childForFieldName('consequence')) || mayComplete(node.childForFieldName('alternative'));
    case 'do_statement':
      return isTargetOf(node, 'break_statement') || (!isEndless(node) && reachesCondition(node));
    case 'while_statement':
    case 'for_statement':
      return !isEndless(node) || isTargetOf(node, 'break_statement');
    default:
      return true;
  }
}

function isEndless(loop: SyntaxNode): boolean {
  const condition = loop.childForFieldName('condition');
  return !condition || constantTruth(condition) === true;
}

function reachesCondition(loop: SyntaxNode): boolean {
  return mayComplete(loop.childForFieldName('body')) || isTargetOf(loop, 'continue_statement');
}

function isTargetOf(loop: SyntaxNode, jump: string): boolean {
  return loop.descendantsOfType(jump).some((node) => targetOf(node) === loop);
}
