// What a macro may do with an argument that the fix edits.
import {
  macroSupplying,
  type SyntaxNode,
  spellingOf,
  type Treatment,
  treatmentOf,
  unseenMacroAround,
  usesAround,
} from '../../core/api.js';
import type { Plan } from './plan.js';

/** A macro that turns its argument into a string would then make another, and `decltype` may give another type. */
export function checkMacrosAround(plan: Plan, node: SyntaxNode): void {
  const isSpelled = ({ stringified, spelledAsWritten, unknown }: Treatment) =>
    stringified || spelledAsWritten || unknown;
  for (const use of usesAround(plan.project, node)) {
    if (use.definitions.some((each) => each.parameters?.some((parameter) => isSpelled(treatmentOf(each, parameter)))))
      plan.doubts(`'${use.name}' may turn its argument into a string, which would change`, use);
    if (['decltype', 'typeof', '__typeof__'].some((word) => macroSupplying(plan.project, word, use.nameToken)))
      plan.doubts(`'${use.name}' may take the declared type of its argument`, use);
  }
  const unseen = unseenMacroAround(node);
  if (unseen) plan.doubts(`'${unseen.text}' may be a macro that turns its argument into a string`, unseen);
  const enclosing = plan.project.file(node.path).definitionAt(node.start);
  const spelling = enclosing && spellingOf(enclosing);
  if (spelling) plan.doubts(`the text of the expansion of '${enclosing.name}' may matter`, spelling.use);
}
