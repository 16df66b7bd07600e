// What the caller may lose when the macro's declarations move into a scope of their own.
import {
  addressEscapes,
  blocker,
  callerUsing,
  declarationsIn,
  doubt,
  hasVisibleDeath,
  type Invocation,
  invocationsOf,
  isScalar,
  LIMITS,
  type Local,
  languageAt,
  type Obstacle,
  type SyntaxNode,
  shapeOf,
  spell,
  type Token,
  type Type,
  typeOfDeclaration,
} from '../../core/api.js';
import { type Assignment, type EarlyExit, statementsOf } from './find.js';

const UNIQUE = /__LINE__|__COUNTER__/;

/** One of the macro's top-level statements as it reads at a use. */
export function statementAt(
  { statements }: EarlyExit,
  invocation: Invocation,
  statement: SyntaxNode,
): SyntaxNode | undefined {
  const { instance } = invocation;
  const instanced = statementsOf(shapeOf(instance).block ?? instance.root);
  return instanced.length === statements.length ? instanced[statements.indexOf(statement)] : undefined;
}

function declarationAt(macro: EarlyExit, invocation: Invocation, { declaration, name }: Local) {
  const position = declarationsIn(declaration).findIndex(({ nameNode }) => nameNode === name);
  const statement = statementAt(macro, invocation, declaration);
  return statement && declarationsIn(statement)[position];
}

/** A local's type: as declared, or else as deduced at each use. */
export function* typesOf(
  macro: EarlyExit,
  local: Local,
  invocations: readonly Invocation[],
): Generator<{ type: Type; invocation?: Invocation }> {
  const own = declarationsIn(local.declaration).find(({ nameNode }) => nameNode === local.name);
  const declared = own && typeOfDeclaration(own);
  if (declared && declared.kind !== 'unknown' && !declared.arguments?.length) yield { type: declared };
  else {
    for (const invocation of invocations) {
      const declaration = declarationAt(macro, invocation, local);
      yield { type: declaration ? typeOfDeclaration(declaration) : { kind: 'unknown' }, invocation };
    }
  }
}

function isNamedByCaller({ body }: EarlyExit, { name }: Local): boolean {
  const token = body.tokenOf(name);
  return !!token && body.parametersIn(token).length > 0;
}

function namesOf(macro: EarlyExit, local: Local): Set<string | undefined> {
  const { invocations } = invocationsOf(macro.definition);
  const isWhole = macro.body.isParameter(macro.body.tokenOf(local.name));
  const nameAt = (invocation: Invocation) => {
    const given = isWhole ? spell(invocation.tokensOf(local.name.text)) : '';
    return UNIQUE.test(given) ? given : declarationAt(macro, invocation, local)?.name;
  };
  return new Set(invocations.map(nameAt));
}

export function* scopeObstacles(macro: EarlyExit, assignment: Assignment | undefined): Generator<Obstacle | undefined> {
  const { body, shape, statements, definition } = macro;
  if (shape.block) return;
  const { invocations } = invocationsOf(definition);
  for (const local of shape.leaked) {
    if (local.declaration === assignment?.statement) continue;
    yield* nameObstacles(macro, local);
    if (!assignment) yield lifetimeObstacle(macro, local, invocations);
  }
  const literal = shape.kind === 'several' && invocations.find((each) => passesCompoundLiteral(macro, each));
  if (literal) yield doubt("a compound literal would no longer live as long as the caller's block", literal.use);
  for (const statement of statements) {
    if (statement.type === 'using_declaration') yield blocker("the caller may rely on its 'using'");
    const token = statement.type === 'expression_statement' ? body.tokenOf(statement) : undefined;
    if (token && body.unknownMacros.includes(token)) {
      yield doubt(`'${token.text}' is not defined in the project, and may declare something for the caller`);
    }
    const mayDeclare = token && body.syntax.tokensOf(statement).some((each) => body.parametersIn(each).length > 0);
    if (!mayDeclare || statement === assignment?.statement) continue;
    const declaring = invocations.find((each) => mayDeclareAt(macro, each, statement));
    if (declaring) yield blocker('an argument declares a variable for the caller', declaring.use);
  }
}

/** In C it is an object of the block around it, and the caller may keep its address. */
function passesCompoundLiteral({ definition }: EarlyExit, invocation: Invocation): boolean {
  const opensOne = ({ text }: Token, index: number, tokens: readonly Token[]) =>
    text === '{' && tokens[index - 1]?.text === ')';
  const { file, start } = invocation.use;
  return (
    !!definition.parameters?.some((parameter) => invocation.tokensOf(parameter).some(opensOne)) &&
    languageAt(file, start) !== 'cpp'
  );
}

function mayDeclareAt(macro: EarlyExit, invocation: Invocation, statement: SyntaxNode): boolean {
  const instanced = statementAt(macro, invocation, statement);
  if (instanced) return !instanced.type.endsWith('_statement');
  const { root } = invocation.instance;
  return !root.firstChild || root.namedChildren.flatMap(declarationsIn).length > macro.shape.leaked.length;
}

function* nameObstacles(macro: EarlyExit, local: Local): Generator<Obstacle> {
  const { definition } = macro;
  const names = isNamedByCaller(macro, local) ? namesOf(macro, local) : new Set([local.name.text]);
  for (const name of names) {
    if (name && UNIQUE.test(name)) continue;
    const user = name && names.size <= LIMITS.macros ? callerUsing(definition, name) : 'unknown';
    if (user === 'unknown') yield doubt(`a caller may use '${local.name.text}'`);
    else if (user) yield blocker(`a caller uses '${name}'`, user);
  }
  // A macro that made up the name may go on to use it.
  const position = definition.parameters?.indexOf(local.name.text) ?? -1;
  for (const use of definition.uses) {
    const given = use.enclosing && use.argumentsFor(definition)?.[position];
    const rest = use.enclosing?.body.filter(({ start }) => start >= use.end) ?? [];
    if (given && spell(rest).includes(spell(given))) yield blocker(`a caller uses '${spell(given)}'`, use);
  }
}

/** A local that lived as long as the caller's block will die at the end of the macro. */
function lifetimeObstacle(macro: EarlyExit, local: Local, invocations: readonly Invocation[]): Obstacle | undefined {
  const { text } = local.name;
  if (local.declaration.type !== 'declaration' || local.declaration.firstChild?.text === 'static') return undefined;
  const mentions = macro.block
    .descendantsOfType('identifier')
    .filter((node) => node !== local.name && node.text === text);
  const isKept = (node: SyntaxNode) => !node.closest('condition_clause') && !isOnTheWayOut(macro, node);
  const escapes = declarationsIn(local.declaration).some((each) => addressEscapes(each) === 'yes');
  if (
    escapes ||
    local.declaration.descendantsOfType('attribute_specifier').length > 0 ||
    /alloca|g_auto/.test(local.declaration.text)
  )
    return doubt(`'${text}' would no longer live as long as the caller's block`);
  for (const { type, invocation } of typesOf(macro, local, invocations)) {
    if (isScalar(type) === 'yes' || (invocation && /\.c$/.test(invocation.use.path))) continue;
    const death = hasVisibleDeath(type);
    if (death === 'no' && !mentions.some(isKept)) continue;
    return (death === 'yes' ? blocker : doubt)(
      `'${text}' would no longer live as long as the caller's block`,
      invocation?.use,
    );
  }
  return undefined;
}

function isOnTheWayOut({ exits }: EarlyExit, node: SyntaxNode): boolean {
  return exits.some((exit) =>
    (exit.node.parent?.type === 'compound_statement' ? exit.node.parent : exit.node).contains(node),
  );
}
