// How control gets from one node of a function to a later one.
import type { SyntaxNode } from '../../syntax/node.js';
import { bodyOf } from '../macros/expansion.js';
import { macroAt } from '../macros/nesting.js';
import { fileOf } from '../types/names.js';
import { mayComplete } from './completion.js';
import { mayJump } from './jump-filters.js';
import { isBranch } from './jumps.js';

/** `from` and its ancestors, up to the last that does not hold `to`. */
function wayOut(from: SyntaxNode, to: SyntaxNode): SyntaxNode[] {
  const way = [from];
  for (let node = from.parent; node && !node.contains(to); node = node.parent) way.push(node);
  return way;
}

/** Whether control may go from one node to a later one. */
export function mayReach(from: SyntaxNode, to: SyntaxNode): boolean {
  const way = wayOut(from, to);
  const top = way.at(-1) as SyntaxNode;
  if (top.field === 'consequence') return false;
  const isLabelled = () =>
    !!to.closest('labeled_statement') ||
    (top.parent?.namedChildren ?? []).some(
      (each) => each.type === 'labeled_statement' && top.precedes(each) && !to.precedes(each),
    );
  return way.slice(1).every((node) => {
    if (node.type === 'case_statement') return node !== top;
    if (
      node.type !== 'compound_statement' ||
      (fileOf(node).project.memo(mayComplete, node) && !endsInExitMacro(node, from))
    )
      return true;
    const last = node.lastNamedChild?.type;
    return last === 'break_statement' || last === 'continue_statement' || (last === 'goto_statement' && isLabelled());
  });
}

/** Whether a block's last statement, which comes after a node, is a macro that always leaves. */
function endsInExitMacro(block: SyntaxNode, after: SyntaxNode): boolean {
  const last = block.lastNamedChild;
  if (!last || !after.precedes(last)) return false;
  const bodies = exitBodiesAt(last);
  return bodies.length > 0 && bodies.every((root) => root && !mayComplete(root));
}

/** For each definition of the macro that a node starts with, its parsed body if that may jump. */
export function exitBodiesAt(node: SyntaxNode): (SyntaxNode | undefined)[] {
  const file = fileOf(node);
  const { code } = file.tokens;
  const use = macroAt({ file, list: code, index: code.indexAt(node.start) });
  return (
    use?.definitions.map((definition) => (mayJump(definition) ? bodyOf(definition)?.syntax.root : undefined)) ?? []
  );
}

/** Whether every path to a later node runs this one. */
export function dominates(node: SyntaxNode, later: SyntaxNode): boolean {
  const way = wayOut(node, later);
  if (way.at(-1)?.field === 'consequence') return false;
  return way.slice(1).every((each, index) => !isBranch(way[index] as SyntaxNode, each));
}
