// What code does with an object: it names a member, or uses the object as a whole.
import type { SyntaxNode } from '../../syntax/node.js';
import { functionAround } from '../position/enclosing.js';
import { parenthesized } from '../position/statement-expressions.js';
import { type Declaration, declarationsIn, initializerOf, isLocal, layersOf } from '../types/declarations.js';
import { nameOf } from '../types/names.js';
import type { Downcast } from './downcast.js';

export interface MemberAccess {
  /** `object.member`, or in a method the member's name by itself. */
  readonly node: SyntaxNode;
  /** The member as written, with any `template` keyword, qualifier and template arguments. */
  readonly member: SyntaxNode;
  readonly name: string;
  /** The `Base` of `Base::name`, which skips the subclass's own members and virtual dispatch. */
  readonly qualifier: SyntaxNode | undefined;
  /** The `argument_list`, if the member is called. */
  readonly arguments: SyntaxNode | undefined;
}

/** The access to a member of what an expression is or points to, through any parentheses and a `*`. */
export function accessOn(object: SyntaxNode, isPointer: boolean): MemberAccess | undefined {
  const { parent, field } = parenthesized(object);
  const operator = parent?.childForFieldName('operator')?.type;
  if (isPointer && parent?.type === 'pointer_expression' && operator === '*') return accessOn(parent, false);
  const selects = parent?.type === 'field_expression' && field === 'argument' && operator === (isPointer ? '->' : '.');
  return selects ? accessAt(parent) : undefined;
}

/** The access that a `field_expression` is, or the name of a member in a method. */
export function accessAt(node: SyntaxNode): MemberAccess | undefined {
  const member = node.childForFieldName('field') ?? node;
  const parts = nameOf(member)?.parts ?? [];
  const name = parts.at(-1)?.name;
  if (!name) return undefined;
  const given = node.field === 'function' ? node.parent?.childForFieldName('arguments') : undefined;
  return { node, member, name, qualifier: parts.at(-2)?.node, arguments: given ?? undefined };
}

/** Whether `decltype` takes the declared type of a member, rather than the type of an expression. */
export function givesDeclaredType({ parent }: SyntaxNode): boolean {
  if (parent?.type === 'return_statement') return /\bdecltype\s*\(\s*auto\b/.test(resultWrittenFor(parent));
  const holder = parent?.type === 'init_declarator' ? parent.parent?.childForFieldName('type') : parent;
  return holder?.type === 'decltype' || holder?.firstChild?.type === 'decltype';
}

/** The return type of the function around a statement, as its head spells it. */
function resultWrittenFor(statement: SyntaxNode): string {
  const owner = functionAround(statement);
  const layers = layersOf(owner?.childForFieldName('declarator'));
  const trailing = layers.flatMap(({ children }) => children.filter(({ type }) => type === 'trailing_return_type'));
  return [owner?.childForFieldName('type')?.text, ...trailing.map(({ text }) => text)].join(' ');
}

/** The local pointer or reference that a cast initialises, if its declaration does no more than that. */
export function localHolding({ cast, isPointer }: Downcast): Declaration | undefined {
  const value = parenthesized(cast.node);
  const declaration = value.closest('declaration');
  const [local, ...others] = declaration && !declaration.hasError ? declarationsIn(declaration) : [];
  if (!local || others.length > 0 || !isLocal(local)) return undefined;
  const written = initializerOf(local);
  const isList = /^(argument|initializer)_list$/.test(written?.type ?? '') && written?.namedChildCount === 1;
  const isReference = layersOf(local.declarator).some(({ type }) => type === 'reference_declarator');
  return (isList ? written.firstNamedChild : written) === value && isPointer !== isReference ? local : undefined;
}
