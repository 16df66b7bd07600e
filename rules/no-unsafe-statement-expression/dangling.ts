// Finds a result that points into something that dies with the statement expression.
import {
  type Declaration,
  declarationsIn,
  fileOf,
  holdsElements,
  instancesAt,
  invocationsOf,
  isView,
  mayPointInto,
  ownLocalOf,
  parenthesized,
  referentOf,
  type SyntaxNode,
  typeOf,
  typeOfDeclaration,
  unparenthesized,
  yieldedBy,
} from '../../core/api.js';
import type { Step } from './setting.js';

/** A pointer that is dropped at once harms nothing. */
function keptResultOf(block: SyntaxNode): SyntaxNode | undefined {
  const outer = parenthesized(block).parent;
  const isDropped =
    outer?.type === 'expression_statement' && outer.parent?.type === 'compound_statement' && outer.nextNamedSibling;
  return isDropped ? undefined : yieldedBy(block);
}

/** The start of a result that is `&(T){ ... }` or `(T[]){ ... }`. */
export function danglingLiteralOf(block: SyntaxNode): SyntaxNode | undefined {
  const result = keptResultOf(block);
  const node = result && unparenthesized(result);
  const isAddress = node?.type === 'pointer_expression' && node.firstChild?.type === '&';
  const literal = isAddress && node.lastChild ? unparenthesized(node.lastChild) : node;
  if (literal?.type !== 'compound_literal_expression' || literal.firstChild?.type !== '(') return undefined;
  const type = literal.childForFieldName('type')?.tokens.map(({ text }) => text) ?? [];
  return !type.includes('static') && (isAddress || type.at(-1) === ']') ? (node?.firstChild ?? undefined) : undefined;
}

export function danglingLocalOf(block: SyntaxNode): { local: Declaration; result: SyntaxNode } | undefined {
  const result = keptResultOf(block);
  const local = result && (referentOf(result, block) ?? danglingAtUses(block, result));
  return local && { local, result };
}

/** In a macro, the arguments may decide whether an `auto` local owns what the result points to. */
function danglingAtUses(block: SyntaxNode, result: SyntaxNode): Declaration | undefined {
  const definition = fileOf(block).definitionAt(block.start);
  const locals = result.descendantsOfType('identifier').flatMap((name) => ownLocalOf(block, name) ?? []);
  const open = locals.filter((local) => typeOfDeclaration(local).kind === 'unknown');
  // With `release_value()`, as in most TRY macros, no type can make the result a pointer into the local.
  if (!definition || open.length === 0 || !mayPointInto(result)) return undefined;
  for (const invocation of invocationsOf(definition).invocations) {
    for (const instance of instancesAt(invocation, block)) {
      const target = referentOf(yieldedBy(instance), instance);
      if (target) return open.find(({ name }) => name === target.name);
    }
  }
  return undefined;
}

/** The view that a declaration makes of a yielded string or container, which dies with the full expression. */
export function danglingViewOf(block: SyntaxNode, steps: readonly Step[]): Declaration | undefined {
  const holder = steps.find(({ node }) => !/^(parenthesized|extension)_expression$/.test(node.type))?.node;
  if (holder?.type !== 'init_declarator' || !holder.parent) return undefined;
  const declaration = declarationsIn(holder.parent).find(({ declarator }) => declarator?.parent === holder);
  const view = declaration && typeOfDeclaration(declaration);
  const result = view?.kind === 'class' && isView(view) === 'yes' ? yieldedBy(block) : undefined;
  return result && holdsElements(typeOf(result).type) ? declaration : undefined;
}
