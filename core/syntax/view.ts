import type { Branch } from '../preprocessor/directives.js';
import type { Tokenized } from '../preprocessor/tokenize.js';
import type { TokenRange } from '../preprocessor/tokens.js';
import { lastAtOrBefore } from '../source/lines.js';
import { chooseBranches } from './branch-choices.js';
import { type Region, rangesOf, regionAt } from './outline.js';
import type { Item } from './recovery.js';
import { streamOf } from './shape/prepare.js';
import { translationUnit } from './shape/scopes.js';
import { type TokenEdits, tokenEditsOf } from './shape/token-edits.js';
import type { OffsetRange, Supplied } from './view-buffer.js';
import { type ViewContext, ViewTokens } from './view-tokens.js';
import { ViewWriter } from './view-writer.js';

/** Stretches of a file as the parser should see them. Each keeps its length and its line starts. */
export interface View {
  readonly text: string;
  /** Whether it is one stretch that covers the file. Otherwise a line end follows each stretch. */
  readonly isWhole: boolean;
  /** Where each stretch starts in `text`, and in the file. */
  readonly viewStarts: readonly number[];
  readonly fileStarts: readonly number[];
  /** What the parser reads besides `text`, in order, such as the `;` that a macro brings. It has no width in the file. */
  readonly supplied: readonly Supplied[];
  /** For a stand-in that is shorter than what it stands for, the true end by its own, as offsets in the file. */
  readonly ends: ReadonlyMap<number, number>;
  /** Code that is blanked because it was given up on. Trees show it as errors. */
  readonly gaps: readonly OffsetRange[];
  /** What it supplies or drops on the guess that a name is a macro. */
  readonly guesses: readonly string[];
  /** Its declarations and statements, as offsets in the file, in the order of their starts. */
  items(): Item[];
  /** Whether the code token at this index is in a branch that this view takes. */
  takes(index: number): boolean;
}

/** The most tokens that views beyond the first few may add up to. Branches that are then left out are gaps. */
const EXTRA_TOKENS = 400_000;

/** Views of the token ranges, or of the whole file, that between them take every branch. */
export function viewsOf(
  text: string,
  file: Tokenized,
  ranges: readonly TokenRange[] | undefined,
  context: ViewContext,
): View[] {
  const { code } = file;
  const budget = { tokens: EXTRA_TOKENS };
  const choose = (pieces: readonly TokenRange[] | undefined, allowance: { tokens: number }) => {
    const { views, untaken } = chooseBranches(
      file,
      pieces ?? [{ from: 0, to: code.length }],
      context.outline,
      allowance,
    );
    return { views: views.map((taken) => viewOf(text, file, pieces, taken, context)), untaken };
  };
  let { views, untaken } = choose(ranges, ranges ? budget : { tokens: 0 });
  if (!ranges) {
    // What a few views of the whole file leave out gets views of its own declaration alone.
    const regions = new Map<Region, Branch[]>();
    for (const branch of untaken) {
      const region = regionAround(context.outline(), branch);
      if (!regions.get(region)?.push(branch)) regions.set(region, [branch]);
    }
    untaken = [...regions].flatMap(([region, branches]) => {
      if (budget.tokens <= 0) return branches;
      const own = choose(rangesOf(code, region), budget);
      views = views.concat(own.views);
      return own.untaken;
    });
  }
  const lost = untaken.map(({ from, to }) => ({ start: code.start(from), end: code.end(to - 1) }));
  return views.map((view, index) => (index === 0 ? { ...view, gaps: view.gaps.concat(lost) } : view));
}

function regionAround(outline: Region, { from, to }: TokenRange): Region {
  let region = regionAt(outline, from);
  while (region.parent && region.to < to) region = region.parent;
  return region;
}

function viewOf(
  text: string,
  file: Tokenized,
  ranges: readonly TokenRange[] | undefined,
  taken: ReadonlySet<Branch>,
  context: ViewContext,
): View {
  const { code } = file;
  const runs = (ranges ?? [{ from: 0, to: code.length }]).flatMap((range) => takenRuns(file, range, taken));
  const read = () => {
    const tokens = new ViewTokens(text, code, runs, context);
    return { tokens, edits: tokenEditsOf(streamOf(tokens), translationUnit) as TokenEdits };
  };
  const { tokens, edits } = read();
  const writer = new ViewWriter(text, file, tokens, edits);
  if (ranges) for (const range of ranges) writer.writeRange(range);
  else writer.writeFile();
  const starts = runs.map(({ from }) => from);
  const takes = (index: number) => {
    if (index < (runs[lastAtOrBefore(starts, index)]?.to ?? 0)) return true;
    const branch = file.branchAt(code.start(index));
    return !branch || taken.has(branch);
  };
  // Only a view that fails to parse is asked, so the tokens are read again rather than kept.
  const items = () => itemsOf(read());
  const { viewText, viewStarts, fileStarts, supplied, ends, gaps } = writer;
  return {
    text: viewText,
    isWhole: !ranges,
    viewStarts,
    fileStarts,
    supplied,
    ends,
    gaps,
    guesses: edits.guesses,
    takes,
    items,
  };
}

function itemsOf({ tokens, edits }: { tokens: ViewTokens; edits: TokenEdits }): Item[] {
  return [...edits.items]
    .filter(([from, { to }]) => to > from)
    .map(([from, { to, scope }]) => ({ start: tokens.start(from), end: tokens.end(to - 1), scope }))
    .sort((a, b) => a.start - b.start);
}

function takenRuns(file: Tokenized, { from, to }: TokenRange, taken: ReadonlySet<Branch>): TokenRange[] {
  const { code, directives } = file;
  const runs: TokenRange[] = [];
  for (let at = from, index = file.directiveBefore(code.start(from)); at < to; index++) {
    const branch = directives[index]?.branch;
    const end = Math.min(to, directives[index + 1]?.at ?? to);
    if (end > at && (!branch || taken.has(branch))) runs.push({ from: at, to: end });
    at = end;
  }
  return runs;
}
