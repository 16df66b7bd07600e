import { type ExpandedToken, expand } from '../../preprocessor/expand.js';
import type { Token } from '../../preprocessor/tokens.js';
import type { MacroDefinition } from '../../project/macro-definition.js';
import type { Project } from '../../project/project.js';
import { LIMITS } from '../limits.js';
import { foldedBody } from './folded-body.js';

/** An argument with its macros expanded, where it stands in code or `within` a replacement list. */
export function expandedArgument(
  project: Project,
  written: readonly Token[],
  within: MacroDefinition | undefined,
): readonly ExpandedToken[] | undefined {
  const [first] = written;
  const tokens = within
    ? foldedBody({ name: within.name, parameters: within.parameters, variadic: within.variadic, body: written })
    : written;
  if (!first || !written.some(({ kind, text }) => kind === 'word' && project.has('macro', text))) return tokens;
  const macros = project.file(first.path).macrosAt(within ? undefined : first.start);
  return expand(tokens, macros, { budget: LIMITS.tokens, hidden: within ? [within.name] : [] });
}
