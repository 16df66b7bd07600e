import type { SyntaxNode } from '../../syntax/node.js';
import { isEmptyStatement, runsOnce } from '../macros/shape.js';
import { isFunction, isLoop } from '../position/enclosing.js';

export type JumpKind = 'return' | 'co_return' | 'goto' | 'break' | 'continue';

/** In an expansion, `expansion.isOwn(jump.node)` tells the macro's own jumps from those of nested macros. */
export interface Jump {
  readonly kind: JumpKind;
  readonly node: SyntaxNode;
  /** Whether a test, a loop or a handler stands between it and the node that it leaves. */
  readonly conditional: boolean;
}

const JUMPS = ['return', 'co_return', 'goto', 'break', 'continue'].map((kind) => `${kind}_statement`);

/** The jumps that leave a node or a snippet's root: not those of its lambdas, loops, switches or own labels. */
export function jumpsLeaving(root: SyntaxNode): Jump[] {
  const labels = root.descendantsOfType('labeled_statement').map(labelOf);
  return root.descendantsOfType(JUMPS).flatMap((node) => {
    const kind = node.type.replace('_statement', '') as JumpKind;
    if (kind === 'goto' && labels.includes(labelOf(node))) return [];
    const target = kind === 'break' || kind === 'continue' ? targetOf(node) : undefined;
    let conditional = false;
    for (let child = node; child !== root && child.parent; child = child.parent) {
      const { parent } = child;
      if (parent === target || isFunction(parent)) return [];
      conditional ||= isBranch(child, parent) && parent.type !== 'case_statement';
    }
    return [{ kind, node, conditional }];
  });
}

/** The loop or `switch` that a `break` or `continue` belongs to, if its tree holds it. `kind` is for a use that holds one. */
export function targetOf(jump: SyntaxNode, kind = jump.type.replace('_statement', '')): SyntaxNode | undefined {
  for (let child = jump; child.parent && !isFunction(child.parent); child = child.parent) {
    const catches = isLoop(child.parent) || (child.parent.type === 'switch_statement' && kind === 'break');
    if (catches && child.field === 'body') return child.parent;
  }
  return undefined;
}

function labelOf(node: SyntaxNode): string | undefined {
  return node.childForFieldName('label')?.text;
}

/** Whether a node may run without this child of it running. */
export function isBranch(child: SyntaxNode, parent: SyntaxNode): boolean {
  if (parent.type === 'binary_expression') {
    return child.field === 'right' && /^(&&|\|\||and|or)$/.test(parent.childForFieldName('operator')?.type ?? '');
  }
  const chooses = /^(if_statement|switch_statement|case_statement|conditional_expression|catch_clause)$/.test(
    parent.type,
  );
  return (chooses || isLoop(parent)) && child.field !== 'condition' && !runsOnce(parent);
}

/** Whether more of a block that holds a jump would run if the jump were not there. */
export function skipsCode(jump: SyntaxNode, outer: SyntaxNode): boolean {
  for (let node = jump; node.parent && node !== outer; node = node.parent) {
    const siblings = node.parent.type === 'compound_statement' ? node.parent.namedChildren : [];
    if (siblings.some((other) => node.precedes(other) && !isEmptyStatement(other))) return true;
  }
  return false;
}

/** Whether a test or a loop of its own tree, up to `outer`, decides if a node runs. */
export function isUnderBranch(node: SyntaxNode, outer?: SyntaxNode): boolean {
  return node !== outer && !!node.parent && (isBranch(node, node.parent) || isUnderBranch(node.parent, outer));
}
