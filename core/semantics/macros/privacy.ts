import path from 'node:path';
import type { MacroDefinition } from '../../project/macro-definition.js';
import { isUnit } from '../../project/units.js';
import { LIMITS } from '../limits.js';

/**
 * Whether it is meant only for the uses in sight: it is undefined again, it is only handed to other macros, or it is
 * set up for a list that is included next.
 */
export function isPrivateHelper(definition: MacroDefinition): boolean {
  if (definition.undefinedAt !== Number.POSITIVE_INFINITY || precedesList(definition)) return true;
  const { parameters, uses } = definition;
  return (
    !!parameters &&
    uses.length > 0 &&
    uses.every((use) => use.closeIndex < 0 && use.enclosing?.bodyRange.from !== use.index)
  );
}

/** Whether a library keeps it from its users, as a private helper or in a folder such as `detail`. */
export function isInternal(definition: MacroDefinition): boolean {
  const folder = path.dirname(path.relative(definition.file.project.root, definition.path));
  return folder.split(path.sep).some((name) => name === 'detail' || name === 'aux_') || isPrivateHelper(definition);
}

function precedesList({ file: { tokens }, start }: MacroDefinition): boolean {
  const { directives, directiveTokens } = tokens;
  const own = tokens.directiveBefore(start);
  const next = directives.slice(own + 1, own + LIMITS.macros).find(({ name }) => name !== 'define');
  if (next?.name !== 'include' || next.at !== directives[own]?.at) return false;
  const header = directiveTokens.text(next.from + 2);
  return directiveTokens.isWord(next.from + 2) || /\.(def|inc|tbl|list|x)[">]$/.test(header);
}

/** Whether other projects may use it too: it stands in a header, and outlives that. */
export function isForOthers(definition: MacroDefinition): boolean {
  return !isUnit(definition.path) && !isPrivateHelper(definition);
}
