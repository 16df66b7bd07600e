import {
  bodiesOf,
  type Expansion,
  exitsPassedTo,
  isEmptyStatement,
  jumpsLeaving,
  layersOf,
  type MacroDefinition,
  mayComplete,
  type Shape,
  type SyntaxNode,
  shapeOf,
  type Token,
  unparenthesized,
} from '../../core/api.js';

/** A macro whose expansion leaves its caller on some paths, and goes on with it on others. */
export interface EarlyExit {
  readonly definition: MacroDefinition;
  readonly body: Expansion;
  readonly shape: Shape;
  /** The node that holds the statements: the macro's own outer braces, or else the root. */
  readonly block: SyntaxNode;
  readonly statements: readonly SyntaxNode[];
  /** The jumps, or the statements for which the uses pass one. */
  readonly exits: readonly SyntaxNode[];
}

export type Flaw = 'takesElse' | 'several' | 'endsEarly' | 'leaks';

/** `lhs = value` or `auto lhs = value` as the last statement, where `lhs` is a parameter that stands nowhere else. */
export interface Assignment {
  readonly parameter: string;
  readonly statement: SyntaxNode;
  /** All that stands before the `=`. */
  readonly left: readonly Token[];
  readonly equals: Token;
  readonly value: SyntaxNode;
}

/** A helper may leave under only some of its definitions, so the first body that has an exit is taken. */
export function earlyExitOf(definition: MacroDefinition): EarlyExit | undefined {
  for (const body of bodiesOf(definition).variants) {
    const macro = earlyExitIn(definition, body);
    if (macro) return macro;
  }
  return undefined;
}

export function earlyExitIn(definition: MacroDefinition, body: Expansion): EarlyExit | undefined {
  const { root, kind } = body.syntax;
  if ((kind !== 'statements' && kind !== 'expression') || root.hasError || !mayComplete(root)) return undefined;
  const shape = shapeOf(body.syntax);
  if (shape.kind === 'other' || shape.kind === 'expression') return undefined;
  // A `case` of the caller's switch makes it a piece of that switch, not a statement.
  if (root.descendantsOfType('case_statement').some((label) => !label.closest('switch_statement'))) return undefined;
  const jumps = jumpsLeaving(root).flatMap(({ node, conditional }) => (conditional ? [node] : []));
  const exits = jumps.length > 0 ? jumps : exitsPassedTo(definition, body);
  if (exits.length === 0) return undefined;
  const block = shape.block && hasOwnBraces({ definition, body }, shape.block) ? shape.block : root;
  return { definition, body, shape, block, statements: statementsOf(block), exits };
}

export function flawOf({ definition, shape }: EarlyExit): Flaw | undefined {
  if (shape.kind === 'statement-expression' || onlyCallsAnother(definition)) return undefined;
  if (shape.leaked.length > 0) return 'leaks';
  if (shape.kind === 'several') return 'several';
  if (shape.kind === 'bare-if' && shape.ending === 'open') return 'takesElse';
  return shape.ending === 'open' ? undefined : 'endsEarly';
}

/** Its shape is then the other macro's, and so is any flaw in that. */
export function onlyCallsAnother({ body, innerUses: [first] }: MacroDefinition): boolean {
  return !!first && body.every(({ start, text }) => (first.start <= start && start < first.end) || text === ';');
}

/** Whether the test that leads to an exit is written in the macro itself, and not in a helper. */
export function hasOwnTest({ body, exits }: EarlyExit): boolean {
  const isUnderOwnTest = (node: SyntaxNode): boolean => {
    const test = node.closest(['if_statement', 'switch_statement', 'catch_clause']);
    return !!test && (body.isOwn(test) || isUnderOwnTest(test));
  };
  return exits.some(isUnderOwnTest);
}

export function statementsOf(block: SyntaxNode): SyntaxNode[] {
  return block.namedChildren.filter((statement) => !isEmptyStatement(statement));
}

export function assignmentOf(macro: EarlyExit): Assignment | undefined {
  const { definition, body, statements, shape } = macro;
  const statement = statements.at(-1);
  const [target, sign, value] = statement && statements.length > 1 ? partsOf(statement) : [];
  const name = target && layersOf(unparenthesized(target)).at(-1);
  if (!statement || !name || !sign || !value || shape.kind === 'statement-expression') return undefined;
  if (name.childCount > 0 || !body.isParameter(body.tokenOf(name))) return undefined;
  const occurrences = body.tokens.filter((token) => token.text === name.text && body.isParameter(token));
  const isComputed = value.type !== 'initializer_list' && value.descendantsOfType('identifier').length > 0;
  const equals = definition.body.find(({ start }) => start === sign.start);
  if (occurrences.length > 1 || !isComputed || !equals || !isEditable(macro, sign)) return undefined;
  const left = definition.body.filter(({ start }) => statement.start <= start && start < equals.start);
  return { parameter: name.text, statement, left, equals, value };
}

function partsOf(statement: SyntaxNode): readonly SyntaxNode[] {
  const [declarator, ...more] = statement.childrenForFieldName('declarator');
  const node = statement.type === 'expression_statement' ? statement.firstNamedChild : more.length === 0 && declarator;
  const isPlain = !!node && /^(assignment_expression|init_declarator)$/.test(node.type) && node.child(1)?.type === '=';
  return isPlain ? node.children : [];
}

/** Whether a name can be written again as it is: no macro supplied it, and no `##` made it. */
export function isSpelledOut({ body }: EarlyExit, name: SyntaxNode): boolean {
  return body.isOwn(name) && !body.tokenOf(name)?.madeFrom;
}

type Written = Pick<EarlyExit, 'definition' | 'body'>;

/** Whether text can be put before a node: its start is not in, or from, a use of another macro. */
function isEditable({ definition, body }: Written, node: SyntaxNode): boolean {
  const { start } = node;
  return body.isOwn(node) && !definition.innerUses.some((use) => use.start < start && start < use.end);
}

/** Whether a block's braces are written in the macro itself, and not by a helper or by `BEGIN` and `END` macros. */
export function hasOwnBraces(macro: Written, { firstChild, lastChild }: SyntaxNode): boolean {
  return [firstChild, lastChild].every((brace) => !!brace && isEditable(macro, brace));
}
