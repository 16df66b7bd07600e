// Follows an operand back to the complete object that it refers to.
import type { Span } from '../../source/span.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { callsKnown, libraryNameOf } from '../flow/calls.js';
import { withMacrosExpanded } from '../flow/expanded.js';
import { isKnownAs } from '../known-names.js';
import { LIMITS } from '../limits.js';
import { isFunction } from '../position/enclosing.js';
import { type Declaration, declarationsIn, initializerOf, isLocal, layersOf } from '../types/declarations.js';
import { typeOfDeclaration, typeOfDescriptor } from '../types/declared-types.js';
import { membersNamedBy, typeOf } from '../types/expressions.js';
import { enclosingClassOf, ownerOf, resolve } from '../types/lookup.js';
import { fileOf, nameOf } from '../types/names.js';
import { stepsOutFrom } from '../types/scopes.js';
import { standardElementOf } from '../types/standard-library.js';
import { isSameType, type Type } from '../types/type.js';
import { castAt } from './cast.js';
import { holdsInEveryBranch, isRebuilt, isTested, mayBeRepointed } from './variables.js';

/** An object whose exact class is in plain sight. */
export interface ShownObject {
  readonly type: Type;
  /** Where it is declared or made. */
  readonly origin: Span;
  /** It is `this` in a constructor or a destructor, which `origin` then names. */
  readonly isUnfinished?: boolean;
}

/** The object that an expression is or, with `isPointer`, points to. */
export function objectBehind(node: SyntaxNode, isPointer: boolean): ShownObject | undefined {
  return fileOf(node).project.memory.recall(node, isPointer, () => objectAt(node, isPointer, 0));
}

function objectAt(written: SyntaxNode | null | undefined, isPointer: boolean, depth: number): ShownObject | undefined {
  if (!written || depth > LIMITS.depth) return undefined;
  const { root: node, isComplete } = withMacrosExpanded(written);
  if (!isComplete) return undefined;
  const follow = (next: SyntaxNode | null | undefined, pointer = isPointer) => objectAt(next, pointer, depth + 1);
  const cast = castAt(node);
  if (cast?.isIndirect) return cast.style === 'dynamic_cast' ? undefined : follow(cast.operand);
  switch (node.type) {
    case 'snippet':
    case 'parenthesized_expression':
      return follow(node.firstNamedChild);
    case 'pointer_expression':
      return (node.firstChild?.type === '&') === isPointer
        ? (follow(node.childForFieldName('argument'), !isPointer) ?? held(node))
        : undefined;
    case 'this':
      return isPointer ? underConstruction(node) : undefined;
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

/** While its constructor or its destructor runs, an object is of that class, whatever it is part of. */
function underConstruction(self: SyntaxNode): ShownObject | undefined {
  const around = [...stepsOutFrom(self)].find(({ node }) => isFunction(node))?.node;
  const method = around?.type === 'function_definition' ? declarationsIn(around).at(-1) : undefined;
  const owner = method && enclosingClassOf(self);
  const isSpecial = !!owner && method.name.replace('~', '') === owner.name;
  return isSpecial ? { type: owner.type, origin: method.nameNode, isUnfinished: true } : undefined;
}

/** An element of an array or of a standard container. */
function held(node: SyntaxNode): ShownObject | undefined {
  const holder =
    node.childForFieldName('argument') ?? node.childForFieldName('function')?.childForFieldName('argument');
  return holder && holdsValues(typeOf(holder).type) ? exactly(typeOf(node).type, holder) : undefined;
}

function holdsValues(type: Type): boolean {
  const isPlain = type.arguments?.every(({ reference }) => !reference) ?? true;
  return type.kind === 'array' || (isKnownAs(type.name, 'holdsValues') && isPlain);
}

function calledObject(
  call: SyntaxNode,
  isPointer: boolean,
  follow: (next: SyntaxNode | null | undefined, isPointer?: boolean) => ShownObject | undefined,
): ShownObject | undefined {
  const callee = call.childForFieldName('function');
  const argument = call.childForFieldName('arguments')?.firstNamedChild;
  const { type, category } = typeOf(call);
  if (callsKnown(call, 'passesOperandOn'))
    return isPointer || category !== 'prvalue' ? follow(argument) : exactly(type, call);
  if (!isPointer) return category === 'prvalue' ? exactly(type, call) : held(call);
  if (callsKnown(call, 'takesAddress')) return follow(argument, false);
  const made = callsKnown(call, 'makesOwnedObject') && nameOf(callee)?.parts.at(-1)?.arguments?.firstNamedChild;
  if (made) return exactly(typeOfDescriptor(made), call);
  const holder = callee?.childForFieldName('argument');
  const isOwned = holder && libraryNameOf(call) === '.get' && isKnownAs(typeOf(holder).type.name, 'smartPointer');
  return isOwned ? follow(holder) : undefined;
}

/** Whether its declarator alone makes it a pointer or a reference. The type that it refers to is then not looked up. */
function refersElsewhere({ declarator }: Declaration, isPointer: boolean): boolean {
  const marks = layersOf(declarator).slice(0, -1);
  return marks.length === 1 && marks[0]?.type === (isPointer ? 'pointer_declarator' : 'reference_declarator');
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
  if (variable.kind !== 'variable' && refersElsewhere(variable, isPointer)) return undefined;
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
  if (isPointer && !type.isConst && mayBeRepointed(variable)) return undefined;
  const range = variable.node.type === 'for_range_loop' && variable.node.childForFieldName('right');
  if (range) {
    const { type: holder } = typeOf(range);
    return !isPointer && holdsValues(holder) ? exactly(holder.target ?? standardElementOf(holder), range) : undefined;
  }
  const value = initializerOf(variable);
  const isList = value?.type === 'argument_list' || value?.type === 'initializer_list';
  const source = isList ? value.firstNamedChild : value;
  return objectAt(source, isPointer, depth + 1);
}
