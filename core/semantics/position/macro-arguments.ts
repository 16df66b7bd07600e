import type { SourceFile } from '../../project/source-file.js';
import { looksLikeMacro } from '../macros/expansion.js';
import { bracketsAround, macroAt } from '../macros/nesting.js';

/**
 * Whether code may be an argument of a macro, which can put it anywhere. A name in capitals counts as a macro even if
 * no definition is in sight. A block of statements ends the search, as it stays one wherever it is put.
 */
export function mayBeMacroArgument(file: SourceFile, offset: number): boolean {
  const list = file.tokens.code;
  for (const open of bracketsAround({ file, list, index: list.indexAt(offset) })) {
    if (list.text(open) === '{' && /^[;}]$/.test(list.text(list.partner(open) - 1))) return false;
    const isMacro = looksLikeMacro(list.text(open - 1)) || !!macroAt({ file, list, index: open - 1 });
    if (list.text(open) === '(' && isMacro) return true;
  }
  return false;
}
