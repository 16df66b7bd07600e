import type { MacroDefinition } from '../../core/project/macro-definition.js';
import type { SyntaxNode } from '../../core/syntax/node.js';
import { mayComplete } from '../analysis/macros/completion.js';
import { bodyOf, type Expansion } from '../analysis/macros/expansion.js';
import { type Jump, jumpsLeaving } from '../analysis/macros/jumps.js';
import { isEmptyStatement, type Shape, shapeOf } from '../analysis/macros/shape.js';
import { unparenthesized } from '../analysis/statement-expressions/syntax.js';

/** A macro whose own body leaves its caller on some paths, and goes on with it on others. */
export interface EarlyExit {
  readonly definition: MacroDefinition;
  readonly body: Expansion;
  readonly shape: Shape;
  /** The node that holds the statements: the macro's outer braces, or else the root. */
  readonly block: SyntaxNode;
  readonly statements: readonly SyntaxNode[];
  readonly exits: readonly Jump[];
}

/** `lhs = value` as the last statement, where `lhs` is a parameter that stands nowhere else. */
export interface Assignment {
  readonly parameter: string;
  readonly left: SyntaxNode;
  readonly value: SyntaxNode;
}

const JUMP = /^(return|co_return|goto|break|continue)$/;

export function earlyExitOf(definition: MacroDefinition): EarlyExit | undefined {
  const body = mayExit(definition) ? bodyOf(definition) : undefined;
  return body && earlyExitIn(definition, body);
}

export function earlyExitIn(definition: MacroDefinition, body: Expansion): EarlyExit | undefined {
  const { root, kind } = body.syntax;
  if (kind !== 'statements' || root.hasError || !mayComplete(root)) return undefined;
  const shape = shapeOf(body.syntax);
  if (/^(other|expression|statement-expression)$/.test(shape.kind)) return undefined;
  // A `case` of the caller's switch makes it a piece of that switch, not a statement.
  if (root.descendantsOfType('case_statement').some((label) => !label.closest('switch_statement'))) return undefined;
  // `CHECK_OR(ok, return)` only hands a jump to another macro, whose shape it then has.
  const isWrittenHere = (jump: SyntaxNode) => {
    const test = jump.closest(['if_statement', 'switch_statement']);
    return (
      (!!test && body.isOwn(test)) ||
      !definition.innerUses.some((use) => use.start < jump.start && jump.start < use.end)
    );
  };
  const exits = jumpsLeaving(root).filter(
    ({ node, conditional }) => conditional && body.isOwn(node) && isWrittenHere(node),
  );
  if (exits.length === 0) return undefined;
  const block = shape.block ?? root;
  return { definition, body, shape, block, statements: statementsOf(block), exits };
}

export function statementsOf(block: SyntaxNode): SyntaxNode[] {
  return block.namedChildren.filter((statement) => !isEmptyStatement(statement));
}

/** Whether tokens allow it. Most macros that hold a `return` define functions, and are not worth a parse. */
function mayExit({ file, bodyRange: { from, to } }: MacroDefinition): boolean {
  const list = file.tokens.directiveTokens;
  for (let index = from; index < to; index++) {
    const text = list.isWord(index) ? list.text(index) : '';
    if (/^(template|operator|virtual|namespace|inline|friend)$/.test(text) && isOutermost(index)) return false;
    if (JUMP.test(text)) return index > from;
  }
  return false;

  function isOutermost(index: number): boolean {
    let at = from;
    while (at < index) at = Math.max(at, list.partner(at)) + 1;
    return at === index && !/^(\.|->|::)$/.test(list.text(index - 1));
  }
}

export function assignmentOf({ body, statements }: EarlyExit): Assignment | undefined {
  const last = statements.at(-1);
  const assignment = last?.type === 'expression_statement' ? last.firstNamedChild : null;
  if (assignment?.type !== 'assignment_expression' || assignment.childForFieldName('operator')?.type !== '=') {
    return undefined;
  }
  const [left, value] = [assignment.childForFieldName('left'), assignment.childForFieldName('right')];
  const name = left && unparenthesized(left);
  if (!name || !value || name.childCount > 0 || !body.isParameter(body.tokenOf(name))) return undefined;
  const occurrences = body.tokens.filter((token) => token.text === name.text && body.isParameter(token));
  const isComputed = value.type !== 'initializer_list' && value.descendantsOfType('identifier').length > 0;
  const isFit = occurrences.length === 1 && isComputed && statements.length > 1 && body.isOwn(left);
  return isFit ? { parameter: name.text, left, value } : undefined;
}

/** Whether text can be put before or after a node: its edge is not in, or from, a use of another macro. */
export function isEditable({ definition, body }: EarlyExit, node: SyntaxNode): boolean {
  const { start } = node;
  return body.isOwn(node) && !definition.innerUses.some((use) => use.start < start && start < use.end);
}
