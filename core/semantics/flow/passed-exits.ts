import type { MacroDefinition } from '../../project/macro-definition.js';
import type { SyntaxNode } from '../../syntax/node.js';
import type { Expansion } from '../macros/expansion.js';
import { someInvocationsOf } from '../macros/invocations.js';
import { mayComplete } from './completion.js';
import { jumpsLeaving } from './jumps.js';

/**
 * The statements of a replacement list that its uses make into early exits: `on_error;` where at least half of the
 * uses pass a jump, or `handle(status);` where they pass or define a macro that may jump.
 */
export function exitsPassedTo(definition: MacroDefinition, body: Expansion): SyntaxNode[] {
  const { unknownMacros } = body;
  const isLeftToUse = (statement: SyntaxNode) => {
    const first = body.tokenOf(statement);
    return body.isParameter(first) || unknownMacros.some((token) => token === first);
  };
  const statements = body.syntax.root
    .descendantsOfType('expression_statement')
    .filter(
      (statement) =>
        isLeftToUse(statement) && /^(identifier|(call|binary)_expression)$/.test(statement.firstChild?.type ?? ''),
    );
  const sample = statements.length > 0 ? someInvocationsOf(definition) : [];
  let [leaving, staying] = [0, 0];
  for (const { instance } of sample) {
    if (mayComplete(instance.root) && jumpsLeaving(instance.root).some(({ conditional }) => conditional)) leaving++;
    else staying++;
    if (2 * leaving >= sample.length) return statements;
    if (2 * staying > sample.length) break;
  }
  return [];
}
