import { type Condition, not, type Test } from './conditions.js';

/** Tests that are given a result before the search gives up. */
const MOST_STEPS = 5000;

interface Result {
  readonly test: Test;
  readonly holds: boolean;
}

/**
 * Whether some set of definitions makes all the conditions true; nothing when that is too hard to tell.
 * With `zeroIsUndefined`, no name is defined as 0, so that `#if X` and `#ifdef X` agree.
 */
export function isSatisfiable(conditions: readonly Condition[], { zeroIsUndefined = false } = {}): boolean | undefined {
  let steps = MOST_STEPS;
  const search = (given: readonly Condition[], known: readonly Result[], open: readonly Condition[][]): boolean => {
    const [pending, results, choices] = [[...given], [...known], [...open]];
    // All that must hold comes first, so that most contradictions are met before any choice is made.
    for (const condition of pending) {
      const holds = condition.kind !== 'not';
      const inner = condition.kind === 'not' ? condition.operand : condition;
      if (inner.kind === 'not') pending.push(inner.operand);
      else if ('operands' in inner) {
        const operands = holds ? [...inner.operands] : inner.operands.map(not);
        if ((inner.kind === 'and') === holds) pending.push(...operands);
        else choices.push(operands);
      } else {
        results.push({ test: inner, holds });
        const ofName = results.filter(({ test }) => test.name === inner.name);
        if (--steps < 0 || !hasValue(ofName, zeroIsUndefined)) return false;
      }
    }
    const choice = choices.sort((a, b) => a.length - b.length).shift();
    return !choice || choice.some((operand) => steps >= 0 && search([operand], results, choices));
  };
  return search(conditions, [], []) || (steps < 0 ? undefined : false);
}

/** Whether one name can give all these results. Only the values next to those compared with can differ in that. */
function hasValue(results: readonly Result[], zeroIsUndefined: boolean): boolean {
  const fits = (value: number | undefined) => results.every(({ test, holds }) => passes(test, value) === holds);
  const near = results.flatMap(({ test }) => ('value' in test ? [test.value - 1, test.value, test.value + 1] : []));
  return [undefined, 1, ...near].some((value) => !(zeroIsUndefined && value === 0) && fits(value));
}

function passes(test: Test, value: number | undefined): boolean {
  if (test.kind !== 'compare') return value !== undefined;
  // A name that is not defined counts as 0.
  const difference = (value ?? 0) - test.value;
  return test.operator === '==' ? difference === 0 : test.operator === '<' ? difference < 0 : difference > 0;
}
