// Tells a class from others of the same name.
import type { Project } from '../../project/project.js';
import type { FileEntry } from '../../project/source-file.js';
import { isUnit } from '../../project/units.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { LIMITS } from '../limits.js';
import { type ClassInfo, lineageOf } from '../types/classes.js';
import { type Declaration, isLocal, isSameDeclaration } from '../types/declarations.js';
import { ownerOf, resolve, resolveType } from '../types/lookup.js';
import { fileOf, nameOf } from '../types/names.js';
import { namespacesAround } from '../types/sites.js';
import { wholeNameOf } from './mentions.js';

/** False when lookup shows that a word names something else than a declaration, which is `subject` or leads to it. */
export function mayName(word: SyntaxNode, named: Declaration, subject: ClassInfo): boolean {
  const file = fileOf(word);
  const { project } = file;
  const name = wholeNameOf(word);
  const qualifier = nameOf(name)?.parts.at(-2)?.name;
  // A name in a macro means what it does at each use.
  if (file.definitionAt(word.start) && !qualifier) return true;
  if (word.start === named.nameNode.start && word.path === named.nameNode.path) return true;
  const { declarations, foreignName } = word.type === 'identifier' ? resolve(name) : resolveType(name);
  if (declarations.length > 0) return declarations.some((each) => mayBeSame(each, named));
  if (foreignName && isApartFrom(file, fileOf(named.node))) return false;
  if (!qualifier || !foreignName) return true;
  const isOfBase = lineageOf(subject.type).some((each) => !each.definition && each.name === foreignName);
  return !isOfBase && project.memo(mayBeDeclared, qualifier);
}

/** Whether a file is a whole unit that does not include a header, although other files do. */
export function isApartFrom(file: FileEntry, header: FileEntry): boolean {
  const { project } = file;
  const isWhole = isUnit(file.path) && project.includersOf(file.path).length === 0;
  return isWhole && project.includersOf(header.path).length > 0 && !project.reaches(file, header);
}

/** Specialisations, forward declarations and the definitions of several `#if` branches are all one class to a name. */
function mayBeSame(found: Declaration, named: Declaration): boolean {
  if (isSameDeclaration(found, named)) return true;
  if (found.kind === 'function') return ownerOf(found)?.name === found.name;
  if (!/^(class|alias)$/.test(found.kind) || isLocal(found) || isLocal(named)) return false;
  const [a, b] = [found.node.path, named.node.path];
  return (
    !(a !== b && isUnit(a) && isUnit(b) && found.node.childForFieldName('body')) && scopeOf(found) === scopeOf(named)
  );
}

function scopeOf(declaration: Declaration): string {
  const owner = ownerOf(declaration);
  if (owner) return `${owner.declaration ? scopeOf(owner.declaration) : ''}::${owner.name}`;
  const file = fileOf(declaration.node);
  const written = nameOf(wholeNameOf(declaration.nameNode))?.parts.slice(0, -1) ?? [];
  return [...namespacesAround(file, file.regionAt(declaration.node.start)), ...written.map(({ name }) => name)].join(
    '::',
  );
}

/** False for a library's namespace, which the project only ever uses. One of its own may bring the class in. */
function mayBeDeclared(namespace: string, project: Project): boolean {
  if (namespace === 'std') return false;
  const paths = project.pathsWith('mention', namespace);
  return (
    paths.length > LIMITS.files ||
    paths.some((path) => {
      const { code, directiveTokens } = project.file(path).tokens;
      return [code, directiveTokens].some((list) =>
        list.indexesOf(namespace).some((index) => list.text(index + 1) !== '::' && list.text(index - 2) !== 'using'),
      );
    })
  );
}
