// For triggers: whether a macro's argument may come to stand beside an operator, or under an `if` or a loop.
import { idOf, idsOf } from '../../preprocessor/tokens.js';
import type { MacroDefinition } from '../../project/macro-definition.js';
import { bodiesOf } from './expansion.js';
import { type Holder, parameterAt } from './nesting.js';

const BEFORE_FREE = idsOf('( , ; { }');
const AFTER_FREE = idsOf(') , ; }');

/** False when a macro puts an argument only between brackets, commas and semicolons, wherever its own use stands. */
export function mayTakeApart({ use, position }: Holder): boolean {
  const { file, list, index, lastIndex } = use;
  const standsFree = BEFORE_FREE.has(list.id(index - 1)) && AFTER_FREE.has(list.id(lastIndex + 1));
  const isAlone = standsFree && list.text(lastIndex + 2) !== 'else';
  return use.definitions.some((definition) => {
    const placing = file.project.memoSmall(placingsIn, definition)?.get(parameterAt(definition, position) ?? '');
    return placing !== 'enclosed' && !(placing === 'at an edge' && isAlone);
  });
}

type Placing = 'enclosed' | 'at an edge' | 'exposed';

/** How each parameter stands among the tokens of a macro's expansions. Absent if some could not be worked out. */
function placingsIn(definition: MacroDefinition): Map<string, Placing> | undefined {
  const { variants, complete } = bodiesOf(definition);
  // A macro that a parameter names may do anything with the others.
  if (!complete || variants.some((body) => body.unknownMacros.length > 0 || body.callsParameter)) return undefined;
  const placings = new Map(definition.parameters?.map((name): [string, Placing] => [name, 'enclosed']));
  for (const body of variants) {
    const { tokens } = body;
    for (const [at, token] of tokens.entries()) {
      if (!body.isParameter(token) || placings.get(token.text) === 'exposed') continue;
      const [before, after] = [tokens[at - 1], tokens[at + 1]];
      const isFree =
        (!before || BEFORE_FREE.has(idOf(before.text))) &&
        (!after || AFTER_FREE.has(idOf(after.text))) &&
        tokens[at + 2]?.text !== 'else';
      if (!isFree || !before || !after) placings.set(token.text, isFree ? 'at an edge' : 'exposed');
    }
  }
  return placings;
}
