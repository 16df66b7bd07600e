// Cuts the statement around a use out of its file. Tokens only choose what is parsed: cutting too much costs time, and
// cutting too little gives a fragment, of which nothing is known.

import type { Branch, Conditional } from '../../preprocessor/directives.js';
import type { TokenList, TokenRange } from '../../preprocessor/tokens.js';
import type { MacroDefinition } from '../../project/macro-definition.js';
import type { MacroUse } from '../../project/macro-use.js';
import type { SourceFile } from '../../project/source-file.js';
import { LIMITS } from '../limits.js';
import { type Choose, withEachChoice } from '../macros/choices.js';
import { bracketsAround, isTooDeep, macroAt, type Place } from '../macros/nesting.js';

/** `block` is inside a function, `declarations` a file, namespace or class, and `list` an initialiser or an enum. */
export type Scope = 'block' | 'declarations' | 'list';

/** A statement or a declaration in one choice of `#if` branches, without the blocks and elements beside the use. */
export interface Excerpt {
  /** The indexes of its tokens in the code, and the texts of those that stand in for what is left out. */
  readonly parts: readonly (number | string)[];
  readonly scope: Scope;
  /** The index of the token after it. */
  readonly next: number;
}

const CONTROL = /^(if|constexpr|while|for|switch)$/;

/** One for each choice of the branches beside a use in code. Absent when there are too many, or one is too long. */
export function excerptsAround(use: MacroUse, assumed: MacroDefinition): Excerpt[] | undefined {
  const { results, complete } = withEachChoice(
    (choose) => {
      const cutter = new Cutter(use, assumed, choose);
      const excerpt = cutter.cut();
      return cutter.isLost ? undefined : excerpt;
    },
    (made) => !!made.at(-1) && made.length < LIMITS.choices ** 2,
  );
  if (!complete || !results.every((excerpt) => !!excerpt)) return undefined;
  if (results.length === 1) return results;
  return [...new Map(results.map((each) => [`${each.parts} ${use.list.text(each.next)}`, each])).values()];
}

/** Whether a token of the code starts a declaration outside all functions. */
export function startsDeclaration(place: Place | MacroUse): boolean {
  const { file, list, index } = place;
  if (list !== file.tokens.code) return false;
  const previous = list.text(index - 1);
  const followsUse = previous === ')' && file.project.mayBeMacro(list.id(list.partner(index - 1) - 1));
  if (!followsUse && !/^[;{}]?$/.test(previous)) return false;
  const [open] = bracketsAround(place);
  return open === undefined || scopeOpenedAt(file, open) === 'declarations';
}

/** Absent for any other bracket, and for braces that may hold a list. The parser then decides. */
function scopeOpenedAt(file: SourceFile, open: number): Scope | undefined {
  const { code } = file.tokens;
  if (code.text(open) !== '{') return undefined;
  const region = file.regionAt(code.start(open));
  if (region.open === open) return region.kind === 'function' ? 'block' : 'declarations';
  const head = code.text(open - 1) === ')' ? code.partner(open - 1) - 1 : open - 1;
  if (CONTROL.test(code.text(head)) || /^(else|do|try|catch|;)$/.test(code.text(head))) return 'block';
  for (let at = open - 1; code.isWord(at) || /^::?$/.test(code.text(at)); at--) {
    if (/^(struct|class|union)$/.test(code.text(at)) && code.text(at - 1) !== 'enum') return 'declarations';
  }
  return file.project.memo(file.project.memo(semicolonFinder, file), open) ? 'block' : undefined;
}

/** Remembered, since each element of a long list asks. */
function semicolonFinder(file: SourceFile): (open: number) => boolean {
  return (open) => {
    const { code } = file.tokens;
    for (let at = open + 1; at < code.partner(open); at = Math.max(at, code.partner(at)) + 1) {
      if (code.text(at) === ';') return true;
    }
    return false;
  };
}

function choiceOf({ branches }: Conditional): { key: string; options: (Branch | undefined)[] } {
  const options = [...branches, ...(branches.at(-1)?.condition === 'else' ? [] : [undefined])];
  return { key: branches.map(({ condition }) => condition).join('\n'), options: options.filter((each) => !each?.dead) };
}

