import { holdsCode } from './arguments.js';
import { NAME } from './symbols.js';
import type { Reader, TokenRewrite, TokenStream } from './token-stream.js';

/** A `value block` is that of a statement expression or a `switch`. */
export type ItemScope = 'file' | 'class' | 'block' | 'value block';

/** What the parser should read in place of a stream's tokens. Each map is by a token's index. */
export interface TokenEdits {
  /** An empty text blanks a token. */
  readonly standIns: Map<number, string>;
  /** For a stand-in for several tokens, the last of them. */
  readonly lasts: Map<number, number>;
  readonly before: Map<number, string>;
  readonly after: Map<number, string>;
  /** Supplied before a token only when the parser fails without: it follows only so many readings at once. */
  readonly hints: Map<number, string>;
  /** The declarations and statements by their first tokens, and an empty one at the end of each run of them. */
  readonly items: Map<number, { to: number; scope: ItemScope }>;
  /** Code that is blanked because it was given up on. */
  readonly gaps: TokenRewrite[];
  /** Code that could not be read, and is left as it is. */
  readonly doubts: TokenRewrite[];
  /** What was supplied or dropped on the guess that a name is a macro which does so. A missing `;` reads the same. */
  readonly guesses: string[];
}

/** Recovering from errors takes the parser more than linear time, so it gets only so many tokens that are in doubt. */
const MAX_DOUBTED = 3000;

/** Reads a whole stream and all groups in it. Gives nothing if `read` does not take the outermost tokens. */
export function tokenEditsOf(stream: TokenStream, read: Reader): TokenEdits | undefined {
  const { journal } = stream;
  const prepared = journal.length;
  const tooDeep = new Set(journal.flatMap((entry) => (entry.action === 'gap' ? [entry.from - 1] : [])));
  let fits = true;
  const ended = stream.withinBudget(() => {
    fits = stream.covers(0, stream.length, read);
    for (let next = prepared; next < journal.length; next++) {
      const group = journal[next];
      if (group?.action !== 'group' || tooDeep.has(group.open)) continue;
      const close = stream.partners[group.open] as number;
      stream.inArguments = group.inArguments;
      if (!stream.covers(group.open + 1, close, group.read)) stream.note('doubt', group.open, close + 1);
    }
  });
  if (!ended || isMostlyDoubted(stream))
    journal.splice(0, journal.length, { action: 'gap', from: 0, to: stream.length, text: '' });
  const edits = fits ? collect(stream) : undefined;
  journal.length = Math.min(prepared, journal.length);
  return edits;
}

/** What reads as code in the midst of garbage does so by chance. */
function isMostlyDoubted({ journal, length }: TokenStream): boolean {
  const doubts = journal.filter((entry): entry is TokenRewrite => entry.action === 'doubt');
  return doubts.length > MAX_DOUBTED / 10 && doubts.reduce((sum, { from, to }) => sum + to - from, 0) > length / 2;
}

function collect(stream: TokenStream): TokenEdits {
  const { journal, symbols } = stream;
  const edits: TokenEdits = {
    standIns: new Map(),
    lasts: new Map(),
    before: new Map(),
    after: new Map(),
    hints: new Map(),
    items: new Map(),
    gaps: [],
    doubts: [],
    guesses: [],
  };
  const { standIns, lasts, before, after } = edits;
  let doubted = 0;
  for (const entry of journal) {
    if (entry.action === 'group') continue;
    const { action, from, to, text } = entry;
    if (isGuess(stream, entry)) edits.guesses.push(text || stream.text(from));
    if (action === 'before') before.set(from, text + (before.get(from) ?? ''));
    else if (action === 'after') after.set(from, (after.get(from) ?? '') + text);
    else if (action === 'item') edits.items.set(from, { to, scope: text as ItemScope });
    else if (action === 'hint') edits.hints.set(from, text);
    else if (action === 'gap') edits.gaps.push(entry);
    else if (action === 'doubt') {
      doubted += to - from;
      (doubted > MAX_DOUBTED ? edits.gaps : edits.doubts).push(entry);
    } else {
      standIns.set(from, text);
      for (let index = from + 1; index < to; index++) standIns.set(index, '');
      if (text && to > from + 1) lasts.set(from, to - 1);
      if (holdsCode(stream, from, to)) edits.gaps.push(entry);
    }
  }
  for (const gap of edits.gaps) if (gap.action !== 'replace') blankGap(edits, gap, symbols);
  return edits;
}

function isGuess(s: TokenStream, { action, from, text }: TokenRewrite): boolean {
  const name = action === 'after' && s.at(from) === ')' ? (s.partners[from] as number) - 1 : from;
  const isExplained = /^(complete|loop|branch|handler|decoration|type|class|namespace)$/.test(s.role(name) ?? '');
  if (action === 'after') return /^(;|,|\+\[\])$/.test(text) && !isExplained && from !== s.length - 1;
  if (action !== 'replace' || isExplained) return false;
  return s.at(from) === NAME ? /^(|%|for|if|switch)$/.test(text) : text === '<' && !s.role(from - 1);
}

function blankGap(
  { standIns, before, after, items, hints }: TokenEdits,
  { from, to, action }: TokenRewrite,
  symbols: string[],
): void {
  const keepsBrackets = action === 'doubt' && /^[([{<]$/.test(symbols[from] ?? '') && to > from + 1;
  const [first, end] = keepsBrackets ? [from + 1, to - 1] : [from, to];
  for (let index = first; index < end; index++) {
    standIns.set(index, '');
    hints.delete(index);
    if (index > first) for (const map of [before, items]) map.delete(index);
    if (index < end - 1) after.delete(index);
  }
}
