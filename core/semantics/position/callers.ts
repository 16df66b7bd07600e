// What kind of function a place lies in, from tokens alone: a macro may have thousands of uses.
import { idOf, type TokenList } from '../../preprocessor/tokens.js';
import type { Project } from '../../project/project.js';
import type { SourceFile } from '../../project/source-file.js';
import { lastAtOrBefore } from '../../source/lines.js';
import { bracketsAround, holdersOf, type Place } from '../macros/nesting.js';

const CONSTANT = /^(constexpr|consteval|constinit|static_assert)$/;
const COROUTINE_WORDS = ['co_await', 'co_yield', 'co_return'];
const COROUTINE_IDS = COROUTINE_WORDS.map(idOf);
const LONGEST_HEAD = 400;
const MOST_MACROS = 200;

/** Whether code may be evaluated while compiling: in a `constexpr` function, or a lambda that such code calls. */
export function isConstantEvaluated(place: Place): boolean {
  const { file, list } = place;
  const braces = bracketsAround(place).filter((open) => list.text(open) === '{');
  const makers = holdersOf(place).flatMap(({ use }) => use.definitions);
  return (
    makers.some(({ name }) => file.project.memo(mayMeanConstant, name)) ||
    braces.some((open) => isDeclaredConstant(file, list, open) || isCalledAsConstant(file, list, open))
  );
}

/** Whether the declaration around a place in code holds `co_await`, `co_yield` or `co_return`, even in a macro. */
export function isInCoroutine({ file, list, index }: Place): boolean {
  const { project } = file;
  if (!COROUTINE_WORDS.some((word) => project.has('mention', word))) return false;
  const { from, to } = file.regionAt(list.start(index));
  const suspensions = project.memo(suspensionsIn, file);
  return (suspensions[lastAtOrBefore(suspensions, to - 1)] ?? -1) >= from;
}

function suspensionsIn({ tokens: { code } }: SourceFile, project: Project): number[] {
  const found: number[] = [];
  for (let at = 0; at < code.length; at++) {
    const isMacro = code.isWord(at) && project.mayBeMacro(code.id(at));
    if (COROUTINE_IDS.includes(code.id(at)) || (isMacro && project.memo(maySuspend, code.text(at)))) found.push(at);
  }
  return found;
}

/** The indexes of the statement or declaration before a token, nearest first, without what stands in brackets. */
function* headBefore(list: TokenList, index: number): Generator<number> {
  for (let at = index - 1; at >= Math.max(0, index - LONGEST_HEAD); at--) {
    const text = list.text(at);
    // A brace in a constructor's initialiser list is followed by a comma or by the body.
    const endsInitializer = text === '}' && /^[,{]$/.test(list.text(at + 1)) && list.text(at - 1) !== ';';
    if (/^[;{}]$/.test(text) && !endsInitializer) return;
    if (text === ')' || endsInitializer) at = Math.min(at, Math.max(0, list.partner(at)));
    else yield at;
  }
}

function isDeclaredConstant({ project }: SourceFile, list: TokenList, index: number): boolean {
  for (const at of headBefore(list, index)) {
    if (!list.isWord(at) || list.text(at - 1) === 'if') continue;
    const word = list.text(at);
    if (CONSTANT.test(word) || /CONSTE(XPR|VAL)/.test(word)) return true;
    if (project.mayBeMacro(list.id(at)) && project.memo(mayMeanConstant, word)) return true;
  }
  return false;
}

/** A lambda is `constexpr` without saying so, and only its callers show that it matters. */
function isCalledAsConstant(file: SourceFile, list: TokenList, open: number): boolean {
  const equals = [...headBefore(list, open)].find((at) => list.text(at) === '=' && list.text(at + 1) === '[');
  if (equals === undefined || !list.isWord(equals - 1)) return false;
  return list
    .indexesOf(list.text(equals - 1))
    .some((at) => at > open && (isDeclaredConstant(file, list, at) || /^[<[]$/.test(list.text(at - 1))));
}

function mayMeanConstant(name: string, project: Project): boolean {
  return leadsTo(project, name, (word, previous) => /^conste(xpr|val)$/.test(word) && previous !== 'if');
}

function maySuspend(name: string, project: Project): boolean {
  return leadsTo(project, name, (word) => COROUTINE_WORDS.includes(word));
}

/** Whether any definition of a macro, or of one that it names, holds such a word. */
export function leadsTo(
  project: Project,
  name: string,
  isWanted: (word: string, previous: string) => boolean,
): boolean {
  const names = new Set([name]);
  for (const each of names) {
    for (const { body, parameters } of project.definitionsOf(each)) {
      for (const [index, { kind, text }] of body.entries()) {
        if (kind !== 'word' || parameters?.includes(text)) continue;
        if (isWanted(text, body[index - 1]?.text ?? '')) return true;
        if (names.size < MOST_MACROS && project.has('macro', text)) names.add(text);
      }
    }
  }
  return false;
}
