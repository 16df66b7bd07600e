// Whether a pointer or a reference to a local may be kept. The answer is no only where each use is of a listed kind.

import type { SyntaxNode } from '../../syntax/node.js';
import { isCPath } from '../../syntax/view-tokens.js';
import { type Answer, anyOf } from '../answer.js';
import { isKnownAs, isLibraryName } from '../known-names.js';
import { LIMITS } from '../limits.js';
import { operatorOf } from '../position/arithmetic.js';
import { functionAround } from '../position/enclosing.js';
import { isDeferred, isEvaluated } from '../position/evaluated.js';
import { unparenthesized } from '../position/statement-expressions.js';
import { basesOf, findMember } from '../types/classes.js';
import {
  type Declaration,
  declarationNamedBy,
  declarationsIn,
  initializerOf,
  isSameDeclaration,
} from '../types/declarations.js';
import { typeOfDeclaration } from '../types/declared-types.js';
import { typeOf } from '../types/expressions.js';
import { calleesOf, parameterTypesOf } from '../types/functions.js';
import { ownerOf, resolve } from '../types/lookup.js';
import { isDeclaredVirtual } from '../types/members.js';
import { hasWrittenAssignment, hasWrittenCopy } from '../types/special-members.js';
import { standardTraitsOf } from '../types/standard-library.js';
import { constructorsOf, fieldsOf, isScalar } from '../types/traits.js';
import { isSameType, type Type } from '../types/type.js';
import { callsKnown, codeCalledBy, codeOf, memberCalledBy, operandsOfCall } from './calls.js';
import { consumerOf, isReadAsValue, isStandardStream } from './consumers.js';
import { withMacrosExpanded } from './expanded.js';
import { isReference, storageOf } from './storage.js';

/** An expression that names the object, or that is a pointer into it. */
type Handle = 'object' | 'pointer';

/**
 * Whether a pointer or a reference to a local or a parameter may outlast the expression that makes it. The search
 * covers the variable's scope, as far as its own tree holds that. For a caller that uses the name, see `callerUsing`.
 */
export function addressEscapes(variable: Declaration): Answer {
  return anyOf([escapesFrom(variable, 'object', 0), escapesWhenMade(typeOfDeclaration(variable), 0)]);
}

/** A constructor may hand `this` on, as one does that puts its object on a list. */
function escapesWhenMade(type: Type, depth: number): Answer {
  if (type.kind === 'array' && type.target) return escapesWhenMade(type.target, depth);
  const { definition } = type;
  if (!definition || type.reference) return 'no';
  if (depth > LIMITS.calls) return 'unknown';
  const written = constructorsOf(definition).filter(
    ({ node }) => !node.children.some(({ type }) => /_method_clause$/.test(type)),
  );
  const code = codeOf(written).flatMap(({ declaration, body }) => [
    body,
    ...declaration.node.children.filter((child) => child.type === 'field_initializer_list'),
  ]);
  const fields = fieldsOf(definition);
  const parts = [...basesOf(type).map((base) => base.type), ...fields.map((field) => typeOfDeclaration(field))];
  return anyOf([
    written.length > 0 && code.length === 0 ? 'unknown' : 'no',
    ...[...code, ...fields.flatMap((field) => initializerOf(field) ?? [])].map((each) =>
      escapesIn(each, undefined, depth),
    ),
    ...parts.map((part) => escapesWhenMade(part, depth + 1)),
  ]);
}

function escapesFrom(variable: Declaration, handle: Handle, depth: number): Answer {
  const { node } = variable;
  const scope =
    node.type === 'for_range_loop' || variable.kind === 'parameter'
      ? node.type === 'for_range_loop'
        ? node
        : node.closest(['function_definition', 'lambda_expression', 'catch_clause'])
      : node.closest(['compound_statement', 'snippet']);
  const code = variable.kind === 'parameter' ? scope?.childForFieldName('body') : scope;
  if (!code || depth > LIMITS.calls || scope?.children.some(({ type }) => type === 'field_initializer_list'))
    return 'unknown';
  const { root, isComplete } = withMacrosExpanded(code);
  const mentions = root.descendantsOfType(['identifier', 'type_identifier']).filter((name) => {
    if (name.text !== variable.name || name.field === 'declarator' || isEvaluated(name) === 'no') return false;
    const { declarations } = resolve(name);
    return declarations.length === 0 || declarations.some((each) => isSameDeclaration(each, variable));
  });
  const answers = mentions.map((name) => (isCaptured(name, root, handle) ? 'yes' : follow(name, handle, depth)));
  return anyOf([...answers, isComplete && !root.hasError ? 'no' : 'unknown']);
}

