import {
  blocker,
  castToRvalue,
  copiesInsteadOfMoving,
  type Declaration,
  Draft,
  declarationsIn,
  defineRule,
  doubt,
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
  type MacroDefinition,
  type Obstacle,
  obstacleToRewriting,
  offer,
  ownLocalOf,
  parenthesized,
  type RuleContext,
  type SyntaxNode,
  standardYearOf,
  type Type,
  typeOfDeclaration,
  unparenthesized,
  WRITTEN_OUT,
  yieldedBy,
} from '../core/api.js';

export default defineRule({
  meta: {
    type: 'suggestion',
    docs: {
      description: 'Move a class-type local out of a statement expression',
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
      const types = typesOf(block, local, definition).filter(({ reference }) => !reference);
      const costly = types.filter(isCostlyToCopy);
      if (costly.length === 0) return;

      const isPlain = hasStdMove(context.file, block.start) && !mayBeDiscarded(block, definition);
      const moved = isPlain ? `std::move(${name.text})` : castToRvalue(name.text);
      const obstacle = gravest(obstaclesTo(context, block, local, costly, definition));
      context.report({
        node: name,
        messageId: 'copied',
        data: { name: name.text },
        help: `end it with 'std::move(${name.text});'`,
        related: [{ node: local.nameNode, message: `a '${costly[0]?.name}' is declared here` }],
        ...offer(
          (fixer) =>
            definition ? new Draft(definition).replace(name, moved).toEdit() : fixer.replaceText(name, moved),
          obstacle,
        ),
      });
    },
  }),
});

/** The local's type or, where a macro's arguments decide that, its type at each use. */
function typesOf(block: SyntaxNode, local: Declaration, definition: MacroDefinition | undefined): Type[] {
  const declared = typeOfDeclaration(local);
  if (!definition || declared.reference || isScalar(declared) === 'yes' || isCostlyToCopy(declared)) return [declared];
  const invocations = invocationsOf(definition).invocations.filter(
    ({ use }) => languageAt(use.file, use.start) !== 'c',
  );
  return invocations
    .flatMap((invocation) => instancesAt(invocation, block))
    .flatMap((instance) => {
      const result = yieldedBy(instance);
      const found = result && ownLocalOf(instance, unparenthesized(result));
      return found ? [typeOfDeclaration(found)] : [];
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
  return landingsOf(definition).landings.some(({ lead, after }) => lead !== 'operand' && after?.text !== '.');
}

function* obstaclesTo(
  context: RuleContext,
  block: SyntaxNode,
  local: Declaration,
  types: readonly Type[],
  definition: MacroDefinition | undefined,
): Generator<Obstacle | undefined> {
  const language = definition ? languageOfMacro(definition) : languageAt(context.file, block.start);
  if (language !== 'cpp') yield blocker('the code may be compiled as C too');
  if ((standardYearOf(context, 'cpp') ?? 2011) < 2011) yield blocker('moving needs C++11');
  if (types.some(({ isConst }) => isConst)) yield blocker(`'${local.name}' is const, so it cannot be moved from`);
  if (types.every(copiesInsteadOfMoving)) yield blocker(`'${types[0]?.name}' has no move constructor`);
  else if (types.some(copiesInsteadOfMoving)) yield doubt('the type at one use has no move constructor');
  if (definition) yield obstacleToRewriting(definition);
  // Locals die after the move, so a guard that holds this one would find it empty.
  const watcher = block.namedChildren.flatMap(declarationsIn).find((other) => {
    const isOther = other.nameNode !== local.nameNode && isScalar(typeOfDeclaration(other)) !== 'yes';
    const names = other.node.descendantsOfType(['identifier', 'type_identifier']);
    return isOther && other.node !== local.node && names.some(({ text }) => text === local.name);
  });
  if (watcher) yield doubt(`the destructor of '${watcher.name}' may read '${local.name}' after the move`);
}
