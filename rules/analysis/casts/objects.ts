// Follows an operand back to the complete object that it refers to.
import type { Span } from '../../../core/source/span.js';
import type { SyntaxNode } from '../../../core/syntax/node.js';
import {
  calleesOf,
  type Declaration,
  fileOf,
  initializerOf,
  isLocal,
  isSameType,
  lastNameOf,
  membersNamedBy,
  nameOf,
  ownerOf,
  parameterTypesOf,
  resolve,
  standardNameOf,
  type Type,
  typeOf,
  typeOfDeclaration,
  typeOfDescriptor,
} from '../types/index.js';
import { callsAround, listAt, openingAround } from './spelling.js';

/** An object whose exact class is in plain sight. */
export interface ShownObject {
  readonly type: Type;
  /** Where it is declared or made. */
  readonly origin: Span;
}

const DEEPEST = 12;
const HOLDS_VALUES = /^(vector|array|deque|list|optional|map|unordered_map|stack|queue|pair)$/;
const KEEPS_ADDRESS = /^(static_cast|const_cast|reinterpret_cast|move|forward|as_const)$/;

/** The object that an expression is or, with `isPointer`, points to. */
export function objectBehind(
  node: SyntaxNode | null | undefined,
  isPointer: boolean,
  depth = 0,
): ShownObject | undefined {
  if (!node || depth > DEEPEST) return undefined;
  const follow = (next: SyntaxNode | null | undefined, pointer = isPointer) => objectBehind(next, pointer, depth + 1);
  switch (node.type) {
    case 'parenthesized_expression':
      return follow(node.firstNamedChild);
    case 'cast_expression':
      return /[*&]$/.test(node.childForFieldName('type')?.text ?? '')
        ? follow(node.childForFieldName('value'))
        : undefined;
    case 'pointer_expression':
      return (node.firstChild?.type === '&') === isPointer
        ? (follow(node.childForFieldName('argument'), !isPointer) ?? held(node))
        : undefined;
    case 'new_expression':
      return isPointer ? exactly(typeOf(node).type.target, node) : undefined;
    case 'conditional_expression': {
      const [first, second] = ['consequence', 'alternative'].map((field) => follow(node.childForFieldName(field)));
      return first && second && isSameType(first.type, second.type) === 'yes' ? first : undefined;
    }
    case 'identifier':
    case 'qualified_identifier':
      return variableObject(resolve(node).declarations, node, isPointer, depth);
    case 'field_expression':
      return variableObject(membersNamedBy(node), node, isPointer, depth) ?? (isPointer ? undefined : held(node));
    case 'subscript_expression':
      return isPointer ? undefined : held(node);
    case 'compound_literal_expression':
      return isPointer ? undefined : exactly(typeOf(node).type, node);
    case 'call_expression':
      return calledObject(node, isPointer, follow);
    default:
      return undefined;
  }
}

function exactly(type: Type | undefined, origin: Span): ShownObject | undefined {
  return type && !type.reference && (type.kind === 'class' || type.kind === 'foreign') ? { type, origin } : undefined;
}

/** An element of an array or of a standard container. */
function held(node: SyntaxNode): ShownObject | undefined {
  const holder =
    node.childForFieldName('argument') ?? node.childForFieldName('function')?.childForFieldName('argument');
  return holder && holdsValues(typeOf(holder).type) ? exactly(typeOf(node).type, holder) : undefined;
}

function holdsValues(type: Type): boolean {
  const isPlain = type.arguments?.every(({ reference }) => !reference) ?? true;
  return type.kind === 'array' || (HOLDS_VALUES.test(standardNameOf(type) ?? '') && isPlain);
}

function calledObject(
  call: SyntaxNode,
  isPointer: boolean,
  follow: (next: SyntaxNode | null | undefined, isPointer?: boolean) => ShownObject | undefined,
): ShownObject | undefined {
  const callee = call.childForFieldName('function');
  const argument = call.childForFieldName('arguments')?.firstNamedChild;
  const part = nameOf(callee)?.parts.at(-1);
  const { type, category } = typeOf(call);
  if (part && KEEPS_ADDRESS.test(part.name) && (isPointer || category !== 'prvalue')) return follow(argument);
  if (!isPointer) return category === 'prvalue' ? exactly(type, call) : held(call);
  if (part?.name === 'addressof') return follow(argument, false);
  const made = /^make_(unique|shared)$/.test(part?.name ?? '') && part?.arguments?.firstNamedChild;
  if (made) return exactly(typeOfDescriptor(made), call);
  const holder = callee?.childForFieldName('argument');
  const isOwned = holder && /^(unique|shared)_ptr$/.test(standardNameOf(typeOf(holder).type) ?? '');
  return isOwned && lastNameOf(callee?.childForFieldName('field')) === 'get' ? follow(holder) : undefined;
}

