import type { MacroUse } from '../../project/macro-use.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { withMacrosExpanded } from '../flow/expanded.js';
import type { Invocation } from '../macros/invocations.js';
import { isEmptyStatement } from '../macros/shape.js';
import { type Declaration, declarationsIn, hasSpecifier } from '../types/declarations.js';

export function isStatementExpression(block: SyntaxNode): boolean {
  const { parent } = block;
  return block.type === 'compound_statement' && parent?.type === 'parenthesized_expression' && !parent.hasError;
}

export function statementExpressionsIn(root: SyntaxNode): SyntaxNode[] {
  return root.descendantsOfType('compound_statement').filter(isStatementExpression);
}

/** The expression whose value a statement expression yields, if it ends with one. */
export function yieldedBy(block: SyntaxNode): SyntaxNode | undefined {
  let last = block.namedChildren.findLast((statement) => !isEmptyStatement(statement));
  while (last?.type === 'labeled_statement') last = last.lastNamedChild ?? undefined;
  if (last && isMisreadExpression(last)) return last;
  return (last?.type === 'expression_statement' && last.firstNamedChild) || undefined;
}

/** The grammar reads `a * b;` and `a & b;` as declarations, which would be pointless at the end of a block. */
function isMisreadExpression(last: SyntaxNode): boolean {
  const isNamed = /^(type_identifier|qualified_identifier|template_type)$/.test(last.firstChild?.type ?? '');
  const isOperation = /^[*&]/.test(last.childForFieldName('declarator')?.text ?? '');
  return (
    last.type === 'declaration' && isNamed && isOperation && last.descendantsOfType('init_declarator').length === 0
  );
}

export function unparenthesized(node: SyntaxNode): SyntaxNode {
  const inner = node.type === 'parenthesized_expression' ? node.firstNamedChild : null;
  return inner && inner.type !== 'compound_statement' ? unparenthesized(inner) : node;
}

/** An expression with the parentheses and any `__extension__` around it. */
export function parenthesized(node: SyntaxNode): SyntaxNode {
  const { parent } = node;
  const isWrapped = parent?.type === 'parenthesized_expression' || parent?.type === 'extension_expression';
  return isWrapped && parent.field !== 'condition' ? parenthesized(parent) : node;
}

/** A statement expression that is written out, with the macros in it expanded. Absent when that does not parse. */
export function expandedForm(block: SyntaxNode): SyntaxNode | undefined {
  const { root, isComplete } = withMacrosExpanded(block.parent ?? block);
  return isComplete || root !== block.parent ? statementExpressionsIn(root)[0] : undefined;
}

/** The variable that a name means, if it is the statement expression's own and dies at its end. */
export function ownLocalOf(block: SyntaxNode, name: SyntaxNode): Declaration | undefined {
  if (name.type !== 'identifier') return undefined;
  const local = block.namedChildren.flatMap(declarationsIn).find((each) => each.name === name.text);
  const lasts = (keyword: string) => !!local && hasSpecifier(local, keyword);
  return local?.kind === 'variable' && !['static', 'extern', 'thread_local', '__thread'].some(lasts)
    ? local
    : undefined;
}

/** The node that stands for a use, in each tree. */
export function expressionsAt(use: MacroUse): SyntaxNode[] {
  return use.file.nodesAt(use.nameToken).map((name) => {
    const isCalled = name.field === 'function' && name.parent && name.parent.end <= use.end;
    return isCalled ? (name.parent as SyntaxNode) : name;
  });
}

/** The statement expressions that a macro's own replacement list holds, as they read at one of its uses. */
export function instancesAt({ instance }: Invocation, written: SyntaxNode): SyntaxNode[] {
  return statementExpressionsIn(instance.root).filter((block) => {
    const brace = instance.tokensOf(block)[0]?.origin?.token;
    return brace?.start === written.start && brace.path === written.path;
  });
}

/** A label in a statement expression that a `switch` or a `goto` outside it jumps to. */
export function enteredLabelOf(block: SyntaxNode): SyntaxNode | undefined {
  const scope = block.closest(['function_definition', 'lambda_expression']);
  const isOwn = (node: SyntaxNode) => node.closest('lambda_expression') === block.closest('lambda_expression');
  return block.descendantsOfType(['case_statement', 'labeled_statement']).find((label) => {
    if (!isOwn(label)) return false;
    if (label.type === 'case_statement') return !block.contains(label.closest('switch_statement') ?? block);
    // `__label__` makes a label the block's own, whatever others have its name.
    if (block.tokens.some(({ text }) => text === '__label__')) return false;
    return !!scope
      ?.descendantsOfType('goto_statement')
      .some(
        (jump) =>
          jump.childForFieldName('label')?.text === label.firstChild?.text && !block.contains(jump) && isOwn(jump),
      );
  });
}
