// For `triggers`: tokens show that most classes are constructed, which saves a parse of every function that names them.

import type { Project } from '../../project/project.js';
import type { SourceFile } from '../../project/source-file.js';
import { isClassKey } from '../../syntax/class-heads.js';
import { regionAt } from '../../syntax/outline.js';
import { isKnownAs } from '../known-names.js';
import { LIMITS } from '../limits.js';
import { bracketsAround } from '../macros/nesting.js';
import { namespacesAround, type Site, sitesOf } from '../types/sites.js';

/** Whether each class that a name may mean in a file has a mention which `construction.ts` would not take for harmless. */
export function isPlainlyConstructed(file: SourceFile, name: string): boolean {
  const { project } = file;
  const seenAmong = (paths: readonly string[]) => {
    const seen = project.reachedAmong(file, paths);
    return seen.length > 0 ? seen : paths;
  };
  if (project.has('macro', name) || project.reachedAmong(file, project.pathsWith('alias', name)).length > 0)
    return false;
  const homes = seenAmong(project.pathsWith('class', name));
  const areMade = (path: string) => project.memoSmall(project.memoSmall(classFinder, project.file(path)), name);
  return homes.length > 0 && homes.length <= LIMITS.choices && homes.every(areMade);
}

function classFinder(home: SourceFile): (name: string) => boolean {
  return (name) => {
    const heads = sitesOf(home, name).filter(({ index, region }) => region.head?.name === index);
    return heads.length > 0 && heads.every((head) => isMade(head, home.project));
  };
}

/** Whether a class, or one that is derived from it, is made. */
function isMade(head: Site, project: Project): boolean {
  const pending = [head];
  for (const site of pending) {
    const name = site.file.tokens.code.text(site.index);
    const mentionsIn = (path: string) => {
      if (!project.reaches(project.entry(path), site.file)) return [];
      const file = project.file(path);
      const indexes = mayHaveLocalClass(file, name) ? [] : file.tokens.code.indexesOf(name);
      return indexes
        .map((index) => ({ file, index, region: regionAt(file.outline, index) }))
        .filter((each) => means(each, site));
    };
    const paths = [site.file.path, ...project.pathsWith('mention', name).slice(0, LIMITS.declarations)];
    if (paths.some((path) => mentionsIn(path).some(makesOne))) return true;
    for (const path of pending.length < LIMITS.depth ? project.pathsWith('base', name).slice(0, LIMITS.choices) : []) {
      for (const { file, index, region } of mentionsIn(path)) {
        const { bases = [], name: derived = -1 } = region.head ?? {};
        if (derived >= 0 && bases.includes(index)) pending.push({ file, index: derived, region });
      }
    }
  }
  return false;
}

/** A class or an alias in a function may hide the one that is sought. */
function mayHaveLocalClass(file: SourceFile, name: string): boolean {
  const { project, path } = file;
  if (project.pathsWith('alias', name).includes(path)) return true;
  if (!project.pathsWith('class', name).includes(path)) return false;
  const { code } = file.tokens;
  return code
    .indexesOf(name)
    .some((at) => isClassKey(code.id(at - 1)) && regionAt(file.outline, at).kind === 'function');
}

/** Whether a mention is qualified as a class is, or stands in its namespace, or sees no other class of that name. */
function means({ file, index, region }: Site, head: Site): boolean {
  const { code } = file.tokens;
  const { parent } = head.region;
  const scope =
    parent?.kind === 'class'
      ? head.file.tokens.code.text(parent.head?.name ?? -1)
      : namespacesAround(head.file, head.region).at(-1);
  if (code.text(index - 1) === '::') return code.text(index - 2) === scope;
  const homes = file.project.reachedAmong(file, file.project.pathsWith('class', code.text(index)));
  const isOnlyOne =
    homes.length === 1 &&
    sitesOf(head.file, code.text(index)).filter(({ index: at, region: own }) => own.head?.name === at).length === 1;
  return isOnlyOne || (parent?.kind !== 'class' && !!scope && namespacesAround(file, region).at(-1) === scope);
}

/** `new Sub`, `Sub object;`, or a template's argument, as in `make<Sub>()` and `Owner<Sub> field`. */
function makesOne({ file, index }: Site): boolean {
  const { project } = file;
  const list = file.tokens.code;
  let first = index;
  while (list.text(first - 1) === '::') first -= 2;
  const [before, after, second] = [list.text(first - 1), list.text(index + 1), list.text(index + 2)];
  const isArgument = after === '>' && list.isWord(first - 2) && list.text(first - 2) !== 'template';
  const isObject = list.isWord(index + 1) && !project.mayBeMacro(list.id(index + 1)) && /^[;({]$/.test(second);
  const isMaking =
    before === '<'
      ? isArgument && (second === '(' || (list.isWord(index + 2) && !/^(const|final|and|or)$/.test(second)))
      : before === 'new'
        ? /^[({;]$/.test(after)
        : /^[;{}]$/.test(before) && isObject;
  const mayOnlyInspect = (open: number) =>
    list.text(open) === '(' &&
    (project.mayBeMacro(list.id(open - 1)) ||
      isKnownAs(list.text(open - 1), 'inspectsType', 'onlyDeclaresMembers') ||
      /^(sizeof|requires)$/.test(list.text(open - 1)));
  return isMaking && !bracketsAround({ file, list, index }).some(mayOnlyInspect);
}
