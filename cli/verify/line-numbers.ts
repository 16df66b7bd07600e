import { diffArrays } from 'diff';
import { applyEdits } from '../../core/fixer/edits.js';
import { Tokenized } from '../../core/preprocessor/tokenize.js';
import { Lines } from '../../core/source/lines.js';
import { commentStartAround } from './marks.js';

/**
 * The edited text, with `#line` directives that give each line the number that it had. Defining `__LINE__` as a
 * constant would not do, since macros paste it to make their names unique.
 */
export function withOldLineNumbers(before: string, after: string): string {
  const tokens = new Tokenized('', after);
  // Generated code that numbers its own lines keeps those numbers.
  if (tokens.directives.some(({ name }) => name === 'line')) return after;
  const lines = new Lines(after);
  const edits: { range: [number, number]; text: string }[] = [];
  let shift = 0;
  oldNumbers(new Lines(before), lines).forEach((number, index) => {
    const start = lines.start(index + 1);
    // A directive in a branch that was skipped has had no effect.
    const followsBranch = /^(el|endif)/.test(tokens.directiveAt(lines.start(index + 1) - 3)?.name ?? '');
    const isNeeded = number - (index + 1) !== shift || (followsBranch && edits.length > 0);
    if (!isNeeded) return;
    shift = Number.NaN;
    if (!takesDirective(tokens, start)) return;
    edits.push({ range: [start, start], text: `#line ${number}\n` });
    shift = number - (index + 1);
  });
  return applyEdits(after, edits);
}

/** For each line of `after`. New lines take the numbers of those that they replace, as far as those go. */
function oldNumbers(before: Lines, after: Lines): number[] {
  const textsOf = (lines: Lines) => Array.from({ length: lines.count }, (_, index) => lines.textOf(index + 1).trim());
  const numbers: number[] = [];
  let next = 1;
  let gone = 0;
  for (const { added, removed, count } of diffArrays(textsOf(before), textsOf(after))) {
    for (let index = 0; index < count && !removed; index++) {
      numbers.push(added ? Math.max(1, Math.min(next - gone + index, next - 1)) : next + index);
    }
    gone = removed ? count : 0;
    if (!added) next += count;
  }
  return numbers;
}

function takesDirective(tokens: Tokenized, start: number): boolean {
  const { text, code } = tokens;
  const next = code.indexAt(start);
  const inComment = commentStartAround(tokens, start) !== undefined;
  const isSpliced = /\\[ \t]*(\r\n?|\n)$/.test(text.slice(Math.max(0, start - 80), start));
  // A directive between a macro's name and its parenthesis would keep it from expanding.
  const splitsCall = code.text(next) === '(' && code.isWord(next - 1);
  return start < text.length && !inComment && !isSpliced && !splitsCall && code.start(next) >= start;
}
