import type { SyntaxNode } from '../../syntax/node.js';
import type { Snippet } from '../../syntax/snippet.js';
import { type Local, localsIn } from './locals.js';

/**
 * `bare-if` would take a following `else`, as `if (a) x`, `if (a) x; else if (b) y` and `for (;;) if (a) x` would;
 * `if-else` would not. `statement` is any other single one: a loop, a `return`, a declaration. `other` is a type,
 * members, a fragment or nothing.
 */
export type ShapeKind =
  | 'expression'
  | 'statement-expression'
  | 'do-while'
  | 'block'
  | 'bare-if'
  | 'if-else'
  | 'statement'
  | 'several'
  | 'other';

export interface Shape {
  readonly kind: ShapeKind;
  /** The top-level statements less empty ones, or the expression. */
  readonly statements: readonly SyntaxNode[];
  /** What the last token is. Only after `open` does the caller's `;` belong to the last statement. */
  readonly ending: 'semicolon' | 'brace' | 'open';
  /** The `{ ... }` of a `do-while`, a `block` or a `statement-expression`. */
  readonly block: SyntaxNode | undefined;
  /** The names that it declares in the caller's scope. */
  readonly leaked: readonly Local[];
}

/** The shape of a parsed replacement list: `bodyOf(definition).syntax`, or `definition.syntax` for it as written. */
export function shapeOf(syntax: Snippet): Shape {
  const { root, kind, tokens } = syntax;
  const last = tokens.at(-1)?.text;
  const closed = kind === 'statements' && !syntax.needsSemicolon;
  const ending = last === ';' ? 'semicolon' : last === '}' && closed ? 'brace' : 'open';
  if (kind !== 'expression' && kind !== 'statements') {
    return { kind: 'other', statements: [], ending, block: undefined, leaked: [] };
  }
  const statements = root.namedChildren.filter((node) => !isEmptyStatement(node));
  const leaked = localsIn(root).filter(({ scope }) => scope === root);
  return { ...classify(statements, kind === 'expression'), statements, ending, leaked };
}

export function isEmptyStatement(node: SyntaxNode): boolean {
  return node.type === 'expression_statement' && !node.firstNamedChild;
}

/** Whether a node is `do ... while (0)`, however the zero is spelt. */
export function runsOnce(node: SyntaxNode): boolean {
  return node.type === 'do_statement' && constantTruth(node.childForFieldName('condition')) === false;
}

/** The truth of a condition that is a literal, seen through parentheses, casts, commas and `!`. */
export function constantTruth(node: SyntaxNode | null): boolean | undefined {
  switch (node?.type) {
    case 'true':
    case 'false':
      return node.type === 'true';
    case 'number_literal':
      return /^\d+[ul]*$/i.test(node.text) ? Number.parseInt(node.text, 10) !== 0 : undefined;
    case 'identifier':
      return node.text === 'FALSE' ? false : undefined;
    case 'parenthesized_expression':
    case 'condition_clause':
    case 'comma_expression':
    case 'cast_expression':
      return constantTruth(node.lastNamedChild);
    case 'unary_expression': {
      const inner = node.firstChild?.type === '!' ? constantTruth(node.lastNamedChild) : undefined;
      return inner === undefined ? undefined : !inner;
    }
    default:
      return undefined;
  }
}

/** The statement that a statement ends with, when no brace closes it: the last branch of an `if`, a loop's body. */
export function tailOf(statement: SyntaxNode): SyntaxNode | undefined {
  switch (statement.type) {
    case 'if_statement':
    case 'else_clause':
    case 'while_statement':
    case 'for_statement':
    case 'for_range_loop':
    case 'switch_statement':
    case 'labeled_statement':
    case 'attributed_statement':
      return statement.lastNamedChild ?? undefined;
    default:
      return undefined;
  }
}

/** Whether an `else` after the statement would join an `if` in it. */
export function takesElse(statement: SyntaxNode): boolean {
  for (let node: SyntaxNode | undefined = statement; node; node = tailOf(node)) {
    if (node.type === 'if_statement' && !node.childForFieldName('alternative')) return true;
  }
  return false;
}

function classify(statements: readonly SyntaxNode[], isExpression: boolean): Pick<Shape, 'kind' | 'block'> {
  const [only] = statements;
  if (!only) return { kind: 'other', block: undefined };
  if (statements.length > 1) return { kind: 'several', block: undefined };
  if (isExpression || only.type === 'expression_statement') {
    const block = statementExpressionBlock(isExpression ? only : only.firstNamedChild);
    return { kind: block ? 'statement-expression' : 'expression', block };
  }
  if (only.type === 'compound_statement') return { kind: 'block', block: only };
  if (runsOnce(only)) {
    const body = only.childForFieldName('body');
    return { kind: 'do-while', block: body?.type === 'compound_statement' ? body : undefined };
  }
  if (takesElse(only)) return { kind: 'bare-if', block: undefined };
  return { kind: only.type === 'if_statement' ? 'if-else' : 'statement', block: undefined };
}

function statementExpressionBlock(expression: SyntaxNode | null): SyntaxNode | undefined {
  let node = expression;
  while (node?.type === 'parenthesized_expression' || node?.type === 'extension_expression') node = node.lastNamedChild;
  return node?.type === 'compound_statement' ? node : undefined;
}
