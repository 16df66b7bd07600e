import { idOf, type TokenList } from '../../../core/preprocessor/tokens.js';
import type { MacroDefinition } from '../../../core/project/macro-definition.js';

/** What the tokens of a macro and of those that it uses hint at. They spare most macros an expansion and a parse. */
export interface Traits {
  /** The ids of the words that stand where a local might be declared. */
  readonly declared: ReadonlySet<number>;
  /** The ids of all words but parameters. */
  readonly mentioned: ReadonlySet<number>;
  readonly hasLoopJump: boolean;
  readonly hasCall: boolean;
  /** An increment or an assignment. */
  readonly hasEffect: boolean;
  /** A parameter that is written twice, or a `for`. */
  readonly mayRepeat: boolean;
}

const MAX_MACROS = 24;
const ids = (texts: string) => new Set(texts.split(' ').map(idOf));
export const LOOP_JUMPS = ids('break continue');
export const EFFECTS = ids('++ -- = += -= *= /= %= &= |= ^= <<= >>=');
const BEFORE_NAME = ids('* & && > >> ) , [ }');
const AFTER_NAME = ids('= ; ( { [ , : ) ]');
const AFTER_LISTED_NAME = ids('= ; ]');
const NOT_TYPES = ids('return else case goto new sizeof throw struct class');
const [FOR, PAREN, COMMA, HASH, PASTE] = ['for', '(', ',', '#', '##'].map(idOf);

export function traitsOf(definition: MacroDefinition): Traits {
  return definition.file.project.memo(gatherTraits, definition);
}

function gatherTraits(definition: MacroDefinition): Traits {
  const { project } = definition.file;
  const macros = new Set([definition]);
  const traits = noTraits();
  for (const macro of macros) {
    const own = project.memo(ownTraits, macro);
    for (const id of own.declared) traits.declared.add(id);
    for (const id of own.mentioned) traits.mentioned.add(id);
    traits.hasLoopJump ||= own.hasLoopJump;
    traits.hasCall ||= own.hasCall;
    traits.hasEffect ||= own.hasEffect;
    traits.mayRepeat ||= own.mayRepeat;
    if (macros.size >= MAX_MACROS) continue;
    for (const inner of project.memo(nestedIn, macro)) if (macros.size < MAX_MACROS) macros.add(inner);
  }
  return traits;
}

function noTraits() {
  return {
    declared: new Set<number>(),
    mentioned: new Set<number>(),
    hasLoopJump: false,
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
