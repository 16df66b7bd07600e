import type { MacroDefinition } from '../../project/macro-definition.js';
import type { MacroUse } from '../../project/macro-use.js';
import { startsDeclaration } from '../position/excerpts.js';

/**
 * Whether a macro is the row of an X-macro, so that a list calls it and no caller does. The list takes its name as an
 * argument, is a file of entries, or is a macro that repeats it.
 */
export function isListRow(definition: MacroDefinition): boolean {
  const { parameters, uses, path, undefinedAt } = definition;
  const isUndefinedAgain = undefinedAt !== Number.POSITIVE_INFINITY;
  const isInList = (use: MacroUse) => {
    const { enclosing, list, lastIndex } = use;
    if (parameters && use.closeIndex < 0) return true;
    if (isUndefinedAgain && use.path !== path) return true;
    if (!enclosing) return startsDeclaration(use);
    const entries = enclosing.innerUses.filter(({ name }) => name === definition.name);
    const lacksSemicolon = list.text(lastIndex + 1) !== ';';
    return (
      (isUndefinedAgain && enclosing.start < definition.start) ||
      (entries.length > 1 && (isUndefinedAgain || lacksSemicolon))
    );
  };
  return uses.length > 0 && uses.every(isInList);
}

/** Whether a macro is such a list: it only calls a parameter, or a macro that is a row, and does so more than once. */
export function isListOfRows({ file, bodyRange: { from, to }, parameters, innerUses }: MacroDefinition): boolean {
  const list = file.tokens.directiveTokens;
  let entries = 0;
  for (let at = from; at < to; entries++) {
    const isRow =
      parameters?.includes(list.text(at)) || innerUses.find(({ index }) => index === at)?.definitions.some(isListRow);
    if (!isRow || list.text(at + 1) !== '(' || list.partner(at + 1) < 0) return false;
    at = list.partner(at + 1) + 1;
    if (list.text(at) === ';') at++;
  }
  return entries > 1;
}
