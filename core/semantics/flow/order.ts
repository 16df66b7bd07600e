// Whether an operand can be taken out of its statement and evaluated before it.
import type { SyntaxNode } from '../../syntax/node.js';
import type { Answer } from '../answer.js';
import { runsOnce } from '../macros/shape.js';
import { changesValue } from './changes.js';
import { hasEffect } from './effects.js';

const EVALUATES_ALL =
  /^((parenthesized|unary|pointer|binary|field|call|cast|subscript|comma|assignment)_expression|(subscript_)?argument_list|condition_clause|init_declarator|declaration|initializer_list|(expression|return)_statement)$/;
const SEQUENCES = /^(&&|\|\||and|or|,)$/;

/** Whether a statement evaluates an operand each time that it runs, and sets nothing before it by `,`, `&&` or `;`. */
export function isLeadingOperand(operand: SyntaxNode, statement: SyntaxNode): boolean {
  for (let child = operand; child !== statement && child.parent; child = child.parent) {
    const { type } = child.parent;
    const isTest = child.field === 'condition' && /^(if_statement|switch_statement|conditional_expression)$/.test(type);
    const isLater = child.field === 'right' && SEQUENCES.test(child.previousSibling?.type ?? '');
    const followsDeclaration =
      /^(condition_clause|declaration)$/.test(type) && /init/.test(child.previousNamedSibling?.type ?? '');
    const isFirstInBlock =
      type === 'compound_statement' ? !child.previousNamedSibling : child.field === 'body' && runsOnce(child.parent);
    if (child.parent.children.some(({ text }) => /^(constexpr|static|thread_local)$/.test(text))) return false;
    if (isLater || followsDeclaration || !(isTest || isFirstInBlock || EVALUATES_ALL.test(type))) return false;
  }
  return true;
}

/** Whether a leading operand can run before the others of its expression, with the same result as in any other order. */
export function canRunFirst(operand: SyntaxNode): Answer {
  const acts = hasEffect(operand) !== 'no';
  for (let child = operand; /(_expression|_list)$/.test(child.parent?.type ?? ''); child = child.parent as SyntaxNode) {
    const parent = child.parent as SyntaxNode;
    if (
      parent.type === 'conditional_expression' ||
      (SEQUENCES.test(child.nextSibling?.type ?? '') && !parent.type.endsWith('_list'))
    )
      continue;
    for (const other of parent.namedChildren) {
      const isName =
        /^(field|type)$/.test(other.field ?? '') || (other.field === 'function' && other.type !== 'field_expression');
      const isTarget = other.field === 'left' && parent.child(1)?.type === '=' && other.type === 'identifier';
      if (other === child || isName || isTarget) continue;
      if (changesValue(other, operand) !== 'no') return 'unknown';
      if (acts && (hasEffect(other) !== 'no' || changesValue(operand, other) !== 'no')) return 'unknown';
    }
  }
  return 'yes';
}
