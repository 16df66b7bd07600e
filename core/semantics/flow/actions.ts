// What one node does by itself, leaving aside its operands and the code of the functions that it calls.
import type { SyntaxNode } from '../../syntax/node.js';
import { isKnownAs } from '../known-names.js';
import { isTypeid } from '../position/evaluated.js';
import { unparenthesized } from '../position/statement-expressions.js';
import { findMember } from '../types/classes.js';
import { declarationsIn, initializerOf } from '../types/declarations.js';
import { typeOfDeclaration } from '../types/declared-types.js';
import { typeOf } from '../types/expressions.js';
import { arityOf } from '../types/functions.js';
import { resolve } from '../types/lookup.js';
import { lastNameOf } from '../types/names.js';
import { isOwner, isScalar, isView } from '../types/traits.js';
import type { Type } from '../types/type.js';
import { type Callee, codeCalledBy, codeOf, libraryNameOf, memberCalledBy, operandsOfCall } from './calls.js';
import { type Storage, storageOf } from './storage.js';

export interface Effect {
  /** The operator or the call, in the code that was asked about. */
  readonly node: SyntaxNode;
  /** Where the change is made: the same, or a place in a function that it calls. */
  readonly cause: SyntaxNode;
  /** What changes. Absent for a stream, the system, or anything that is not known. */
  readonly target: Storage | undefined;
  /**
   * An `update` goes further each time, as `++n` and `getc(in)` do. An `overwrite` leaves the same state however often
   * it runs. `output` changes nothing that the program reads. `system` is a call such as `close`.
   */
  readonly kind: 'update' | 'overwrite' | 'output' | 'system' | 'unknown';
  /** False for code that is not in sight, and for what a function does only once or only to a cache. */
  readonly isCertain: boolean;
}

/** A call, or an overloaded operator, whose code is in the project. */
export interface Call {
  readonly callees: readonly Callee[];
  /** The expression before `.` or `->`, and how many pointers lead from it to the object. */
  readonly object: { readonly node: SyntaxNode; readonly pointers: number } | undefined;
  readonly operands: readonly SyntaxNode[];
}

export type Action = Effect | Call;

/** Whether a node is an increment, an assignment or a call. */
export function mayAct({ type }: SyntaxNode): boolean {
  return type === 'update_expression' || type === 'assignment_expression' || type === 'call_expression';
}

export function actionsOf(node: SyntaxNode): Action[] {
  // The grammar has no node for a `throw` inside an expression, so the view gives it another's.
  if (node.children.length > 0 && node.firstChild?.childCount === 0 && node.firstChild.text === 'throw')
    return [effect(node, 'unknown')];
  switch (node.type) {
    case 'update_expression':
    case 'assignment_expression':
      return writeBy(node);
    case 'call_expression':
      return actionsOfCall(node);
    case 'binary_expression':
    case 'unary_expression':
    case 'pointer_expression':
    case 'subscript_expression':
      return [...actionsOfOperator(node), ...volatileRead(node)];
    case 'identifier':
    case 'field_expression':
      return volatileRead(node);
    case 'declaration':
      return declarationsIn(node).some((each) => each.kind === 'variable' && runsCode(typeOfDeclaration(each)))
        ? [effect(node, 'unknown')]
        : [];
    case 'compound_literal_expression':
      return runsCode(typeOf(node).type) ? [effect(node, 'unknown')] : [];
    case 'delete_expression':
      return [effect(node, 'system')];
    case 'new_expression':
    case 'co_await_expression':
    case 'co_yield_statement':
    case 'gnu_asm_expression':
      return [effect(node, 'unknown')];
    default:
      return [];
  }
}

function effect(node: SyntaxNode, kind: Effect['kind'], target?: Storage): Effect {
  return { node, cause: node, target, kind, isCertain: kind !== 'unknown' };
}

/** A change to what an expression names. One to a temporary, as in `--list.end()`, is none. */
function change(node: SyntaxNode, kind: Effect['kind'], object: SyntaxNode, pointers = 0): Effect[] {
  const target = storageOf(object, pointers);
  if (target.pointers > 0 || /^((qualified_)?identifier|this)$/.test(target.base.type))
    return [effect(node, kind, target)];
  const { category, type } = typeOf(target.base);
  // Assigning to a temporary makes sense only for a proxy, which changes something else.
  const mayBeProxy = node.type === 'assignment_expression' && isOwner(type) !== 'yes';
  if (category === 'prvalue' && !mayBeProxy) return [];
  return [{ ...effect(node, kind, target), isCertain: category === 'lvalue' }];
}

function writeBy(node: SyntaxNode): Effect[] {
  const target = node.firstNamedChild;
  if (!target) return [];
  if (node.type === 'assignment_expression' && mayBuildValue(target)) return [effect(node, 'unknown')];
  const isIdempotent = /^[|&]?=$/.test(node.child(1)?.type ?? '');
  return change(node, isIdempotent && !readsTarget(node, target) ? 'overwrite' : 'update', target);
}

/** Libraries overload `=` to build a value: `_1 += 2`, `keywords::width = 2`, or on any constant object. */
function mayBuildValue(target: SyntaxNode): boolean {
  if (/^_\d$|\bkeywords ?::/.test(target.text)) return true;
  const { kind, isConst } = typeOf(target).type;
  return !!isConst && kind !== 'pointer';
}

