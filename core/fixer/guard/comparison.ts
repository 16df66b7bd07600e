import type { ExpandedToken } from '../../preprocessor/expand.js';
import type { Macro } from '../../preprocessor/macro.js';
import type { MacroDefinition } from '../../project/macro-definition.js';
import type { TextEdit } from '../../runner/fixer.js';
import type { Landing } from '../../semantics/position/landing.js';
import type { Span } from '../../source/span.js';
import type { Obstacle } from '../obstacles.js';

/** One statement of the project's code, expanded with a definition as it is and as a fix would leave it. */
export interface Comparison {
  readonly definition: MacroDefinition;
  readonly macro: Macro;
  readonly edits: readonly TextEdit[];
  /** The macro's expansions in the statement, in the same order in both. There is at least one. */
  readonly before: readonly Landing[];
  readonly after: readonly Landing[];
}

export interface Repair {
  readonly node: Span;
  readonly message: string;
}

export type Difference = Obstacle | Repair;

export const CHANGES_TEXT = "it would change text that '#' or '##' makes";

export function spellsAlike(before: readonly ExpandedToken[], after: readonly ExpandedToken[]): boolean {
  const made = new Set(before.filter(({ madeFrom }) => madeFrom).map(({ text }) => text));
  return after.every(({ madeFrom, text }) => !madeFrom || made.has(text));
}
