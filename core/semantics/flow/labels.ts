import type { SyntaxNode } from '../../syntax/node.js';
import { withMacrosExpanded } from './expanded.js';

/** Whether a `goto` or a `switch` may enter a declaration's scope after it. C++ then forbids it an initialiser. */
export function mayBeJumpedOver(declaration: SyntaxNode): boolean {
  if (declaration.parent?.type !== 'compound_statement') return true;
  return declaration.parent.namedChildren.some((statement) => {
    if (!declaration.precedes(statement)) return false;
    const { root } = withMacrosExpanded(statement);
    const isEntered = (label: SyntaxNode) => {
      const owner = label.type === 'case_statement' ? label.closest('switch_statement') : null;
      return !owner || !root.contains(owner);
    };
    return root.descendantsOfType(['labeled_statement', 'case_statement']).some(isEntered);
  });
}
