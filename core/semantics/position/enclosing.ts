import type { SyntaxNode } from '../../syntax/node.js';
import { type Answer, anyOf } from '../answer.js';
import { isKnownAs } from '../known-names.js';
import { runsOnce } from '../macros/shape.js';
import { fileOf } from '../types/names.js';
import { stepsOutFrom } from '../types/scopes.js';

export function isFunction({ type }: SyntaxNode): boolean {
  return type === 'function_definition' || type === 'lambda_expression';
}

/** A `do ... while (0)` is one too: see `runsOnce`. */
export function isLoop({ type }: SyntaxNode): boolean {
  return /^(for_statement|for_range_loop|while_statement|do_statement)$/.test(type);
}

/** The function or lambda that a node lies in. From an expansion or an argument, the search goes on around the use. */
export function functionAround(node: SyntaxNode): SyntaxNode | undefined {
  for (const step of stepsOutFrom(node))
    if (isFunction(step.node) && step.child?.field !== 'captures') return step.node;
  return undefined;
}

/** The loops of its own function that may run a node again, from the inside out. The search is `functionAround`'s. */
export function loopsAround(node: SyntaxNode): SyntaxNode[] {
  const loops: SyntaxNode[] = [];
  for (const step of stepsOutFrom(node)) {
    if (isFunction(step.node)) break;
    if (isLoop(step.node) && step.child?.field !== 'initializer' && step.child?.field !== 'right')
      loops.push(step.node);
  }
  return loops;
}

/** Whether a `break` or `continue` in a node's place would have a loop that repeats, or for `break` a `switch`, to leave. */
export function isInLoop(node: SyntaxNode, jump: 'break' | 'continue'): Answer {
  const answers: Answer[] = [];
  for (const { node: outer, child } of stepsOutFrom(node)) {
    if (isFunction(outer)) break;
    if (outer.isError) answers.push('unknown');
    const catches = isLoop(outer) || (outer.type === 'switch_statement' && jump === 'break');
    if (!catches || child?.field !== 'body' || runsOnce(outer)) continue;
    // The view makes a loop of any macro that heads a block, unless its definition shows that it is none.
    const head = outer.tokens[0]?.text ?? '';
    const isSeen = /^(for|while|do|switch)$/.test(head) || fileOf(outer).project.has('macro', head);
    answers.push(isSeen || isKnownAs(head, 'loops') ? 'yes' : 'unknown');
  }
  return anyOf(answers);
}
