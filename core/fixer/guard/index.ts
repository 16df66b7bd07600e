// The one check of every fix to a replacement list: each use is expanded before and after, and the two are compared.
import { type Macro, readMacroHead } from '../../preprocessor/macro.js';
import { Tokenized } from '../../preprocessor/tokenize.js';
import type { MacroDefinition } from '../../project/macro-definition.js';
import type { TextEdit } from '../../runner/fixer.js';
import type { Expansion } from '../../semantics/macros/expansion.js';
import { nameThatMayClashAfter } from '../../semantics/macros/line-names.js';
import type { Landing } from '../../semantics/position/landing.js';
import { landingsIn, landingsOf } from '../../semantics/position/landings.js';
import { Lines } from '../../source/lines.js';
import { applyEdits } from '../edits.js';
import { blocker, doubt, gravest, located, type Obstacle } from '../obstacles.js';
import { CHANGES_TEXT, type Comparison, type Difference, type Repair, spellsAlike } from './comparison.js';
import { compareGrouping } from './grouping.js';
import { compareInside, compareStatement, compareWhole } from './statements.js';
import { obstacleOutOfSight, refusalToRewrite } from './unseen.js';

/**
 * The difference that a fix is meant to make.
 * - `grouping`: it adds parentheses.
 * - `statement`: it makes one statement of a use, which may change what an `if` governs or an `else` joins.
 * - `inside`: it changes the expansion, and nothing around it.
 * - `nothing`: every tree stays as it is, empty statements aside.
 */
export type Change = 'grouping' | 'statement' | 'inside' | 'nothing';

export interface Checked {
  /** Its reason names the use. */
  readonly obstacle: Obstacle | undefined;
  /** The uses that go wrong today and that the fix changes on purpose. */
  readonly repairs: readonly Repair[];
}

const COMPARE: Record<Change, (comparison: Comparison) => Iterable<Difference | undefined>> = {
  grouping: compareGrouping,
  statement: compareStatement,
  inside: compareInside,
  nothing: compareWhole,
};

/** Checks edits to a definition against every use, in every `#if` branch. Edits that add a `;` after uses may be among them. */
export function checkRewrite(
  definition: MacroDefinition,
  edits: TextEdit | readonly TextEdit[],
  change: Change,
): Checked {
  const repairs = new Map<string, Repair>();
  function* obstacles() {
    for (const difference of differencesOf(definition, [edits].flat(), change)) {
      if (!difference || !('node' in difference)) yield difference;
      else repairs.set(`${difference.node.path}:${difference.node.start}`, difference);
    }
  }
  return { obstacle: located(definition.file.project, gravest(obstacles())), repairs: [...repairs.values()] };
}

function* differencesOf(
  definition: MacroDefinition,
  edits: readonly TextEdit[],
  change: Change,
): Generator<Difference | undefined> {
  const macro = rewritten(definition, edits);
  if (!macro) return yield blocker('the fixed definition would not be valid');
  const refusal = refusalToRewrite(definition);
  if (refusal) return yield refusal;
  const byStatement = new Map<Expansion, Landing[]>();
  for (const landing of landingsOf(definition).landings) {
    const { expansion } = landing.statement;
    if (!byStatement.get(expansion)?.push(landing)) byStatement.set(expansion, [landing]);
  }
  for (const [expansion, before] of byStatement) {
    const { statement, use } = before[0] as Landing;
    const changed = expansion.redefined(macro);
    const after = changed ? landingsIn(definition)({ ...statement, expansion: changed }) : [];
    if (!changed || after.length !== before.length) yield doubt('a use could not be followed', use);
    else if (!spellsAlike(expansion.tokens, changed.tokens)) yield doubt(CHANGES_TEXT, use);
    else yield* COMPARE[change]({ definition, macro, edits, before, after });
  }
  yield* obstacleOutOfSight(definition, macro, change);
  const moved =
    edits.some((edit) => addsLines(definition, edit)) && nameThatMayClashAfter(definition.file, definition.end);
  if (moved) yield doubt("new lines would change a name that is made from '__LINE__', which may then clash", moved);
}

function addsLines({ file }: MacroDefinition, { path, start, end, text }: TextEdit): boolean {
  return path === file.path && new Lines(text).count !== new Lines(file.text.slice(start, end)).count;
}

function rewritten({ path, start, end, text, name }: MacroDefinition, edits: readonly TextEdit[]): Macro | undefined {
  const own = edits
    .filter((edit) => edit.path === path && start <= edit.start && edit.end <= end)
    .sort((a, b) => a.start - b.start);
  const edited = applyEdits(
    text,
    own.map((edit) => ({ filePath: path, range: [edit.start - start, edit.end - start], text: edit.text })),
  );
  const { code, directives, directiveTokens } = new Tokenized(path, edited);
  const [directive] = directives;
  const head = directive && code.length === 0 ? readMacroHead(directiveTokens, directive) : undefined;
  return directive && head && { ...head, name, body: directiveTokens.slice(head.bodyFrom, directive.to) };
}
