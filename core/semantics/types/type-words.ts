// Spares a lookup, and with it a parse of the function around a name. Most names are nowhere given to a type.
import type { SourceFile } from '../../project/source-file.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { LIMITS } from '../limits.js';
import { mayNameType } from '../macros/expansion.js';
import { fileOf } from './names.js';
import { foreignType } from './standard-library.js';

/** False for a plain name that neither the project nor the library has for a type, and that is not spelt like one. */
export function mayBeTypeName(node: SyntaxNode): boolean {
  const file = fileOf(node);
  const { project } = file;
  const { type, text } = node;
  if (!project.takesShortcuts || type !== 'identifier' || mayNameType(project, text)) return true;
  if ([text, `std::${text}`].some((name) => foreignType(name, []).kind !== 'foreign')) return true;
  const paths = project.pathsWith('declaration', text);
  const introduces = (each: SourceFile) => project.memoSmall(introducedTypesIn, each).has(text);
  return paths.length > LIMITS.declarations || introduces(file) || paths.some((path) => introduces(project.file(path)));
}

/** The names of enums and of templates' parameters, which the index does not hold as types. */
function introducedTypesIn({ tokens: { code } }: SourceFile): Set<string> {
  const keywords = ['enum', 'class', 'struct', 'typename'].flatMap((word) => code.indexesOf(word));
  return new Set(keywords.map((at) => code.text(at + (code.text(at + 1) === '...' ? 2 : 1))));
}
