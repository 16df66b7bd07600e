import { idOf } from '../../../core/preprocessor/tokens.js';
import type { MacroDefinition } from '../../../core/project/macro-definition.js';
import type { Project } from '../../../core/project/project.js';

const JUMPS = new Set(['return', 'co_return', 'goto', 'break', 'continue'].map(idOf));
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
