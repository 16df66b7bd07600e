// Whether a pointer or a reference to a local may be kept.

import type { SyntaxNode } from '../../syntax/node.js';
import { isCPath } from '../../syntax/view-tokens.js';
import { type Answer, anyOf } from '../answer.js';
import { LIMITS } from '../limits.js';
import { isDeferred, isEvaluated } from '../position/evaluated.js';
import { unparenthesized } from '../position/statement-expressions.js';
import { basesOf, findMember } from '../types/classes.js';
import { type Declaration, declarationsIn, initializerOf, isSameDeclaration } from '../types/declarations.js';
import { typeOfDeclaration } from '../types/declared-types.js';
import { typeOf } from '../types/expressions.js';
import { calleesOf, parameterTypesOf } from '../types/functions.js';
import { ownerOf, resolve } from '../types/lookup.js';
import { isDeclaredVirtual } from '../types/members.js';
import { constructorsOf, fieldsOf, isScalar } from '../types/traits.js';
import { isSameType, type Type } from '../types/type.js';
import { callsKnown, codeCalledBy, codeOf, operandsOfCall } from './calls.js';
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
function follow(node: SyntaxNode, given: Handle, depth: number): Answer {
  const { parent, field } = node;
  if (!parent) return 'no';
  const { type } = typeOf(node);
  const handle = given === 'object' && type.kind === 'array' ? 'pointer' : given;
  const sign = parent.childForFieldName('operator')?.type ?? '';
  const isUpdated =
    parent.type === 'update_expression' || (parent.type === 'assignment_expression' && field === 'left');
  if (handle === 'object' && isUpdated && type.definition && findMember(type, `operator${sign}`).members.length > 0)
    return 'unknown';
  const onward = (next: Handle) => follow(parent, next, depth);
  const copied = (to: Type | undefined): Answer =>
    handle === 'pointer' ? 'yes' : isCopied(node, type, to) ? 'no' : 'unknown';
  switch (parent.type) {
    case 'parenthesized_expression':
    case 'extension_expression':
      return onward(handle);
    case 'cast_expression':
      return parent.child(1)?.text === 'void' ? 'no' : onward(handle);
    case 'comma_expression':
    case 'conditional_expression':
      return field === 'condition' || field === 'left' ? 'no' : onward(handle);
    case 'pointer_expression':
      // Through its own address, a pointer can be copied as bytes.
      if (parent.firstChild?.type === '&') return given === 'pointer' ? 'unknown' : onward('pointer');
      return handle === 'pointer' || type.kind === 'class' ? onward('object') : 'no';
    case 'subscript_expression':
      return handle === 'object' && type.kind === 'pointer' ? 'no' : onward('object');
    case 'field_expression':
      if (handle === 'object' && parent.child(1)?.type === '->' && type.kind !== 'class') return 'no';
      return parent.field === 'function' && parent.parent
        ? throughCall(parent.parent, undefined, handle, depth)
        : onward('object');
    case 'update_expression':
      return onward(handle);
    case 'binary_expression': {
      const operator = parent.child(1)?.type ?? '';
      if (handle === 'pointer') return /^([-+&|^]|<<|>>)$/.test(operator) ? onward(handle) : 'no';
      // An operator of the project's own may take the number by reference.
      const isPlain = isScalar(type) === 'yes' && !typeOf(parent.firstChild ?? parent).type.definition;
      return isPlain || isCPath(node.path) || /^([=!<>]=|[<>]|&&|\|\|)$/.test(operator) ? 'no' : 'unknown';
    }
    case 'assignment_expression':
      return field === 'left' ? onward(handle) : copied(parent.firstChild ? typeOf(parent.firstChild).type : undefined);
    case 'init_declarator': {
      const holder =
        parent.parent && declarationsIn(parent.parent).find(({ declarator }) => declarator?.parent === parent);
      if (holder && isReference(holder)) return 'yes';
      return copied(holder ? typeOfDeclaration(holder) : undefined);
    }
    case 'argument_list':
      if (parent.parent?.type === 'call_expression') return throughCall(parent.parent, node, handle, depth);
      return copied(undefined);
    case 'expression_statement':
      // The last statement of a statement expression is its value.
      return !parent.nextNamedSibling && parent.parent?.parent?.type === 'parenthesized_expression'
        ? copied(type)
        : 'no';
    case 'return_statement':
      return depth > 0 ? copied(returnedBy(parent)) : copied(type);
    case 'subscript_argument_list':
      return handle === 'pointer' || typeOf(parent.previousNamedSibling ?? parent).type.definition ? 'unknown' : 'no';
    case 'unary_expression':
    case 'condition_clause':
    case 'for_statement':
    case 'array_declarator':
    case 'pointer_declarator':
    case 'lambda_capture_specifier':
    case 'delete_expression':
    case 'snippet':
      return 'no';
    default:
      return copied(undefined);
  }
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
  return (isScalar(from) === 'yes' && isScalar(to) === 'yes') || to.kind === 'scalar' || isSameType(from, to) === 'yes';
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
  // A container or `std::exchange` keeps the pointer that it is given, and `strcpy` returns its first argument.
  if (keepsNothing && operand && (call.firstChild?.type === 'field_expression' || callsKnown(call, 'storesOperand')))
    return handle === 'pointer' ? 'yes' : 'no';
  if (keepsNothing)
    return handle === 'pointer' && typeOf(call).type.kind !== 'scalar' ? follow(call, handle, depth) : 'no';
  if (!operand) return throughMethod(call, depth);
  const position = operandsOfCall(call).indexOf(operand);
  const declared = calleesOf(call);
  const { type } = typeOf(operand);
  const takesCopy = (each: Declaration) => isCopied(operand, type, parameterTypesOf(each)[position] ?? type);
  if (
    handle === 'object' &&
    ((isCPath(call.path) && !mayBeArray(operand, type)) || (declared.length > 0 && declared.every(takesCopy)))
  )
    return 'no';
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
  const inside = root.descendantsOfType(['identifier', 'this']).map((name): Answer => {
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
