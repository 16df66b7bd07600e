// What may go wrong when one argument is bound to a temporary of a given form.
import {
  blocker,
  doubt,
  isScalar,
  isUncopyable,
  type Obstacle,
  type SyntaxNode,
  unparenthesized,
} from '../../core/api.js';
import { type Argument, callerResultOf, isConstant, mayOutliveTemporary } from './arguments.js';
import type { EarlyExit } from './find.js';
import type { Hoisting } from './hoisting.js';
import { mayBeMovedFrom, mayCopy, mustBeRvalue, type Role, roleOf } from './roles.js';

/** `promoted` is for C's bit-fields, and `typeof` for code that is both C and C++, or older than `auto`. */
export type Form = 'constant' | 'value' | 'reference' | 'c' | 'promoted' | 'typeof';

const PRIMARY =
  /identifier$|_literal$|^(this|true|false|null|template_function|(parenthesized|call|field|subscript)_expression)$/;

export function formObstacle(form: Form, hoisting: Hoisting, argument: Argument): Obstacle | undefined {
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
  if (form === 'c' || (form === 'typeof' && /\.c$/.test(use.path))) return obstacleInC(form, hoisting, argument);
  if (form === 'typeof') {
    const isPlain = isScalar(type) === 'yes' && isBitField === 'no' && mayCopy(hoisting, argument);
    if (!isPlain || node.descendantsOfType('lambda_expression').length > 0) return notPlain(argument);
  }
  return (form === 'reference' ? referenceObstacle(argument) : undefined) ?? moveObstacle(hoisting, argument);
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

function obstacleInC(form: Form, { occurrences }: Hoisting, argument: Argument): Obstacle | undefined {
  const { type, node, isBitField, category, invocation } = argument;
  if (isField(argument) && isBitField !== 'no') return doubt(`'${node.text}' may be a bit-field`, invocation.use);
  if (isScalar(type) === 'yes') return undefined;
  if (occurrences.map(roleOf).includes('member')) return doubt(`'${node.text}' would be copied`, invocation.use);
  // `__typeof__` keeps an array an array, which nothing can initialise.
  const mayBeArray = category !== 'prvalue' && unparenthesized(node).type !== 'call_expression';
  return form === 'typeof' && mayBeArray ? notPlain(argument) : undefined;
}

function referenceObstacle(argument: Argument): Obstacle | undefined {
  const { type, node, isBitField, category, invocation } = argument;
  const { use } = invocation;
  if (isBitField !== 'no') return doubt(`'${node.text}' may be a bit-field`, use);
  if (isScalar(type) !== 'yes' || category !== 'lvalue') return undefined;
  const mayBePacked =
    isField(argument) && ['packed', '__packed__', 'pack'].some((word) => use.file.project.has('mention', word));
  const mayLackStorage = type.isConst && /::|^k[A-Z]/.test(node.text);
  return mayBePacked || mayLackStorage ? doubt(`a reference may not bind to '${node.text}'`, use) : undefined;
}

/** A named object is copied where a temporary, or a local that is returned, was moved. */
function moveObstacle({ occurrences }: Hoisting, argument: Argument): Obstacle | undefined {
  const { type, node, category, invocation } = argument;
  if (category !== 'lvalue' && occurrences.some(mustBeRvalue)) {
    return doubt(`'${node.text}' would no longer bind to an rvalue reference`, invocation.use);
  }
  const wasMoved =
    category === 'lvalue'
      ? unparenthesized(node).type === 'identifier' && occurrences.map(roleOf).includes('returned')
      : occurrences.some(mayBeMovedFrom);
  if (!wasMoved || isScalar(type) === 'yes' || isUncopyable(type) === 'no') return undefined;
  return (isUncopyable(type) === 'yes' ? blocker : doubt)(`'${node.text}' would be copied, not moved`, invocation.use);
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
  if (mayOutliveTemporary(argument) && !/^(c|promoted)$/.test(form)) {
    return doubt(`'${node.text}' may refer to a temporary that would not live long enough`, use);
  }
  const isNested = invocation.tokensOf(parameter).some(({ text }) => text === macro.definition.name);
  if (isNested) return doubt('the temporary of a nested use would shadow that of the outer one', use);
  return isConstant(argument) ? constantObstacle(form, occurrences.map(roleOf), argument) : undefined;
}

function constantObstacle(form: Form, roles: readonly Role[], argument: Argument): Obstacle | undefined {
  const { node, invocation } = argument;
  const { use } = invocation;
  const { text } = unparenthesized(node);
  const staysHarmless = (role: Role) =>
    role === 'tested' || (role === 'returned' && /^(scalar|enum)$/.test(callerResultOf(argument).kind));
  const isNullPointer = /^(NULL|nullptr|__null)$/.test(text)
    ? form !== 'c'
    : /^0[ul]*$/i.test(text) && !roles.every(staysHarmless);
  if (isNullPointer) return doubt(`'${text}' is no null pointer once it is in a variable`, use);
  if (form !== 'constant' && roles.some((role) => role === 'operand' || role === 'passed')) {
    return doubt(`'${text}' is no constant once it is in a variable`, use);
  }
  const alwaysLeaves = /^(\}|case|default)$/.test(use.list.text(use.lastIndex + 2));
  return alwaysLeaves ? doubt('a compiler may no longer see that this use always leaves', use) : undefined;
}
