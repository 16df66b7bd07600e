// What the code around an expression does with it, and so whether a variable that holds its value would do as well.

import type { SyntaxNode } from '../../syntax/node.js';
import { type Answer, answerOf } from '../answer.js';
import { languageAt } from '../dialect/language.js';
import { isKnownAs } from '../known-names.js';
import { functionAround } from '../position/enclosing.js';
import { parenthesized, unparenthesized } from '../position/statement-expressions.js';
import { type Declaration, declarationsIn, signatureOf, templateOf } from '../types/declarations.js';
import { typeOfDeclaration, typeOfDescriptor } from '../types/declared-types.js';
import { membersNamedBy, typeOf } from '../types/expressions.js';
import { arityOf, calleesOf, isConstMethod, parameterTypesOf, returnTypeOf } from '../types/functions.js';
import { resolve } from '../types/lookup.js';
import { membersNamed } from '../types/members.js';
import { fileOf, lastNameOf, nameOf } from '../types/names.js';
import { hasWrittenMove, isMovable, mayPointIntoItself } from '../types/special-members.js';
import { constructorsOf, isScalar } from '../types/traits.js';
import { decayed, isSameType, type Type, UNKNOWN } from '../types/type.js';
import { callsKnown, operandsOfCall } from './calls.js';

export type Consumer =
  /** It is converted to `bool`. */
  | { readonly kind: 'test' }
  /** `other` is the second operand of a binary operator. */
  | { readonly kind: 'operator'; readonly operator: string; readonly other?: SyntaxNode | undefined }
  /** It stands before a `.`. */
  | { readonly kind: 'member'; readonly access: SyntaxNode }
  /** It initialises, or is converted to, one of these types: an argument has one for each overload. */
  | { readonly kind: 'argument' | 'result' | 'conversion'; readonly types: readonly Type[] }
  | { readonly kind: 'other' };

export function consumerOf(node: SyntaxNode): Consumer {
  const outer = parenthesized(node);
  const { parent, field } = outer;
  const operator = parent?.childForFieldName('operator')?.type ?? '';
  const converted = (type: Type): Consumer =>
    type.name === 'bool' && !type.reference ? { kind: 'test' } : { kind: 'conversion', types: [type] };
  if (
    field === 'condition' ||
    (parent?.field === 'condition' && /^(condition_clause|parenthesized_expression)$/.test(parent.type))
  ) {
    return parent?.parent?.type === 'switch_statement' ? { kind: 'operator', operator: 'switch' } : { kind: 'test' };
  }
  switch (parent?.type) {
    case 'unary_expression':
    case 'pointer_expression':
    case 'binary_expression':
      if (/^(!|not|&&|and|\|\||or)$/.test(operator)) return { kind: 'test' };
      return { kind: 'operator', operator, other: parent.namedChildren.find((each) => each !== outer) };
    case 'subscript_expression':
    case 'subscript_argument_list':
      return { kind: 'operator', operator: '[]' };
    case 'field_expression':
      return operator === '.' ? { kind: 'member', access: parent } : { kind: 'operator', operator };
    case 'cast_expression':
      return converted(typeOfDescriptor(parent.childForFieldName('type') ?? parent));
    case 'assignment_expression':
      return field === 'right' ? converted(typeOf(parent.firstChild ?? parent).type) : { kind: 'other' };
    case 'init_declarator': {
      const variable = declarationsIn(parent.parent ?? parent).find(({ declarator }) => declarator?.parent === parent);
      return converted(variable ? typeOfDeclaration(variable) : UNKNOWN);
    }
    case 'return_statement':
      return { kind: 'result', types: [resultTypeAround(node)] };
    case 'argument_list':
      return parent.parent?.type === 'call_expression' ? argumentOf(parent.parent, outer) : { kind: 'other' };
    case 'conditional_expression':
      // With a prvalue result, the operand is copied into it.
      return typeOf(parent).category === 'prvalue' ? converted(typeOf(parent).type) : { kind: 'other' };
    case 'expression_statement':
      // The last statement of a statement expression is copied out, and any other is dropped.
      return { kind: 'conversion', types: [decayed(typeOf(node).type)] };
    default:
      return { kind: 'other' };
  }
}

function argumentOf(call: SyntaxNode, operand: SyntaxNode): Consumer {
  const callee = call.firstChild;
  const position = operandsOfCall(call).indexOf(operand);
  const copy = decayed(typeOf(operand).type);
  if (callee?.type === 'primitive_type' || lastNameOf(callee) === 'static_cast') {
    const written = callee?.descendantsOfType('type_descriptor')[0] ?? callee;
    const type = written ? typeOfDescriptor(written) : UNKNOWN;
    return type.name === 'bool' && !type.reference ? { kind: 'test' } : { kind: 'conversion', types: [type] };
  }
  if (isBranchHint(call)) return { kind: 'test' };
  const types = overloadsOf(call).map((each) => {
    const type = parameterTypesOf(each)[position];
    return !type || (type.kind === 'dependent' && !type.reference) ? copy : type;
  });
  if (types.length > 0) return { kind: 'argument', types };
  const isOfC =
    isInC(call) || (!callee?.text.includes('.') && callsKnown(call, 'pure', 'prints', 'acts', 'returnsText'));
  return { kind: 'argument', types: [isOfC ? copy : UNKNOWN] };
}

/** The functions that a call may reach or, for `Type(...)`, the constructors. */
function overloadsOf(call: SyntaxNode): readonly Declaration[] {
  const functions = calleesOf(call);
  const { definition } = functions.length === 0 ? typeOf(call).type : UNKNOWN;
  if (!definition || nameOf(call.firstChild)?.parts.at(-1)?.name !== definition.name) return functions;
  const count = operandsOfCall(call).length;
  return constructorsOf(definition).filter((each) => arityOf(each).least <= count && count <= arityOf(each).most);
}