function isCaptured(name: SyntaxNode, scope: SyntaxNode, handle: Handle): boolean {
  for (let node = name; node !== scope && node.parent; node = node.parent) {
    const captures = node.parent.type === 'lambda_expression' && node.parent.childForFieldName('captures');
    if (captures && isDeferred(node) && (handle === 'pointer' || captures.text.includes('&'))) return true;
  }
  return false;
}

/** Follows a handle out through the expression around it. */
function follow(node: SyntaxNode, handle: Handle, depth: number): Answer {
  const { parent, field } = node;
  if (!parent) return 'unknown';
  if (isDropped(node, parent)) return 'no';
  if (consumerOf(node).kind === 'test') {
    const { type } = typeOf(node);
    return type.definition && handle === 'object'
      ? throughOperators(type, ['operator bool', 'operator!'], depth)
      : 'no';
  }
  const isPointer = handle === 'pointer' || typeOf(node).type.kind === 'array';
  const own = isPointer ? 'pointer' : 'object';
  if (/^(parenthesized|extension|conditional|comma)_expression$/.test(parent.type)) return follow(parent, own, depth);
  // Through its own address, a pointer can be copied as bytes.
  if (operatorOf(parent) === '&' && field === 'argument')
    return handle === 'pointer' ? 'unknown' : follow(parent, 'pointer', depth);
  if (parent.type === 'argument_list' && parent.parent?.type === 'call_expression')
    return throughCall(parent.parent, node, own, depth);
  if (parent.type === 'field_expression' && (isPointer || operatorOf(parent) === '.'))
    return throughMember(parent, own, depth);
  if (isPointer) return followPointer(node, parent, depth);
  const holder = parent.type === 'init_declarator' ? declarationNamedBy(parent) : undefined;
  if (holder && isReference(holder)) return 'yes';
  const { type } = typeOf(node);
  const isValue = isScalar(type) === 'yes' || (isCPath(node.path) && !mayBeArray(node, type));
  // The project may have operators of its own for an enum, and those may take it by reference.
  if (type.kind === 'enum' && !isCPath(node.path) && !/^([=!]?=|cast|)$/.test(operatorOf(parent))) return 'unknown';
  if (isWritten(node, parent)) {
    const isBuiltIn = isValue || (operatorOf(parent) === '=' && hasWrittenAssignment(type) === 'no');
    return isBuiltIn ? follow(parent, 'object', depth) : 'unknown';
  }
  if (isValue) return isOnlyRead(node, parent) ? 'no' : 'unknown';
  return followObject(node, parent, depth);
}

function isDropped(node: SyntaxNode, parent: SyntaxNode): boolean {
  // The last statement of a statement expression is its value.
  if (parent.type === 'expression_statement')
    return !!parent.nextNamedSibling || parent.parent?.parent?.type !== 'parenthesized_expression';
  if (parent.type === 'cast_expression') return parent.child(1)?.text === 'void';
  return /^(for_statement|snippet)$/.test(parent.type) || (parent.type === 'comma_expression' && node.field === 'left');
}

function isWritten({ field }: SyntaxNode, { type }: SyntaxNode): boolean {
  return type === 'update_expression' || (type === 'assignment_expression' && field === 'left');
}

function followPointer(node: SyntaxNode, parent: SyntaxNode, depth: number): Answer {
  if (/^(pointer|subscript)_expression$/.test(parent.type)) return follow(parent, 'object', depth);
  const operator = parent.type === 'binary_expression' ? operatorOf(parent) : '';
  if (/^([=!<>]=|[<>])$/.test(operator)) return 'no';
  const isStepped = /^[-+]$/.test(operator) && parent.firstChild === node;
  return isStepped || parent.type === 'cast_expression' || isWritten(node, parent)
    ? follow(parent, 'pointer', depth)
    : 'yes';
}

