// Types that a config spells out, such as `const char *`.
import { tokensOf } from '../../preprocessor/lexer.js';
import type { Span } from '../../source/span.js';
import type { Source, SyntaxNode } from '../../syntax/node.js';
import { snippetOf } from '../../syntax/pattern.js';
import { Snippet } from '../../syntax/snippet.js';
import { typeOfDescriptor } from './declared-types.js';
import { typeOf } from './expressions.js';
import { isSameType, type Type } from './type.js';

const KINDS = new Set(['scalar', 'enum', 'pointer', 'array', 'function', 'class']);

/** The qualifier keeps the parser from reading a lone name as a value. */
const asType = (spelling: string) => `volatile ${spelling}`;

export function isTypeSpelling(spelling: string): boolean {
  return KINDS.has(spelling) || snippetOf(asType(spelling)).kind === 'type';
}

/** Whether an expression is known to have a kind of type, or a type as the code beside it would spell it. */
export function hasType(expression: SyntaxNode, spelling: string): boolean {
  const { type } = typeOf(expression);
  if (KINDS.has(spelling)) return type.kind === spelling;
  const descriptor = descriptorAt(expression.owner.source, expression, spelling);
  return !!descriptor && fits(type, typeOfDescriptor(descriptor));
}

function descriptorAt(source: Source, { path, start }: Span, spelling: string): SyntaxNode | null {
  const tokens = tokensOf(asType(spelling)).map((token) => ({ ...token, path, start, end: start }));
  return new Snippet(source, tokens, { expanded: true }).root.firstChild;
}

/** A template without arguments stands for all of its instances, and a class may be out of the expression's scope. */
function fits(type: Type, wanted: Type): boolean {
  if (wanted.kind === 'pointer' && wanted.target && type.kind === 'pointer' && type.target) {
    return !wanted.target.isConst === !type.target.isConst && fits(type.target, wanted.target);
  }
  const same = isSameType(type, wanted);
  if (same !== 'unknown') return same === 'yes';
  return wanted.name !== undefined && wanted.name === type.name && !wanted.arguments?.length;
}
