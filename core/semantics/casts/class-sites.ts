// What tokens and the index can say of a cast's target, so that only casts which may be wrong are parsed.
import { idOf, type TokenList } from '../../preprocessor/tokens.js';
import type { Project } from '../../project/project.js';
import type { SourceFile } from '../../project/source-file.js';
import { type ClassHead, isClassKey, readClassHead } from '../../syntax/class-heads.js';
import type { Region } from '../../syntax/outline.js';
import { afterName } from './spelling.js';

/** A class definition, found from tokens. */
export interface ClassSite {
  readonly file: SourceFile;
  readonly list: TokenList;
  readonly head: ClassHead;
}

const [TYPEDEF, USING, EQUALS, SEMICOLON, COMMA] = ['typedef', 'using', '=', ';', ','].map(idOf);
const MOST_FILES = 6;
/** Of one name in one file. A list of so many may have been cut short. */
export const MOST_CLASSES = 64;
const COMMON_NAME = 100;
const DEEPEST_ALIAS = 4;
const LONGEST_ALIAS = 60;

/** A file's class definitions by the offset of their `{`. */
export function classSitesOf(file: SourceFile): ReadonlyMap<number, ClassSite> {
  return file.project.memo(readClassSites, file);
}

function readClassSites(file: SourceFile): Map<number, ClassSite> {
  const sites = new Map<number, ClassSite>();
  for (const list of [file.tokens.code, file.tokens.directiveTokens]) {
    for (let i = 0; i < list.length; i++) {
      const head = isClassKey(list.id(i)) && readClassHead(list, i);
      if (head) sites.set(list.start(head.open), { file, list, head });
    }
  }
  return sites;
}

export function classesNamed(file: SourceFile, name: string): readonly ClassSite[] {
  return file.project.memo(classesByName, file).get(name) ?? [];
}

function classesByName(file: SourceFile): Map<string, ClassSite[]> {
  const table = new Map<string, ClassSite[]>();
  for (const site of classSitesOf(file).values()) {
    const name = site.list.text(site.head.name);
    table.get(name)?.push(site) ?? table.set(name, [site]);
  }
  return table;
}

/** The subclasses that a name may stand for in a file, directly or through aliases. It errs towards too many. */
export function subclassesBehind(file: SourceFile, name: string, needsPointer: boolean, depth = 0): ClassSite[] {
  const { project } = file;
  const files = nearestFiles(file, name);
  const direct =
    needsPointer || !project.has('subclass', name)
      ? []
      : files.flatMap((each) => classesNamed(each, name).slice(0, MOST_CLASSES));
  const subclasses = direct.filter(({ head }) => head.bases.length > 0);
  if (depth === DEEPEST_ALIAS || !project.has('alias', name)) return subclasses;
  const aliased = files.flatMap((each) =>
    project
      .memo(project.memo(aliasFinder, each), name)
      .slice(0, MOST_FILES)
      .flatMap((alias) => {
        if (
          alias.name === name ||
          !(project.has('subclass', alias.name) || project.has('alias', alias.name)) ||
          (alias.isIndirect && !needsPointer) ||
          isTemplateParameter(each, alias.name, alias.offset)
        )
          return [];
        return subclassesBehind(each, alias.name, needsPointer && !alias.isIndirect, depth + 1);
      }),
  );
  return [...new Set([...subclasses, ...aliased])];
}

/** The files that give a type a name and that a file includes. For a name that is all over the project, only itself. */
function nearestFiles(file: SourceFile, name: string): SourceFile[] {
  const { project } = file;
  const paths = project.memo(pathsNaming, name);
  if (paths.size > MOST_FILES && paths.has(file.path)) return [file];
  const reached = paths.size < 2 || paths.size > COMMON_NAME ? [] : project.reachedAmong(file, [...paths]);
  const near = reached.length > 0 ? reached : [...paths].slice(0, MOST_FILES + 1);
  return near.length > MOST_FILES ? [] : near.map((path) => project.file(path));
}

function pathsNaming(name: string, project: Project): Set<string> {
  return new Set([...project.pathsWith('subclass', name), ...project.pathsWith('alias', name)]);
}

interface Alias {
  /** The last name of what it stands for. */
  name: string;
  isIndirect: boolean;
  offset: number;
}

function aliasFinder(file: SourceFile): (name: string) => Alias[] {
  return (name) => {
    const { code } = file.tokens;
    const aliases = code.indexesOf(name).flatMap((index) => aliasAt(code, index) ?? []);
    return [...new Map(aliases.map((alias) => [`${alias.name} ${alias.isIndirect}`, alias])).values()];
  };
}

/** What the name at an index is declared to stand for, if that is a name or a pointer or a reference to one. */
function aliasAt(code: TokenList, index: number): Alias | undefined {
  const isUsing = code.id(index - 1) === USING && code.id(index + 1) === EQUALS;
  let start = index + 2;
  if (!isUsing) {
    if (code.id(index + 1) !== SEMICOLON && code.id(index + 1) !== COMMA) return undefined;
    for (start = index; code.id(start - 1) !== TYPEDEF; start--) {
      if (start < index - LONGEST_ALIAS || code.id(start - 1) === SEMICOLON) return undefined;
    }
  }
  let name: string | undefined;
  let isIndirect = false;
  for (let at = start; at < start + LONGEST_ALIAS; at = code.isWord(at) ? afterName(code, at) : at + 1) {
    const text = code.text(at);
    if (isUsing ? text === ';' : at === index)
      return name ? { name, isIndirect, offset: code.start(index) } : undefined;
    if (/^([;,(]|typename)$/.test(text)) break;
    if (code.isWord(at) && !/^(const|volatile)$/.test(text)) name = text;
    isIndirect ||= /^[*&]/.test(text);
  }
  return undefined;
}

/** Whether a name is a parameter of a template around an offset. */
export function isTemplateParameter(file: SourceFile, name: string, offset: number): boolean {
  const { code } = file.tokens;
  const id = idOf(name);
  for (let region: Region | undefined = file.regionAt(offset); region?.parent; region = region.parent) {
    for (let i = region.from; i < region.open; i++) {
      if (code.id(i + 1) === id && /^(class|typename)$/.test(code.text(i)) && /^[<,]$/.test(code.text(i - 1)))
        return true;
    }
  }
  return false;
}

/** Whether tokens alone show a second base, a field or a virtual function. */
export function plainlyAddsState({ list, head }: ClassSite): boolean {
  if (head.bases.length > 1) return true;
  let words: string[] = [];
  for (let i = head.open + 1; i < list.partner(head.open); i = Math.max(i, list.partner(i)) + 1) {
    const text = list.text(i);
    if (text !== ';' && text !== '{') words.push(text);
    else if (text === ';' && isField(words.join(' '))) return true;
    else if (words.some((word) => word === 'virtual' || word === 'override') && !words.includes('~')) return true;
    else words = [];
  }
  return false;
}

function isField(member: string): boolean {
  return (
    /\w.* [a-z_]\w*( =.*)?$/.test(member) &&
    !/\(|\b(using|typedef|friend|static|enum|struct|class|union|[A-Z]+_[A-Z_]+)\b/.test(member)
  );
}
