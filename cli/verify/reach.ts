// What the index can tell, before any compiler runs, of the code and the units that a fix may reach.
import fs from 'node:fs';
import path from 'node:path';
import type { ProposedFix } from '../../core/fixer/judge.js';
import { groupBy } from '../../core/group-by.js';
import type { TokenList } from '../../core/preprocessor/tokens.js';
import type { MacroDefinition } from '../../core/project/macro-definition.js';
import type { MacroUse } from '../../core/project/macro-use.js';
import type { Project } from '../../core/project/project.js';
import { isUnit } from '../../core/project/units.js';
import type { Edit } from '../../core/runner/results.js';
import type { Span } from '../../core/source/span.js';
import type { Region } from '../../core/syntax/outline.js';
import { statOf } from '../files/paths.js';
import type { Unit } from './command.js';
import { definitionEditedBy } from './marks.js';

/** Up to so many units, each is asked what it includes. Past it, the index chooses. */
const MANY_UNITS = 250;

export function spanOfEdit({ filePath, range: [start, end] }: Edit): Span {
  return { path: filePath, start, end };
}

/** Where a macro is expanded in the end, through any macros that use it. */
export function outermostUses(definition: MacroDefinition): MacroUse[] {
  const definitions = new Set([definition]);
  const uses: MacroUse[] = [];
  for (const each of definitions) {
    for (const use of each.uses) {
      if (use.enclosing) definitions.add(use.enclosing);
      else uses.push(use);
    }
  }
  return uses;
}

export interface Selection {
  /** In the database's order. */
  units: Unit[];
  /** By header, the units that include it and were not taken. */
  leftOut: Map<string, Unit[]>;
}

export function unitsToAsk(project: Project, all: readonly Unit[], fixes: readonly ProposedFix[]): Selection {
  const edits = groupBy(
    fixes.flatMap(({ fix }) => fix.edits),
    ({ filePath }) => filePath,
  );
  const isIndexed = (unit: Unit) => !!project.factsOf(unit.file);
  // The index does not know what these include: generated sources, unity builds.
  const strangers = new Map(all.filter((unit) => !isIndexed(unit)).map((unit) => [unit, textOf(unit.file)]));
  const taken = new Set<Unit>();
  const includers = new Map<string, Unit[]>();
  for (const [file, own] of edits) {
    const entries = all.filter((unit) => unit.file === file);
    let chosen = all;
    if (isUnit(file) && entries.length > 0 && project.includersOf(file).length === 0) {
      const name = path.basename(file);
      chosen = [...entries, ...[...strangers].filter(([, text]) => text.includes(name)).map(([unit]) => unit)];
    } else if (all.length > MANY_UNITS) {
      const reaching = (paths: readonly string[]) => (unit: Unit) =>
        isIndexed(unit) && project.reachedAmong(project.file(unit.file), paths).length > 0;
      const known = all.filter((unit) => reaching([file])(unit) || (isIndexed(unit) && unit.forcedIncludes.length > 0));
      const users = known.length > MANY_UNITS ? filesUsing(project, own) : undefined;
      // The first checks the header itself, where nothing uses what changed.
      const using = users ? [...known.slice(0, 1), ...known.filter(reaching(users))] : known;
      includers.set(file, known);
      chosen = [...using, ...strangers.keys()];
    }
    for (const unit of chosen) taken.add(unit);
  }
  const leftOut = [...includers].map(([file, units]) => [file, units.filter((unit) => !taken.has(unit))] as const);
  return {
    units: all.filter((unit) => taken.has(unit)),
    leftOut: new Map(leftOut.filter(([, units]) => units.length > 0)),
  };
}

/** The files that use the macros, classes and functions that edits change. Absent if one changes something else. */
function filesUsing(project: Project, edits: readonly Edit[]): string[] | undefined {
  const files = new Set<string>();
  for (const edit of edits) {
    const file = project.file(edit.filePath);
    const definition = definitionEditedBy(file, spanOfEdit(edit));
    if (definition) {
      for (const use of outermostUses(definition)) files.add(use.path);
      continue;
    }
    const region = file.tokens.directiveAt(edit.range[0]) ? undefined : file.regionAt(edit.range[0]);
    const name = region && nameOf(file.tokens.code, region);
    if (!name) return undefined;
    for (const user of project.pathsWith('mention', name)) if (user !== file.path) files.add(user);
  }
  return [...files];
}

/** The name of the outermost class that a region lies in, or else of the function that it is. */
function nameOf(code: TokenList, { parent, head, kind, from, open }: Region): string | undefined {
  if (parent?.kind === 'class') return nameOf(code, parent);
  if (head) return head.name < 0 ? undefined : code.text(head.name);
  if (kind !== 'function') return undefined;
  const parenthesis = code.slice(from, open).findIndex(({ text }) => text === '(');
  const name = from + parenthesis - 1;
  // Any more parentheses may be an attribute's, an operator's or an initialiser's, and the first need not be the name's.
  const isPlain = code.slice(code.partner(name + 1) + 1, open).every(({ text }) => text !== '(');
  return isPlain && code.isWord(name) && code.text(name - 1) !== 'operator' ? code.text(name) : undefined;
}

function textOf(file: string): string {
  return statOf(file)?.isFile() ? fs.readFileSync(file, 'utf8') : '';
}
