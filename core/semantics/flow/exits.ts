import { idOf } from '../../preprocessor/tokens.js';
import type { MacroDefinition } from '../../project/macro-definition.js';
import type { Project } from '../../project/project.js';
import type { SourceFile } from '../../project/source-file.js';
import { looksLikeMacro } from '../macros/expansion.js';

const JUMPS = new Set(['return', 'co_return', 'goto', 'break', 'continue'].map(idOf));
const [PAREN, BRACE] = ['(', '{'].map(idOf);
const DEEPEST = 6;

/** Whether a jump is among the tokens of a macro, or of those that it names. It spares most macros an expansion. */
export function mayJump({ file, bodyRange: { from, to } }: MacroDefinition, depth = DEEPEST): boolean {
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
export function nameMayJump(project: Project, name: string, depth = DEEPEST): boolean {
  return project.memo(anyMayJump, `${depth}${name}`);
}

/** The depth is a part of the key, so that macros which name each other never ask for their own result. */
function anyMayJump(key: string, project: Project): boolean {
  return project.definitionsOf(key.slice(1)).some((definition) => mayJump(definition, Number(key[0])));
}

/** Whether a jump of its own may stand under a test, and outside any function that the macro defines. */
export function mayLeaveConditionally(definition: MacroDefinition): boolean {
  if (!mayJump(definition, 0)) return false;
  const {
    file,
    bodyRange: { from, to },
  } = definition;
  const list = file.tokens.directiveTokens;
  let nestedUntil = -1;
  for (let index = from; index < to; index++) {
    const id = list.id(index);
    if (JUMPS.has(id) && index > from && (index < nestedUntil || !/^[;}]$/.test(list.text(index - 1)))) return true;
    if (id === BRACE && !mayOpenBlock(file, index, from)) index = Math.max(index, list.partner(index));
    else if (id === BRACE || id === PAREN) nestedUntil = Math.max(nestedUntil, list.partner(index));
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
