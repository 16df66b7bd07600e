// The safe shape for `lhs = ({ ...; value; })`. The value is copied out, and the locals die before `lhs` gets it. So at
// each use the left side is a plain name or a declaration, and each local dies quietly or has handed its value on.
import {
  blocker,
  callerUsing,
  callsKnown,
  canDieSooner,
  type Declaration,
  declarationsIn,
  doubt,
  doubtOnTypes,
  gravest,
  hasSpecifier,
  hasVisibleMove,
  hasWrittenAssignment,
  holdsOnly,
  isAutomatic,
  isEmptiedByMove,
  isKnownAs,
  isMovable,
  isOwner,
  isReadAsValue,
  isReference,
  isSameType,
  isScalar,
  isUncopyable,
  isView,
  type Landing,
  landingsInCode,
  languageAt,
  libraryNameOf,
  makesTemporary,
  mayBeConstant,
  mayPointIntoItself,
  type Obstacle,
  operandsOfCall,
  type SyntaxNode,
  typeOf,
  typeOfDeclaration,
  unparenthesized,
} from '../../core/api.js';
import type { Assignment, EarlyExit } from './find.js';

/** The assignment as it reads at one use. */
interface Sides {
  readonly landing: Landing;
  readonly left: SyntaxNode;
  readonly value: SyntaxNode;
  readonly statement: SyntaxNode;
  /** What the left side declares, if anything. */
  readonly declared: readonly Declaration[];
  /** What the macro declares before it, in the same block. */
  readonly locals: readonly Declaration[];
}

export interface AssignedValue extends Assignment {
  /** Whether the value is a local of class type, which is moved out instead of copied. */
  readonly isMoved: boolean;
  readonly obstacle: Obstacle | undefined;
}

const DECLARATIONS = ['declaration', 'alias_declaration', 'type_definition', 'struct_specifier', 'enum_specifier'];
const DECLARES_REFERENCE = 'a use declares a reference, and a statement expression yields only a copy';
const UNIQUE = /__LINE__|__COUNTER__/;

export function assignedValueOf(macro: EarlyExit, assignment: Assignment, mayMove: boolean): AssignedValue {
  const { definition } = macro;
  const landings = landingsInCode(definition);
  const all = landings.map((landing) => sidesAt(landing, assignment));
  const isOwnObject = (sides: Sides | undefined) =>
    !!sides &&
    isScalar(typeOf(sides.value).type) !== 'yes' &&
    sides.locals.some((local) => local.name === sides.value.text && isAutomatic(local) && !isReference(local));
  const isMoved = mayMove && assignment.value.type === 'identifier' && all.some(isOwnObject);
  const callers = new Map<string, ReturnType<typeof callerUsing>>();
  const callerOf = (name: string) => {
    if (!callers.has(name)) callers.set(name, UNIQUE.test(name) ? undefined : callerUsing(definition, name));
    return callers.get(name);
  };
  const obstacles = function* (): Generator<Obstacle | undefined> {
    for (const [index, sides] of all.entries()) {
      if (!sides) return yield blocker('the left side at a use could not be read', landings[index]?.use);
      yield sides.declared.length > 0 ? declarationObstacle(macro, sides) : targetObstacle(sides);
      for (const local of sides.locals)
        yield nameObstacle(local, sides, macro.shape.block ? undefined : callerOf(local.name));
    }
    // Types cost far more than the shapes above, so the first doubt that no compiler can settle ends the search.
    for (const sides of all.filter((each) => !!each)) {
      const obstacle = gravest([
        valueObstacle(sides, isMoved),
        ...sides.locals.map((local) => deathObstacle(local, sides, isMoved)),
      ]);
      yield obstacle;
      if (obstacle && !obstacle.isAboutTypes) return;
    }
  };
  return { ...assignment, isMoved, obstacle: gravest(obstacles()) };
}

