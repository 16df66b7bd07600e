import { type Condition, conditionOf } from '../preprocessor/conditions.js';
import type { Branch, Conditional } from '../preprocessor/directives.js';
import type { Tokenized } from '../preprocessor/tokenize.js';
import type { TokenRange } from '../preprocessor/tokens.js';
import { type Region, regionAt } from './outline.js';

/** After this many views, the branches left over share views wherever each holds whole statements or elements. */
const EXACT_VIEWS = 8;

/** What a branch tests, as a name for the question and the answer that selects it. */
interface Question {
  question: string;
  answer: boolean;
}

interface Fork {
  conditional: Conditional;
  /** Those that have tokens in the ranges. */
  branches: Branch[];
  /** Each branch holds whole declarations, outside any function, so one view can take them all. */
  isAdditive: boolean;
}

export interface BranchChoices {
  /** For each view, the branches that it takes. */
  readonly views: ReadonlySet<Branch>[];
  /** Branches for which the budget left no view. */
  readonly untaken: Branch[];
}

/**
 * Few choices of branches that between them take all, each answering a repeated condition in one way. Views beyond
 * the first few are paid for from a budget of tokens.
 */
export function chooseBranches(
  file: Tokenized,
  ranges: readonly TokenRange[],
  outline: () => Region,
  budget: { tokens: number },
): BranchChoices {
  const forks = forksIn(file, ranges, outline);
  const pending = new Set(forks.flatMap(({ branches }) => branches));
  const sizeOf = (all: Iterable<TokenRange>) => [...all].reduce((sum, { from, to }) => sum + to - from, 0);
  const whole = sizeOf(ranges);
  const conditional = sizeOf([...pending].filter((branch) => branch.conditional.branches.length > EXACT_VIEWS));
  // A view takes little of a long chain of branches, and blanks cost less than code.
  const size = Math.max(0, whole - conditional) + (whole + pending.size) / 8;
  const required = forks.flatMap(({ branches }) =>
    branches.length === 1 && ranges.some((range) => holdsEdge(branches[0] as Branch, range, file)) ? branches : [],
  );
  const views: Set<Branch>[] = [];
  do {
    const taken = choose(file, forks, pending, required, views.length >= EXACT_VIEWS);
    for (const branch of taken) pending.delete(branch);
    views.push(taken);
    if (views.length > EXACT_VIEWS) budget.tokens -= size;
  } while (pending.size > 0 && (views.length <= EXACT_VIEWS || budget.tokens > 0));
  return { views, untaken: [...pending] };
}

function holdsEdge({ from, to }: Branch, range: TokenRange, { code }: Tokenized): boolean {
  if (range.from === 0 && range.to === code.length) return false;
  return (from <= range.from && range.from < to) || (from < range.to && range.to <= to);
}

/** Outer conditionals come first. */
function forksIn(file: Tokenized, ranges: readonly TokenRange[], outline: () => Region): Fork[] {
  const { code, directives } = file;
  const found = new Set<Branch>();
  const add = (inner: Branch | undefined) => {
    for (let branch = inner; branch && !found.has(branch); branch = branch.conditional.parent) found.add(branch);
  };
  for (const { from, to } of ranges) {
    for (let index = file.directiveBefore(code.start(from)); from < to; index++) {
      const next = directives[index + 1]?.at ?? code.length;
      if (next > (directives[index]?.at ?? 0)) add(directives[index]?.branch);
      if (next >= to) break;
    }
  }
  const forks = new Map<Conditional, Fork>();
  for (const branch of [...found].sort((a, b) => a.start - b.start)) {
    const { conditional } = branch;
    const fork = forks.get(conditional) ?? { conditional, branches: [], isAdditive: true };
    forks.set(conditional, fork);
    fork.branches.push(branch);
    fork.isAdditive &&= holdsWholeDeclarations(branch, outline());
  }
  return [...forks.values()];
}

