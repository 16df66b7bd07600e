import type { SyntaxNode } from '../../syntax/node.js';
import { isEmptyStatement, tailOf, takesElse } from '../macros/shape.js';
import { operatorOf } from './arithmetic.js';
import { type Landing, nodeAround } from './landing.js';

/** How the statements of an expansion come apart from what the use shows. */
export type Misuse =
  /** An `if`, an `else` or a loop without braces governs only the first of them. `node` is the next. */
  | { readonly kind: 'partly governed'; readonly node: SyntaxNode }
  /** The `else` after the use joins an `if` of the macro, which is `node`, and not the caller's. */
  | { readonly kind: 'takes else'; readonly node: SyntaxNode }
  /** The macro's `;` ends the statement, and the rest of the expression, which is `node`, is thrown away. */
  | { readonly kind: 'cut'; readonly node: SyntaxNode };

export function misuseAt(landing: Landing): Misuse | undefined {
  const { lead, syntax, range, elseFollows, after } = landing;
  const statementAt = (from: number) => {
    let node = nodeAround(syntax, { from, to: from + 1 });
    while (node?.parent && !/_statement$|^(declaration|for_range_loop)$/.test(node.type)) node = node.parent;
    return node?.parent ? node : undefined;
  };
  if (/^[-+*&]$/.test(after?.text ?? '') && landing.tokens.at(-1)?.text === ';') {
    const rest = statementAt(range.to)?.firstNamedChild;
    const isOperation = /^(unary|binary|conditional|pointer)_expression$/.test(rest?.type ?? '');
    if (rest && isOperation && rest.descendantsOfType('update_expression').length === 0 && operatorOf(rest) !== '<<')
      return { kind: 'cut', node: rest };
  }
  const first = lead === 'if' || lead === 'else' || lead === 'loop' ? landing.firstStatement : undefined;
  if (!first) return undefined;
  let governing = first;
  while (governing.parent && tailOf(governing.parent) === governing) governing = governing.parent;
  for (
    let node = governing.nextNamedSibling;
    node && syntax.rangeOf(node)[0] < range.to;
    node = node.nextNamedSibling
  ) {
    if (!doesNothing(node)) return { kind: 'partly governed', node };
  }
  const keyword = range.to + Number(after?.text === ';');
  const taker = elseFollows ? nodeAround(syntax, { from: keyword, to: keyword + 1 })?.parent : undefined;
  if (!taker || !first.contains(taker)) return undefined;
  for (let node = first; node !== governing && node.parent; node = node.parent) {
    const { parent } = node;
    if (parent.type === 'if_statement' && node.field === 'consequence' && takesElse(parent))
      return { kind: 'takes else', node: taker };
  }
  return undefined;
}

/** An empty statement, `(void)name`, or a declaration that is only there to take the caller's `;`. */
function doesNothing(statement: SyntaxNode): boolean {
  const isDiscard = /^\(? ?\( ?void ?\) ?\(? ?\w+[ );]*$/.test(statement.text);
  return (
    isDiscard || isEmptyStatement(statement) || /^(struct_specifier|static_assert_declaration)$/.test(statement.type)
  );
}
