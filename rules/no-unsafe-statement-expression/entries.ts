import { holds, type SyntaxNode } from '../../core/api.js';

/** A label in a statement expression that a `switch` or a `goto` outside it jumps to. */
export function enteredLabelOf(block: SyntaxNode): SyntaxNode | undefined {
  const isOwn = (label: SyntaxNode) => label.closest('lambda_expression') === block.closest('lambda_expression');
  return block.descendantsOfType(['case_statement', 'labeled_statement']).find((label) => {
    if (!isOwn(label)) return false;
    if (label.type === 'case_statement') {
      const owner = label.closest('switch_statement');
      return !!owner && !holds(block, owner);
    }
    // `__label__` makes a label the block's own, whatever others have its name.
    if (block.tokens.some(({ text }) => text === '__label__')) return false;
    const scope = block.closest(['function_definition', 'lambda_expression']);
    const isNamed = (node: SyntaxNode) => node.childForFieldName('label')?.text === label.firstChild?.text;
    return !!scope
      ?.descendantsOfType('goto_statement')
      .some((jump) => isNamed(jump) && !holds(block, jump) && isOwn(jump));
  });
}
