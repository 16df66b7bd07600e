import type { TokenList, TokenRange } from '../../preprocessor/tokens.js';
import type { Project } from '../../project/project.js';

const MOST_MACROS = 200;

/** The first macro in a range whose expansion may supply one of some names. */
export function macroUsing(
  project: Project,
  list: TokenList,
  { from, to }: TokenRange,
  ...names: string[]
): string | undefined {
  for (let i = from; i < to; i++) {
    if (!list.isWord(i) || !project.mayBeMacro(list.id(i))) continue;
    const supplied = project.memo(wordsSuppliedBy, list.text(i));
    if (!supplied || names.some((name) => supplied.has(name))) return list.text(i);
  }
  return undefined;
}

/** Nothing when it reaches too many macros. */
function wordsSuppliedBy(name: string, project: Project): Set<string> | undefined {
  const words = new Set<string>();
  const reached = new Set([name]);
  for (const macro of reached) {
    if (reached.size > MOST_MACROS) return undefined;
    for (const { body, parameters } of project.definitionsOf(macro)) {
      for (const { kind, text } of body) {
        if (kind !== 'word' || parameters?.includes(text)) continue;
        words.add(text);
        if (project.has('macro', text)) reached.add(text);
      }
    }
  }
  return words;
}
