// Which tokens may lead to a certain effect, judged by names alone. It only spares a parse and a lookup.

import { idOf, type TokenList, type TokenRange } from '../../preprocessor/tokens.js';
import { nonMemberId } from '../../project/facts.js';
import type { Project } from '../../project/project.js';
import type { SourceFile } from '../../project/source-file.js';
import { isUnit } from '../../project/units.js';
import type { Region } from '../../syntax/outline.js';
import { isKnownAs } from '../known-names.js';
import { LIMITS } from '../limits.js';
import type { Place } from '../macros/nesting.js';
import { EFFECTS, Trait, traitsAt } from '../macros/traits.js';
import { closingAngle } from '../types/angles.js';
import { sitesOf } from '../types/sites.js';

const [OPEN, LESS, EQUALS, SQUARE, BRACE, SEMICOLON] = [...'(<=[{;'].map(idOf);
const [RETURN, IF, ELSE] = ['return', 'if', 'else'].map(idOf);
const ACTING = ['prints', 'advances', 'acts', 'scans', 'updatesFirst', 'overwritesFirst'] as const;

/** What the bodies of some macros or functions hold. */
interface Summary {
  acts: boolean;
  /** The macros that they name, and the functions that they are sure to call. */
  readonly names: Set<string>;
}

/** Whether the parentheses after a name may hold a certain effect. */
export function mayActIn(list: TokenList, name: number, file: SourceFile): boolean {
  for (let index = name + 2; index < list.partner(name + 1); index++) if (mayActAt({ file, list, index })) return true;
  return false;
}

/** Whether a token is an increment or an assignment, or names a macro or a function that may lead to one. */
export function mayActAt(place: Place): boolean {
  const { file, list, index } = place;
  const { project } = file;
  if (!list.isWord(index)) return EFFECTS.has(list.id(index));
  const isMacro = project.mayBeMacro(list.id(index));
  if (!isMacro && !mayBeCalled(list, index)) return false;
  if (isMacro && !mayBeCalled(list, index) && !(traitsAt(place).flags & Trait.objectLike)) return false;
  return mayNameAct(file, list.text(index));
}

/** Whether a macro, a function or a lambda of some name may lead to a certain effect where a file uses it. */
export function mayNameAct(file: SourceFile, name: string): boolean {
  return mayLeadToEffect(file, name, LIMITS.certainCalls) || file.project.memoSmall(lambdaNames, file).has(idOf(name));
}

export function mayBeCalled(list: TokenList, index: number): boolean {
  return list.id(index + 1) === OPEN || (list.id(index + 1) === LESS && closingAngle(list, index + 1) > index);
}

/** `calls` is how many more functions `effects.ts` would enter for a certain effect. It only falls, so no answer depends on itself. */
function mayLeadToEffect(file: SourceFile, name: string, calls: number): boolean {
  return file.project.memoSmall(file.project.memoSmall(effectFinder, file), `${calls} ${name}`);
}

function effectFinder(file: SourceFile, project: Project): (key: string) => boolean {
  return (key) => {
    const [calls, name] = [Number.parseInt(key, 10), key.slice(key.indexOf(' ') + 1)];
    const { acts, names } = project.memoSmall(summaryThroughMacros, name);
    return acts || [...names].some((each) => mayCallEffect(file, each, calls));
  };
}

function mayCallEffect(file: SourceFile, name: string, calls: number): boolean {
  if (isKnownAs(`std::${name}`, ...ACTING) || isKnownAs(`.${name}`, ...ACTING)) return true;
  const { project } = file;
  const paths = calls > 0 ? project.pathsWith('declaration', name) : [];
  const functionsIn = (path: string) => project.memoSmall(project.memoSmall(functionFinder, project.file(path)), name);
  const leads = (path: string, { acts, names }: Summary) =>
    acts || [...names].some((each) => mayLeadToEffect(project.file(path), each, calls - 1));
  const leadsIn = (path: string) => leads(path, functionsIn(path).methods) || leads(path, functionsIn(path).others);
  if (paths.length <= LIMITS.choices) return paths.some(leadsIn);
  // Of a name as common as `size`, the file calls only what its headers declare.
  const seen = project.reachedAmong(file, paths);
  if (seen.length === 0) return !isUnit(file.path) && paths.some(leadsIn);
  if (seen.some(leadsIn)) return true;
  const declaring = seen.filter((path) => functionsIn(path).hasPrototype).map((path) => project.file(path));
  const mayDefine = (path: string) => declaring.some((header) => project.reaches(project.entry(path), header));
  const outOfLine = declaring.length > 0 ? project.pathsWith('declaration', nonMemberId(idOf(name))) : [];
  return outOfLine.some((path) => mayDefine(path) && leads(path, functionsIn(path).others));
}

