// The pragmas that may prescribe the form of the statement after them, as OpenMP's do.
import type { Token } from '../../preprocessor/tokens.js';
import type { MacroUse } from '../../project/macro-use.js';
import type { SourceFile } from '../../project/source-file.js';
import { bracketsAround } from '../macros/nesting.js';

const NEUTRAL = /^\W*(once|pack|warning|message|mark|(end)?region|(push|pop)_macro|(GCC|clang) diagnostic)\b/;

/** Whether such a `#pragma` stands before the statement, or the head of a loop, that holds a use. */
export function followsPragma(use: MacroUse): boolean {
  const { file, list, directive } = use;
  const pragmas = directive ? [] : file.project.memo(pragmasOf, file);
  if (pragmas.length === 0) return false;
  const brackets = bracketsAround(use);
  const brace = brackets.findIndex((open) => list.text(open) === '{');
  let first = (brace < 0 ? brackets : brackets.slice(0, brace)).at(-1) ?? use.index;
  while (first > 0 && !/^[;{}]$/.test(list.text(first - 1))) first--;
  return first > 0 && pragmas.some((start) => list.start(first - 1) < start && start < use.start);
}

/** Whether tokens hold such a pragma, in the form of an operator. */
export function holdsPragma(tokens: readonly Token[]): boolean {
  return tokens.some(({ text }, at) => /^(_Pragma|__pragma)$/.test(text) && !NEUTRAL.test(tokens[at + 2]?.text ?? ''));
}

function pragmasOf(file: SourceFile): number[] {
  const { directives, directiveTokens } = file.tokens;
  const wordsAfter = (from: number) => `${directiveTokens.text(from + 2)} ${directiveTokens.text(from + 3)}`;
  return directives
    .filter(
      ({ name, from, start }) =>
        name === 'pragma' && !NEUTRAL.test(wordsAfter(from)) && file.regionAt(start).kind === 'function',
    )
    .map(({ start }) => start);
}