function variableObject(
  found: readonly Declaration[],
  use: SyntaxNode,
  isPointer: boolean,
  depth: number,
): ShownObject | undefined {
  const [variable] = found;
  if (!variable || !/^(variable|parameter|field)$/.test(variable.kind) || !holdsInEveryBranch(variable, use))
    return undefined;
  const types = found.map((each) => typeOfDeclaration(each));
  const [type] = types as [Type];
  if (
    types.some((other) => isSameType(type, other) !== 'yes' || other.reference !== type.reference) &&
    found.length > 1
  )
    return undefined;
  if (isPointer ? type.kind === 'array' : !type.reference) {
    const isOverlaid =
      variable.node.parent?.parent?.type === 'union_specifier' ||
      (variable.kind === 'field' && ownerOf(variable)?.isUnion);
    return isOverlaid || isRebuilt(variable, use)
      ? undefined
      : exactly(isPointer ? type.target : type, variable.nameNode);
  }
  const isBound = variable.kind === 'variable' && (isLocal(variable) || !!type.reference || !!type.isConst);
  if (!isBound || (isPointer && type.reference) || isTested(variable, use)) return undefined;
  if (isPointer && !type.isConst && mayChange(variable)) return undefined;
  const range = variable.node.type === 'for_range_loop' && variable.node.childForFieldName('right');
  if (range) {
    const { type: holder } = typeOf(range);
    const element = holder.target ?? holder.arguments?.[0];
    return !isPointer && holdsValues(holder) && !/map$/.test(holder.name ?? '') ? exactly(element, range) : undefined;
  }
  const value = initializerOf(variable);
  const isList = value?.type === 'argument_list' || value?.type === 'initializer_list';
  const source = isList ? value.firstNamedChild : value;
  return objectBehind(source, isPointer, depth + 1);
}

/** A tree takes one branch of each `#if`, and another may declare the local otherwise. */
function holdsInEveryBranch(variable: Declaration, use: SyntaxNode): boolean {
  if (!isLocal(variable)) return true;
  const { tokens } = fileOf(variable.node);
  const declared = tokens.branchAt(variable.nameNode.start);
  let branch = tokens.branchAt(use.start);
  while (branch && branch !== declared) branch = branch.conditional.parent;
  return branch === declared;
}

/** The tokens that name a local after its declaration, or a global anywhere in the function that uses it. */
function mentionsOf({ name, node, nameNode }: Declaration, use: SyntaxNode = nameNode) {
  const file = fileOf(use);
  const list = listAt(file, use.start);
  const scope = node.closest('compound_statement');
  const region = file.regionAt(use.start);
  const [from, to] = scope ? [list.indexAt(nameNode.end), list.indexAt(scope.end)] : [region.from, region.to];
  const indexes: number[] = [];
  for (let i = from; i < to; i++) if (list.isWord(i) && list.text(i) === name) indexes.push(i);
  return { file, list, indexes: indexes.filter((index) => !/^(\.|->|::)$/.test(list.text(index - 1))) };
}

/** `new (&storage) Sub` puts another object in its place. */
function isRebuilt(variable: Declaration, use: SyntaxNode): boolean {
  const { list, indexes } = mentionsOf(variable, use);
  return indexes.some((index) => callsAround(list, index).some((call) => list.text(call) === 'new'));
}

/** Whether a condition before the use looks at the object, so that the cast may never run. */
function isTested(variable: Declaration, use: SyntaxNode): boolean {
  const { list, indexes } = mentionsOf(variable, use);
  return indexes.some((index) => {
    if (list.start(index) >= use.start) return false;
    const calls = callsAround(list, index).map((call) => list.text(call));
    const looksInside =
      /^(\.|->)$/.test(list.text(index + 1)) || calls.length > 1 || list.text(openingAround(list, index) - 1) === '>';
    let end = index;
    while (end < index + 40 && !/^(;|\?|&&)$/.test(list.text(end))) end++;
    return looksInside && (calls.some((name) => /^(if|switch|while)$/.test(name)) || /^(\?|&&)$/.test(list.text(end)));
  });
}

function mayChange(variable: Declaration): boolean {
  const { file, list, indexes } = mentionsOf(variable);
  return indexes.some((index) => {
    const [before, after] = [list.text(index - 1), list.text(index + 1)];
    if (after === '->' || (before === '*' && !/^(\+\+|--)$/.test(after))) return false;
    if (after === '.') return list.text(index + 2) !== 'get';
    if (/^([-+]?=|\+\+|--)$/.test(after) || /^(&|\+\+|--|>>)$/.test(before)) return true;
    if (before === '=') return list.text(index - 3) === '&';
    if (!/^[(,{]$/.test(before) || !/^[),}]$/.test(after)) return false;
    const open = openingAround(list, index);
    if (/^(if|while|assert|return)$/.test(list.text(open - 1))) return false;
    const [node] = file.nodesAt({ path: file.path, start: list.start(index), end: list.end(index) });
    if (node?.parent?.type === 'parenthesized_expression') return node.parent.parent?.type !== 'cast_expression';
    const call = node?.parent?.parent;
    if (call?.type !== 'call_expression') return true;
    if (lastNameOf(call.childForFieldName('function'))?.endsWith('_cast')) return false;
    const callees = calleesOf(call);
    const isWritable = (type: Type) => !!type.reference && !type.isConst && !type.definition;
    return callees.length === 0 || callees.some((callee) => parameterTypesOf(callee).some(isWritable));
  });
}
