// What `lhs = ({ ...; value; })` needs of each use. The value is copied out, and the locals die before `lhs` gets it.
import {
  blocker,
  callsKnown,
  declarationsIn,
  doubt,
  hasVisibleDeath,
  type Invocation,
  initializerOf,
  isOwner,
  isSameType,
  isScalar,
  isUncopyable,
  isView,
  libraryNameOf,
  localsIn,
  type Obstacle,
  type SyntaxNode,
  spell,
  standardNameOf,
  type Type,
  typeOf,
  typeOfDeclaration,
  unparenthesized,
} from '../../core/api.js';
import { mayAct, wordsOf } from './arguments.js';
import { type Assignment, type EarlyExit, isEditable } from './find.js';
import { statementAt, typesOf } from './scope.js';

/** The local whose payload a value is, as in `*held` or `std::move(held).value()`, and whether it is moved out. */
interface Payload {
  readonly name: string;
  readonly isMoved: boolean;
}

export function* assignmentObstacles(
  macro: EarlyExit,
  assignment: Assignment,
  invocations: readonly Invocation[],
): Generator<Obstacle | undefined> {
  const { body, block } = macro;
  const last = assignment.statement;
  if (!isEditable(macro, last)) yield blocker('its assignment is the argument of another macro');
  const payload = payloadOf(assignment.value);
  const locals = localsIn(block).filter(
    ({ scope, declaration }) => scope === block && declaration.type === 'declaration' && declaration !== last,
  );
  let mayPointIntoLocal = assignment.value.descendantsOfType('&').length > 0 && locals.length > 0;

  for (const local of locals) {
    const { text } = local.name;
    for (const { type, invocation } of typesOf(macro, local, invocations)) {
      if (isScalar(type) === 'yes') continue;
      mayPointIntoLocal = true;
      const isEmptied = payload?.name === text && payload.isMoved && !/_ptr$/.test(standardNameOf(type) ?? '');
      const isInC = /\.c$/.test(invocation?.use.path ?? macro.definition.path);
      if (isEmptied || isInC || hasVisibleDeath(type) === 'no') continue;
      yield doubt(
        `'${text}' would be destroyed before the assignment, and its destructor may do something`,
        invocation?.use,
      );
      break;
    }
  }
  const own = body.tokens.filter((token) => token.kind === 'word' && !body.isParameter(token));
  const ownWords = own.filter((token) => !/^(\.|->|::)$/.test(body.tokens[body.tokens.indexOf(token) - 1]?.text ?? ''));
  for (const invocation of invocations) {
    const sides = sidesOf(statementAt(macro, invocation, last));
    if (!sides) {
      yield blocker('the left side at a use could not be read', invocation.use);
      continue;
    }
    const others = macro.definition.parameters?.filter((parameter) => parameter !== assignment.parameter) ?? [];
    const inside = [
      ...ownWords.map(({ text }) => text),
      ...others.flatMap((parameter) => wordsOf(invocation, parameter)),
    ];
    yield sides.names
      ? declarationObstacle(macro, invocation, sides, inside)
      : orderObstacle(invocation, assignment, sides, inside);
    yield valueObstacle(invocation, sides, payload, mayPointIntoLocal);
  }
}

interface Sides {
  readonly statement: SyntaxNode;
  readonly left: SyntaxNode;
  readonly value: SyntaxNode;
  readonly type: Type;
  /** Present when the left side is a declaration. */
  readonly names?: readonly string[];
}

function sidesOf(statement: SyntaxNode | undefined): Sides | undefined {
  if (statement?.type === 'declaration') {
    const declarations = declarationsIn(statement);
    const last = declarations.at(-1);
    const value = last && initializerOf(last);
    const names = declarations.map(({ name }) => name);
    return (
      value && last.declarator && { statement, left: last.declarator, value, type: typeOfDeclaration(last), names }
    );
  }
  const [left, value] = ['left', 'right'].map((field) => statement?.firstNamedChild?.childForFieldName(field));
  return statement && left && value ? { statement, left, value, type: typeOf(left).type } : undefined;
}

