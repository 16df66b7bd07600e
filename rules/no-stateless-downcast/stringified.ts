import { type Treatment, treatmentOf, usesAround } from '../../core/api.js';
import type { Plan } from './plan.js';

/** A macro that turns its argument into a string would then make another. */
export function checkStringified(plan: Plan): void {
  const isSpelled = ({ stringified, spelledAsWritten }: Treatment) => stringified || spelledAsWritten;
  for (const use of plan.edits.flatMap((edit) => usesAround(plan.project, edit))) {
    if (use.definitions.some((each) => each.parameters?.some((parameter) => isSpelled(treatmentOf(each, parameter)))))
      plan.doubts(`'${use.name}' turns its argument into a string, which would change`);
  }
}
