import type { Branch } from '../preprocessor/directives.js';
import type { MacroLookup } from '../preprocessor/macro.js';
import type { Tokenized } from '../preprocessor/tokenize.js';
import type { TokenRange } from '../preprocessor/tokens.js';

/** Stretches of a file as the parser should see them. Each keeps its length and its line starts. */
export interface View {
  readonly text: string;
  /** Where each stretch starts in `text`, and in the file. */
  readonly viewStarts: readonly number[];
  readonly fileStarts: readonly number[];
  /** Whether the code token at this index is in a branch that this view takes. */
  takes(index: number): boolean;
}

/** Views of the token ranges, or of the whole file, that between them take every branch. */
export function viewsOf(
  text: string,
  file: Tokenized,
  ranges: readonly TokenRange[] | undefined,
  macros: MacroLookup,
): View[] {
  const { code } = file;
  const pieces = ranges ?? [{ from: 0, to: code.length }];
  const live = (branch: Branch) => branch.conditional.branches.filter(({ dead }) => !dead);
  const count = Math.min(8, Math.max(1, ...file.conditionals.map(({ branches }) => branches.length)));
  const views = new Map<string, View>();
  for (let turn = 0; turn < count; turn++) {
    const takes = (index: number) => {
      for (let branch = file.branchAt(code.start(index)); branch; branch = branch.conditional.parent) {
        const choices = live(branch);
        const own = choices.find(({ from, to }) => pieces.some((piece) => from <= piece.from && piece.to <= to));
        if (branch !== (own ?? choices[Math.min(turn, choices.length - 1)])) return false;
      }
      return true;
    };
    let view = '';
    const viewStarts: number[] = [];
    const fileStarts: number[] = [];
    for (const { from, to } of pieces) {
      let at = ranges ? code.start(from) : 0;
      viewStarts.push(view.length);
      fileStarts.push(at);
      for (let i = from; i < to; i++) {
        if (!takes(i)) continue;
        const spelling = code.text(i);
        const macro = code.isWord(i) ? macros(spelling) : undefined;
        if (macro && !macro.parameters && /^(__attribute__|__declspec|)$/.test(macro.body[0]?.text ?? '')) continue;
        view += text.slice(at, code.start(i)).replace(/[^\r\n]/g, ' ');
        view +=
          spelling === '.*' || spelling === '->*'
            ? '*'.padEnd(spelling.length)
            : text.slice(code.start(i), code.end(i));
        at = code.end(i);
      }
      view += ranges ? '\n' : text.slice(at).replace(/[^\r\n]/g, ' ');
    }
    if (!views.has(view)) views.set(view, { text: view, viewStarts, fileStarts, takes });
  }
  return [...views.values()];
}
