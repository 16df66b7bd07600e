import { tokensOf } from './lexer.js';
import { bindArguments, type Macro, type MacroLookup } from './macro.js';
import {
  END_OF_REPLACEMENT,
  joined,
  NO_PADDING,
  type PaddedToken,
  type Padding,
  padded,
  paddingFor,
  repadded,
  settled,
  unpadded,
} from './padding.js';
import { spell, type Token } from './tokens.js';

/**
 * A token of an expansion. One that came from the input, directly or in an argument, keeps its own span. One that a
 * macro supplied has the span of the input's macro name that led to it.
 */
export interface ExpandedToken extends PaddedToken {
  /** The macro whose replacement list supplied it, and the token as it stands there. */
  readonly origin?: { readonly macro: Macro; readonly token: Token };
  /** Made by `#` or `##`, from these. */
  readonly madeFrom?: readonly ExpandedToken[];
  /** It named a macro during that macro's own expansion, and so never expands. */
  readonly painted?: boolean;
  /** @internal The calls of the watched macro that it came out of, each with the token of the replacement list that it replaced. */
  readonly sources?: readonly { readonly call: MacroCall; readonly replaced: Token }[];
}

/** One replacement of a macro's name. Omitted variadic arguments are absent. */
export interface MacroCall {
  readonly name: ExpandedToken;
  readonly arguments: readonly (readonly ExpandedToken[])[];
}

export interface ExpandOptions {
  /** The most tokens to handle before giving up. */
  budget?: number;
  /** Names that stay as they are, as in their own replacement list. */
  hidden?: readonly string[];
  /** @internal Adds the tokens that it handled, which is what an expansion costs. */
  meter?: { steps: number } | undefined;
  /** @internal A macro whose calls are added to `calls`, and whose tokens get `sources`. */
  watch?: { readonly macro: Macro; readonly calls: MacroCall[] } | undefined;
}

const DEFAULT_BUDGET = 20_000;
const MAX_NESTING = 200;
const OVER_BUDGET = Symbol('over budget');

/** Tokens in the making, and the padding after the last of them. */
class TokenRun {
  padding = NO_PADDING;
  /** Whether an empty operand is first or last in a `__VA_OPT__`, so that `##` joins nothing on that side. */
  startsEmpty = false;
  endsEmpty = false;

  constructor(readonly tokens: ExpandedToken[] = []) {}

  pad(padding: Padding): void {
    this.padding = joined(this.padding, padding);
  }

  push(token: ExpandedToken): void {
    this.tokens.push(padded(token, this.padding));
    this.padding = NO_PADDING;
  }

  pop(): ExpandedToken {
    const token = this.tokens.pop() as ExpandedToken;
    this.padding = token.padding ?? NO_PADDING;
    return token;
  }
}

interface Context {
  tokens: readonly ExpandedToken[];
  next: number;
  macro?: Macro;
  padding: Padding;
}

/** Expands macros as the standard says. Gives nothing when the budget runs out. */
export function expand(
  tokens: readonly Token[],
  lookup: MacroLookup,
  options: ExpandOptions = {},
): ExpandedToken[] | undefined {
  const { budget = DEFAULT_BUDGET, hidden = [], watch, meter } = options;
  const expansion = new Expansion(lookup, budget, new Set(hidden), watch);
  try {
    return expansion.run(tokens, 0).tokens.map(settled);
  } catch (error) {
    if (error === OVER_BUDGET) return undefined;
    throw error;
  } finally {
    if (meter) meter.steps += budget - expansion.budget;
  }
}

class Expansion {
  /** The padding since the last token that was taken. */
  private padding = NO_PADDING;

  constructor(
    private readonly lookup: MacroLookup,
    public budget: number,
    private readonly active: Set<string>,
    private readonly watch: ExpandOptions['watch'],
  ) {}

