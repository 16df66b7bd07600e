// What tokens and the index can say of a cast's target, so that only casts which may be wrong are parsed.
import { idOf, type TokenList } from '../../../core/preprocessor/tokens.js';
import type { Project } from '../../../core/project/project.js';
import type { SourceFile } from '../../../core/project/source-file.js';
import { type ClassHead, isClassKey, readClassHead } from '../../../core/syntax/class-heads.js';
import type { Region } from '../../../core/syntax/outline.js';
import { afterName } from './spelling.js';

/** A class definition, found from tokens. */
export interface ClassSite {
  readonly file: SourceFile;
  readonly list: TokenList;
  readonly head: ClassHead;
}

const [TYPEDEF, USING] = ['typedef', 'using'].map(idOf);
const MOST_FILES = 6;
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
    needsPointer || !project.has('subclass', name) ? [] : files.flatMap((each) => classesNamed(each, name));
  const subclasses = direct.filter(({ head }) => head.bases.length > 0);
  if (depth === DEEPEST_ALIAS || !project.has('alias', name)) return subclasses;
  const aliased = files.flatMap((each) =>
    (project.memo(aliasesOf, each).get(name) ?? []).slice(0, MOST_FILES).flatMap((alias) => {
      if (
        alias.name === name ||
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
  const reached = paths.size > COMMON_NAME ? [] : project.reachedAmong(file, [...paths]);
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

function aliasesOf(file: SourceFile): Map<string, Alias[]> {
  const table = new Map<string, Alias[]>();
  const { code } = file.tokens;
  const add = (alias: string, name: string, isIndirect: boolean, offset: number) => {
    const known = table.get(alias) ?? [];
    if (!known.some((each) => each.name === name && each.isIndirect === isIndirect))
      table.set(alias, [...known, { name, isIndirect, offset }]);
  };
  for (let keyword = 0; keyword < code.length; keyword++) {
    const isUsing = code.id(keyword) === USING;
    if (!isUsing && code.id(keyword) !== TYPEDEF) continue;
    if (isUsing && code.text(keyword + 2) !== '=') continue;
    const words: string[] = [];
    let isIndirect = false;
    let at = keyword + (isUsing ? 3 : 1);
    for (; at < keyword + LONGEST_ALIAS && !/^([;,(]|typename)$/.test(code.text(at)); ) {
      if (code.isWord(at) && !/^(const|volatile)$/.test(code.text(at))) words.push(code.text(at));
      isIndirect ||= /^[*&]/.test(code.text(at));
      at = code.isWord(at) ? afterName(code, at) : at + 1;
    }
    const alias = isUsing ? code.text(keyword + 1) : words.pop();
    const name = words.at(-1);
    if (alias && name && /^[;,]$/.test(code.text(at))) add(alias, name, isIndirect, code.start(keyword));
  }
  return table;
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
