import type { MacroDefinition } from '../project/macro-definition.js';
import type { Project } from '../project/project.js';
import type { Edit, Fix, LintMessage } from '../runner/results.js';
import type { Report } from '../runner/rule.js';
import { LIMITS } from '../semantics/limits.js';
import { lastAtOrBefore } from '../source/lines.js';
import { sameEdit } from './edits.js';

export interface Candidate {
  message: LintMessage;
  fix: Fix;
}

/** Spread into a report whose fix can do better once the fixes that share its edits have been made. */
export const WAITS_A_PASS: Partial<Report<never>> = { waits: true };

/**
 * The fixes that can go in one pass. Each was judged against the code as it stands, so beyond those whose edits
 * touch, a fix waits for the next pass when another rule is changing its macro, or a macro that uses or is used by it.
 */
export function compatibleFixes(project: Project, candidates: readonly Candidate[]): Candidate[] {
  const taken = new Map<string, { starts: number[]; edits: Edit[] }>();
  const ruleByMacro = new Map<MacroDefinition, string | null>();
  const changedNames = new Set<string>();
  const usedNames = new Set<string>();

  const clashes = (edit: Edit, mayShare: boolean) => {
    const { starts = [], edits = [] } = taken.get(edit.filePath) ?? {};
    const before = edits[lastAtOrBefore(starts, edit.range[1])];
    return !!before && before.range[1] >= edit.range[0] && !(mayShare && sameEdit(before, edit));
  };

  const inTurn = candidates.toSorted((a, b) => Number(!!a.fix.waits) - Number(!!b.fix.waits));
  return inTurn.filter(({ message: { ruleId }, fix: { edits, waits } }) => {
    if (edits.some((edit) => clashes(edit, !waits))) return false;
    const macros = [...new Set(edits.flatMap(({ filePath, range }) => macroAt(project, filePath, range[0]) ?? []))];
    if (macros.some((macro) => ruleByMacro.has(macro) && ruleByMacro.get(macro) !== ruleId)) return false;
    const fresh = macros.filter((macro) => !ruleByMacro.has(macro));
    const inner = fresh.flatMap(namesUsedBy);
    if (fresh.some(({ name }) => usedNames.has(name)) || inner.some((name) => changedNames.has(name))) return false;

    for (const macro of fresh) {
      ruleByMacro.set(macro, ruleId);
      changedNames.add(macro.name);
    }
    for (const name of inner) usedNames.add(name);
    for (const edit of edits) {
      const own = taken.get(edit.filePath) ?? { starts: [], edits: [] };
      const index = lastAtOrBefore(own.starts, edit.range[0]) + 1;
      own.starts.splice(index, 0, edit.range[0]);
      own.edits.splice(index, 0, edit);
      taken.set(edit.filePath, own);
    }
    return true;
  });
}

function macroAt(project: Project, path: string, offset: number): MacroDefinition | undefined {
  const file = project.file(path);
  return file.definitionAt(offset) ?? file.definitionAt(offset - 1);
}

function namesUsedBy(macro: MacroDefinition): string[] {
  const reached = new Set([macro]);
  for (const definition of reached) {
    if (reached.size > LIMITS.macros) break;
    for (const use of definition.innerUses) for (const inner of use.definitions) reached.add(inner);
  }
  return [...reached].map(({ name }) => name).filter((name) => name !== macro.name);
}