  run(input: readonly ExpandedToken[], nesting: number): TokenRun {
    if (nesting > MAX_NESTING) throw OVER_BUDGET;
    const stack: Context[] = [{ tokens: input, next: 0, padding: NO_PADDING }];
    const output = new TokenRun();
    for (let token = this.take(stack); token; token = this.take(stack)) {
      const macro = token.kind === 'word' && !token.painted ? this.lookup(token.text) : undefined;
      if (!macro) {
        output.push(token);
        continue;
      }
      const call: ExpandedToken[] = macro.parameters ? this.takeCall(stack) : [];
      const args = macro.parameters ? closed(call) && bindArguments(macro, call.slice(1, -1)) : [];
      if (args) {
        const { tokens, padding } = this.substitute(macro, token, args.map(unpadded), nesting);
        this.padding = joined(token.padding ?? NO_PADDING, paddingFor(token));
        this.active.add(macro.name);
        stack.push({ tokens, next: 0, macro, padding: joined(padding, END_OF_REPLACEMENT) });
      } else {
        output.push(token);
        if (call.length > 0) stack.push({ tokens: call, next: 0, padding: NO_PADDING });
      }
    }
    output.pad(this.padding);
    this.padding = NO_PADDING;
    return output;
  }

  private spend(count: number): void {
    this.budget -= count;
    if (this.budget < 0) throw OVER_BUDGET;
  }

  /** `#` and `##` can double a spelling without adding a token. */
  private spelling(text: string): string {
    this.spend(text.length >> 4);
    return text;
  }

  /** Operands that do not make one token stay two: compilers refuse them, and a linter must go on. */
  private paste(left: ExpandedToken, right: ExpandedToken, place: ExpandedToken): ExpandedToken[] {
    const text = this.spelling(left.text + right.text);
    const kind = /^[A-Za-z_]\w*$/.test(text) ? 'word' : tokensOf(text).find((token) => token.text === text)?.kind;
    return kind
      ? [{ ...place, kind, text, spaced: left.spaced, padding: left.padding, madeFrom: [left, right] }]
      : [left, { ...right, spaced: false }];
  }

  /** A macro becomes expandable again only once a token beyond its replacement is wanted. */
  private peek(stack: Context[]): ExpandedToken | undefined {
    while (stack.length > 0) {
      const top = stack[stack.length - 1] as Context;
      if (top.next < top.tokens.length) return top.tokens[top.next];
      if (top.macro) this.active.delete(top.macro.name);
      this.padding = joined(this.padding, top.padding);
      stack.pop();
    }
    return undefined;
  }

  private take(stack: Context[]): ExpandedToken | undefined {
    let token = this.peek(stack);
    if (!token) return undefined;
    token = padded(token, this.padding);
    this.padding = NO_PADDING;
    this.spend(1);
    (stack[stack.length - 1] as Context).next++;
    return token.kind === 'word' && this.active.has(token.text) ? { ...token, painted: true } : token;
  }

  /** The parenthesised arguments that come next, if any do. */
  private takeCall(stack: Context[]): ExpandedToken[] {
    const call: ExpandedToken[] = [];
    if (this.peek(stack)?.text !== '(') return call;
    for (let depth = 0, token = this.take(stack); token; token = this.take(stack)) {
      call.push(token);
      if (token.text === '(') depth++;
      else if (token.text === ')' && --depth === 0) break;
    }
    return call;
  }