function sidesAt(landing: Landing, { equals }: Assignment): Sides | undefined {
  const { syntax } = landing;
  const isOwnSign = (sign: SyntaxNode) =>
    landing.holds(sign) && syntax.tokensOf(sign)[0]?.origin?.token.start === equals.start;
  const node = syntax.root.descendantsOfType('=').findLast(isOwnSign)?.parent;
  const [left, , value] = node?.children ?? [];
  const statement = node?.parent;
  if (
    !statement ||
    !left ||
    !value ||
    !landing.holds(left) ||
    !/^(declaration|expression_statement)$/.test(statement.type)
  )
    return undefined;
  const declared = declarationsIn(statement);
  const block = statement.closest(['compound_statement', 'snippet']);
  const locals = (block?.descendantsOfType(DECLARATIONS) ?? [])
    .filter(
      (each) =>
        each.precedes(statement) && landing.holds(each) && each.closest(['compound_statement', 'snippet']) === block,
    )
    .flatMap(declarationsIn);
  return { landing, left, value, statement, declared, locals };
}

function declarationObstacle(
  { shape }: EarlyExit,
  { landing, left, statement, declared }: Sides,
): Obstacle | undefined {
  const { use, syntax } = landing;
  const [first] = declared as [Declaration];
  if (shape.block) return blocker('a use declares a variable, which would leave the scope of the macro', use);
  if (landing.before?.text === ':' && languageAt(use.file, use.start) !== 'cpp') {
    return blocker('a use declares a variable right after a label, which C does not allow', use);
  }
  if (left.text.includes('&') || statement.childForFieldName('type')?.text.startsWith('decltype')) {
    return blocker(DECLARES_REFERENCE, use);
  }
  if (!isAutomatic(first) || hasSpecifier(first, 'constexpr')) {
    return blocker('a use declares a static variable, whose initialiser runs only once', use);
  }
  if (first.node.childrenForFieldName('declarator').length > 1) return blocker('a use declares several variables', use);
  const isFree = (node: SyntaxNode) =>
    landing.holds(node) && !left.contains(node) && node.parent?.type !== 'qualified_identifier';
  const inside = syntax.root.descendantsOfType(['identifier', 'type_identifier']).filter(isFree);
  const hidden = declared.find(({ name }) => inside.some(({ text }) => text === name));
  return hidden && blocker(`a use declares '${hidden.name}', which would then be read in its own initialiser`, use);
}

/** A compiler may work out the left side first, and so before the exit and before the rest of the macro has run. */
function targetObstacle({ landing, left }: Sides): Obstacle | undefined {
  let name = unparenthesized(left);
  while (name.type === 'field_expression' && name.child(1)?.type === '.')
    name = unparenthesized(name.firstChild ?? name);
  return name.type === 'identifier'
    ? undefined
    : doubt(`'${left.text}' may be evaluated before the test instead of after it`, landing.use);
}

function valueObstacle({ landing, left, value, declared }: Sides, isMoved: boolean): Obstacle | undefined {
  const { use } = landing;
  const type = declared[0] ? typeOfDeclaration(declared[0]) : typeOf(left).type;
  if (type.reference) return blocker(DECLARES_REFERENCE, use);
  const { type: yielded, isBitField } = typeOf(value);
  const isDeduced = declared[0]?.node.childForFieldName('type')?.text === 'auto';
  if (yielded.kind === 'array') return blocker('an array cannot be yielded', use);
  if (isScalar(yielded) === 'unknown' || (!isDeduced && isScalar(type) === 'unknown')) {
    return doubtOnTypes(`the type of '${value.text}', or of the left side, is not known`, use);
  }
  if (yielded.kind === 'pointer' || isView(yielded) === 'yes') {
    const literal = landing.syntax.root
      .descendantsOfType('compound_literal_expression')
      .find((each) => each.firstChild?.type === '(');
    if (literal || makesTemporary(value) !== 'no')
      return doubt(`'${value.text}' may point into an object that would die at the end of the macro`, use);
  }
  if (isScalar(yielded) === 'yes') {
    // Only a constant can be a null pointer, or make a `const` variable a constant.
    if (mayBeConstant(value) && (type.isConst || (!isDeduced && isSameType(type, yielded) !== 'yes')))
      return doubt(`a compiler would no longer know the value of '${value.text}'`, use);
    const keepsType = !(isDeduced && isBitField === 'yes');
    return keepsType && isReadAsValue(value) === 'yes'
      ? undefined
      : doubt(`the left side would be made from a copy of '${value.text}'`, use);
  }
  // A conversion would start from a copy, which dies at once.
  if (!isDeduced && isSameType(type, yielded) !== 'yes') {
    const reason = `the left side may point into a copy of '${value.text}' that would die at the end of the macro`;
    return (isView(type) === 'yes' ? blocker : doubt)(reason, use);
  }
  const isRvalue = isMoved || isGivenUp(value);
  if (!isRvalue && isUncopyable(yielded) === 'yes') return blocker('the value at a use cannot be copied out', use);
  // A declaration is initialised by the one copy or move, as before. An assignment gets one more.
  const isQuiet =
    hasVisibleMove(yielded) === 'no' && (isRvalue || (isOwner(yielded) === 'no' && isUncopyable(yielded) === 'no'));
  const isAsBefore = declared.length > 0 && !isMoved;
  return (isAsBefore ||
    (isQuiet && isMovable(yielded) && (declared.length > 0 || hasWrittenAssignment(yielded) === 'no'))) &&
    !mayPointIntoItself(yielded)
    ? undefined
    : doubt(`'${value.text}' would be copied or moved once more, which may show`, use);
}

