import type { Project } from '../../project/project.js';
import { LIMITS } from '../limits.js';

/** Whether any definition of a macro, or of one that it names, may hold such a word. False is certain, true is not. */
export function leadsTo(project: Project, name: string, isWanted: (word: string) => boolean): boolean {
  const names = new Set([name]);
  for (const each of names) {
    if (names.size > LIMITS.steps) return true;
    for (const { body, parameters } of project.definitionsOf(each)) {
      for (const { kind, text } of body) {
        if (kind !== 'word' || parameters?.includes(text)) continue;
        if (isWanted(text)) return true;
        if (project.has('macro', text)) names.add(text);
      }
    }
  }
  return false;
}

/** `leadsTo` for one word, where many are asked about. */
export function mayExpandTo(project: Project, name: string, word: string): boolean {
  return project.memoSmall(wordsBehind, name)?.has(word) ?? true;
}

function wordsBehind(name: string, project: Project): Set<string> | undefined {
  const words = new Set<string>();
  const isCutShort = leadsTo(project, name, (word) => !words.add(word));
  return isCutShort ? undefined : words;
}
