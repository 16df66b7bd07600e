// What becomes of an expression's value, where that is certain.
import type { SyntaxNode } from '../../syntax/node.js';
import { mayBeMacroArgument } from '../position/macro-arguments.js';
import { isStatementExpression, parenthesized } from '../position/statement-expressions.js';
import { fileOf } from '../types/names.js';
import { isSameType, scalar, type Type } from '../types/type.js';
import { consumerOf } from './consumers.js';

/** The type that an expression is converted to where it stands: `bool` in a test. Absent when overloads disagree. */
export function conversionOf(node: SyntaxNode): Type | undefined {
  const consumer = consumerOf(node);
  const call = parenthesized(node).parent?.parent;
  if (consumer.kind === 'test' || (call?.type === 'call_expression' && call.firstChild?.text === 'assert'))
    return scalar('bool');
  const [first, ...others] = 'types' in consumer ? consumer.types : [];
  return first && others.every((other) => isSameType(first, other) === 'yes') ? first : undefined;
}

/**
 * Whether an expression is shown to be a whole statement whose value is dropped. A macro may take it instead: as an
 * argument, as in `ON_EXIT [&] { ... };`, or by expanding to it after an `=`.
 */
export function isDiscardedStatement(expression: SyntaxNode): boolean {
  const statement = parenthesized(expression).parent;
  const owner = statement?.parent;
  if (statement?.type !== 'expression_statement' || !owner || owner.hasError) return false;
  if (isStatementExpression(owner) && !statement.nextNamedSibling) return false;
  const file = fileOf(statement);
  const list = file.definitionAt(statement.start) ? file.tokens.directiveTokens : file.tokens.code;
  const first = list.indexAt(statement.start);
  const previous = list.text(first - 1);
  const head = previous === ')' ? list.text(list.partner(first - 1) - 1) : previous;
  const isAfterStatement = /^([;{}:]|else|do|if|constexpr|for|while)$/.test(head);
  return isAfterStatement && (list !== file.tokens.code || !mayBeMacroArgument(file, statement.start));
}