function declarationObstacle(
  { shape }: EarlyExit,
  { use }: Invocation,
  { statement, left, type, names = [] }: Sides,
  inside: readonly string[],
): Obstacle | undefined {
  if (shape.block) return blocker('a use declares a variable, which would leave the scope of the macro', use);
  if (type.reference || left.text.includes('&') || /^decltype ?\( ?auto/.test(statement.text)) {
    return blocker('a use declares a reference, and a statement expression yields only a copy', use);
  }
  if (statement.children.some(({ text }) => /^(static|thread_local|constexpr)$/.test(text))) {
    return blocker('a use declares a static variable, whose initialiser runs only once', use);
  }
  const shadowed = names.find((name) => inside.includes(name));
  return shadowed
    ? blocker(`a use declares '${shadowed}', which would then be read in its own initialiser`, use)
    : undefined;
}

/** C, and C++ before 17, may work out the left side first, and so before the exit. */
function orderObstacle(
  invocation: Invocation,
  { parameter }: Assignment,
  { left }: Sides,
  inside: readonly string[],
): Obstacle | undefined {
  if (unparenthesized(left).type === 'identifier') return undefined;
  const subscripts = left.descendantsOfType('subscript_expression');
  const mayInsert = subscripts.some(({ firstChild }) => {
    const { type } = typeOf(firstChild ?? left);
    return !/^(array|pointer)$/.test(type.kind) && !/^(vector|array|span|string)$/.test(standardNameOf(type) ?? '');
  });
  const isIndirect = subscripts.length > 0 || left.descendantsOfType(['*', '->']).length > 0;
  const mayMove = isIndirect && wordsOf(invocation, parameter).some((word) => inside.includes(word));
  if (!mayInsert && !mayMove && !mayAct(invocation, parameter)) return undefined;
  return doubt(
    `'${spell(invocation.tokensOf(parameter))}' may be evaluated before the test instead of after it`,
    invocation.use,
  );
}

function valueObstacle(
  { use }: Invocation,
  { statement, left, value, type, names }: Sides,
  payload: Payload | undefined,
  mayPointIntoLocal: boolean,
): Obstacle | undefined {
  const { type: yielded, category } = typeOf(value);
  const dangles = `'${names?.[0] ?? left.text}' may point into a local that would die at the end of the macro`;
  if (yielded.kind === 'array' && mayPointIntoLocal) return blocker(dangles, use);
  if (
    category === 'lvalue' &&
    yielded.kind === 'class' &&
    isUncopyable(yielded) === 'yes' &&
    payload?.name !== value.text
  ) {
    return blocker('the value at a use cannot be copied out', use);
  }
  const isNumber = ({ kind }: Type) => kind === 'scalar' || kind === 'enum';
  if (isNumber(yielded) || (isNumber(type) && payload)) return undefined;
  const isDeduced = !!names && statement.childForFieldName('type')?.text === 'auto';
  // A conversion would start from a copy, which dies at once.
  const converts =
    !isDeduced && isSameType(type, yielded) !== 'yes' && isScalar(yielded) !== 'yes' && !/\.c$/.test(use.path);
  if (converts && isView(type) === 'yes' && yielded.kind === 'class') return blocker(dangles, use);
  if (converts && !isNumber(type) && isOwner(type) !== 'yes') return doubt(dangles, use);
  if (payload || !mayPointIntoLocal || isOwner(yielded) === 'yes') return undefined;
  return isNumber(type) && !isDeduced && yielded.kind === 'unknown'
    ? undefined
    : (isView(yielded) === 'yes' ? blocker : doubt)(dangles, use);
}

function payloadOf(value: SyntaxNode, isMoved = false, isUnwrapped = false): Payload | undefined {
  const node = unparenthesized(value);
  if (node.type === 'identifier') return { name: node.text, isMoved };
  if (callsKnown(node, 'passesOperandOn')) {
    const operand = node.childForFieldName('arguments')?.firstNamedChild;
    return operand ? payloadOf(operand, true, isUnwrapped) : undefined;
  }
  const access = node.type === 'call_expression' ? node.firstChild : node;
  const isField = access === node && node.type === 'field_expression';
  const unwraps =
    node.firstChild?.type === '*' || ((isField || libraryNameOf(node) === '.value') && access?.child(1)?.type === '.');
  const operand = unwraps && !isUnwrapped ? access?.childForFieldName('argument') : null;
  return operand ? payloadOf(operand, isMoved, true) : undefined;
}
