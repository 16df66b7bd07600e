import type { Token } from '../../preprocessor/tokens.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { Snippet } from '../../syntax/snippet.js';
import type { Answer } from '../answer.js';
import { isKnownAs } from '../known-names.js';
import { LIMITS } from '../limits.js';
import { unparenthesized } from '../position/statement-expressions.js';
import { basesOf } from '../types/classes.js';
import { type Declaration, hasSpecifier, initializerOf } from '../types/declarations.js';
import { typeOfDeclaration } from '../types/declared-types.js';
import { typeOf } from '../types/expressions.js';
import { fileOf } from '../types/names.js';
import { diesQuietly } from '../types/special-members.js';
import { fieldsOf, isScalar } from '../types/traits.js';
import { bindingsOf, isSameType, substitute, type Type, UNKNOWN } from '../types/type.js';
import { addressEscapes } from './escapes.js';

const PLAIN_TYPE =
  /^(primitive_type|(type|qualified)_identifier|template_type|dependent_type|decltype|(sized_type|placeholder_type|struct|union|enum|class)_specifier)$/;

/** Whether a local of an expansion can go out of scope sooner: it is plain data, and nothing points to it. */
export function canDieSooner(local: Declaration, isC: boolean): Answer {
  if (/^(class|enum|enumerator|alias)$/.test(local.kind) || hasSpecifier(local, 'static')) return 'yes';
  if (local.kind !== 'variable' || !isPlainDeclaration(local)) return 'unknown';
  const declared = typeOfDeclaration(local);
  const type = { ...declared, reference: undefined };
  // A reference keeps the whole of a temporary alive, even if it is bound to one member.
  const value = declared.reference && typeOf(unparenthesized(initializerOf(local) ?? local.node));
  if (value && (value.category === 'xvalue' || isSameType(value.type, type) !== 'yes')) return 'unknown';
  return (isC || (isPlainData(type) && diesQuietly(type))) && addressEscapes(local) === 'no' ? 'yes' : 'unknown';
}

/** Scalars, and arrays, wrappers and classes that hold only such. A reference among them could keep a temporary alive. */
function isPlainData(type: Type, depth = 0): boolean {
  const arePlain = (parts: readonly Type[]) =>
    depth < LIMITS.calls && parts.every((part) => isPlainData(part, depth + 1));
  if (type.reference) return false;
  if (type.kind === 'value' || isScalar(type) === 'yes' || /^std::(string_view|error_code)$/.test(type.name ?? ''))
    return true;
  if (type.kind === 'array') return arePlain([type.target ?? UNKNOWN]);
  if (isKnownAs(type.name, 'wrapper')) return arePlain(type.arguments ?? [UNKNOWN]);
  if (!type.definition?.members.isComplete) return false;
  const fields = fieldsOf(type.definition).map((field) => substitute(typeOfDeclaration(field), bindingsOf(type)));
  return arePlain([...basesOf(type).map((base) => base.type), ...fields]);
}

/**
 * Whether a declaration is a type and declarators, and no more. An attribute, or a macro that is not in sight, may name
 * a function that runs at the end of the block. The view blanks those, so each word must be in the tree.
 */
export function isPlainDeclaration(variable: Declaration): boolean {
  const { node } = variable;
  const syntax = node.owner;
  const { code } = fileOf(node).tokens;
  const isSnippet = syntax instanceof Snippet;
  const previous = isSnippet
    ? syntax.tokens[syntax.rangeOf(node)[0] - 1]?.text
    : code.text(code.indexAt(node.start) - 1);
  const tokensOf = (part: SyntaxNode): readonly Token[] => (isSnippet ? syntax.tokensOf(part) : code.within(part));
  const countWords = (part: SyntaxNode) => tokensOf(part).filter(({ kind }) => kind === 'word').length;
  const isShown = (part: SyntaxNode): boolean =>
    (/^(value|default_value|size|right|body)$/.test(part.field ?? '') && part !== node) ||
    part.type === 'decltype' ||
    (part.childCount === 0
      ? countWords(part) <= 1
      : !part.type.startsWith('attribute') &&
        countWords(part) === part.children.reduce((sum, child) => sum + countWords(child), 0) &&
        part.children.every(isShown));
  return (
    /^[;{}(,:]?$/.test(previous ?? '') && PLAIN_TYPE.test(node.childForFieldName('type')?.type ?? '') && isShown(node)
  );
}
