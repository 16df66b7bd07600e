// Which tokens may lead to a certain effect, judged by names alone. Only triggers ask, to spare a parse and a lookup.
import { idOf, type TokenList } from '../../preprocessor/tokens.js';
import type { Project } from '../../project/project.js';
import type { SourceFile } from '../../project/source-file.js';
import type { Region } from '../../syntax/outline.js';
import { isKnownAs } from '../known-names.js';
import { LIMITS } from '../limits.js';
import type { Place } from '../macros/nesting.js';
import { EFFECTS, Trait, traitsAt } from '../macros/traits.js';
import { closingAngle } from '../types/angles.js';
import { sitesOf } from '../types/sites.js';

const [OPEN, LESS, EQUALS, SQUARE] = ['(', '<', '=', '['].map(idOf);
const ACTING = ['prints', 'advances', 'acts', 'scans', 'updatesFirst', 'overwritesFirst'] as const;

interface Summary {
  acts: boolean;
  readonly calls: string[];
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
  return project.memo(mayLeadToEffect, list.text(index)) || project.memo(lambdaNames, file).has(list.id(index));
}

export function mayBeCalled(list: TokenList, index: number): boolean {
  return list.id(index + 1) === OPEN || (list.id(index + 1) === LESS && closingAngle(list, index + 1) > index);
}

function mayLeadToEffect(name: string, project: Project): boolean {
  const names = new Set([name]);
  for (const each of names) {
    const { acts, calls } = project.memo(summaryOf, each);
    if (acts || names.size > LIMITS.macros) return true;
    for (const call of calls) names.add(call);
  }
  return false;
}

/** What the bodies of all macros and functions of one name hold. */
function summaryOf(name: string, project: Project): Summary {
  const summary: Summary = {
    acts: isKnownAs(`std::${name}`, ...ACTING) || isKnownAs(`.${name}`, ...ACTING),
    calls: [],
  };
  for (const { body } of project.definitionsOf(name)) {
    summary.acts ||= body.some(({ text }) => EFFECTS.has(idOf(text)));
    const words = body.filter(
      ({ kind, text }, at) => kind === 'word' && (body[at + 1]?.text === '(' || project.has('macro', text)),
    );
    summary.calls.push(...words.map(({ text }) => text));
  }
  for (const path of project.pathsWith('declaration', name)) {
    if (summary.acts) break;
    const file = project.file(path);
    for (const { region, index } of sitesOf(file, name)) {
      if (region.kind === 'function' && !isConst(file.tokens.code, index, region)) addFunction(summary, file, region);
    }
  }
  return summary;
}

function isConst(code: TokenList, name: number, { open }: Region): boolean {
  const close = code.partner(name + 1);
  return close > name && close < open && code.text(close + 1) === 'const';
}

/** As in `effects.ts`, a change to a local does not count, nor does a call of the project's after an early return. */
function addFunction(summary: Summary, { tokens: { code }, project }: SourceFile, { from, open, to }: Region): void {
  const locals = new Set<number>();
  let isPastReturn = false;
  for (let index = from, isInReturn = false; index < to && !summary.acts; index++) {
    const text = code.text(index);
    if (mayDeclareLocal(code, index)) locals.add(code.id(index));
    if (index < open) continue;
    isInReturn ||= text === 'return';
    isPastReturn ||= isInReturn && text === ';';
    if (EFFECTS.has(code.id(index))) summary.acts = !changesBareName(code, index, locals);
    else if (!code.isWord(index)) continue;
    else if (
      project.mayBeMacro(code.id(index)) ||
      (mayBeCalled(code, index) && (!isPastReturn || isKnownAs(`.${text}`, 'updatesFirst')))
    )
      summary.calls.push(text);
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
  if (mayDeclareLocal(code, name) || (code.text(name - 1) === '&' && code.id(operator) === EQUALS)) return true;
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
