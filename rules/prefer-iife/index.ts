import {
  blocker,
  defineRule,
  doubt,
  expandedForm,
  gravest,
  holdersOf,
  instancesAt,
  invocationsOf,
  isConstantEvaluated,
  isStatementExpression,
  isUnit,
  landingsAt,
  languageAt,
  languageOfMacro,
  located,
  type MacroDefinition,
  mayBeMacroArgument,
  type Obstacle,
  obstacleToRewriting,
  offer,
  type RuleContext,
  type SyntaxNode,
  standardYearOf,
  WRITTEN_OUT,
  yieldedBy,
} from '../../core/api.js';
import { changesIn, discardObstacle, isDiscarded, leavesOrSuspends } from './changes.js';
import { rewrite } from './rewrite.js';

export default defineRule({
  meta: {
    type: 'suggestion',
    docs: {
      description: 'Write a statement expression that never jumps out as a lambda that is called at once',
      details:
        'Only GCC and Clang have `({ ... })`. Where nothing jumps out of it, `[&] { ... }()` does the same in ' +
        'standard C++, and moves the local that it returns instead of copying it.',
      tags: ['statement-expressions', 'portability'],
      precision: 'high',
    },
    messages: { portable: 'this statement expression needs GCC or Clang, though nothing jumps out of it' },
    fixable: 'code',
  },
  triggers: WRITTEN_OUT,
  create: (context) => ({
    compound_statement(block) {
      if (!isStatementExpression(block) || (standardYearOf(context, 'cpp') ?? 2011) < 2011) return;
      const { file, project } = context;
      const definition = file.definitionAt(block.start);
      if ((definition ? languageOfMacro(definition) : languageAt(file, block.start)) !== 'cpp') return;
      const expanded = expandedForm(block);
      if (
        !expanded ||
        leavesOrSuspends(expanded) ||
        !(definition || block.closest('function_definition') || block.closest('lambda_expression'))
      )
        return;
      const obstacle = gravest(
        definition ? obstaclesInMacro(context, block, expanded, definition) : obstaclesInCode(context, block, expanded),
      );
      context.report({
        node: block.firstChild ?? block,
        messageId: 'portable',
        help: "write it as '[&] { ...; return value; }()'",
        ...offer(
          () => rewrite(block, expanded, definition),
          located(project, gravest([endingObstacle(block, expanded), obstacle])),
        ),
      });
    },
  }),
});

/** `return` must go before the last expression as it is written. */
function endingObstacle(block: SyntaxNode, expanded: SyntaxNode): Obstacle | undefined {
  const [written, real] = [yieldedBy(block), yieldedBy(expanded)];
  const isSame =
    !real || (!!written && real.start === written.start && real.parent?.previousNamedSibling?.start !== real.start);
  return isSame ? undefined : blocker('its value comes from the end of another macro');
}

function* obstaclesInCode(
  context: RuleContext,
  block: SyntaxNode,
  expanded: SyntaxNode,
): Generator<Obstacle | undefined> {
  const { file } = context;
  const year = standardYearOf(context, 'cpp');
  yield* changesIn(expanded, year);
  if (isDiscarded(block)) yield discardObstacle(expanded);
  if (file.tokens.directiveBefore(block.start) !== file.tokens.directiveBefore(block.end)) {
    yield doubt('it holds a directive, so another build may end it differently');
  }
  // Its parentheses keep its commas from ending an argument.
  if (mayBeMacroArgument(file, block.start)) yield blocker("it is part of a macro's argument");
  if ((year ?? 0) < 2017 && isConstantEvaluated(block) === 'yes')
    yield doubt('a lambda is a constant expression only from C++17');
}

function* obstaclesInMacro(
  context: RuleContext,
  written: SyntaxNode,
  expanded: SyntaxNode,
  definition: MacroDefinition,
): Generator<Obstacle | undefined> {
  const year = standardYearOf(context, 'cpp');
  const { invocations, lost } = invocationsOf(definition);
  yield* changesIn(expanded, year);
  yield obstacleToRewriting(definition);
  if (lost) yield doubt('not every use could be followed', lost);
  if (invocations.length === 0 && !isUnit(definition.path))
    yield doubt('nothing in the project uses it, so its arguments cannot be checked');
  for (const invocation of invocations) {
    const { use } = invocation;
    const blocks = instancesAt(invocation, written);
    if (blocks.length === 0) yield doubt('a use could not be read', use);
    const { landings } = landingsAt(use, definition);
    if (landings.some(({ before }) => before?.text === '[' || before?.text === 'delete'))
      yield blocker("a lambda cannot follow '[' or 'delete'", use);
    if ((year ?? 0) < 2017 && use.file.nodesAt(use.nameToken).some((node) => isConstantEvaluated(node) !== 'no'))
      yield doubt('a lambda is a constant expression only from C++17', use);
    if (holdersOf(use).length > 0 && definition.body.some(({ text }) => text === ','))
      yield doubt("a use is another macro's argument, which the lambda's commas may split", use);
    for (const block of blocks) {
      if (leavesOrSuspends(block)) yield blocker('an argument jumps out of it', use);
      const obstacle = gravest([
        ...changesIn(block, year),
        landings.every(({ lead }) => lead === 'operand') ? undefined : discardObstacle(block),
      ]);
      if (obstacle) yield { ...obstacle, at: use };
    }
  }
}