/** Whether only the value of a scalar, or of a C structure, is taken. */
function isOnlyRead(node: SyntaxNode, parent: SyntaxNode): boolean {
  const isBuiltIn = (other: SyntaxNode | null) => {
    const { type } = typeOf(other ?? parent);
    return (
      isCPath(node.path) || isScalar(type) === 'yes' || type.kind === 'array' || isKnownAs(type.name, 'contiguous')
    );
  };
  switch (parent.type) {
    case 'unary_expression':
    case 'pointer_expression':
    case 'field_expression':
    case 'subscript_expression':
    case 'delete_expression':
    case 'array_declarator':
    case 'condition_clause':
    case 'expression_statement':
    case 'lambda_capture_specifier':
      return true;
    case 'subscript_argument_list':
      return isBuiltIn(parent.previousNamedSibling);
    case 'assignment_expression':
      return isBuiltIn(parent.firstChild);
    case 'initializer_list':
    case 'initializer_pair':
      return isCPath(node.path);
    case 'binary_expression':
      return parent.namedChildren.every(isBuiltIn) || isStandardStream(parent);
    case 'cast_expression':
    case 'init_declarator':
      return isCPath(node.path) || isReadAsValue(node) === 'yes';
    case 'return_statement': {
      const isTest = declarationsIn(functionAround(node) ?? parent).some(({ name }) => name === 'operator bool');
      return isTest || isCPath(node.path) || isReadAsValue(node) === 'yes';
    }
    default:
      return false;
  }
}

/** An object of class type may be copied, or be looked into by `*`, `->` or `[]`. */
function followObject(node: SyntaxNode, parent: SyntaxNode, depth: number): Answer {
  const { type } = typeOf(node);
  const copied = (to: Type | undefined): Answer => (isCopied(node, type, to) ? 'no' : 'unknown');
  switch (parent.type) {
    case 'pointer_expression':
    case 'subscript_expression':
    case 'field_expression': {
      const inner =
        parent.type === 'field_expression' ? throughMember(parent, 'object', depth) : follow(parent, 'object', depth);
      return standardTraitsOf(type)
        ? inner
        : anyOf([inner, throughOperators(type, [`operator${operatorOf(parent)}`], depth)]);
    }
    case 'assignment_expression':
    case 'init_declarator': {
      const consumer = consumerOf(node);
      return copied('types' in consumer ? consumer.types[0] : undefined);
    }
    case 'expression_statement':
      return copied(type);
    case 'return_statement':
      return copied(depth > 0 ? returnedBy(parent) : type);
    default:
      return 'unknown';
  }
}

function throughOperators(type: Type, names: readonly string[], depth: number): Answer {
  const code = depth > LIMITS.calls ? [] : codeOf(names.flatMap((name) => findMember(type, name).members));
  const answers = code.map(({ declaration, body }) => escapesIn(body, typeOfDeclaration(declaration).target, depth));
  return code.length > 0 ? anyOf(answers) : 'unknown';
}

function throughMember(access: SyntaxNode, handle: Handle, depth: number): Answer {
  const call = access.field === 'function' ? access.parent : null;
  return call ? throughCall(call, undefined, handle, depth) : follow(access, 'object', depth);
}

function returnedBy(statement: SyntaxNode): Type | undefined {
  const owner = statement.closest('function_definition');
  const declaration = owner && declarationsIn(owner).at(-1);
  return declaration ? typeOfDeclaration(declaration).target : undefined;
}

/** Whether only the value of an object is taken, where a type `to` is wanted. A view may be made from an owner. */
function isCopied(node: SyntaxNode, from: Type, to: Type | undefined): boolean {
  if (isCPath(node.path)) return to?.kind === 'scalar' || !mayBeArray(node, from);
  if (!to || to.reference) return false;
  return (
    (isScalar(from) === 'yes' && isScalar(to) === 'yes') ||
    (isSameType(from, to) === 'yes' && hasWrittenCopy(to) !== 'yes' && hasWrittenAssignment(to) !== 'yes')
  );
}

/** Whether a field or a local whose type is not in sight may be an array, as a `jmp_buf` is. */
function mayBeArray(expression: SyntaxNode, type: Type): boolean {
  if (isScalar(type) !== 'unknown') return false;
  const node = unparenthesized(expression);
  if (node.type !== 'identifier') return node.type === 'field_expression';
  return resolve(node).declarations.some(
    (each) =>
      each.kind === 'variable' &&
      each.node.childForFieldName('type')?.type === 'type_identifier' &&
      (initializerOf(each)?.type ?? 'initializer_list') === 'initializer_list',
  );
}

