// The safe shape for a temporary: each use's argument has a known type and value category that the temporary keeps, it
// points into no other temporary, and nothing between two readings changes it.
import {
  blocker,
  type Consumer,
  canBindReference,
  canRunFirst,
  changesBetween,
  consumerOf,
  diesQuietly,
  doubt,
  doubtOnTypes,
  type Effect,
  effectsOf,
  gravest,
  hasEffect,
  isConstantEvaluated,
  isEvaluated,
  isForOthers,
  isMovedByReturn,
  isOwner,
  isReadAsValue,
  isSameType,
  isScalar,
  type Landing,
  landingsInCode,
  makesTemporary,
  mayBeConstant,
  type Obstacle,
  type SourceFile,
  type SyntaxNode,
  spellDeclaration,
  type Type,
  takesLvalueAlike,
  typeOf,
  unparenthesized,
  type Value,
} from '../../core/api.js';
import type { EarlyExit } from './find.js';
import type { Fold } from './fold.js';
import { type Hoisting, holdsInEveryBuild } from './hoisting.js';
import { isFollowedByStatement } from './wrapper.js';

/** What the fixed code must build as. */
export interface Dialect {
  /** Whether it is C++11 or later, and never C. Without `auto`, a temporary needs GNU's `__typeof__`. */
  readonly hasAuto: boolean;
  readonly mayMixDeclarations: boolean;
}

/** How the temporary is declared: as a scalar's copy, as the object itself, as a reference, or without `auto`. */
export type Form = 'constant' | 'value' | 'reference' | 'typeof';

/** One use's argument, at each place where the expansion evaluates it. */
export interface Argument extends Value {
  readonly landing: Landing;
  readonly node: SyntaxNode;
  readonly readings: readonly SyntaxNode[];
}

export interface Temporary {
  readonly hoisting: Hoisting;
  readonly form: Form;
  readonly arguments: readonly Argument[];
  readonly obstacle: Obstacle | undefined;
}

export function temporaryFor(
  macro: EarlyExit,
  hoisting: Hoisting,
  dialect: Dialect,
  folds: readonly Fold[] = [],
): Temporary {
  const given: Argument[] = [];
  const unread: Obstacle[] = [];
  for (const landing of landingsInCode(macro.definition)) {
    const argument = argumentAt(landing, hoisting);
    const fold = folds.find(({ use }) => use.start === landing.use.start && use.path === landing.use.path);
    if ('reason' in argument) unread.push(argument);
    else given.push(fold ? { ...argument, ...typeOf(fold.value) } : argument);
  }
  const form = formFor(given, dialect);
  const obstacles = function* () {
    yield* unread;
    const { previousNamedSibling: previous } = hoisting.anchor;
    if (!dialect.mayMixDeclarations && previous && previous.type !== 'declaration') {
      yield doubt('the temporary would be declared after a statement, which this project does not allow');
    }
    if (!holdsInEveryBuild(macro, hoisting)) {
      yield doubt(`the macros that it uses treat '${hoisting.parameter}' differently in some builds`);
    }
    if (given.length === 0 && isForOthers(macro.definition)) yield doubt(UNSEEN_CALLERS);
    let isInDoubt = unread.length > 0;
    for (const argument of given) {
      // Only a bit-field can turn a doubt into a refusal, and a macro may have thousands of uses.
      if (isInDoubt && argument.isBitField !== 'yes') continue;
      const obstacle =
        orderObstacle(form, argument) ?? lifetimeObstacle(form, argument) ?? typeObstacle(form, argument);
      isInDoubt ||= !!obstacle && !obstacle.isAboutTypes;
      yield obstacle;
    }
  };
  return { hoisting, form, arguments: given, obstacle: gravest(obstacles()) };
}

const UNSEEN_CALLERS = 'nothing in the project uses it, so its callers cannot be checked';

export function declarationOf(file: SourceFile, { form, hoisting: { parameter } }: Temporary, name: string): string {
  if (form === 'reference') return `${spellDeclaration(file, 'auto', '&&', name)} = (${parameter});`;
  const types = {
    constant: 'const auto',
    value: 'auto',
    // Not `__auto_type`: g++ lacks it, and a C file may be built as C++ with no sign of that in the project.
    typeof: `__typeof__(${parameter})`,
  };
  return `${types[form]} ${name} = (${parameter});`;
}

function argumentAt(landing: Landing, { parameter, occurrences }: Hoisting): Argument | Obstacle {
  const { use, definition } = landing;
  const found = [...new Set(occurrences.map(({ start }) => start))].flatMap((start) => landing.operandsFor({ start }));
  const readings = found.filter((each) => !!each).filter((each) => isEvaluated(each) !== 'no');
  const [node] = readings;
  if (!node || found.includes(undefined)) {
    return doubt(`the argument for '${parameter}' would be grouped differently once it is in parentheses`, use);
  }
  const value = typeOf(node);
  if (/^(function|void)$/.test(value.type.kind) || /string/.test(unparenthesized(node).type)) {
    return blocker(`a use passes something for '${parameter}' that no variable can stand for`, use);
  }
  if (use.arguments?.flat().some(({ text }) => text === use.name || text === definition.name)) {
    return doubt('the temporary of a nested use would shadow that of the outer one', use);
  }
  return { ...value, landing, node, readings };
}

function isCopyable({ readings }: Argument): boolean {
  return readings.every((each) => isReadAsValue(each) === 'yes');
}

