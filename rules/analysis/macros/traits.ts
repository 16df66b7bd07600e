import { idOf, type TokenList } from '../../../core/preprocessor/tokens.js';
import type { MacroDefinition } from '../../../core/project/macro-definition.js';
import type { MacroUse } from '../../../core/project/macro-use.js';
import type { Project } from '../../../core/project/project.js';

/** What the tokens of a macro and of those that it uses hint at. They spare most macros an expansion and a parse. */
export interface Traits {
  /** The ids of the words that stand where a local might be declared. */
  readonly declared: ReadonlySet<number>;
  /** The ids of all words but parameters. */
  readonly mentioned: ReadonlySet<number>;
  readonly hasLoopJump: boolean;
  readonly hasDo: boolean;
  readonly hasCall: boolean;
  /** An increment or an assignment. */
  readonly hasEffect: boolean;
  /** A parameter that is written twice, or a `for`. */
  readonly mayRepeat: boolean;
}

const MAX_NESTED = 16;
const MAX_FILES = 8;
const ids = (texts: string) => new Set(texts.split(' ').map(idOf));
export const LOOP_JUMPS = ids('break continue');
export const EFFECTS = ids('++ -- = += -= *= /= %= &= |= ^= <<= >>=');
const BEFORE_NAME = ids('* & && > >> ) , [ }');
const AFTER_NAME = ids('= ; ( { [ , : ) ]');
const AFTER_LISTED_NAME = ids('= ; ]');
const NOT_TYPES = ids('return else case goto new sizeof throw struct class');
const [DO, FOR, PAREN, COMMA, HASH, PASTE] = ['do', 'for', '(', ',', '#', '##'].map(idOf);

export function traitsOf(definition: MacroDefinition): Traits {
  return definition.file.project.memo(gatherTraits, definition);
}

function gatherTraits(definition: MacroDefinition, project: Project): Traits {
  return gather([definition], project);
}

function gather(definitions: readonly MacroDefinition[], project: Project): Traits {
  const macros = new Set(definitions);
  const limit = macros.size + MAX_NESTED;
  const traits = noTraits();
  for (const macro of macros) {
    const own = project.memo(ownTraits, macro);
    for (const id of own.declared) traits.declared.add(id);
    for (const id of own.mentioned) traits.mentioned.add(id);
    traits.hasLoopJump ||= own.hasLoopJump;
    traits.hasCall ||= own.hasCall;
    traits.hasEffect ||= own.hasEffect;
    traits.mayRepeat ||= own.mayRepeat;
    traits.hasDo ||= own.hasDo;
    if (macros.size >= limit) continue;
    for (const inner of project.memo(nestedIn, macro)) if (macros.size < limit) macros.add(inner);
  }
  return traits;
}

function noTraits() {
  return {
    declared: new Set<number>(),
    mentioned: new Set<number>(),
    hasLoopJump: false,
    hasDo: false,
    hasCall: false,
    hasEffect: false,
    mayRepeat: false,
  };
}

function nestedIn({ innerUses }: MacroDefinition): MacroDefinition[] {
  return innerUses.flatMap((use) => use.definitions.slice(0, 4));
}

function ownTraits({ file, bodyRange: { from, to }, parameters = [] }: MacroDefinition): Traits {
  const list = file.tokens.directiveTokens;
  const traits = noTraits();
  const unseen = new Map(parameters.map((name) => [idOf(name), true]));
  for (let index = from; index < to; index++) {
    const id = list.id(index);
    if (!list.isWord(index)) traits.hasEffect ||= EFFECTS.has(id);
    else if (unseen.has(id)) {
      if (list.id(index - 1) === HASH || list.id(index - 1) === PASTE || list.id(index + 1) === PASTE) continue;
      traits.mayRepeat ||= !unseen.get(id);
      unseen.set(id, false);
    } else if (LOOP_JUMPS.has(id)) traits.hasLoopJump = true;
    else if (id === DO) traits.hasDo = true;
    else if (id === FOR) traits.mayRepeat = true;
    else if (!file.project.mayBeMacro(id) || /[a-z]/.test(list.text(index))) {
      traits.mentioned.add(id);
      traits.hasCall ||= list.id(index + 1) === PAREN;
      if (index > from && mayBeDeclared(list, index, to)) traits.declared.add(id);
    }
  }
  return traits;
}

function mayBeDeclared(list: TokenList, index: number, to: number): boolean {
  const [previous, next] = [list.id(index - 1), list.id(index + 1)];
  const isHandedOn = (previous === COMMA || previous === PAREN) && next === COMMA;
  if (previous === COMMA || isHandedOn) return isHandedOn || AFTER_LISTED_NAME.has(next);
  const followsType = list.isWord(index - 1) ? !NOT_TYPES.has(previous) : BEFORE_NAME.has(previous);
  return followsType && (index + 1 === to || AFTER_NAME.has(next) || list.isWord(index + 1));
}

/**
 * What any macro with a use's name may do. Most uses are settled by this, with no look at which definitions they see.
 * Absent for a name that too many files define.
 */
export function traitsByName({ file, name }: MacroUse): Traits | undefined {
  return file.project.memo(gatherByName, name);
}

function gatherByName(name: string, project: Project): Traits | undefined {
  return project.pathsWith('macro', name).length > MAX_FILES ? undefined : gather(project.definitionsOf(name), project);
}