/** `operand` is absent for the object of a method. */
function throughCall(call: SyntaxNode, operand: SyntaxNode | undefined, handle: Handle, depth: number): Answer {
  if (callsKnown(call, 'passesOperandOn')) return follow(call, handle, depth);
  if (callsKnown(call, 'looksInto'))
    return follow(call, typeOf(call).category === 'lvalue' ? 'object' : 'pointer', depth);
  const keepsNothing = callsKnown(call, 'pure', 'prints', 'advances', 'scans', 'updatesFirst', 'overwritesFirst');
  // A container or `std::exchange` keeps what it is given, and `strcpy` returns its first argument.
  const member = memberCalledBy(call);
  if (keepsNothing && operand && (member || callsKnown(call, 'storesOperand'))) {
    if (handle === 'pointer') return 'yes';
    const kept = member
      ? (typeOf(member.firstChild ?? member).type.arguments ?? [])
      : operandsOfCall(call).map((each) => typeOf(each).type);
    return kept.every((to) => isCopied(operand, typeOf(operand).type, to)) ? 'no' : 'unknown';
  }
  if (keepsNothing)
    return handle === 'pointer' && typeOf(call).type.kind !== 'scalar' ? follow(call, handle, depth) : 'no';
  if (!operand) return throughMethod(call, depth);
  const position = operandsOfCall(call).indexOf(operand);
  const declared = calleesOf(call);
  const { type } = typeOf(operand);
  const takesCopy = (each: Declaration) => isCopied(operand, type, parameterTypesOf(each)[position] ?? type);
  const isByValue = isCPath(call.path)
    ? !mayBeArray(operand, type) && !mayCallMacro(call)
    : declared.length > 0 && declared.every(takesCopy);
  if (handle === 'object' && isByValue) return 'no';
  const callees = declared.some(isDeclaredVirtual) ? [] : codeCalledBy(call);
  const answers = callees.map(({ parameters }): Answer => {
    const node = parameters[position];
    const parameter = node && declarationsIn(node).at(-1);
    if (!parameter) return node ? 'no' : 'unknown';
    const isHandle = handle === 'object' ? isReference(parameter) : typeOfDeclaration(parameter).kind === 'pointer';
    return isHandle ? escapesFrom(parameter, handle, depth + 1) : 'unknown';
  });
  return callees.length > 0 ? anyOf(answers) : 'unknown';
}

/** A name that is not in sight may be a macro that takes its argument's address. */
function mayCallMacro({ firstChild: callee }: SyntaxNode): boolean {
  return callee?.type === 'identifier' && resolve(callee).declarations.length === 0 && !isLibraryName(callee.text);
}

/** A method keeps nothing if it only reads and writes fields. A result that is no plain value may lead into the object. */
function throughMethod(call: SyntaxNode, depth: number): Answer {
  const callees = calleesOf(call).some(isDeclaredVirtual) || depth > LIMITS.calls ? [] : codeCalledBy(call);
  const answers = callees.map(({ declaration, body }): Answer => {
    const result = typeOfDeclaration(declaration).target;
    return anyOf([escapesIn(body, result, depth), result?.reference ? follow(call, 'object', depth) : 'no']);
  });
  return callees.length > 0 ? anyOf(answers) : 'unknown';
}

/** Whether a method's code lets out the address of its object, other than by returning a reference as its `result`. */
function escapesIn(code: SyntaxNode, result: Type | undefined, depth: number): Answer {
  const { root, isComplete } = withMacrosExpanded(code);
  const inside = root.descendantsOfType(['identifier', 'this']).map((word): Answer => {
    let name = word;
    while (name.field === 'name' && name.parent) name = name.parent;
    if (isEvaluated(name) === 'no') return 'no';
    if (name.closest('lambda_expression') && root.contains(name.closest('lambda_expression') as SyntaxNode))
      return 'unknown';
    const [member] = name.type === 'this' ? [] : resolve(name).declarations;
    if (member?.kind === 'function' && name.field === 'function' && name.parent && ownerOf(member))
      return throughMethod(name.parent, depth + 1);
    if (name.type !== 'this' && member?.kind !== 'field') return 'no';
    const isReturned =
      !!result?.reference && storageOf(name.closest('return_statement')?.firstNamedChild ?? root).base === name;
    return isReturned ? 'no' : follow(name, name.type === 'this' ? 'pointer' : 'object', depth + 1);
  });
  return anyOf([...inside, isComplete ? 'no' : 'unknown']);
}