/** Whether a call only tells the compiler which way its first argument is likely to go. */
export function isBranchHint(call: SyntaxNode): boolean {
  return call.type === 'call_expression' && isKnownAs(call.firstChild?.text, 'hintsBranch');
}

/** What a `return` in a node's place must give. Where that is deduced from the node, it is the node's own type. */
function resultTypeAround(node: SyntaxNode): Type {
  const owner = functionAround(node);
  if (!owner) return UNKNOWN;
  const declarator = owner.childForFieldName('declarator');
  const written = declarator?.children.find(({ type }) => type === 'trailing_return_type')?.lastNamedChild;
  if (written) return written.text.includes('auto') ? UNKNOWN : typeOfDescriptor(written);
  const isAuto = owner.childForFieldName('type')?.text === 'auto' && declarator?.type === 'function_declarator';
  if (isAuto || owner.type === 'lambda_expression') return decayed(typeOf(node).type);
  const declaration = declarationsIn(owner).at(-1);
  return declaration ? returnTypeOf(declaration) : UNKNOWN;
}

function isInC(node: SyntaxNode): boolean {
  return languageAt(fileOf(node), node.start) === 'c';
}

/** Whether only the value of a scalar is read, so that a copy of it would do. */
export function isReadAsValue(node: SyntaxNode): Answer {
  if (isScalar(typeOf(node).type) !== 'yes') return 'unknown';
  const consumer = consumerOf(node);
  switch (consumer.kind) {
    case 'test':
      return 'yes';
    case 'operator': {
      const { operator, other } = consumer;
      if (!other) return answerOf(operator !== '&');
      const isBuiltIn = isInC(node) || /^([=!<>]=|[<>])$/.test(operator) || isScalar(typeOf(other).type) === 'yes';
      return isBuiltIn || (operator === '<<' && isStandardStream(other)) ? 'yes' : 'unknown';
    }
    case 'argument':
    case 'result':
    case 'conversion':
      return isInC(node) || consumer.types.every((type) => !type.reference && takesScalar(type)) ? 'yes' : 'unknown';
    default:
      return 'unknown';
  }
}

/** Whether a node is one of the standard library's output streams, or a chain of `<<` that starts with one. */
export function isStandardStream(node: SyntaxNode): boolean {
  const first = node.type === 'binary_expression' ? node.firstChild : null;
  return first
    ? isStandardStream(first)
    : isKnownAs(resolve(node).foreignName ?? typeOf(node).type.name, 'outputStream');
}

/** Whether a type is made from a scalar's value alone. A constructor or an `operator=` that takes a reference may keep it. */
function takesScalar(type: Type): boolean {
  if (isScalar(type) === 'yes' || type.kind === 'void') return true;
  if (type.name === 'std::optional' || type.name === 'std::expected')
    return isScalar(type.arguments?.[0] ?? UNKNOWN) === 'yes';
  const { definition } = type;
  const firsts = definition?.members.isComplete
    ? [...constructorsOf(definition), ...membersNamed(definition, 'operator=')].map((each) => parameterTypesOf(each)[0])
    : [];
  return firsts.length > 0 && firsts.every((first) => !first?.reference || first.kind === 'class');
}

/**
 * Whether a variable that holds an rvalue can stand in its place: the same overload is chosen, and nothing is copied
 * that was moved. One that is returned as its own type counts if the move that replaces its elision runs none of the
 * project's code.
 */
export function takesLvalueAlike(node: SyntaxNode): Answer {
  if (isReadAsValue(node) === 'yes') return 'yes';
  const { type } = typeOf(node);
  const consumer = consumerOf(node);
  const isConstReference = (to: Type) => to.reference === 'lvalue' && !!to.isConst;
  switch (consumer.kind) {
    case 'test':
      return 'yes';
    case 'member':
      return onlyLooksAt(consumer.access);
    case 'argument':
      return consumer.types.every(isConstReference) ? 'yes' : 'unknown';
    case 'result':
    case 'conversion': {
      const [to = UNKNOWN] = consumer.types;
      const isSame =
        consumer.kind === 'result' &&
        isSameType(to, type) === 'yes' &&
        !type.isConst &&
        isMovable(type) &&
        hasWrittenMove(type) === 'no' &&
        !mayPointIntoItself(type);
      return !to.reference && (isSame || to.kind === 'scalar') ? 'yes' : 'unknown';
    }
    default:
      return 'unknown';
  }
}

/** Whether `object.member` does the same for an lvalue as for an rvalue, and leaves the object as it is. */
function onlyLooksAt(access: SyntaxNode): Answer {
  const call = access.field === 'function' ? access.parent : null;
  if (!call) return takesLvalueAlike(access);
  if (callsKnown(call, 'pure')) return 'yes';
  const isPlain = (method: Declaration) =>
    isConstMethod(method) &&
    !templateOf(method) &&
    !signatureOf(method.declarator)?.children.some(({ type }) => type === 'ref_qualifier');
  const methods = membersNamedBy(access);
  return methods.length > 0 && methods.every(isPlain) ? 'yes' : 'unknown';
}

/** Whether returning an expression moves from it, as it does from a local that is named alone. */
export function isMovedByReturn(node: SyntaxNode): boolean {
  const isName = unparenthesized(node).type === 'identifier' && isScalar(typeOf(node).type) !== 'yes';
  const consumer = isName ? consumerOf(node) : undefined;
  if (consumer?.kind !== 'result' || consumer.types[0]?.reference || isInC(node)) return false;
  const { declarations } = resolve(unparenthesized(node));
  return !declarations.some((each) => each.kind === 'field' || typeOfDeclaration(each).reference === 'lvalue');
}