/** Whether an expression is an rvalue, or a part of one that `std::move` made. */
function isGivenUp(value: SyntaxNode): boolean {
  const { category } = typeOf(value);
  const whole = wholeOf(value);
  return (
    category === 'xvalue' ||
    category === 'prvalue' ||
    (!!whole && isKnownAs(typeOf(whole).type.name, 'wrapper') && isGivenUp(whole))
  );
}

/** The `held` of `*held`, `held.value()`, `held.second` or `std::move(held)`. */
function wholeOf(value: SyntaxNode): SyntaxNode | null | undefined {
  const node = unparenthesized(value);
  if (callsKnown(node, 'passesOperandOn')) return operandsOfCall(node)[0];
  const access = libraryNameOf(node) === '.value' ? node.firstChild : node;
  return /^[*.]$/.test(access?.childForFieldName('operator')?.type ?? '')
    ? access?.childForFieldName('argument')
    : undefined;
}

function nameObstacle(
  { name }: Declaration,
  { landing, statement, value }: Sides,
  caller: ReturnType<typeof callerUsing>,
): Obstacle | undefined {
  const isOnLeft = statement
    .descendantsOfType(['identifier', 'type_identifier', 'namespace_identifier'])
    .some((each) => each.text === name && each.precedes(value));
  if (isOnLeft)
    return blocker(`the left side names '${name}', which would move into the statement expression`, landing.use);
  if (caller === 'unknown') return doubt(`a caller may use '${name}'`);
  // A macro that made up the name may go on to use it.
  const isLater = (node: SyntaxNode) => node.text === name && !landing.holds(node);
  const user =
    caller ??
    (UNIQUE.test(name) && landing.syntax.root.descendantsOfType('identifier').some(isLater) ? landing.use : undefined);
  return user && blocker(`a caller uses '${name}'`, user);
}

function deathObstacle(local: Declaration, { landing: { use }, value }: Sides, isMoved: boolean): Obstacle | undefined {
  if (local.kind !== 'variable' && local.kind !== 'function') return undefined;
  const type = { ...typeOfDeclaration(local), reference: undefined };
  const isPartOfLocal = (node: SyntaxNode | null | undefined): boolean =>
    !!node && (unparenthesized(node).text === local.name || isPartOfLocal(wholeOf(node)));
  const { type: moved } = typeOf(value);
  const isEmptied = (isMoved || isGivenUp(value)) && !type.isConst && isEmptiedByMove(moved);
  if (isPartOfLocal(value) && isEmptied && holdsOnly(type, moved)) return undefined;
  if (canDieSooner(local, languageAt(use.file, use.start) === 'c') === 'yes') return undefined;
  return isScalar(type) === 'unknown'
    ? doubtOnTypes(`the type of '${local.name}' is not known`, use)
    : doubt(`'${local.name}' would be destroyed before the assignment, which may show`, use);
}