function holdsWholeDeclarations({ from, to }: Branch, outline: Region): boolean {
  let first = regionAt(outline, from);
  while (first.parent?.parent && first.parent.from === from) first = first.parent;
  let last = regionAt(outline, to - 1);
  while (last.parent?.parent && last.parent.to === to) last = last.parent;
  return first.from === from && last.to === to && first.parent === last.parent && !!first.parent;
}

function choose(
  file: Tokenized,
  forks: readonly Fork[],
  pending: ReadonlySet<Branch>,
  required: readonly Branch[],
  isCrowded: boolean,
): Set<Branch> {
  const wanted = withAncestors(pending);
  const [seed] = pending;
  // Taking one pending branch whatever it contradicts makes sure of progress.
  const forced = withAncestors(seed ? [seed, ...required] : required);
  const answers = new Map<string, boolean>();
  const additive = new Set(forks.flatMap(({ isAdditive, conditional }) => (isAdditive ? [conditional] : [])));
  for (const branch of forced) if (!additive.has(branch.conditional)) assume(branch, answers);

  const taken = new Set<Branch>();
  for (const { conditional, branches, isAdditive } of forks) {
    if (conditional.parent && !taken.has(conditional.parent)) continue;
    const isShared = isAdditive || (isCrowded && branches.every((branch) => standsByItself(branch, file)));
    if (isShared) {
      for (const branch of branches) taken.add(branch);
      continue;
    }
    const possible = possibleBranches(conditional, new Set(branches), answers);
    const branch = branches.find((one) => forced.has(one)) ?? possible.find((one) => wanted.has(one)) ?? possible[0];
    if (!branch) continue;
    taken.add(branch);
    assume(branch, answers);
  }
  return taken;
}

function withAncestors(branches: Iterable<Branch>): Set<Branch> {
  const all = new Set(branches);
  for (const { conditional } of all) if (conditional.parent) all.add(conditional.parent);
  return all;
}

/** Whether it holds whole statements or list elements, as far as its edges tell. */
function standsByItself({ from, to }: Branch, { code }: Tokenized): boolean {
  let at = from;
  while (at < to && (code.partner(at) < 0 || code.partner(at) > at)) at = Math.max(at, code.partner(at)) + 1;
  return at === to && /^[;},]$/.test(code.text(to - 1)) && /^[;{}:,]$/.test(code.text(from - 1));
}

function possibleBranches(
  conditional: Conditional,
  present: ReadonlySet<Branch>,
  answers: ReadonlyMap<string, boolean>,
): Branch[] {
  const possible: Branch[] = [];
  for (const branch of conditional.branches) {
    const test = questionOf(branch);
    const known = test && answers.get(test.question);
    if (test && known === !test.answer) continue;
    if (present.has(branch)) possible.push(branch);
    if (test && known === test.answer) break;
  }
  return possible;
}

/** Notes what taking a branch says of its own condition and of those before it. */
function assume(taken: Branch, answers: Map<string, boolean>): void {
  for (const branch of taken.conditional.branches) {
    const test = questionOf(branch);
    if (test && !answers.has(test.question)) answers.set(test.question, test.answer === (branch === taken));
    if (branch === taken) return;
  }
}

const questions = new WeakMap<Branch, Question>();

function questionOf(branch: Branch): Question | undefined {
  if (branch.condition === 'else') return undefined;
  if (!questions.has(branch)) questions.set(branch, asQuestion(conditionOf(branch), true));
  return questions.get(branch);
}

function asQuestion(condition: Condition, answer: boolean): Question {
  if (condition.kind === 'not') return asQuestion(condition.operand, !answer);
  if (condition.kind === 'defined') return { question: condition.name, answer };
  // `#if X` and `#ifdef X` nearly always agree, and are often mixed.
  const isZero = condition.kind === 'compare' && condition.operator === '==' && condition.value === 0;
  return isZero ? { question: condition.name, answer: !answer } : { question: JSON.stringify(condition), answer };
}
