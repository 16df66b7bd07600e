// What may go wrong when one argument is bound to a temporary of a given form.
import {
  blocker,
  type Consumer,
  canBindReference,
  canRunFirst,
  changesBetween,
  consumerOf,
  doubt,
  isMovedByReturn,
  isOwner,
  isReadAsValue,
  isScalar,
  isUncopyable,
  makesTemporary,
  type Obstacle,
  type SyntaxNode,
  takesLvalueAlike,
  unparenthesized,
} from '../../core/api.js';
import { type Argument, isConstant } from './arguments.js';
import type { EarlyExit } from './find.js';
import type { Hoisting } from './hoisting.js';

/** `promoted` is for C's bit-fields, and `typeof` for code that is both C and C++, or older than `auto`. */
export type Form = 'constant' | 'value' | 'reference' | 'c' | 'promoted' | 'typeof';

const PRIMARY =
  /identifier$|_literal$|^(this|true|false|null|template_function|(parenthesized|call|field|subscript)_expression)$/;

export function formObstacle(form: Form, argument: Argument): Obstacle | undefined {
  const { type, node, isBitField, invocation } = argument;
  const { use } = invocation;
  if (form === 'promoted') {
    return /^(scalar|enum)$/.test(type.kind)
      ? undefined
      : blocker('one use passes a bit-field and another no number', use);
  }
  if (form !== 'constant' && form !== 'value' && isBitField === 'yes') {
    return blocker(`'${node.text}' is a bit-field, which the temporary that other uses need cannot take`, use);
  }
  if (form === 'c' || (form === 'typeof' && /\.c$/.test(use.path))) return obstacleInC(form, argument);
  if (form === 'typeof') {
    const isPlain = isScalar(type) === 'yes' && isBitField === 'no' && mayCopy(argument);
    if (!isPlain || node.descendantsOfType('lambda_expression').length > 0) return notPlain(argument);
  }
  return (form === 'reference' ? referenceObstacle(argument) : undefined) ?? moveObstacle(argument);
}

function mayFollow({ nextNamedSibling: next }: SyntaxNode): boolean {
  return !!next && next.type !== 'case_statement';
}

function notPlain({ node, invocation }: Argument): Obstacle {
  return doubt(
    `'${node.text}' is not known to be a plain value, which a temporary without 'auto' needs`,
    invocation.use,
  );
}

function isField({ node }: Argument): boolean {
  return unparenthesized(node).type === 'field_expression';
}

function obstacleInC(form: Form, argument: Argument): Obstacle | undefined {
  const { type, node, isBitField, category, invocation, readings } = argument;
  if (isField(argument) && isBitField !== 'no') return doubt(`'${node.text}' may be a bit-field`, invocation.use);
  if (isScalar(type) === 'yes') return undefined;
  if (readings.some((each) => consumerOf(each).kind === 'member'))
    return doubt(`'${node.text}' would be copied`, invocation.use);
  // `__typeof__` keeps an array an array, which nothing can initialise.
  const mayBeArray = category !== 'prvalue' && unparenthesized(node).type !== 'call_expression';
  return form === 'typeof' && mayBeArray ? notPlain(argument) : undefined;
}

/** Whether a variable of its own does as well as the argument, in C++. */
export function mayCopy({ category, isBitField, readings }: Argument): boolean {
  return category === 'prvalue' || isBitField === 'yes' || readings.every((each) => isReadAsValue(each) === 'yes');
}

function referenceObstacle({ node, isBitField, invocation: { use } }: Argument): Obstacle | undefined {
  if (isBitField !== 'no') return doubt(`'${node.text}' may be a bit-field`, use);
  return canBindReference(node) === 'yes' ? undefined : doubt(`a reference may not bind to '${node.text}'`, use);
}

/** A named object is copied where a temporary, or a local that is returned, was moved. */
function moveObstacle({ type, node, category, readings, invocation: { use } }: Argument): Obstacle | undefined {
  if (category !== 'lvalue' && readings.some((each) => takesLvalueAlike(each) !== 'yes')) {
    return doubt(`'${node.text}' may be copied, not moved, or no longer bind to an rvalue reference`, use);
  }
  if (!readings.some(isMovedByReturn) || isUncopyable(type) === 'no') return undefined;
  return (isUncopyable(type) === 'yes' ? blocker : doubt)(`'${node.text}' would be copied, not moved`, use);
}

export function valueObstacle(
  macro: EarlyExit,
  form: Form,
  { occurrences, parameter }: Hoisting,
  argument: Argument,
): Obstacle | undefined {
  const { node, invocation } = argument;
  const { use } = invocation;
  const isBare = (leaf: SyntaxNode) =>
    /(unary|binary|field|pointer|cast|subscript|conditional)_expression/.test(leaf.parent?.type ?? '');
  if (!PRIMARY.test(node.type) && occurrences.some(isBare)) {
    return doubt(`'${node.text}' would be grouped differently once it is in parentheses`, use);
  }
  const isSelfContained = /^(scalar|enum)$/.test(argument.type.kind) || isOwner(argument.type) === 'yes';
  if (!(isSelfContained && argument.category === 'prvalue') && makesTemporary(node) !== 'no') {
    return doubt(`'${node.text}' may refer to a temporary that would not live long enough`, use);
  }
  const isNested = invocation.tokensOf(parameter).some(({ text }) => text === macro.definition.name);
  if (isNested) return doubt('the temporary of a nested use would shadow that of the outer one', use);
  return isConstant(argument) ? constantObstacle(form, argument) : undefined;
}

/** An argument that is read once, and early, must have the value that each reading would have found. */
export function orderObstacle(form: Form, argument: Argument): Obstacle | undefined {
  const {
    node,
    readings,
    invocation: { use },
  } = argument;
  const [first, ...later] = readings;
  if ((form === 'reference' && unparenthesized(node).type === 'identifier') || isConstant(argument)) return undefined;
  if (!first) return doubt(`'${node.text}' could not be found in the expansion`, use);
  if (canRunFirst(first) !== 'yes') return doubt(`'${node.text}' would run before the operands beside it`, use);
  return later.some((each) => changesBetween(first, each) !== 'no')
    ? doubt(`'${node.text}' may change while the macro runs, and would be read only once`, use)
    : undefined;
}

function constantObstacle(form: Form, { node, invocation, readings }: Argument): Obstacle | undefined {
  const consumers = readings.map(consumerOf);
  const { use } = invocation;
  const { text } = unparenthesized(node);
  const staysHarmless = (consumer: Consumer) =>
    'types' in consumer
      ? consumer.types.every(({ kind }) => kind === 'scalar' || kind === 'enum')
      : consumer.kind === 'test' || (consumer.kind === 'operator' && consumer.other?.type === 'number_literal');
  const isNullPointer = /^(NULL|nullptr|__null)$/.test(text)
    ? form !== 'c'
    : /^0[ul]*$/i.test(text) && !consumers.every(staysHarmless);
  if (isNullPointer) return doubt(`'${text}' is no null pointer once it is in a variable`, use);
  if (form !== 'constant' && !consumers.every(staysHarmless)) {
    return doubt(`'${text}' is no constant once it is in a variable`, use);
  }
  const alwaysLeaves = use.file.nodesAt(use).some((each) => !mayFollow(each.closest('expression_statement') ?? each));
  return alwaysLeaves ? doubt('a compiler may no longer see that this use always leaves', use) : undefined;
}
