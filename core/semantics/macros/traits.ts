import { idOf, idsOf, type TokenList } from '../../preprocessor/tokens.js';
import type { MacroDefinition } from '../../project/macro-definition.js';
import type { MacroUse } from '../../project/macro-use.js';
import type { Project } from '../../project/project.js';
import type { SourceFile } from '../../project/source-file.js';
import { visibleDefinitions } from '../../project/visibility.js';
import type { Place } from './nesting.js';

/** What the tokens of a macro and of those that it uses hint at. They spare most macros an expansion and a parse. */
export interface Traits {
  /** The ids of the words that stand where a local might be declared. */
  readonly declared: readonly number[];
  /** The ids of the words that it may take from its caller. */
  readonly mentioned: readonly number[];
  /** A sum of `Trait`s. */
  readonly flags: number;
}

export const Trait = {
  loopJump: 1,
  doLoop: 2,
  call: 4,
  /** An increment or an assignment. */
  effect: 8,
  /** A parameter that is written twice, or a `for`. */
  repeat: 16,
  /** Its name expands with no arguments after it. */
  objectLike: 32,
} as const;

interface OwnTraits extends Traits {
  readonly nested: readonly string[];
}

const MAX_NESTED = 16;
const MAX_FILES = 8;
const MAX_WORDS = 32;
export const LOOP_JUMPS = idsOf('break continue');
export const EFFECTS = idsOf('++ -- = += -= *= /= %= &= |= ^= <<= >>=');
const BEFORE_NAME = idsOf('* & && > >> ) , [ }');
const AFTER_NAME = idsOf('= ; ( { [ , : ) ]');
const AFTER_LISTED_NAME = idsOf('= ; ]');
const NOT_TYPES = idsOf('return else case goto new sizeof throw struct class typename');
const NOT_NAMES = idsOf(
  'const volatile void bool char int long short unsigned double float operator noexcept if while return',
);
const [DO, FOR, PAREN, COMMA, HASH, PASTE] = ['do', 'for', '(', ',', '#', '##'].map(idOf);
const [SEMICOLON, BRACE, EQUALS] = [';', '{', '='].map(idOf);
export const MEMBER = idsOf('. -> ::');
const NONE: Traits = { declared: [], mentioned: [], flags: 0 };

export function traitsOf(definition: MacroDefinition): Traits {
  return definition.file.project.memoSmall(ofDefinition, definition);
}

/** What a macro with the name at a place may do. Unless many files define it, no look at the includes is needed. */
export function traitsAt({ file, list, index }: Place): Traits {
  const { project } = file;
  if (!list.isWord(index) || !project.mayBeMacro(list.id(index))) return NONE;
  const name = list.text(index);
  return project.memoSmall(ofName, name) ?? project.memo(project.memo(ofNameInFile, file), name);
}

function ofDefinition(definition: MacroDefinition, project: Project): Traits {
  return gather([definition], project);
}

function ofName(name: string, project: Project): Traits | undefined {
  const definitions = project.memoSmall(fewDefinitionsOf, name);
  return definitions && gather(definitions, project);
}

function ofNameInFile(file: SourceFile, project: Project): (name: string) => Traits {
  return (name) => gather(visibleDefinitions(file, name).slice(0, MAX_NESTED), project);
}

function fewDefinitionsOf(name: string, project: Project): readonly MacroDefinition[] | undefined {
  return project.pathsWith('macro', name).length > MAX_FILES ? undefined : project.definitionsOf(name);
}

function gather(definitions: readonly MacroDefinition[], project: Project): Traits {
  const macros = [...definitions];
  const limit = macros.length + MAX_NESTED;
  const names = new Set<string>();
  const traits = { declared: [] as number[], mentioned: [] as number[], flags: 0 };
  if (definitions.some(({ parameters }) => !parameters)) traits.flags = Trait.objectLike;
  for (const macro of macros) {
    const own = project.memoSmall(ownTraits, macro);
    traits.declared.push(...own.declared);
    if (traits.mentioned.length < MAX_WORDS) traits.mentioned.push(...own.mentioned);
    traits.flags |= own.flags;
    for (const name of own.nested) {
      if (macros.length >= limit || names.has(name)) continue;
      names.add(name);
      const nested = project.memoSmall(fewDefinitionsOf, name) ?? macro.file.definitionsOf(name);
      macros.push(...(nested.length > 0 ? nested : visibleDefinitions(macro.file, name)).slice(0, 4));
    }
  }
  return traits;
}

