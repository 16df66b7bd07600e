// Tests on tokens alone, for triggers. They spare most macros an expansion.
import { idOf, type TokenList, type TokenRange } from '../../preprocessor/tokens.js';
import type { MacroDefinition } from '../../project/macro-definition.js';
import type { MacroUse } from '../../project/macro-use.js';
import type { Project } from '../../project/project.js';
import type { SourceFile } from '../../project/source-file.js';
import { LIMITS } from '../limits.js';
import { looksLikeMacro } from '../macros/expansion.js';
import { mayExpandTo } from '../macros/leads-to.js';
import { isOversized } from '../macros/nesting.js';
import { reachOf } from '../macros/reach.js';
import { isPlumbing, LOOP_JUMPS, Trait, traitsAt, traitsOf } from '../macros/traits.js';
import { type Pair, pairsWith } from './resources.js';

const JUMPS = new Set(['return', 'co_return', 'goto', 'break', 'continue'].map(idOf));
const [STATEMENT_SIGNS, BEFORE_STATEMENT, AFTER_JUMP] = ['; if while {', '; { } ) else', '; } ( else'].map(
  (texts) => new Set(texts.split(' ').map(idOf)),
) as [Set<number>, Set<number>, Set<number>];
const [PAREN, BRACE, DO] = ['(', '{', 'do'].map(idOf);

/** Whether a jump is among the tokens of a macro, or of those that it names. */
export function mayJump({ file, bodyRange: { from, to } }: MacroDefinition, depth: number = LIMITS.depth): boolean {
  const { project } = file;
  const list = file.tokens.directiveTokens;
  for (let index = from; index < to; index++) if (JUMPS.has(list.id(index))) return true;
  for (let index = from; depth > 0 && index < to; index++) {
    const isMacro = list.isWord(index) && project.mayBeMacro(list.id(index));
    if (isMacro && nameMayJump(project, list.text(index), depth - 1)) return true;
  }
  return false;
}

/** The same for any definition of a name. */
export function nameMayJump(project: Project, name: string, depth: number = LIMITS.depth): boolean {
  return project.memoSmall(anyMayJump, `${depth} ${name}`);
}

/** The depth is a part of the key, so that macros which name each other never ask for their own result. */
function anyMayJump(key: string, project: Project): boolean {
  const [depth, name = ''] = key.split(' ');
  return project.definitionsOf(name).some((definition) => mayJump(definition, Number(depth)));
}

/** Whether a macro may leave its caller under a test: by a jump of its own, of a helper, or of an argument. */
export function mayLeaveEarly(definition: MacroDefinition): boolean {
  const {
    file,
    parameters = [],
    bodyRange: { from, to },
  } = definition;
  const list = file.tokens.directiveTokens;
  const parameterIds = parameters.map(idOf);
  let [nestedUntil, hasStatement, takesStatement, repeats] = [-1, false, false, false];
  const seen = new Set<number>();
  for (let index = from; index < to; index++) {
    const id = list.id(index);
    if (JUMPS.has(id) && index > from && (index < nestedUntil || !/^[;}]$/.test(list.text(index - 1)))) return true;
    hasStatement ||= STATEMENT_SIGNS.has(id);
    if (parameterIds.includes(id)) {
      takesStatement ||=
        (index === from || BEFORE_STATEMENT.has(list.id(index - 1))) &&
        (index + 1 === to || AFTER_JUMP.has(list.id(index + 1)));
      repeats ||= seen.has(id);
      seen.add(id);
    }
    if (id === BRACE && !mayOpenBlock(file, index, from)) index = Math.max(index, list.partner(index));
    else if (id === BRACE || id === PAREN) nestedUntil = Math.max(nestedUntil, list.partner(index));
  }
  const startsWithMacro = list.isWord(from) && file.project.mayBeMacro(list.id(from));
  if (hasStatement || (startsWithMacro && list.text(from + 1) === '(' && list.partner(from + 1) < to - 1)) {
    return namesJumpingMacro(definition) || (takesStatement && mayBePassedJump(definition));
  }
  return repeats && startsWithMacro && nameMayJump(file.project, list.text(from));
}

function namesJumpingMacro({ file, bodyRange }: MacroDefinition): boolean {
  return mayHoldJump(file, file.tokens.directiveTokens, bodyRange, false);
}

