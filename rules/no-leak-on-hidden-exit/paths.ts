// How control gets from one node of a function to a later one.
import { bodyOf, fileOf, holds, macroAt, mayComplete, mayJump, runsOnce, type SyntaxNode } from '../../core/api.js';

const BRANCHES =
  /^(if_statement|for_statement|for_range_loop|while_statement|do_statement|case_statement|conditional_expression|catch_clause)$/;

/** The child of the nearest ancestor that `from` shares with `to`, and the nodes on the way up to it. */
function wayOut(from: SyntaxNode, to: SyntaxNode): SyntaxNode[] {
  const way = [from];
  for (let node = from.parent; node && !holds(node, to); node = node.parent) way.push(node);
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
      ({ type, viewStart }) => type === 'labeled_statement' && viewStart > top.viewStart && viewStart < to.viewStart,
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
  if (!last || last.viewStart < after.viewEnd) return false;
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
  return way.every((each, index) => {
    const child = way[index - 1];
    const isLazy =
      each.type === 'binary_expression' && child?.field === 'right' && /&&|\|\|/.test(each.child(1)?.type ?? '');
    return !child || !(isLazy || (BRANCHES.test(each.type) && child.field !== 'condition' && !runsOnce(each)));
  });
}