  private substitute(macro: Macro, name: ExpandedToken, args: ExpandedToken[][], nesting: number): TokenRun {
    const { body, parameters = [] } = macro;
    this.spend(body.length >> 2);
    const expanded: TokenRun[] = [];
    const expandedArgument = (index: number) => (expanded[index] ??= this.run(args[index] ?? [], nesting + 1));
    const isOrdinary = ordinaryTokensOf(macro);
    const rest = macro.variadic ? parameters.length - 1 : -1;
    let optionalEnd = -1;
    const own = (token: Token, sources?: ExpandedToken['sources']): ExpandedToken => ({
      // The keys are those of `repadded`, so that all tokens have one hidden class.
      kind: token.kind,
      text: token.text,
      spaced: token.spaced && token !== body[0],
      path: name.path,
      start: name.start,
      end: name.end,
      origin: { macro, token },
      madeFrom: undefined,
      painted: undefined,
      sources,
      padding: undefined,
    });

    const call = macro === this.watch?.macro ? { name, arguments: args } : undefined;
    if (call) this.watch?.calls.push(call);
    const sourcesOf = (replaced: Token) => (call ? [...(name.sources ?? []), { call, replaced }] : name.sources);
    const traced = (made: ExpandedToken, inherited: ExpandedToken['sources']): ExpandedToken => {
      const known = made.sources;
      if (!inherited || inherited === known) return made;
      if (!known) return repadded(made, made.padding, made.spaced, inherited);
      const added = inherited.filter((source) => !known.some((other) => other.call === source.call));
      return added.length > 0 ? repadded(made, made.padding, made.spaced, [...known, ...added]) : made;
    };

    /** What replaces the operand at `at`, and where it ends. An ordinary token gives nothing. */
    const operand = (at: number, raw: boolean): [TokenRun, number] | undefined => {
      const token = body[at];
      const quoted = token?.text === '#' && body[at + 1]?.kind === 'word' && operand(at + 1, true);
      if (quoted) {
        const [{ tokens }, end] = quoted;
        const text = this.spelling(stringify(tokens));
        return [new TokenRun([{ ...own(token), kind: 'string', text, spaced: false, madeFrom: tokens }]), end];
      }
      if (token?.text === '__VA_OPT__' && macro.variadic && body[at + 1]?.text === '(' && at > optionalEnd) {
        optionalEnd = closingOf(body, at + 1);
        const isPresent = expandedArgument(rest).tokens.length > 0;
        return [isPresent ? sequence(at + 2, optionalEnd) : new TokenRun(), optionalEnd + 1];
      }
      const index = token?.kind === 'word' ? parameters.indexOf(token.text) : -1;
      if (index < 0) return undefined;
      return [raw || body[at + 1]?.text === '##' ? new TokenRun(args[index]) : expandedArgument(index), at + 1];
    };

    const sequence = (from: number, to: number): TokenRun => {
      const result = new TokenRun();
      let leftIsEmpty = true;
      for (let at = from; at < to; ) {
        if (isOrdinary[at]) {
          const token = body[at++] as Token;
          this.spend(1);
          result.push(own(token, sourcesOf(token)));
          leftIsEmpty = false;
          continue;
        }
        const pastes = body[at]?.text === '##' && at > from && at + 1 < to;
        if (pastes) at++;
        const token = body[at] as Token;
        const replaced = operand(at, pastes);
        const [{ tokens, padding, startsEmpty, endsEmpty }, end] = replaced ?? [new TokenRun([own(token)]), at + 1];
        this.spend(tokens.length);
        if (replaced && !pastes && at > from) result.pad(paddingFor(token));
        // GNU: in `, ## __VA_ARGS__` nothing is pasted, and the comma goes with omitted arguments.
        const afterComma: boolean =
          pastes && !leftIsEmpty && result.tokens.at(-1)?.text === ',' && token.text === parameters[rest];
        if (afterComma && (!args[rest] || (rest === 0 && tokens.length === 0))) result.pop();
        const joins: boolean = pastes && !afterComma && !leftIsEmpty && !(startsEmpty && tokens.length > 0);
        const isPasted = body[end]?.text === '##';
        result.startsEmpty ||= result.tokens.length === 0 && tokens.length === 0 && !isPasted;
        const sources = sourcesOf(token);
        (from > 0 && at === from ? unpadded(tokens) : tokens).forEach((next, index) => {
          if (index > 0 || !joins) result.push(traced(next, sources));
          else result.tokens.push(...this.paste(result.tokens.pop() as ExpandedToken, next, own(token, sources)));
        });
        if (replaced && !isPasted) result.pad(joined(padding, END_OF_REPLACEMENT));
        leftIsEmpty = tokens.length > 0 ? endsEmpty : !joins;
        at = end;
      }
      result.endsEmpty = leftIsEmpty;
      return result;
    };

    return sequence(0, body.length);
  }
}

const ordinaryTokens = new WeakMap<Macro, boolean[]>();

/** For each token of a replacement list, whether it is only copied. Most are. */
function ordinaryTokensOf(macro: Macro): boolean[] {
  let flags = ordinaryTokens.get(macro);
  if (!flags) {
    flags = macro.body.map(({ text }) => !/^(##?|__VA_OPT__)$/.test(text) && !macro.parameters?.includes(text));
    ordinaryTokens.set(macro, flags);
  }
  return flags;
}

function closed(call: readonly Token[]): boolean {
  return call.length > 0 && closingOf(call, 0) < call.length;
}

function closingOf(tokens: readonly Token[], open: number): number {
  for (let at = open, depth = 0; at < tokens.length; at++) {
    if (tokens[at]?.text === '(') depth++;
    else if (tokens[at]?.text === ')' && --depth === 0) return at;
  }
  return tokens.length;
}

function stringify(tokens: readonly Token[]): string {
  const escaped = tokens
    .map(settled)
    .map((token) =>
      token.kind === 'string' || token.kind === 'character'
        ? { ...token, text: token.text.replace(/["\\]/g, '\\$&') }
        : token,
    );
  return `"${spell(escaped)}"`;
}
