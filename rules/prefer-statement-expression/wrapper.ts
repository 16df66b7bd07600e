// What makes a macro one statement, and what that asks of its body and of the functions that use it.
import {
  blocker,
  doubt,
  isConstantEvaluated,
  isInCoroutine,
  jumpsLeaving,
  landingsAt,
  landingsOf,
  type MacroDefinition,
  type MacroUse,
  mayBeConstant,
  type Obstacle,
  reachOf,
  type SyntaxNode,
} from '../../core/api.js';
import type { EarlyExit } from './find.js';

/** `do` and `if` are the portable ones. `if (1) { ... } else (void)0` lets a `break` or `continue` through. */
export type Wrapper = 'expression' | 'do' | 'if';

const CONSTANT = 'a use may be evaluated while compiling, where Clang cannot leave a statement expression';
const COROUTINE = 'GCC is reported to mishandle statement expressions in coroutines';

export function portableWrapperOf({ definition, body }: EarlyExit): Wrapper {
  const roots = [body.syntax.root, ...landingsOf(definition).landings.map(({ alone }) => alone.root)];
  return roots.flatMap(jumpsLeaving).some(({ kind }) => kind === 'break' || kind === 'continue') ? 'if' : 'do';
}

export function* wrapperObstacles(macro: EarlyExit, wrapper: Wrapper): Generator<Obstacle | undefined> {
  const { definition, body, shape } = macro;
  if (wrapper === 'if') {
    const governed = landingsOf(definition).landings.find(
      ({ lead, elseFollows }) => (lead === 'if' || lead === 'loop') && !elseFollows,
    );
    if (governed) yield doubt("compilers would warn of a dangling 'else' at a use without braces", governed.use);
  }
  if (wrapper !== 'expression' || shape.kind === 'statement-expression') return;
  if (body.syntax.root.descendantsOfType('labeled_statement').length > 0) {
    yield blocker('it holds a label, and no jump may enter a statement expression');
  }
  if (jumpsLeaving(body.syntax.root).some(({ kind }) => kind === 'co_return')) yield doubt(COROUTINE);
  for (const use of reachOf(definition).uses) {
    for (const node of use.file.nodesAt(use.nameToken)) {
      const isConstant = isConstantEvaluated(node);
      if (isConstant === 'yes') yield blocker(CONSTANT, use);
      // In a replacement list the answers depend on that macro's uses, which are asked about in their turn.
      if (use.directive) continue;
      if (isConstant === 'unknown') yield doubt(CONSTANT, use);
      if (nextStatementAfter(node)?.type === 'case_statement' && hasConstantTest(use, definition)) {
        yield doubt(
          "GCC would no longer see that this use always leaves, and would warn that its 'case' falls through",
          use,
        );
      }
      if (isInExpandedLambda(node))
        yield doubt('Clang cannot expand a parameter pack that a statement expression names', use);
      if (isInCoroutine(node) !== 'no') yield doubt(COROUTINE, use);
    }
  }
}

/** The view shows the `...` of a fold as a name, so the tokens around the lambda are read. */
function isInExpandedLambda(node: SyntaxNode): boolean {
  const lambda = node.closest('lambda_expression');
  const statement = lambda?.closest(['expression_statement', 'return_statement', 'declaration', 'condition_clause']);
  return (
    !!lambda &&
    !!statement?.tokens.some(({ text, start }) => text === '...' && (start < lambda.start || start >= lambda.end))
  );
}

function hasConstantTest(use: MacroUse, definition: MacroDefinition): boolean {
  const tests = landingsAt(use, definition).landings.flatMap(({ alone }) =>
    alone.root.descendantsOfType('if_statement'),
  );
  return tests.some((test) => mayBeConstant(test.childForFieldName('condition') ?? test));
}

/** The statement or the `case` that comes next, in the same block or in one around it that has nothing more. */
function nextStatementAfter(node: SyntaxNode): SyntaxNode | undefined {
  let statement: SyntaxNode | null = node.closest('expression_statement') ?? node;
  while (statement && !statement.nextNamedSibling && /^(case|compound)_statement$/.test(statement.parent?.type ?? ''))
    statement = statement.parent;
  return statement?.nextNamedSibling ?? undefined;
}

/** Whether a statement comes after a use, and not the end of a function or of a `case`. */
export function isFollowedByStatement(use: MacroUse): boolean {
  return use.file
    .nodesAt(use.nameToken)
    .every((node) => (nextStatementAfter(node)?.type ?? 'case_statement') !== 'case_statement');
}

/** Whether several statements end in a `;` that some caller relies on. */
export function needsOwnSemicolon({ definition, shape }: EarlyExit): boolean {
  if (shape.kind !== 'several' || shape.ending !== 'semicolon') return false;
  return landingsOf(definition).some(({ after }) => !!after && after.text !== ';');
}
