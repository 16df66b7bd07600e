// Reads a cast from a tree.
import type { Token } from '../../preprocessor/tokens.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { Snippet } from '../../syntax/snippet.js';
import { resolve } from '../types/lookup.js';
import { fileOf, nameOf } from '../types/names.js';

export type CastStyle = 'static_cast' | 'reinterpret_cast' | 'const_cast' | 'dynamic_cast' | 'extend_cast' | 'c-style';

export interface Cast {
  readonly node: SyntaxNode;
  readonly style: CastStyle;
  /** A `type_descriptor`, or a bare name. */
  readonly type: SyntaxNode;
  /** The name in that type, without `const`, `struct`, `*` and `&`. Absent for a type such as `decltype(x)`. */
  readonly typeName: SyntaxNode | undefined;
  /** Whether the type is written with `*` or `&`. If not, only an alias can make it a pointer or a reference. */
  readonly isIndirect: boolean;
  readonly operand: SyntaxNode;
}

/** The types of node that `castAt` reads. */
export const CAST_NODES = ['call_expression', 'cast_expression', 'binary_expression'] as const;

const NAMED_CAST = /^(static|reinterpret|const|dynamic|extend)_cast$/;

/** The cast that a node is, if it is one. */
export function castAt(node: SyntaxNode | null | undefined): Cast | undefined {
  const [first, second, third] = node?.children ?? [];
  if (!node || !first || !second || node.hasError) return undefined;
  if (node.type === 'cast_expression') return castOf(node, 'c-style', second, node.childForFieldName('value'));
  if (node.type === 'call_expression' && first.type !== 'parenthesized_expression') {
    const part = first.type === 'identifier' ? undefined : nameOf(first)?.parts.at(-1);
    if (!part || !NAMED_CAST.test(part.name)) return undefined;
    return castOf(node, part.name as CastStyle, part.arguments?.firstNamedChild, soleOperandIn(second));
  }
  // The grammar knows no types, so it reads `(Alias)(x)` as a call and `(Alias)&x` as a bitwise and.
  const isPrefix =
    node.type === 'binary_expression' && /^[*&]$/.test(second.type) && third?.type !== 'binary_expression';
  const isCall = node.type === 'call_expression' && node.field !== 'function' && node.field !== 'argument';
  const name = (isPrefix || isCall) && first.type === 'parenthesized_expression' ? first.firstNamedChild : null;
  if (!name || !namesAlias(name)) return undefined;
  return castOf(
    node,
    'c-style',
    name,
    isCall ? soleOperandIn(second) : reread(node, node.tokens.slice(first.tokens.length)),
  );
}

/** The cast whose type a node stands in. */
export function castTo(inner: SyntaxNode): Cast | undefined {
  const cast = castAt(inner.closest(CAST_NODES));
  return cast?.type.contains(inner) ? cast : undefined;
}

function castOf(
  node: SyntaxNode,
  style: CastStyle,
  type: SyntaxNode | null | undefined,
  operand: SyntaxNode | null | undefined,
): Cast | undefined {
  if (!type || !operand) return undefined;
  const specifier = type.childForFieldName('type') ?? type;
  const name = specifier.type.endsWith('_specifier') ? specifier.childForFieldName('name') : specifier;
  const typeName = name && nameOf(name) ? name : undefined;
  return { node, style, type, typeName, isIndirect: !!type.childForFieldName('declarator'), operand };
}

function namesAlias(node: SyntaxNode): boolean {
  const name = nameOf(node)?.parts.at(-1)?.name;
  return !!name && fileOf(node).project.has('alias', name) && resolve(node).declarations[0]?.kind === 'alias';
}

/** In `static_cast<T>(a, b)` the grammar takes the comma operator for a list of arguments. */
function soleOperandIn(list: SyntaxNode): SyntaxNode | null {
  return list.namedChildCount > 1 ? reread(list, list.tokens) : list.firstNamedChild;
}

function reread(within: SyntaxNode, tokens: readonly Token[]): SyntaxNode | null {
  const file = fileOf(within);
  const parameters = file.definitionAt(within.start)?.parameters ?? [];
  return new Snippet(file, tokens, { parameters, expanded: true }).root.firstChild;
}
