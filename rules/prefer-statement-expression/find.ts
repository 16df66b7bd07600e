import {
  bodyOf,
  type Expansion,
  isEmptyStatement,
  type Jump,
  jumpsLeaving,
  layersOf,
  type MacroDefinition,
  mayComplete,
  mayLeaveEarly,
  type Shape,
  type SyntaxNode,
  shapeOf,
  type Token,
  unparenthesized,
} from '../../core/api.js';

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

export type Flaw = 'takesElse' | 'several' | 'endsEarly' | 'leaks';

/** `lhs = value` or `auto lhs = value` as the last statement, where `lhs` is a parameter that stands nowhere else. */
export interface Assignment {
  readonly parameter: string;
  readonly statement: SyntaxNode;
  /** All that stands before the `=`. */
  readonly left: readonly Token[];
  readonly value: SyntaxNode;
}

export function earlyExitOf(definition: MacroDefinition): EarlyExit | undefined {
  const body = mayLeaveEarly(definition) ? bodyOf(definition) : undefined;
  return body && earlyExitIn(definition, body);
}

export function earlyExitIn(definition: MacroDefinition, body: Expansion): EarlyExit | undefined {
  const { root, kind } = body.syntax;
  if ((kind !== 'statements' && kind !== 'expression') || root.hasError || !mayComplete(root)) return undefined;
  const shape = shapeOf(body.syntax);
  if (shape.kind === 'other' || shape.kind === 'expression') return undefined;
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

export function flawOf({ shape }: EarlyExit): Flaw | undefined {
  if (shape.leaked.length > 0) return 'leaks';
  if (shape.kind === 'several') return 'several';
  if (shape.kind === 'bare-if' && shape.ending === 'open') return 'takesElse';
  return shape.ending === 'open' ? undefined : 'endsEarly';
}

export function statementsOf(block: SyntaxNode): SyntaxNode[] {
  return block.namedChildren.filter((statement) => !isEmptyStatement(statement));
}

export function assignmentOf({ definition, body, statements }: EarlyExit): Assignment | undefined {
  const statement = statements.at(-1);
  const [target, value] = statement && statements.length > 1 ? sidesOf(statement) : [];
  const name = target && layersOf(unparenthesized(target)).at(-1);
  if (!statement || !name || !value || name.childCount > 0 || !body.isParameter(body.tokenOf(name))) return undefined;
  const occurrences = body.tokens.filter((token) => token.text === name.text && body.isParameter(token));
  const isComputed = value.type !== 'initializer_list' && value.descendantsOfType('identifier').length > 0;
  if (occurrences.length > 1 || !isComputed || !body.isOwn(statement)) return undefined;
  const left = definition.body.filter(({ start }) => statement.start <= start && start < target.end);
  return { parameter: name.text, statement, left, value };
}

function sidesOf(statement: SyntaxNode): (SyntaxNode | null)[] {
  const [declarator, ...more] = statement.childrenForFieldName('declarator');
  const node = statement.type === 'expression_statement' ? statement.firstNamedChild : more.length === 0 && declarator;
  const isPlain = !!node && /^(assignment_expression|init_declarator)$/.test(node.type) && node.child(1)?.type === '=';
  return isPlain ? [node.firstChild, node.lastChild] : [];
}

/** Whether a name can be written again as it is: no macro supplied it, and no `##` made it. */
export function isSpelledOut({ body }: EarlyExit, name: SyntaxNode): boolean {
  return body.isOwn(name) && !body.tokenOf(name)?.madeFrom;
}

/** Whether text can be put before or after a node: its edge is not in, or from, a use of another macro. */
export function isEditable({ definition, body }: EarlyExit, node: SyntaxNode): boolean {
  const { start } = node;
  return body.isOwn(node) && !definition.innerUses.some((use) => use.start < start && start < use.end);
}