function formFor(given: readonly Argument[], { hasAuto }: Dialect): Form {
  if (!hasAuto) return 'typeof';
  if (given.length > 0 && given.every(isCopyable)) return 'constant';
  return given.length > 0 && given.every((each) => each.category === 'prvalue' || isCopyable(each))
    ? 'value'
    : 'reference';
}

/** A reference to a variable is that variable, whenever it is read. */
function isAlias(form: Form, { node, category }: Argument): boolean {
  return form === 'reference' && category === 'lvalue' && unparenthesized(node).type === 'identifier';
}

function orderObstacle(form: Form, argument: Argument): Obstacle | undefined {
  const {
    node,
    readings,
    landing: { use },
  } = argument;
  if (isAlias(form, argument)) return undefined;
  if (hasEffect(node) === 'yes' && isConstantEvaluated(node) !== 'no') {
    return doubt(`a value that is computed while compiling may rely on '${node.text}' running twice`, use);
  }
  if (canRunFirst(node) !== 'yes') return doubt(`'${node.text}' would run before the operands beside it`, use);
  const mayChange = argument.type.isVolatile || readings.slice(1).some((each) => changesBetween(node, each) !== 'no');
  return mayChange
    ? doubt(`'${node.text}' may change while the macro runs, and would be read only once`, use)
    : undefined;
}

function lifetimeObstacle(form: Form, { node, type, category, readings, landing }: Argument): Obstacle | undefined {
  const { use } = landing;
  const isCopied = form !== 'reference' || category === 'prvalue';
  const isSelfContained = isCopied && (type.kind === 'scalar' || type.kind === 'enum' || isOwner(type) === 'yes');
  const makesOne = makesTemporary(node) !== 'no';
  if (makesOne && !isSelfContained) {
    return doubt(`'${node.text}' may refer to a temporary that would not live long enough`, use);
  }
  // A lock that the argument takes would be released earlier, or held while the rest of the macro runs.
  const mayHold = makesOne || (category === 'prvalue' && !diesQuietly(type));
  const isOtherWork = (effect: Effect) =>
    effect.kind !== 'output' &&
    landing.holds(effect.node) &&
    !effect.node.precedes(node) &&
    !readings.some(
      (each) => each.contains(effect.node) || (effect.node.contains(each) && consumerOf(each).kind === 'member'),
    );
  const scope =
    category === 'prvalue' && isScalar(type) !== 'yes'
      ? landing.syntax.root
      : (node.closest('condition_clause') ?? node);
  return mayHold && effectsOf(scope).some(isOtherWork)
    ? doubt(`an object that '${node.text}' makes would be destroyed at another time`, use)
    : undefined;
}

function typeObstacle(form: Form, argument: Argument): Obstacle | undefined {
  const {
    node,
    type,
    category,
    isBitField,
    readings,
    landing: { use },
  } = argument;
  const { text } = node;
  // A bit-field is promoted as its declared type is not.
  if (isBitField === 'yes') {
    const isPromoted = readings.some((each) => !/^(test|result|conversion)$/.test(consumerOf(each).kind));
    if (form === 'reference' || form === 'typeof')
      return blocker(`'${text}' is a bit-field, which the temporary cannot take`, use);
    return isPromoted ? doubt(`'${text}' is a bit-field, and would be promoted differently`, use) : undefined;
  }
  if (
    isAlias(form, argument) &&
    isBitField === 'no' &&
    canBindReference(node) === 'yes' &&
    !readings.some(isMovedByReturn)
  )
    return undefined;
  if (isBitField !== 'no' || !category || isScalar(type) === 'unknown')
    return doubtOnTypes(`the type of '${text}' is not known`, use);
  if (form === 'typeof' && (!isCopyable(argument) || node.descendantsOfType('lambda_expression').length > 0)) {
    return doubt(`'${text}' is not a plain value, which a temporary without 'auto' needs`, use);
  }
  if (form === 'reference' && canBindReference(node) !== 'yes')
    return doubt(`a reference may not bind to '${text}'`, use);
  const losesMove =
    category === 'lvalue' ? readings.some(isMovedByReturn) : readings.some((each) => takesLvalueAlike(each) !== 'yes');
  if (losesMove) return doubt(`'${text}' may be copied, not moved, or no longer bind to an rvalue reference`, use);
  return foldingObstacle(form, argument);
}

/** A compiler knows the value of a constant and the range of `n & 0xff`, and allows them what it allows no variable. */
function foldingObstacle(form: Form, { node, type, readings, landing: { use } }: Argument): Obstacle | undefined {
  const isFixed = mayBeConstant(node);
  const isComputed = /^(binary|unary|cast|conditional|comma)_expression$/.test(unparenthesized(node).type);
  if (!(isFixed || isComputed) || isScalar(type) !== 'yes') return undefined;
  if (isFixed && form !== 'constant' && !isFollowedByStatement(use)) {
    return doubt('a compiler may no longer see that this use always leaves', use);
  }
  const isNumber = ({ kind }: Type) => kind === 'scalar' || kind === 'enum';
  const needsNoValue = (consumer: Consumer) => {
    if (consumer.kind === 'test') return true;
    if ('types' in consumer)
      return consumer.types.every((to) => isNumber(to) || (consumer.kind !== 'argument' && type.kind === 'pointer'));
    if (consumer.kind !== 'operator') return false;
    const other = consumer.other && typeOf(consumer.other).type;
    return !other || other.name === 'int' || (!isFixed && isSameType(type, other) === 'yes');
  };
  return type.name !== 'nullptr_t' && readings.map(consumerOf).every(needsNoValue)
    ? undefined
    : doubt(`a compiler would no longer know the value of '${node.text}' once it is in a variable`, use);
}