function ownTraits({ file, bodyRange: { from, to }, parameters = [] }: MacroDefinition): OwnTraits {
  const list = file.tokens.directiveTokens;
  const [declared, mentioned, nested] = [new Set<number>(), new Set<number>(), new Set<string>()];
  const parameterIds = parameters.map(idOf);
  const seen: number[] = [];
  let flags = 0;
  for (let index = from; index < to; index++) {
    const [previous, id, next] = [list.id(index - 1), list.id(index), list.id(index + 1)];
    if (!list.isWord(index)) flags |= EFFECTS.has(id) ? Trait.effect : 0;
    else if (previous === HASH || next === PASTE || (previous === PASTE && list.id(index - 2) !== COMMA)) continue;
    else if (parameterIds.includes(id)) {
      if (seen.includes(id)) flags |= Trait.repeat;
      else seen.push(id);
    } else if (LOOP_JUMPS.has(id)) flags |= Trait.loopJump;
    else if (id === DO || id === FOR) flags |= id === DO ? Trait.doLoop : Trait.repeat;
    else {
      const isMacro = file.project.mayBeMacro(id);
      if (isMacro) nested.add(list.text(index));
      if (isMacro && !/[a-z]/.test(list.text(index))) continue;
      if (next === PAREN) flags |= Trait.call;
      if (NOT_NAMES.has(id) || MEMBER.has(previous)) continue;
      if (mentioned.size < MAX_WORDS) mentioned.add(id);
      if (index > from && declared.size < 4 * MAX_WORDS && mayBeDeclared(file, list, index, to)) declared.add(id);
    }
  }
  return { declared: [...declared], mentioned: [...mentioned], nested: [...nested], flags };
}

function mayBeDeclared({ project }: SourceFile, list: TokenList, index: number, to: number): boolean {
  const [previous, next] = [list.id(index - 1), list.id(index + 1)];
  // A name for a nested macro to declare.
  if (previous === PAREN) return next === COMMA && list.isWord(index - 2) && project.mayBeMacro(list.id(index - 2));
  if (previous === COMMA) return AFTER_LISTED_NAME.has(next) || (next === COMMA && list.text(index).includes('_'));
  const followsType = list.isWord(index - 1) ? !NOT_TYPES.has(previous) : BEFORE_NAME.has(previous);
  return followsType && (index + 1 === to || AFTER_NAME.has(next) || list.text(index + 1) === '__attribute__');
}

/**
 * Whether a use only hands parameters and calls of other macros on, as most of a preprocessor library does. Its
 * arguments are then judged where the enclosing macro is used.
 */
export function isPlumbing({ enclosing, file, list, index, closeIndex }: MacroUse): boolean {
  if (!enclosing || file.project.memoSmall(landmarksOf, enclosing).hasStatement) return false;
  for (let at = index + 2; at < closeIndex; at++) {
    if (!list.isWord(at) || file.project.mayBeMacro(list.id(at))) continue;
    if (!enclosing.parameters?.includes(list.text(at))) return false;
  }
  return true;
}

/** Whether the replacement list that holds a use may have declared a variable before it. */
export function mayFollowDeclaration({ enclosing, file, index }: MacroUse): boolean {
  return !!enclosing && file.project.memoSmall(landmarksOf, enclosing).firstDeclaring < index;
}

function landmarksOf({ file, bodyRange: { from, to } }: MacroDefinition) {
  const list = file.tokens.directiveTokens;
  let firstDeclaring = to;
  for (let index = from; index < to; index++) {
    const id = list.id(index);
    const hasStatement = id === SEMICOLON || id === BRACE;
    if (hasStatement || id === EQUALS || id === FOR) firstDeclaring = Math.min(firstDeclaring, index);
    if (hasStatement) return { firstDeclaring, hasStatement };
  }
  return { firstDeclaring, hasStatement: false };
}
