import { idOf } from '../../preprocessor/tokens.js';
import { nonMemberId } from '../../project/facts.js';
import type { SourceFile } from '../../project/source-file.js';
import { isUnit } from '../../project/units.js';
import { isClassKey } from '../../syntax/class-heads.js';
import { LIMITS } from '../limits.js';
import type { Declaration } from './declarations.js';
import { declarationsAt, namespaceNamesOf, namespacesAround, type Site, sitesOf } from './sites.js';

/** A namespace by its names from the outside in. The global one has none. */
export type NamespacePath = readonly string[];

/** With more specialisations than this, none is chosen. */
export const MOST_SPECIALIZATIONS = 2;
const [NAMESPACE, SCOPE, SEMICOLON] = ['namespace', '::', ';'].map(idOf);

/**
 * The declarations of a name in the first of the namespaces that has any. Files that `from` includes come first, then
 * other headers. It gives nothing when there are too many to read.
 */
export function findInNamespaces(
  from: SourceFile,
  name: string,
  namespaces: readonly NamespacePath[],
  isType = false,
): Declaration[] | undefined {
  const { project } = from;
  if (!project.has('declaration', nonMemberId(idOf(name)))) return [];
  const key = `${name} ${isType} ${namespaces.join(' ')}`;
  return project.memory.recall(from, key, () => searchNamespaces(from, name, namespaces, isType));
}

function searchNamespaces(
  from: SourceFile,
  name: string,
  namespaces: readonly NamespacePath[],
  isType: boolean,
): Declaration[] | undefined {
  const { project } = from;
  const paths = project.pathsWith('declaration', nonMemberId(idOf(name)));
  const seen = project.reachedAmong(from, paths);
  if (seen.length > LIMITS.declarations) return undefined;
  const isIncomplete = ({ kind, node }: Declaration) => kind === 'class' && !node.childForFieldName('body');
  // The many files that only declare a class add nothing to its definition.
  const defining = isType ? project.pathsWith('class', name).filter((path) => seen.includes(path)) : [];
  const defined = findInFiles(from, defining, name, namespaces.slice(0, 1));
  if (defined?.some((each) => each.kind === 'class' && !isIncomplete(each))) return defined;
  const found = findInFiles(from, seen, name, namespaces);
  if (!found?.every(isIncomplete) || seen.length === paths.length) return found;
  const includers = isUnit(from.path) ? [] : project.includersOf(from.path);
  const unseen = paths.filter((path) => (!isUnit(path) || includers.includes(path)) && !seen.includes(path));
  // Among many headers that are not included, any match would be a guess.
  const further = unseen.length > LIMITS.choices ? [] : findInFiles(from, unseen, name, namespaces);
  return found.length > 0 ? [...found, ...(further ?? []).filter(({ kind }) => kind === 'class')] : further;
}

function findInFiles(
  { project }: SourceFile,
  paths: readonly string[],
  name: string,
  namespaces: readonly NamespacePath[],
): Declaration[] | undefined {
  const sites = paths.flatMap((path) =>
    sitesOf(project.file(path), name).filter(({ region }) => region.parent?.kind !== 'class'),
  );
  if (sites.length === 0) return [];
  for (const namespace of namespaces) {
    const key = namespace.join('::');
    const inside = sites.filter((site) => project.memo(namespaceNamesOf, site).includes(key) && !isOutOfLine(site));
    if (inside.length > LIMITS.declarations) return undefined;
    // Past a few specialisations none is chosen, so the rest need no parse.
    const classes = inside.filter(({ index, region }) => index === region.head?.name);
    const isMostlyClasses = classes.length * 2 > inside.length;
    const wanted = classes.length > 0 ? inside.filter((site) => !isForwardDeclaration(site)) : inside;
    const found = (isMostlyClasses ? classes.slice(0, MOST_SPECIALIZATIONS + 2) : wanted)
      .flatMap(declarationsAt)
      .filter((each) => each.name === name && !each.isQualified);
    if (found.length > 0) return found;
  }
  return [];
}

function isForwardDeclaration({ file, index }: Site): boolean {
  const { code } = file.tokens;
  return isClassKey(code.id(index - 1)) && code.id(index + 1) === SEMICOLON;
}

function isOutOfLine({ file, index, region }: Site): boolean {
  return region.kind === 'function' && file.tokens.code.id(index - 1) === SCOPE;
}

interface UsingDirective {
  offset: number;
  /** Where it stands. */
  home: NamespacePath;
  target: NamespacePath;
}

/** The namespaces that `using namespace` opens at namespace scope of a file, before an offset. */
export function directivesBefore(file: SourceFile, offset: number): UsingDirective[] {
  return file.project.memo(usingDirectivesOf, file).filter((directive) => directive.offset < offset);
}

/** The same in the headers that a file includes directly. */
export function includedDirectives(file: SourceFile): UsingDirective[] {
  return file.project.memo(readIncludedDirectives, file);
}

function readIncludedDirectives(file: SourceFile): UsingDirective[] {
  const { project } = file;
  const own = project.factsOf(file.path)?.includes.filter((include) => include.startsWith('"')) ?? [];
  const paths = own
    .slice(0, LIMITS.declarations)
    .flatMap((include) => project.resolveInclude(file.path, include).slice(0, 2));
  return paths.flatMap((path) => project.memo(usingDirectivesOf, project.file(path)));
}

function usingDirectivesOf(file: SourceFile): UsingDirective[] {
  const { code } = file.tokens;
  const directives: UsingDirective[] = [];
  for (const index of code.indexesOf('using')) {
    if (code.id(index + 1) !== NAMESPACE) continue;
    const region = file.regionAt(code.start(index));
    if (region.kind !== 'other') continue;
    const words = code.slice(index + 2, region.to).filter(({ kind }) => kind === 'word');
    const target = words.map(({ text }) => text);
    directives.push({ offset: code.start(index), home: namespacesAround(file, region), target });
  }
  return directives;
}

/** A path and each of those around it, from the inside out. */
export function outwardFrom(path: NamespacePath): NamespacePath[] {
  return Array.from({ length: path.length + 1 }, (_, dropped) => path.slice(0, path.length - dropped));
}
