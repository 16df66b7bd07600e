// How control reaches and leaves a macro's use.
import type { MacroDefinition } from '../../project/macro-definition.js';
import type { MacroUse } from '../../project/macro-use.js';
import { type Answer, anyOf } from '../answer.js';
import { expansionsOf } from '../macros/expansion.js';
import { isEvaluated } from '../position/evaluated.js';
import { landingsAt } from '../position/landings.js';
import { type JumpKind, jumpsLeaving } from './jumps.js';

export interface Exits {
  readonly kinds: readonly JumpKind[];
  /** False when an expansion could not be read in full, and so may hide another. */
  readonly complete: boolean;
}

/** The ways in which a use may leave its caller, under any of its definitions and with its arguments. */
export function exitsOfUse(use: MacroUse): Exits {
  const kinds = new Set<JumpKind>();
  let complete = true;
  for (const definition of use.definitions) {
    const expansions = expansionsOf(use, definition);
    complete &&= expansions.complete;
    for (const { syntax, tokens, unknownMacros } of expansions.variants) {
      for (const { kind } of jumpsLeaving(syntax.root)) kinds.add(kind);
      const hidesJump =
        syntax.kind === 'fragment' && tokens.some(({ text }) => /^(return|co_return|goto|break|continue)$/.test(text));
      complete &&= !hidesJump && unknownMacros.length === 0;
    }
  }
  return { kinds: [...kinds], complete };
}

/** Whether some build runs a use: not inside `sizeof`, or in an argument that another macro stringifies or drops. */
export function isUseEvaluated(use: MacroUse, definition: MacroDefinition): Answer {
  const { landings, lost } = landingsAt(use, definition);
  return anyOf([...landings.map(({ node }) => (node ? isEvaluated(node) : 'unknown')), lost ? 'unknown' : 'no']);
}