function bringsItsEnd({ body, file, name, end }: MacroDefinition): boolean {
  return /^[;,]$/.test(body.at(-1)?.text ?? '') || file.macroKinds()(name, end)?.role === 'complete';
}

function elseCounts(_: SourceFile): Map<number, number> {
  return new Map();
}

class Cutter {
  /** The conditionals beside the use nest too deeply to follow. */
  isLost = false;
  private readonly list: TokenList;
  private readonly parts: (number | string)[] = [];
  /** The tokens around the use that no directive parts from it. */
  private readonly near: TokenRange;

  constructor(
    private readonly use: MacroUse,
    private readonly assumed: MacroDefinition,
    private readonly choose: Choose,
  ) {
    this.list = use.list;
    const { tokens } = use.file;
    const before = tokens.directiveBefore(use.start);
    this.near = { from: tokens.directives[before]?.at ?? 0, to: tokens.directives[before + 1]?.at ?? use.list.length };
  }

  cut(): Excerpt | undefined {
    const { use, list } = this;
    const around = bracketsAround(use);
    if (isTooDeep(around)) return undefined;
    let outermost = use.index;
    for (const open of around) {
      const scope = scopeOpenedAt(use.file, open);
      if (scope) return this.statement(outermost, open, list.partner(open), scope);
      if (list.text(open) === '(' && CONTROL.test(list.text(open - 1))) return this.condition(open);
      outermost = open;
    }
    return this.statement(outermost, -1, list.length, 'declarations');
  }

  private condition(open: number): Excerpt | undefined {
    const { list, parts } = this;
    parts.push(list.text(open - 1) === 'constexpr' ? 'if' : open - 1);
    if (!this.copy(open, list.partner(open))) return undefined;
    parts.push(';');
    return { parts, scope: 'block', next: list.partner(open) + 1 };
  }

  private statement(inner: number, open: number, close: number, scope: Scope): Excerpt | undefined {
    const { list, parts } = this;
    const from = this.extend(inner, -1, open, (before, first) => {
      const endsBlock = list.text(before) === '}' && list.isWord(first) && list.text(first) !== 'catch';
      return list.text(first) === 'else' || endsBlock || list.text(before) === ';' || this.endsItself(before);
    });
    let awaitsWhile = list.text(from) === 'do' || list.text(inner - 1) === 'do';
    const to = this.extend(Math.max(inner, list.partner(inner)), 1, close, (last, next) => {
      if (awaitsWhile && list.text(next) === 'while') awaitsWhile = false;
      else if (list.text(last) === ';') return true;
      else if (list.isWord(next)) return list.text(last) === '}' ? list.text(next) !== 'catch' : this.endsItself(last);
      return false;
    });
    const next = this.step(to, 1);
    const isResult = next === close && list.text(open - 1) === '(' && list.text(close + 1) === ')';
    if (isResult) parts.push(open - 1, open);
    if (list.text(from) === 'else') parts.push('if', '(', '0', ')', ';');
    if (!this.copy(from, to)) return undefined;
    for (let count = this.elsesFrom(next, close); count > 0; count--) parts.push('else', ';');
    if (isResult) parts.push(close, close + 1, ';');
    return { parts, scope, next };
  }