/** `n = n + 1`, `head = head->next`, and `head = next` after `next = head->next`. */
function readsTarget(assignment: SyntaxNode, target: SyntaxNode): boolean {
  const value = assignment.lastNamedChild;
  const { type, text } = unparenthesized(target);
  const reads = (node: SyntaxNode | null | undefined) =>
    !!node?.descendantsOfType(type).some((each) => each.text === text);
  if (reads(value)) return true;
  // `at = saved` after `saved = at` only puts the old value back, unless `saved` has moved on from that value.
  const movesOn = (write: SyntaxNode) =>
    write.firstNamedChild?.text === value?.text &&
    (write.child(1)?.type !== '=' ||
      reads(write.lastNamedChild) ||
      !!write.lastNamedChild?.descendantsOfType('identifier').some((each) => each.text === value?.text));
  const isRestored = (source: SyntaxNode) =>
    value?.type === 'identifier' &&
    source.text === text &&
    !source
      .closest('compound_statement')
      ?.descendantsOfType(['update_expression', 'assignment_expression'])
      .some(movesOn);
  const locals = value?.descendantsOfType('identifier').flatMap((name) => resolve(name).declarations) ?? [];
  const sources = locals.flatMap((each) => (each.kind === 'variable' && initializerOf(each)) || []);
  return sources.some((source) => reads(source) && !isRestored(source));
}

function volatileRead(node: SyntaxNode): Effect[] {
  const isWritten = node.field === 'declarator' || node.field === 'function';
  return !isWritten && typeOf(node).type.isVolatile ? [effect(node, 'unknown')] : [];
}

/** Whether making or destroying an object of a type may change anything else. */
function runsCode(type: Type): boolean {
  if (type.reference || isScalar(type) === 'yes') return false;
  if (type.kind === 'array' && type.target) return runsCode(type.target);
  const { definition } = type;
  if (!definition) return isView(type) !== 'yes' && !(isOwner(type) === 'yes' && !type.arguments?.some(runsCode));
  const { all, isComplete } = definition.members;
  const isSpecial = (name: string) => name.replace('~', '') === definition.name;
  const isPlainField = (type: Type) => !type.definition && !runsCode(type);
  return (
    !isComplete ||
    definition.node.children.some((child) => child.type === 'base_class_clause') ||
    all.some((each) => (each.kind === 'field' ? !isPlainField(typeOfDeclaration(each)) : isSpecial(each.name)))
  );
}

function actionsOfCall(call: SyntaxNode): Action[] {
  const callee = call.firstChild && unparenthesized(call.firstChild);
  // The body of a lambda that is called at once is walked in its place.
  if (!callee || /^(primitive_type|lambda_expression)$/.test(callee.type) || isTypeid(call)) return [];
  const member = memberCalledBy(call);
  const object = member?.firstChild
    ? { node: member.firstChild, pointers: Number(member.child(1)?.type === '->') }
    : undefined;
  const operands = operandsOfCall(call);
  const name = libraryNameOf(call);
  if (isKnownAs(name, 'pure', 'looksInto', 'passesOperandOn')) return [];
  if (isKnownAs(name, 'prints')) return [effect(call, 'output')];
  if (isKnownAs(name, 'advances')) return [effect(call, 'update')];
  if (isKnownAs(name, 'acts')) return [effect(call, 'system')];
  if (isKnownAs(name, 'scans')) return operands.slice(2).flatMap((each) => change(call, 'overwrite', each, 1));
  if (isKnownAs(name, 'updatesFirst', 'overwritesFirst')) {
    const kind = isKnownAs(name, 'updatesFirst') ? 'update' : 'overwrite';
    if (object) return change(call, kind, object.node, object.pointers);
    const takesReference = /^std::(swap|advance|exchange)$/.test(name ?? '');
    const changed = operands.slice(0, name === 'std::swap' ? 2 : 1);
    return changed.flatMap((each) => change(call, kind, each, Number(!takesReference)));
  }
  const callees = name ? [] : codeCalledBy(call);
  if (callees.length > 0 && callees.every(({ declaration }) => declaration.node.childForFieldName('type')))
    return [{ callees, object, operands }];
  const isType = resolve(callee).declarations.some(({ kind }) => /^(class|alias|enum)$/.test(kind));
  const mayConvert = isType || (!!name && !member && typeOf(call).type.name?.endsWith(lastNameOf(callee) ?? ''));
  return mayConvert && !runsCode(typeOf(call).type) ? [] : [effect(call, 'unknown')];
}

/** A class's own operator is followed. Of those that are not in sight, only `<<`, `>>` and `[]` are in doubt. */
function actionsOfOperator(node: SyntaxNode): Action[] {
  const [first, ...rest] = node.namedChildren;
  if (!first) return [];
  const { type } = typeOf(first);
  if (isScalar(type) === 'yes' || type.kind === 'array') return [];
  const symbol = node.type === 'subscript_expression' ? '[]' : (node.childForFieldName('operator')?.type ?? '');
  const members = type.definition ? findMember(type, `operator${symbol}`).members : [];
  const overloads = members.filter((each) => arityOf(each).most === rest.length);
  const callees = codeOf(overloads);
  const operands = symbol === '[]' ? (rest[0]?.namedChildren ?? []) : rest;
  if (callees.length > 0) return [{ callees, object: { node: first, pointers: 0 }, operands }];
  const mayInsert =
    symbol === '[]' && !type.isConst && !/^std::(vector|array|deque|w?string(_view)?|span)$/.test(type.name ?? '');
  return overloads.length > 0 || mayInsert || symbol === '<<' || symbol === '>>' ? [effect(node, 'unknown')] : [];
}
