import {
  blocker,
  castToRvalue,
  checkRewrite,
  copiesInsteadOfMoving,
  type Declaration,
  Draft,
  defineRule,
  doubt,
  doubtOnTypes,
  gravest,
  hasStdMove,
  hasWrittenCopy,
  instancesAt,
  invocationsOf,
  isKnownAs,
  isOwner,
  isScalar,
  isStatementExpression,
  isUncopyable,
  landingsOf,
  languageAt,
  languageOfMacro,
  located,
  type MacroDefinition,
  type MacroUse,
  mayBeMacroArgument,
  mayPrecedeCpp11,
  type Obstacle,
  offer,
  ownLocalOf,
  parenthesized,
  type RuleContext,
  type SyntaxNode,
  type TextEdit,
  type Type,
  typeOfDeclaration,
  unparenthesized,
  WRITTEN_OUT,
  watcherOf,
  yieldedBy,
} from '../core/api.js';

export default defineRule({
  meta: {
    type: 'suggestion',
    docs: {
      description: 'Move a local object out of a statement expression instead of copying it',
      details:
        'A function moves or elides the local that it returns. A statement expression does neither: its last ' +
        'expression is copied, which is slow for a string or a container and does not build for a move-only type.',
      recommended: 'warn',
      tags: ['statement-expressions', 'performance'],
      precision: 'high',
    },
    messages: { copied: "'{{name}}' is copied out of the statement expression, not moved" },
    fixable: 'code',
  },
  triggers: WRITTEN_OUT,
  create: (context) => ({
    compound_statement(block) {
      const result = isStatementExpression(block) ? yieldedBy(block) : undefined;
      const name = result && unparenthesized(result);
      const local = name && ownLocalOf(block, name);
      if (!name || !local || languageAt(context.file, block.start) === 'c') return;
      const definition = context.file.definitionAt(block.start);
      const instances = instancesOf(block, local, definition);
      const costly = instances.map(({ type }) => type).filter((type) => !type.reference && isCostlyToCopy(type));
      if (costly.length === 0) return;

      const isPlain = hasStdMove(context.file, block.start) && !mayBeDiscarded(block, definition);
      const moved = isPlain ? `std::move(${name.text})` : castToRvalue(name.text);
      const { path, start, end } = name;
      const edit = definition ? new Draft(definition).replace(name, moved).toEdit() : { path, start, end, text: moved };
      const obstacle = gravest(obstaclesTo(context, block, instances, edit));
      context.report({
        node: name,
        messageId: 'copied',
        data: { name: name.text },
        help: `end it with 'std::move(${name.text});'`,
        related: [{ node: local.nameNode, message: `a '${costly[0]?.name}' is declared here` }],
        ...offer(() => edit, located(context.project, obstacle)),
      });
    },
  }),
});

/** The statement expression, as written or as one use expands it. */
interface Instance {
  readonly block: SyntaxNode;
  readonly local: Declaration;
  readonly type: Type;
  readonly use?: MacroUse;
}

/** The written one or, where a macro's arguments decide the local's type, one for each use. */
function instancesOf(block: SyntaxNode, local: Declaration, definition: MacroDefinition | undefined): Instance[] {
  const type = typeOfDeclaration(local);
  if (!definition || type.reference || isScalar(type) === 'yes' || isCostlyToCopy(type))
    return [{ block, local, type }];
  return invocationsOf(definition).invocations.flatMap((invocation) => {
    const { use } = invocation;
    const blocks = languageAt(use.file, use.start) === 'c' ? [] : instancesAt(invocation, block);
    return blocks.flatMap((block) => {
      const result = yieldedBy(block);
      const local = result && ownLocalOf(block, unparenthesized(result));
      return local ? [{ block, local, type: typeOfDeclaration(local), use }] : [];
    });
  });
}

function isCostlyToCopy(type: Type): boolean {
  if (type.kind !== 'class') return false;
  const isShared = isKnownAs(type.name, 'dearToCopy');
  return isShared || isOwner(type) === 'yes' || isUncopyable(type) === 'yes' || hasWrittenCopy(type) === 'yes';
}

/** `std::move` is `[[nodiscard]]`, and Clang looks for that through a statement expression. */
function mayBeDiscarded(block: SyntaxNode, definition: MacroDefinition | undefined): boolean {
  const { parent } = parenthesized(block);
  if (parent?.type !== 'snippet' || !definition)
    return /^(expression_statement|comma_expression)$/.test(parent?.type ?? '');
  return landingsOf(definition).some(({ lead, after }) => lead !== 'operand' && after?.text !== '.');
}

/** The safe shape: at each use the local is an object that can be moved, and nothing reads it after the move. */
function* obstaclesTo(
  context: RuleContext,
  written: SyntaxNode,
  instances: readonly Instance[],
  edit: TextEdit,
): Generator<Obstacle | undefined> {
  const definition = context.file.definitionAt(written.start);
  const language = definition ? languageOfMacro(definition) : languageAt(context.file, written.start);
  if (language !== 'cpp') yield blocker('the code may be compiled as C too');
  if (mayPrecedeCpp11(context, context.file, definition)) yield blocker('moving needs C++11');
  const classes = instances.map(({ type }) => type).filter((type) => isScalar(type) !== 'yes');
  if (classes.every(copiesInsteadOfMoving)) yield blocker(`'${classes[0]?.name}' has no move constructor`);
  for (const { block, local, type, use } of instances) {
    const mayBeReference = !!local.node.childForFieldName('type')?.tokens.some(({ text }) => text === 'decltype');
    if (type.reference || mayBeReference) yield doubt(`'${local.name}' may be a reference to the caller's object`, use);
    if (isScalar(type) === 'yes') continue;
    if (type.isConst) yield blocker(`'${local.name}' is const, so it cannot be moved from`, use);
    if (type.kind !== 'class') yield doubtOnTypes(`the type of '${local.name}' is not known`, use);
    if (copiesInsteadOfMoving(type)) yield doubt(`'${type.name}' has no move constructor`, use);
    const watcher = watcherOf(local, block);
    if (watcher) {
      yield doubt(`the destructor of '${watcher.name}' may read '${local.name}' after the move`, use);
    }
  }
  if (definition) yield checkRewrite(definition, edit, 'inside').obstacle;
  else if (mayBeMacroArgument(context.file, written.start)) yield doubt("it is part of a macro's argument");
}
