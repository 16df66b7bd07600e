// Which object an expression names.
import type { SyntaxNode } from '../../syntax/node.js';
import { LIMITS } from '../limits.js';
import { type Declaration, hasSpecifier, initializerOf, isLocal } from '../types/declarations.js';
import { typeOfDeclaration } from '../types/declared-types.js';
import { typeOf } from '../types/expressions.js';
import { resolve } from '../types/lookup.js';
import { isOwner } from '../types/traits.js';
import { callsKnown, operandsOfCall } from './calls.js';

/** An object, by the way to it: `p->next->n` starts at `p` and follows two pointers. */
export interface Storage {
  /** A name, `this`, or an expression such as a call. */
  readonly base: SyntaxNode;
  /** What `base` names, if it is known. A field stands for itself in `*this`. */
  readonly variable: Declaration | undefined;
  /** How many pointers are followed. With 0 the object is the base or a part of it. */
  readonly pointers: number;
}

/** The object that an lvalue names or, with `pointers`, that a pointer leads to. Local references are seen through. */
export function storageOf(node: SyntaxNode, pointers = 0, depth = 0): Storage {
  const inner = depth < LIMITS.depth ? stepInto(node, pointers) : undefined;
  if (inner?.[0]) return storageOf(inner[0], inner[1], depth + 1);
  const variable = resolve(node).declarations.find(({ kind }) => /^(variable|parameter|field|binding)$/.test(kind));
  const isAlias = variable?.kind === 'variable' && depth < LIMITS.depth && isLocal(variable) && isReference(variable);
  const bound = isAlias ? initializerOf(variable) : undefined;
  if (bound && typeOf(bound).category === 'lvalue') return storageOf(bound, pointers, depth + 1);
  return { base: node, variable, pointers: Math.max(0, pointers - decay(node, pointers)) };
}

function stepInto(node: SyntaxNode, pointers: number): [SyntaxNode | null | undefined, number] | undefined {
  const first = node.firstNamedChild;
  switch (node.type) {
    case 'parenthesized_expression':
    case 'update_expression':
    case 'assignment_expression':
      return [first, pointers];
    case 'cast_expression':
    case 'comma_expression':
      return [node.lastNamedChild, pointers];
    case 'pointer_expression':
      return [first, pointers + (node.firstChild?.type === '&' ? -1 : 1)];
    case 'field_expression': {
      const isAlias = typeOf(node).category === 'lvalue' && !!first && typeOf(first).category === 'prvalue';
      return [first, pointers - decay(node, pointers) + Number(node.child(1)?.type === '->' || isAlias)];
    }
    case 'subscript_expression': {
      const type = first ? typeOf(first).type : undefined;
      const holdsElements = type?.kind === 'class' && !type.definition && isOwner(type) === 'yes';
      return [first, pointers - decay(node, pointers) + Number(!holdsElements)];
    }
    case 'binary_expression':
      return pointers > 0 && /^[-+]$/.test(node.child(1)?.type ?? '') ? [first, pointers] : undefined;
    default:
      return callsKnown(node, 'passesOperandOn') ? [operandsOfCall(node)[0], pointers] : undefined;
  }
}

/** An array that is used as a pointer leads into itself. */
function decay(node: SyntaxNode, pointers: number): number {
  if (pointers <= 0 || typeOf(node).type.kind !== 'array') return 0;
  return Number(resolve(node).declarations[0]?.kind !== 'parameter');
}

export function isReference(variable: Declaration): boolean {
  return (
    variable.kind === 'binding' || !!typeOfDeclaration(variable).reference || /^&/.test(variable.declarator?.text ?? '')
  );
}

/** Whether a variable dies with its block or its function's call. */
export function isAutomatic(variable: Declaration): boolean {
  return (
    isLocal(variable) && !['static', 'extern', 'thread_local', '__thread'].some((word) => hasSpecifier(variable, word))
  );
}
