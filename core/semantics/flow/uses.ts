// How control reaches and leaves a macro's use.
import type { MacroUse } from '../../project/macro-use.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { type Answer, agreed, anyOf } from '../answer.js';
import { isKnownAs } from '../known-names.js';
import { bodiesOf, expansionsOf } from '../macros/expansion.js';
import { holdersOf, parameterAt } from '../macros/nesting.js';
import { runsOnce } from '../macros/shape.js';
import { isEvaluated } from '../position/evaluated.js';
import { fileOf } from '../types/names.js';
import { evaluationsOf } from './evaluations.js';
import { type JumpKind, jumpsLeaving, targetOf } from './jumps.js';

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

/** For each macro whose argument holds a use, the places that evaluate that argument. Absent where they are unknown. */
function evaluationsByHolders(use: MacroUse): (readonly SyntaxNode[] | undefined)[] {
  return holdersOf(use).map((holder) => {
    const lists = holder.use.definitions.flatMap((callee) => {
      const { variants, complete } = bodiesOf(callee);
      const parameter = parameterAt(callee, holder.position);
      return [
        ...variants.map((body) => parameter && evaluationsOf(body.completed, parameter)?.all),
        complete ? [] : undefined,
      ];
    });
    const found = lists.flatMap((list) => list || []);
    return found.length > 0 || lists.every((list) => list) ? found : undefined;
  });
}

/** Whether some build runs a use: not inside `sizeof`, or in an argument that another macro stringifies or drops. */
export function isUseEvaluated(use: MacroUse): Answer {
  const answers = [
    agreed(use.file.nodesAt(use.nameToken).map(isEvaluated)),
    ...evaluationsByHolders(use).map((places): Answer => (!places ? 'unknown' : places.length > 0 ? 'yes' : 'no')),
  ];
  return answers.includes('no') ? 'no' : agreed(answers);
}

/** Whether a loop that repeats, or for `break` a `switch`, lies around a use in its function or replacement list. */
export function isUseInLoop(use: MacroUse, kind: 'break' | 'continue'): Answer {
  const places = [...use.file.nodesAt(use.nameToken), ...evaluationsByHolders(use).flatMap((each) => each ?? [])];
  return anyOf(places.map((place) => isInLoop(place, kind)));
}

function isInLoop(place: SyntaxNode, kind: 'break' | 'continue'): Answer {
  const answers: Answer[] = [place.closest('ERROR') ? 'unknown' : 'no'];
  for (let loop = targetOf(place, kind); loop; loop = targetOf(loop, kind)) {
    // The view makes a loop of any macro that heads a block, unless its definition shows that it is none.
    const head = loop.tokens[0]?.text ?? '';
    const isSeen = /^(for|while|do|switch)$/.test(head) || fileOf(loop).project.has('macro', head);
    if (!runsOnce(loop)) answers.push(isSeen || isKnownAs(head, 'loops') ? 'yes' : 'unknown');
  }
  return anyOf(answers);
}
