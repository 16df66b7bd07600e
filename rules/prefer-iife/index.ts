import {
  blocker,
  callsKnown,
  checkRewrite,
  copiesInsteadOfMoving,
  defineRule,
  doubt,
  expandedForm,
  functionAround,
  gravest,
  hasVisibleMove,
  holdersOf,
  instancesAt,
  invocationsOf,
  isEvaluated,
  isNodiscard,
  isScalar,
  isStatementExpression,
  isUnit,
  landingsAt,
  languageAt,
  languageOfMacro,
  leavesOrSuspends,
  located,
  type MacroDefinition,
  mayBeMacroArgument,
  mayPrecedeCpp11,
  type Obstacle,
  obstaclesToLambda,
  offer,
  operandsOfCall,
  ownLocalOf,
  parenthesized,
  type SourceFile,
  type SyntaxNode,
  standardYearOf,
  type TextEdit,
  typeOf,
  typeOfDeclaration,
  unparenthesized,
  WRITTEN_OUT,
  watcherOf,
  withMacrosExpanded,
  yieldedBy,
} from '../../core/api.js';
import { rewrite } from './rewrite.js';

export default defineRule({
  meta: {
    type: 'suggestion',
    docs: {
      description: 'Replace a statement expression with an immediately invoked lambda, if nothing jumps out of it',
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
      if (!isStatementExpression(block)) return;
      const { file, project } = context;
      const year = standardYearOf(context, 'cpp');
      const definition = file.definitionAt(block.start);
      const language = definition ? languageOfMacro(definition) : languageAt(file, block.start);
      if (language !== 'cpp' || (year ?? 2011) < 2011 || !(definition || functionAround(block))) return;
      const expanded = expandedForm(block);
      if (!expanded || leavesOrSuspends(expanded)) return;

      const edits = rewrite(block, expanded, definition);
      const obstacle = gravest([
        mayPrecedeCpp11(context, file, definition)
          ? doubt('a lambda needs C++11, and the code allows for older C++')
          : undefined,
        ...obstaclesAsWritten(block, expanded),
        ...obstaclesToLambda(expanded, year),
        gravest(definition ? obstaclesAtUses(block, definition, edits, year) : obstaclesInCode(file, block, expanded)),
      ]);
      context.report({
        node: block.firstChild ?? block,
        messageId: 'portable',
        help: "write it as '[&] { ...; return value; }()'",
        ...offer(() => edits, located(project, obstacle)),
      });
    },
  }),
});

function* obstaclesAsWritten(block: SyntaxNode, expanded: SyntaxNode): Generator<Obstacle> {
  // `return` must go before the last expression as it is written.
  const [written, real] = [yieldedBy(block), yieldedBy(expanded)];
  if (real && (real.start !== written?.start || real.parent?.previousNamedSibling?.start === real.start)) {
    yield blocker('its value comes from the end of another macro');
  }
  if (!withMacrosExpanded(block.parent ?? block).isComplete) yield doubt('a macro in it has several definitions');
}

function* obstaclesInCode(file: SourceFile, block: SyntaxNode, expanded: SyntaxNode): Generator<Obstacle> {
  yield* obstaclesToResult(
    expanded,
    /^(expression_statement|comma_expression)$/.test(parenthesized(block).parent?.type ?? ''),
  );
  if (file.tokens.directiveBefore(block.start) !== file.tokens.directiveBefore(block.end)) {
    yield doubt('it holds a directive, so another build may end it differently');
  }
  // Its parentheses keep its commas from ending an argument.
  if (mayBeMacroArgument(file, block.start)) yield blocker("it is part of a macro's argument");
}

function* obstaclesAtUses(
  written: SyntaxNode,
  definition: MacroDefinition,
  edits: TextEdit[],
  year: number | undefined,
): Generator<Obstacle | undefined> {
  const { invocations, lost } = invocationsOf(definition);
  if (lost) yield doubt('not every use could be followed', lost);
  if (invocations.length === 0 && !isUnit(definition.path))
    yield doubt('nothing in the project uses it, so its arguments cannot be checked');
  for (const invocation of invocations) {
    const { use } = invocation;
    const blocks = instancesAt(invocation, written);
    const { landings } = landingsAt(use, definition);
    if (blocks.length === 0) yield doubt('a use could not be read', use);
    if (landings.some(({ before }) => before?.text === '[' || before?.text === 'delete'))
      yield blocker("a lambda cannot follow '[' or 'delete'", use);
    if (landings.some(({ node }) => !node || isEvaluated(node) !== 'yes'))
      yield doubt('another macro may put a use in an unevaluated operand, where a lambda cannot stand', use);
    if (holdersOf(use).length > 0 && definition.body.some(({ text }) => text === ','))
      yield doubt("a use is another macro's argument, which the lambda's commas may split", use);
    const isDiscarded = landings.some(({ lead, after }) => lead !== 'operand' || after?.text === ',');
    for (const block of blocks) {
      if (leavesOrSuspends(block)) yield blocker('an argument jumps out of it', use);
      const obstacle = gravest([...obstaclesToLambda(block, year), ...obstaclesToResult(block, isDiscarded)]);
      if (obstacle) yield { ...obstacle, at: use };
    }
  }
  yield checkRewrite(definition, edits, 'inside').obstacle;
}

/** A lambda's result is a call's: a local is moved into it, and GCC warns when a `[[nodiscard]]` type is dropped. */
function* obstaclesToResult(block: SyntaxNode, isDiscarded: boolean): Generator<Obstacle> {
  const result = yieldedBy(block);
  if (!result) return;
  const { type } = typeOf(result);
  if (isDiscarded && isNodiscard(type) !== 'no')
    yield doubt('the value is discarded, and its type may be [[nodiscard]]');
  const local = ownLocalOf(block, unparenthesized(result));
  const movesPlainly = isScalar(type) === 'yes' || (type.kind === 'class' && !copiesInsteadOfMoving(type));
  if (local && !movesPlainly) yield doubt(`'${local.name}' would be moved, and its type may not allow that`);
  if (isScalar(type) === 'yes') return;
  if (local && typeOfDeclaration(local).reference === 'rvalue')
    yield doubt(`what '${local.name}' refers to may be moved from`);
  const [operand] = callsKnown(result, 'passesOperandOn') ? operandsOfCall(result) : [];
  const returned = local ?? (operand && ownLocalOf(block, operand));
  if (returned && hasVisibleMove(type) === 'yes')
    yield doubt(`'${returned.name}' would be copied or moved once less, which may show`);
  const watcher = returned && watcherOf(returned, block);
  if (watcher) yield doubt(`the destructor of '${watcher.name}' may use '${returned.name}' after it is returned`);
}
