import type { Project } from '../../project/project.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { type Answer, answerOf } from '../answer.js';
import { leadsTo } from '../macros/leads-to.js';
import { fileOf } from '../types/names.js';
import { stepsOutFrom } from '../types/scopes.js';

const KEYWORDS = ['co_await', 'co_yield', 'co_return'];
const FUNCTIONS = ['function_definition', 'lambda_expression'];

/** Whether the function or lambda around a node holds `co_await`, `co_yield` or `co_return`, even in a macro. */
export function isInCoroutine(node: SyntaxNode): Answer {
  const { project } = fileOf(node);
  if (!KEYWORDS.some((word) => project.has('mention', word))) return 'no';
  for (const step of stepsOutFrom(node)) {
    if (FUNCTIONS.includes(step.node.type)) return answerOf(project.memo(suspends, step.node));
  }
  return 'unknown';
}

/** The tree gives the extent. The keywords are sought among tokens, as a macro's arguments need not have nodes. */
function suspends(owner: SyntaxNode, project: Project): boolean {
  const nested = owner.descendantsOfType(FUNCTIONS).filter((inner) => inner !== owner);
  const foreign = new Set(nested.flatMap(({ tokens }) => tokens.map(({ start }) => start)));
  return owner.tokens.some(
    ({ kind, text, start }) =>
      kind === 'word' &&
      !foreign.has(start) &&
      (KEYWORDS.includes(text) || (project.has('macro', text) && project.memo(macroSuspends, text))),
  );
}

function macroSuspends(name: string, project: Project): boolean {
  return leadsTo(project, name, (word) => KEYWORDS.includes(word));
}