  /** How many of the `else`s that come next belong to no `if` after the first of them. */
  private elsesFrom(next: number, close: number): number {
    const { list } = this;
    const startsElse = ({ body }: MacroDefinition) => body[0]?.text === 'else';
    if (list.text(next) !== 'else') return Number(!!this.macroAt(next)?.definitions.some(startsElse));
    const { file } = this.use;
    const known = file.project.memo(elseCounts, file);
    if (known.has(next)) return known.get(next) as number;
    let [elses, ifs] = [1, 0];
    // The later links of an `else if` chain have the same answer, unless a conditional lies among them.
    const links = [next];
    const end = this.extend(next, 1, close, (last, at) => {
      if (list.text(at) === 'if') ifs++;
      if (list.text(at) !== 'else') return /^[;}]$/.test(list.text(last));
      if (ifs === 1 && elses === 1) links.push(at);
      if (ifs > 0) ifs--;
      else elses++;
      return false;
    });
    const isPlain = file.tokens.directiveBefore(list.start(next)) === file.tokens.directiveBefore(list.start(end + 1));
    // Near the limit of the search, a link would have seen further by itself.
    if (isPlain) for (const link of links.slice(0, (links.length + 1) >> 1)) known.set(link, elses);
    return elses;
  }

  /** Goes on over tokens and whole brackets until a bound, or until `isGap` accepts the two tokens around a gap. */
  private extend(start: number, step: 1 | -1, bound: number, isGap: (left: number, right: number) => boolean): number {
    const { list } = this;
    let edge = start;
    for (let count = 0; count < LIMITS.tokens; count++) {
      const next = this.step(edge, step);
      const isOutside = (bound - next) * step <= 0 || list.text(next) === (step > 0 ? '}' : '{');
      if (isOutside || (step > 0 ? isGap(edge, next) : isGap(next, edge))) break;
      const partner = list.partner(next);
      edge = partner >= 0 && (partner - next) * step > 0 ? partner : next;
    }
    return edge;
  }

  /** Whether a use of a macro ends here that brings its own `;`, `}` or `,`, as each row of a table does. */
  private endsItself(last: number): boolean {
    const { list, assumed } = this;
    const use = this.macroAt(list.text(last) === ')' ? list.partner(last) - 1 : last);
    if (use?.lastIndex !== last) return false;
    const ends = (each: MacroDefinition) => each.file.project.memoSmall(bringsItsEnd, each);
    return use.name === assumed.name ? ends(assumed) : use.definitions.some(ends);
  }

  /** Adds a range, less what the braces in it hold beside the use. A macro's arguments are kept whole. */
  private copy(from: number, to: number): boolean {
    const { list, parts, use } = this;
    let argumentsEnd = -1;
    for (let at = from; at <= to; at = this.step(at, 1)) {
      if (parts.push(at) > LIMITS.tokens) return false;
      const close = list.partner(at);
      if (at < argumentsEnd || close < at) continue;
      if (list.text(at) === '(' && this.macroAt(at - 1)) argumentsEnd = close;
      if (list.text(at) !== '{') continue;
      if (at < use.index && use.index < close && !this.copyElement(at, close)) return false;
      parts.push(close);
      at = close;
    }
    return true;
  }

  private copyElement(open: number, close: number): boolean {
    const { list, use } = this;
    const inner = bracketsAround(use).findLast((at) => at > open) ?? use.index;
    const from = this.extend(inner, -1, open, (before) => list.text(before) === ',' || this.endsItself(before));
    const isGap = (last: number, next: number) =>
      list.text(next) === ',' || (list.isWord(next) && this.endsItself(last));
    const to = this.extend(Math.max(inner, list.partner(inner)), 1, close, isGap);
    // A comma between angle brackets parts no elements.
    for (let at = from; at <= to; at = Math.max(at, list.partner(at)) + 1) {
      if (/^(<|>>?)$/.test(list.text(at)) && close - open < LIMITS.steps)
        return this.copy(this.step(open, 1), close - 1);
    }
    return this.copy(from, to);
  }

  private macroAt(index: number): MacroUse | undefined {
    return macroAt({ file: this.use.file, list: this.list, index });
  }

  /** The nearest token on one side that the chosen branches hold. */
  private step(index: number, step: 1 | -1): number {
    let at = index + step;
    if (this.near.from <= at && at < this.near.to) return at;
    const { tokens } = this.use.file;
    while (at >= 0 && at < this.list.length) {
      const skipped = this.untakenAround(tokens.branchAt(this.list.start(at)));
      if (!skipped) break;
      at = step > 0 ? skipped.to : skipped.from - 1;
    }
    return at;
  }

  private untakenAround(branch: Branch | undefined, depth = 0): Branch | undefined {
    const holdsUse = ({ from, to }: Branch) => from <= this.use.index && this.use.index < to;
    if (!branch || holdsUse(branch)) return undefined;
    this.isLost ||= depth > LIMITS.depth;
    if (this.isLost) return undefined;
    const { parent, branches } = branch.conditional;
    const outer = this.untakenAround(parent, depth + 1);
    if (outer || branches.some(holdsUse)) return outer ?? branch;
    const { key, options } = this.use.file.project.memo(choiceOf, branch.conditional);
    return this.choose(key, options) === branch ? undefined : branch;
  }
}
