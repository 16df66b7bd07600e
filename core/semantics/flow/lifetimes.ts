import type { Token } from '../../preprocessor/tokens.js';
import { Snippet } from '../../syntax/snippet.js';
import type { Answer } from '../answer.js';
import { type Declaration, hasSpecifier } from '../types/declarations.js';
import { typeOfDeclaration } from '../types/declared-types.js';
import { fileOf } from '../types/names.js';
import { diesQuietly, mayPointIntoItself } from '../types/special-members.js';
import { fieldsOf } from '../types/traits.js';
import { addressEscapes } from './escapes.js';

/** Whether a local of an expansion can go out of scope sooner: its death does nothing, and nothing points to it. */
export function canDieSooner(local: Declaration, isC: boolean): Answer {
  // What the grammar reads as a function may be an object with arguments, and a binding names part of a hidden object.
  if (local.kind === 'function' || local.kind === 'binding') return 'unknown';
  if (local.kind !== 'variable' || hasSpecifier(local, 'static')) return 'yes';
  const type = typeOfDeclaration(local);
  // Each copy of it points to elements that die with it.
  if (type.name === 'std::initializer_list') return 'unknown';
  // Braces bind a reference member to a temporary that lives as long as the object.
  if (type.definition && fieldsOf(type.definition).some((field) => typeOfDeclaration(field).reference))
    return 'unknown';
  const isQuiet = !mayHaveCleanup(local) && (isC || diesQuietly(type)) && !mayPointIntoItself(type);
  return isQuiet && addressEscapes(local) === 'no' ? 'yes' : 'unknown';
}

/** An attribute may name a function that runs at the end of the block. The view blanks one that comes first. */
export function mayHaveCleanup({ node }: Declaration): boolean {
  const syntax = node.owner;
  const { code } = fileOf(node).tokens;
  const isSnippet = syntax instanceof Snippet;
  const previous = isSnippet
    ? syntax.tokens[syntax.rangeOf(node)[0] - 1]?.text
    : code.text(code.indexAt(node.start) - 1);
  const own: readonly Token[] = isSnippet ? syntax.tokensOf(node) : code.within(node);
  const isDecorated = ({ text }: Token) => /^(__)?cleanup(__)?$|^g_auto|^_cleanup_/.test(text);
  return !/^[;{}]$/.test(previous ?? ';') || own.some(isDecorated);
}
