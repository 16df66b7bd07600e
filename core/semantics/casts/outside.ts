// Signs that code outside the project constructs a class.
import { idOf, type TokenList } from '../../preprocessor/tokens.js';
import { nonMemberId } from '../../project/facts.js';
import type { Project } from '../../project/project.js';
import type { SourceFile } from '../../project/source-file.js';
import { isUnit } from '../../project/units.js';
import type { ClassSite } from './class-sites.js';
import { afterName, indexesWithin, isInCode } from './spelling.js';

const MOST_FILES = 200;

interface Method {
  name: string;
  hasBody: boolean;
  isPrivate: boolean;
}

/** Whether its own code lies outside the project, or it is a library's class with a constructor for its users. */
export function isMadeOutside(site: ClassSite): boolean {
  const { file, list, head } = site;
  const name = list.text(head.name);
  const words = list.slice(head.open, list.partner(head.open)).map(({ text }) => text);
  const hasFriends = words.includes('friend');
  // A private member with no body is the old way to delete one.
  const methods = methodsOf(site).filter(({ isPrivate }) => !isPrivate || (hasFriends && !isUnit(file.path)));
  const isOnlyForAccess = methods.every((each) => each.name === name) && (hasFriends || words.includes('using'));
  const hasConstructor = methods.some((each) => each.name === name && each.hasBody);
  if (hasConstructor && !isOnlyForAccess && !file.project.memo(isBuiltHere, file)) return true;
  return methods.some((each) => !each.hasBody && /[a-z]/.test(each.name) && !isDefined(file.project, each.name, name));
}

/** Whether it is a source file, or one includes it. */
function isBuiltHere({ path: start }: SourceFile, project: Project): boolean {
  const includers = new Set([start]);
  for (const path of project.memo(hasUnits, '') ? includers : []) {
    if (isUnit(path)) return true;
    for (const includer of project.includersOf(path)) includers.add(includer);
  }
  return false;
}

function hasUnits(_: string, project: Project): boolean {
  return project.allPaths.some(isUnit);
}

function methodsOf({ list, head }: ClassSite): Method[] {
  const methods: Method[] = [];
  let isPrivate = list.text(head.keyword) === 'class';
  let words: number[] = [];
  for (let i = head.open + 1; i < list.partner(head.open); i = Math.max(i, list.partner(i)) + 1) {
    const text = list.text(i);
    if (/^(public|protected|private)$/.test(text)) isPrivate = text === 'private';
    if (text !== ';' && text !== '{') {
      words.push(i);
      continue;
    }
    const isCalled = (word: number) => list.isWord(word) && list.text(word + 1) === '(';
    const name = words.find(
      (word) => isCalled(word) && !/^([A-Z\d_]{3,}|__\w+|decltype|operator)$/.test(list.text(word)),
    );
    const isOther = words.some((word) => /^(friend|using|typedef|static_assert|operator|~)$/.test(list.text(word)));
    const isDefaulted = text === ';' && words.some((word) => list.text(word) === '=');
    if (name && !isOther && !isDefaulted) methods.push({ name: list.text(name), hasBody: text === '{', isPrivate });
    words = [];
  }
  return methods;
}

/** `Sub *open();` with no body in the project hands out objects that were made elsewhere. */
export function isOutsideFactory(file: SourceFile, list: TokenList, index: number): boolean {
  const mark = afterName(list, index);
  if (!isInCode(file, list, index) || !/^[*&]$/.test(list.text(mark)) || !list.isWord(mark + 1)) return false;
  const region = file.regionAt(list.start(index));
  if (region.kind === 'function') return index > region.open && isFilledByCall(list, mark + 1, region.to);
  if (region.kind !== 'other') return false;
  if (list.text(mark + 2) !== '(') return list.text(region.from) === 'extern' && list.text(mark + 2) === ';';
  return !isDefined(file.project, list.text(mark + 1), list.text(index));
}

/** `Sub *out; create(out);` lets a template deduce the class, or a library hand one out. */
function isFilledByCall(list: TokenList, name: number, limit: number): boolean {
  if (list.text(name + 1) !== ';' && !(list.text(name + 1) === '=' && /^(nullptr|NULL|0)$/.test(list.text(name + 2))))
    return false;
  const [use] = indexesWithin(list, { from: name + 1, to: limit }, list.text(name));
  return use !== undefined && /^[(,&]$/.test(list.text(use - 1)) && /^[),]$/.test(list.text(use + 1));
}

/** Whether a function of that name has a body, in a head that also names the class. */
function isDefined(project: Project, name: string, className: string): boolean {
  const mentioning = new Set(project.pathsWith('mention', className));
  const paths = project.pathsWith('declaration', nonMemberId(idOf(name))).filter((path) => mentioning.has(path));
  return paths.slice(0, MOST_FILES).some((path) => {
    const file = project.file(path);
    const { code } = file.tokens;
    return code.indexesOf(name).some((index) => {
      const region = file.regionAt(code.start(index));
      const hasBody = region.kind === 'function' ? index < region.open : code.text(region.to - 2) === 'default';
      const isNamed = code.slice(region.from, index).some(({ text }) => text === className);
      return hasBody && isNamed && code.text(index + 1) === '(' && code.text(index - 1) !== '~';
    });
  });
}
