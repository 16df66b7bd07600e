// Whether anything may make an object of a class. Only mentions that are known to be harmless count against it.
import { expand } from '../../preprocessor/expand.js';
import type { TokenList } from '../../preprocessor/tokens.js';
import type { Project } from '../../project/project.js';
import type { SourceFile } from '../../project/source-file.js';
import { isUnit } from '../../project/units.js';
import { resolveType } from '../types/index.js';
import { type ClassSite, classesNamed, classSitesOf } from './class-sites.js';
import { isMadeOutside, isOutsideFactory } from './outside.js';
import { mayBePasted } from './pasting.js';
import { afterName, callsAround, indexesWithin, isInCode, listOf, startOfName } from './spelling.js';

const MOST_FILES = 200;
const MOST_NAMES = 24;

/** A name of the class or of one derived from it, and the place that gave it that name. */
interface Naming {
  name: string;
  file: SourceFile;
  offset: number;
  site?: ClassSite;
}

/** False only when nothing in the project can construct the class or one derived from it. */
export function mayBeConstructed(site: ClassSite): boolean {
  return site.file.project.memo(searchConstruction, site);
}

function searchConstruction(start: ClassSite, project: Project): boolean {
  const namings = [namingOf(start)];
  for (const naming of namings) {
    const { site, name } = naming;
    if (namings.length > MOST_NAMES || (site && (site.head.name < 0 || hasDeclarator(site)))) return true;
    const isNew = (each: Naming) => !namings.some(({ file, offset }) => file === each.file && offset === each.offset);
    const constructs = (path: string) => {
      const further = namingsIn(project.file(path), naming);
      namings.push(...(further?.filter(isNew) ?? []));
      return !further;
    };
    const home = naming.file.path;
    if (constructs(home) || (site && isMadeOutside(site))) return true;
    const paths = isUnit(home) ? includersAndHeaders(naming.file) : project.pathsWith('mention', name);
    if (paths.length > MOST_FILES || paths.some((path) => path !== home && constructs(path))) return true;
  }
  return namings.some(({ site, name }) => site && mayBePasted(project, name));
}

function includersAndHeaders({ project, path }: SourceFile): string[] {
  const headers = project.factsOf(path)?.includes.flatMap((include) => project.resolveInclude(path, include)) ?? [];
  return [...project.includersOf(path), ...headers.slice(0, MOST_FILES / 2)];
}

function namingOf(site: ClassSite): Naming {
  return { name: site.list.text(site.head.name), file: site.file, offset: site.list.start(site.head.name), site };
}

function hasDeclarator({ list, head }: ClassSite): boolean {
  const after = list.partner(head.open) + 1;
  return list.text(after) !== ';' && list.text(after) !== '__attribute__';
}

/** The aliases and derived classes that a file gives a name. Nothing if it may construct one. */
function namingsIn(file: SourceFile, naming: Naming): Naming[] | undefined {
  const found: Naming[] = [];
  const scope = naming.file.regionAt(naming.offset);
  const isLocal = scope.kind === 'function' && !naming.file.tokens.directiveAt(naming.offset);
  if (file !== naming.file && (isLocal || !file.mayMention(naming.name))) return found;
  for (const list of [file.tokens.code, file.tokens.directiveTokens]) {
    const range = isLocal && list === file.tokens.code ? scope : undefined;
    for (const index of range ? indexesWithin(list, range, naming.name) : list.indexesOf(naming.name)) {
      if (file === naming.file && list.start(index) === naming.offset) continue;
      if (isHarmless(list, index) && !isOutsideFactory(file, list, index)) continue;
      if (isConstructorName(file, list, index) || namesAnother(file, list, index, naming)) continue;
      const next = derivedBy(file, list, index) ?? aliasedBy(file, list, index);
      if (next) found.push(next);
      else if (!isHarmlessInMacro(file, list, index)) return undefined;
    }
  }
  return found;
}