/** A name, with all that its definitions as a macro lead to. */
function summaryThroughMacros(name: string, project: Project): Summary {
  const summary: Summary = { acts: false, names: new Set([name]) };
  for (const each of summary.names) {
    const own = project.memoSmall(summaryOfMacro, each);
    summary.acts = own.acts || summary.names.size > LIMITS.steps;
    if (summary.acts) break;
    for (const inner of own.names) summary.names.add(inner);
  }
  return summary;
}

function summaryOfMacro(name: string, project: Project): Summary {
  const summary: Summary = { acts: false, names: new Set() };
  for (const { file, bodyRange } of project.definitionsOf(name))
    addCode(summary, file, file.tokens.directiveTokens, { ...bodyRange, open: -1 });
  return summary;
}

/** What a file's functions of one name hold: those inside classes, and the others. */
function functionFinder(file: SourceFile) {
  return (name: string) => {
    const { code } = file.tokens;
    const [methods, others] = [0, 1].map((): Summary => ({ acts: false, names: new Set() })) as [Summary, Summary];
    const sites = sitesOf(file, name).filter(({ index, region }) => mayHaveCertainEffect(code, index, region));
    for (const { region } of sites) {
      if (region.kind === 'function') addCode(region.parent?.kind === 'class' ? methods : others, file, code, region);
    }
    return { methods, others, hasPrototype: sites.some(({ region }) => region.kind === 'other') };
  };
}

/** False for a constructor, a `const` method and a virtual one, whose effects `effects.ts` never takes for certain. */
function mayHaveCertainEffect(code: TokenList, name: number, { from, open, to, parent }: Region): boolean {
  const close = code.partner(name + 1);
  const owner = code.text(name - 1) === '::' ? name - 2 : (parent?.head?.name ?? -1);
  if (code.id(owner) === code.id(name)) return false;
  if (close < name || close >= (open < 0 ? to : open)) return true;
  return !/^(const|override|final)$/.test(code.text(close + 1)) && code.text(from) !== 'virtual';
}

/**
 * As in `effects.ts`, a change to a local does not count. Nor, in a function, does a call of the project's under an `if`
 * or after an early return. `open` is the `{` of a function's body, and -1 for a macro.
 */
function addCode(
  summary: Summary,
  { project }: SourceFile,
  code: TokenList,
  range: TokenRange & { open: number },
): void {
  const { from, open, to } = range;
  const locals = new Set<number>();
  let guardedUntil = -1;
  for (let index = from, isInReturn = false; index < to && !summary.acts; index++) {
    const id = code.id(index);
    if (mayDeclareLocal(code, index)) locals.add(id);
    if (index < open) continue;
    isInReturn ||= id === RETURN;
    if (open >= 0 && isInReturn && id === SEMICOLON) guardedUntil = to;
    if (open >= 0 && id === BRACE && (code.id(index - 1) === ELSE || code.id(code.partner(index - 1) - 1) === IF))
      guardedUntil = Math.max(guardedUntil, code.partner(index));
    if (EFFECTS.has(id)) summary.acts = !changesBareName(code, index, locals);
    if (!code.isWord(index) || !(project.mayBeMacro(id) || mayBeCalled(code, index))) continue;
    const text = code.text(index);
    const isKnown = () => isKnownAs(`.${text}`, 'updatesFirst') || isKnownAs(`std::${text}`, 'updatesFirst');
    if (project.mayBeMacro(id) || index > guardedUntil || isKnown()) summary.names.add(text);
  }
}

/** `int n` or `Node *p =`, but no reference and nothing `static`. */
function mayDeclareLocal(code: TokenList, index: number): boolean {
  if (!code.isWord(index) || !/^[=;,)]$/.test(code.text(index + 1))) return false;
  const isPointer = /^[*>]$/.test(code.text(index - 1)) && code.id(index + 1) === EQUALS;
  const type = index - (isPointer ? 2 : 1);
  if (!code.isWord(type) || /^(return|else|do|delete|throw)$/.test(code.text(type))) return false;
  for (let at = type; code.isWord(at) || code.text(at) === '::'; at--)
    if (/^(static|thread_local|extern)$/.test(code.text(at))) return false;
  return true;
}

function changesBareName(code: TokenList, operator: number, locals: ReadonlySet<number>): boolean {
  const isPrefix = /^(\+\+|--)$/.test(code.text(operator)) && code.isWord(operator + 1);
  const name = isPrefix ? operator + 1 : operator - 1;
  if (mayDeclareLocal(code, name) || (/^&&?$/.test(code.text(name - 1)) && code.id(operator) === EQUALS)) return true;
  return (
    locals.has(code.id(name)) &&
    !/^(\.|->|::|\*)$/.test(code.text(name - 1)) &&
    !/^(\.|->|\[)$/.test(code.text(name + 1))
  );
}

function lambdaNames({ tokens: { code } }: SourceFile): Set<number> {
  const names = new Set<number>();
  for (let index = 2; index < code.length; index++) {
    if (code.id(index) === SQUARE && code.id(index - 1) === EQUALS) names.add(code.id(index - 2));
  }
  return names;
}
