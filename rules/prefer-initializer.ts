import {
  blocker,
  type Declaration,
  declarationNamedBy,
  declarationsIn,
  defineRule,
  doubt,
  effectsOf,
  gravest,
  initializerOf,
  isAutomatic,
  isConstantEvaluated,
  isInCoroutine,
  isLibraryName,
  isPlainDeclaration,
  isSameType,
  isScalar,
  languageAt,
  leavesOrSuspends,
  mayBeJumpedOver,
  mayBeMacroArgument,
  mayPrecedeCpp11,
  msvcEvidenceOf,
  type Obstacle,
  obstaclesToLambda,
  offer,
  type RuleContext,
  resolve,
  type SyntaxNode,
  standardYearOf,
  typeOf,
  typeOfDeclaration,
  withMacrosExpanded,
} from '../core/api.js';

/** `T x; { ...; x = value; }` */
interface Computation {
  readonly variable: Declaration;
  readonly block: SyntaxNode;
  readonly assignment: SyntaxNode;
  readonly value: SyntaxNode;
}

export default defineRule({
  meta: {
    type: 'suggestion',
    docs: {
      description: 'Initialise a variable where it is declared, if the next block only computes its value',
      details:
        'A variable that is declared empty and set at the end of the next block can be read too early, and cannot be ' +
        '`const`. A statement expression, or a lambda that is called at once, makes the block its initialiser.',
      tags: ['statement-expressions', 'readability'],
      precision: 'high',
    },
    messages: { late: "'{{name}}' is left uninitialised, though the block after it does nothing but compute it" },
    fixable: 'code',
  },
  triggers: { tokens: ['; {'] },
  create: (context) => ({
    declaration(declaration) {
      const found = computationAt(declaration);
      if (!found) return;
      const { variable, block, assignment, value } = found;
      const { compilers } = context.settings;
      const asLambda = compilers ? compilers.includes('msvc') : !!msvcEvidenceOf(context.project, context.filename);
      if (
        asLambda &&
        (languageAt(context.file, block.start) !== 'cpp' || leavesOrSuspends(withMacrosExpanded(block).root))
      )
        return;
      const [open, yielded, close] = asLambda ? ['[&] ', 'return ', '();'] : ['__extension__ (', '', ');'];
      context.report({
        node: variable.nameNode,
        messageId: 'late',
        data: { name: variable.name },
        help: `write '${variable.name} = ${asLambda ? '[&] { ...; return value; }()' : '({ ...; value; })'};'`,
        ...offer(
          (fixer) => [
            fixer.replaceTextRange([declaration.end - 1, block.start], ` = ${open}`),
            fixer.replaceTextRange([assignment.start, value.start], yielded),
            fixer.insertTextAfter(block, close),
          ],
          gravest(obstaclesTo(found, asLambda, context)),
        ),
      });
    },
  }),
});

function computationAt(declaration: SyntaxNode): Computation | undefined {
  const [variable, second] = declarationsIn(declaration);
  const block = declaration.nextNamedSibling;
  if (variable?.kind !== 'variable' || second || block?.type !== 'compound_statement') return undefined;
  const assignment = block.namedChildCount > 1 ? block.lastNamedChild?.firstNamedChild : undefined;
  const [target, operator, value] = assignment?.type === 'assignment_expression' ? assignment.children : [];
  if (!assignment || !value || target?.text !== variable.name || operator?.type !== '=') return undefined;
  if (assignment.parent?.type !== 'expression_statement' || initializerOf(variable) || !isAutomatic(variable))
    return undefined;

  const { root } = withMacrosExpanded(block);
  const isNamedOnce = root.tokens.filter(({ text }) => text === variable.name).length === 1;
  const changesOthers = effectsOf(block).some(({ isCertain, node }) => isCertain && !assignment.contains(node));
  return isNamedOnce && !changesOthers && value.type !== 'initializer_list'
    ? { variable, block, assignment, value }
    : undefined;
}

/** The safe shape: a scalar in plain code, which is given a value of its own type. */
function* obstaclesTo(
  { variable, block, assignment, value }: Computation,
  asLambda: boolean,
  context: RuleContext,
): Generator<Obstacle> {
  const { file } = context;
  const { root, isComplete } = withMacrosExpanded(block);
  const type = typeOfDeclaration(variable);
  const dropped = file.text.slice(variable.node.end - 1, block.start) + file.text.slice(assignment.start, value.start);
  if (dropped.replace(/\s/g, '') !== `;${variable.name}=`)
    yield blocker('a comment, a macro or a directive is in the way');
  if (file.definitionAt(block.start) || mayBeMacroArgument(file, block.start)) yield blocker('it is part of a macro');
  if (asLambda && mayPrecedeCpp11(context, file)) yield blocker('a lambda needs C++11');
  if (mayBeJumpedOver(variable.node)) yield doubt(`a jump may pass the initialiser of '${variable.name}'`);
  if (isScalar(type) !== 'yes' || type.isVolatile)
    yield doubt(`initialising '${variable.name}' may differ from assigning to it`);
  if (isSameType(type, typeOf(value).type) !== 'yes')
    yield doubt(`the value is not shown to have the type of '${variable.name}'`);
  const isRead = (statement: SyntaxNode) =>
    block.precedes(statement) && withMacrosExpanded(statement).root.tokens.some(({ text }) => text === variable.name);
  if (!block.parent?.namedChildren.some(isRead)) yield doubt(`compilers would warn that '${variable.name}' is unused`);
  if (!isPlainDeclaration(variable))
    yield doubt(`an attribute may run code when '${variable.name}' dies, even before it has a value`);
  const isUnseen = (name: SyntaxNode) =>
    name.parent?.type !== 'qualified_identifier' &&
    !declarationNamedBy(name) &&
    !isLibraryName(name.text) &&
    resolve(name).declarations.length === 0;
  if (!isComplete || root.descendantsOfType('identifier').some(isUnseen))
    yield doubt(`a macro in the block may name '${variable.name}'`);
  if (file.tokens.directiveBefore(block.start) !== file.tokens.directiveBefore(block.end))
    yield doubt('the block holds a directive');
  if (asLambda)
    yield* obstaclesToLambda(
      root.type === 'snippet' ? (root.firstChild ?? root) : root,
      standardYearOf(context, 'cpp'),
    );
  else if (isConstantEvaluated(block) !== 'no' || isInCoroutine(block) !== 'no') {
    yield doubt('compilers mishandle a statement expression in a coroutine or a constant expression');
  }
}
