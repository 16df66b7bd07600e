import { tokensOf } from './lexer.js';
import { bindArguments, type Macro, type MacroLookup } from './macro.js';
import { spell, type Token } from './tokens.js';

/**
 * A token of an expansion. One that came from the input, directly or in an argument, keeps its own span. One that a
 * macro supplied has the span of the input's macro name that led to it.
 */
export interface ExpandedToken extends Token {
  /** The macro whose replacement list supplied it, and the token as it stands there. */
  readonly origin?: { readonly macro: Macro; readonly token: Token };
  /** Made by `#` or `##`, from these. */
  readonly madeFrom?: readonly ExpandedToken[];
  /** It named a macro during that macro's own expansion, and so never expands. */
  readonly painted?: boolean;
}

export interface ExpandOptions {
  /** The most tokens to handle before giving up. */
  budget?: number;
  /** Names that stay as they are, as in their own replacement list. */
  hidden?: readonly string[];
}

const DEFAULT_BUDGET = 20_000;
const MAX_NESTING = 200;
const OVER_BUDGET = Symbol('over budget');

interface Context {
  tokens: readonly ExpandedToken[];
  next: number;
  macro?: Macro;
}

/** Expands macros as the standard says. Gives nothing when the budget runs out. */
export function expand(
  tokens: readonly Token[],
  lookup: MacroLookup,
  { budget = DEFAULT_BUDGET, hidden = [] }: ExpandOptions = {},
): ExpandedToken[] | undefined {
  try {
    return new Expansion(lookup, budget, new Set(hidden)).run(tokens, 0);
  } catch (error) {
    if (error === OVER_BUDGET) return undefined;
    throw error;
  }
}

class Expansion {
  constructor(
    private readonly lookup: MacroLookup,
    private budget: number,
    private readonly active: Set<string>,
  ) {}

  run(input: readonly ExpandedToken[], nesting: number): ExpandedToken[] {
    if (nesting > MAX_NESTING) throw OVER_BUDGET;
    const stack: Context[] = [{ tokens: input, next: 0 }];
    const output: ExpandedToken[] = [];
    let spaced = false;
    for (let token = this.take(stack); token; token = this.take(stack)) {
      const macro = token.kind === 'word' && !token.painted ? this.lookup(token.text) : undefined;
      const call: ExpandedToken[] = macro?.parameters ? this.takeCall(stack) : [];
      const args = macro?.parameters ? closed(call) && bindArguments(macro, call.slice(1, -1)) : [];
      if (macro && args) {
        spaced ||= token.spaced;
        const tokens = this.substitute(macro, token, args, nesting);
        this.active.add(macro.name);
        stack.push({ tokens: respaced(tokens, false), next: 0, macro });
      } else {
        output.push(spaced && !token.spaced ? { ...token, spaced } : token);
        spaced = false;
        if (call.length > 0) stack.push({ tokens: call, next: 0 });
      }
    }
    return output;
  }

  private spend(count: number): void {
    this.budget -= count;
    if (this.budget < 0) throw OVER_BUDGET;
  }

  /** A macro becomes expandable again only once a token beyond its replacement is wanted. */
  private peek(stack: Context[]): ExpandedToken | undefined {
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      if (top.next < top.tokens.length) return top.tokens[top.next];
      if (top.macro) this.active.delete(top.macro.name);
      stack.pop();
    }
    return undefined;
  }

  private take(stack: Context[]): ExpandedToken | undefined {
    const token = this.peek(stack);
    if (!token) return undefined;
    this.spend(1);
    (stack.at(-1) as Context).next++;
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

  private substitute(macro: Macro, name: ExpandedToken, args: ExpandedToken[][], nesting: number): ExpandedToken[] {
    const { body, parameters = [] } = macro;
    const expanded: ExpandedToken[][] = [];
    const expandedArgument = (index: number) => (expanded[index] ??= this.run(args[index] ?? [], nesting + 1));
    const rest = macro.variadic ? parameters.length - 1 : -1;
    const own = (token: Token): ExpandedToken => {
      const { kind, text, spaced } = token;
      return { kind, text, spaced, path: name.path, start: name.start, end: name.end, origin: { macro, token } };
    };

    /** The tokens for the operand at `at`, and where it ends. */
    const operand = (at: number, raw: boolean): [ExpandedToken[], number] => {
      const token = body[at] as Token;
      if (token.text === '#' && macro.parameters && at + 1 < body.length) {
        const [tokens, end] = operand(at + 1, true);
        return [[{ ...own(token), kind: 'string', text: stringify(tokens), madeFrom: tokens }], end];
      }
      if (token.text === '__VA_OPT__' && macro.variadic && body[at + 1]?.text === '(') {
        const close = closingOf(body, at + 1);
        return [expandedArgument(rest).length > 0 ? sequence(at + 2, close) : [], close + 1];
      }
      const index = token.kind === 'word' ? parameters.indexOf(token.text) : -1;
      if (index < 0) return [[own(token)], at + 1];
      return [raw || body[at + 1]?.text === '##' ? (args[index] ?? []) : expandedArgument(index), at + 1];
    };

    const sequence = (from: number, to: number): ExpandedToken[] => {
      const result: ExpandedToken[] = [];
      let leftIsEmpty = true;
      let spaced = false;
      for (let at = from; at < to; ) {
        const pastes = body[at]?.text === '##' && at > from && at + 1 < to;
        if (pastes) at++;
        else spaced ||= (body[at] as Token).spaced;
        // GNU: in `, ## __VA_ARGS__` nothing is pasted, and the comma goes with omitted arguments.
        const afterComma = pastes && body[at - 2]?.text === ',' && body[at]?.text === parameters[rest];
        const [tokens, end] = operand(at, pastes);
        this.spend(tokens.length);
        at = end;
        if (afterComma && (!args[rest] || (rest === 0 && tokens.length === 0))) result.pop();
        const joins: boolean = pastes && !afterComma && !leftIsEmpty;
        const [first, ...others] = afterComma ? tokens : respaced(tokens, spaced);
        if (first && joins) result.push(...paste(result.pop() as ExpandedToken, first, own(body[at - 1] as Token)));
        else if (first) result.push(first);
        for (const token of others) result.push(token);
        if (first) spaced = false;
        leftIsEmpty = !first && !joins;
      }
      return result;
    };

    return sequence(0, body.length);
  }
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

function respaced(tokens: ExpandedToken[], spaced: boolean): ExpandedToken[] {
  const [first] = tokens;
  return !first || first.spaced === spaced ? tokens : [{ ...first, spaced }, ...tokens.slice(1)];
}

function stringify(tokens: readonly Token[]): string {
  const escaped = tokens.map((token) =>
    token.kind === 'string' || token.kind === 'character'
      ? { ...token, text: token.text.replace(/["\\]/g, '\\$&') }
      : token,
  );
  return `"${spell(escaped)}"`;
}

/** Operands that do not make one token stay two: compilers refuse them, and a linter must go on. */
function paste(left: ExpandedToken, right: ExpandedToken, place: ExpandedToken): ExpandedToken[] {
  const text = left.text + right.text;
  // Pasting doubles a spelling without adding a token, which the budget would not notice.
  if (text.length > DEFAULT_BUDGET) throw OVER_BUDGET;
  const kind = /^[A-Za-z_]\w*$/.test(text) ? 'word' : tokensOf(text).find((token) => token.text === text)?.kind;
  return kind ? [{ ...place, kind, text, spaced: left.spaced, madeFrom: [left, right] }] : [left, right];
}