function isHarmless(list: TokenList, index: number): boolean {
  let after = afterName(list, index);
  while (/^(const|volatile|final)$/.test(list.text(after))) after++;
  const next = list.text(after);
  const start = startOfName(list, index);
  const before = list.text(start - 1);
  if (before === 'new') return next === '*';
  if (/^(::|\*|&|&&)$/.test(next) || /^(~|friend)$/.test(before)) return true;
  if (/^(class|struct)$/.test(before) && /^[;:{]$/.test(next)) return true;
  if (before === 'using' && next === ';') return true;
  return callsAround(list, index).some((call) =>
    /^(static_assert|typeid|offsetof)$|STATIC_ASSERT/.test(list.text(call)),
  );
}

/** A class's head, and the name of a constructor where it is declared, defined or called by another. */
function isConstructorName(file: SourceFile, list: TokenList, index: number): boolean {
  if (file.project.memo(headNamesOf, file).has(list.start(index))) return true;
  if (!/^[({]$/.test(list.text(afterName(list, index)))) return false;
  if (list.text(index - 1) === '::' && (list.text(index - 2) === list.text(index) || list.text(index - 2) === '>')) {
    return file.regionAt(list.start(index)).open > index;
  }
  const previous = list.text(index - 1);
  if (previous === ':' && /^(\)|noexcept)$/.test(list.text(index - 2)) && file.regionAt(list.start(index)).open > index)
    return true;
  if (!/^([;{}:>\]]|explicit|inline|constexpr|[A-Z_]+)$/.test(previous)) return false;
  return classesNamed(file, list.text(index)).some((site) => isDirectlyIn(site, list.start(index)));
}

function headNamesOf(file: SourceFile): Set<number> {
  return new Set([...classSitesOf(file).values()].map(({ list, head }) => list.start(head.name)));
}

function isDirectlyIn({ list, head }: ClassSite, offset: number): boolean {
  if (offset > list.start(list.partner(head.open))) return false;
  for (let i = head.open + 1; i < list.partner(head.open); i = Math.max(i, list.partner(i)) + 1) {
    if (list.start(i) >= offset) return list.start(i) === offset;
  }
  return false;
}

/** Whether a parse shows the mention to be of another class with the same name. */
function namesAnother(file: SourceFile, list: TokenList, index: number, { name, site }: Naming): boolean {
  if (!site || !isInCode(file, list, index)) return false;
  const seen = file.project.reachedAmong(file, file.project.pathsWith('class', name));
  const rivals = seen.filter((path) => path !== site.file.path);
  // Specialisations, and the definitions of several `#if` branches, are one class to a name.
  const scopeOf = ({ file: home, list: own, head }: ClassSite) => {
    const region = home.regionAt(own.start(head.name));
    return region.head?.name === head.name ? region.parent?.open : own.start(head.name);
  };
  if (rivals.length === 0 && classesNamed(site.file, name).every((each) => scopeOf(each) === scopeOf(site)))
    return false;
  const hasOwn = rivals.includes(file.path) && classesNamed(file, name).length > 0;
  if (hasOwn && !seen.includes(site.file.path)) return true;
  let [node] = file.nodesAt({ path: file.path, start: list.start(index), end: list.end(index) });
  while (node?.field === 'name' && /^(qualified_identifier|template_)/.test(node.parent?.type ?? ''))
    node = node.parent ?? undefined;
  const bodies = (node ? resolveType(node).declarations : []).flatMap(
    (each) => each.node.childForFieldName('body') ?? [],
  );
  return (
    bodies.length > 0 &&
    !bodies.some(({ path, start }) => path === site.file.path && start === site.list.start(site.head.open))
  );
}

function derivedBy(file: SourceFile, list: TokenList, index: number): Naming | undefined {
  const site = file.project.memo(sitesByBase, file).get(list.start(index));
  // A macro's parameter may name the derived class.
  return site && isInCode(file, list, index) ? namingOf(site) : undefined;
}

function sitesByBase(file: SourceFile): Map<number, ClassSite> {
  const sites = [...classSitesOf(file).values()];
  return new Map(sites.flatMap((site) => site.head.bases.map((base) => [site.list.start(base), site] as const)));
}

function aliasedBy(file: SourceFile, list: TokenList, index: number): Naming | undefined {
  let start = startOfName(list, index);
  let after = afterName(list, index);
  while (/^(const|struct|class)$/.test(list.text(start - 1))) start--;
  while (list.text(after) === 'const') after++;
  const isUsing = list.text(start - 1) === '=' && list.text(start - 3) === 'using' && list.text(after) === ';';
  const isTypedef = list.text(start - 1) === 'typedef' && list.text(after + 1) === ';';
  if ((!isUsing && !isTypedef) || !isInCode(file, list, index)) return undefined;
  const alias = isUsing ? start - 2 : after;
  return { name: list.text(alias), file, offset: list.start(alias) };
}

function isHarmlessInMacro(file: SourceFile, list: TokenList, index: number): boolean {
  const name = list.text(index);
  const calls = callsAround(list, index);
  if (/DISABLE_COPY|DISALLOW_|NON_?COPYABLE|^Q_DECLARE_(PRIVATE|PUBLIC|TR_)/.test(list.text(calls[0] ?? -1)))
    return true;
  const use = calls.findLast((call) => file.project.has('macro', list.id(call)));
  const enclosing = file.definitionAt(list.start(index));
  if (
    use === undefined ||
    use < (enclosing?.bodyRange.from ?? 0) ||
    file.project.definitionsOf(list.text(use)).length > 1
  )
    return false;
  const tokens = expand(
    list.slice(use, list.partner(use + 1) + 1),
    file.macrosAt(enclosing ? undefined : list.start(use)),
    { budget: 4000 },
  );
  const expansion = tokens && listOf(tokens);
  const isInClass = classesNamed(file, name).some((site) => isDirectlyIn(site, list.start(use)));
  const declaresConstructor = (within: TokenList, at: number) =>
    isInClass &&
    within.text(at + 1) === '(' &&
    /^([;:}]|explicit|)$/.test(within.text(at - 1)) &&
    (within.text(within.partner(at + 1) + 1) === '=' || within.text(at + 2) === 'const');
  return (
    !!expansion &&
    expansion.indexesOf(name).every((at) => isHarmless(expansion, at) || declaresConstructor(expansion, at))
  );
}