function mayBePassedJump(definition: MacroDefinition): boolean {
  return reachOf(definition).uses.some(({ file, list, index, closeIndex }) =>
    mayHoldJump(file, list, { from: index + 2, to: closeIndex }, true),
  );
}

function mayHoldJump(
  { project }: SourceFile,
  list: TokenList,
  { from, to }: TokenRange,
  countsKeywords: boolean,
): boolean {
  for (let index = from; index < to; index++) {
    if (countsKeywords && JUMPS.has(list.id(index))) return true;
    if (list.isWord(index) && project.mayBeMacro(list.id(index)) && nameMayJump(project, list.text(index))) return true;
  }
  return false;
}

function mayOpenBlock({ tokens, project }: SourceFile, brace: number, from: number): boolean {
  const list = tokens.directiveTokens;
  const textAt = (index: number) => (index < from ? ';' : list.text(index));
  const head = textAt(brace - 1) === ')' ? list.partner(brace - 1) - 1 : brace - 1;
  if (head === brace - 1 && /^([;{}:(,\]]|else|do|try)$/.test(textAt(head))) return true;
  if (/^(if|for|while|switch|catch|constexpr)$/.test(textAt(head))) return true;
  const isMacro = looksLikeMacro(textAt(head)) || (list.isWord(head) && project.mayBeMacro(list.id(head)));
  return isMacro && /^([;{}]|else)$/.test(textAt(head - 1));
}

/** Whether a macro may hold a `break` or `continue`, and a `do` around it. */
export function mayWrapLoopJump(definition: MacroDefinition): boolean {
  const { file, bodyRange } = definition;
  const list = file.tokens.directiveTokens;
  for (let index = bodyRange.from; index < bodyRange.to; index++) {
    const id = list.id(index);
    // Other macros may make a block the body of a `do`.
    const mayWrap = id === DO || LOOP_JUMPS.has(id) || (id === BRACE && index === bodyRange.from + 1);
    if (mayWrap) return !!(traitsOf(definition).flags & Trait.loopJump);
  }
  return false;
}

/** Whether a use may pass a `break` or `continue` to a macro that holds a `do`. */
export function mayPassLoopJump(use: MacroUse): boolean {
  const { file, list, index, closeIndex } = use;
  if (closeIndex < 0 || isOversized(use) || isPlumbing(use) || !(traitsAt(use).flags & Trait.doLoop)) return false;
  for (let at = index + 2; at < closeIndex; at++) {
    if (LOOP_JUMPS.has(list.id(at)) || traitsAt({ file, list, index: at }).flags & Trait.loopJump) return true;
  }
  return false;
}

/** Whether a use in code may jump, in a function where something may have been acquired before it. */
export function mayLeaveHolding(use: MacroUse, configured: readonly Pair[]): boolean {
  const { list, index, file } = use;
  const { project } = file;
  if (use.directive) return false;
  // A statement ends in `;` or stands first, which spares the many uses in declarations a look at their macros.
  const next = list.text(Math.max(index, use.closeIndex) + 1);
  const mayBeCode = /^[;,).]$|^(<<|->)$/.test(next) || /^[;{}=]$/.test(list.text(index - 1));
  if (!mayBeCode || !nameMayJump(project, use.name)) return false;
  const acquiring = project.memoSmall(acquirersOf, configured.map(([acquire]) => acquire).join(' '));
  const region = file.regionAt(use.start);
  const isAcquiring = (at: number) =>
    acquiring.ids.has(list.id(at)) ||
    (project.mayBeMacro(list.id(at)) && project.memoSmall(acquiring.isMacro, list.text(at)));
  const findFirst = ({ from, to }: TokenRange) => {
    let at = from;
    while (at < to && !(list.isWord(at) && isAcquiring(at))) at++;
    return at;
  };
  return project.memory.recall(acquiring, region, findFirst) < index;
}

/** For the names, with spaces between them, that the config adds to the known ones. */
function acquirersOf(configured: string, project: Project) {
  const names = [...pairsWith([]).map(([acquire]) => acquire), ...(configured.match(/\S+/g) ?? [])];
  const isMacro = (macro: string) => names.some((name) => mayExpandTo(project, macro, name));
  return { ids: new Set(names.map(idOf)), isMacro };
}
