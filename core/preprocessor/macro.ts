import type { Token, TokenList, TokenRange } from './tokens.js';

/** What a `#define` says. */
export interface Macro {
  readonly name: string;
  /** Absent for an object-like macro. An unnamed variadic parameter is `__VA_ARGS__`. */
  readonly parameters: readonly string[] | undefined;
  /** Whether the last parameter takes all remaining arguments. */
  readonly variadic: boolean;
  /** The replacement list. */
  readonly body: readonly Token[];
}

export type MacroLookup = (name: string) => Macro | undefined;

export interface MacroHead extends Pick<Macro, 'parameters' | 'variadic'> {
  /** The index of the replacement list's first token. */
  readonly bodyFrom: number;
}

/** Reads the parameters of a `#define`, or gives nothing for one that no compiler accepts. */
export function readMacroHead(tokens: TokenList, { from, to }: TokenRange): MacroHead | undefined {
  const name = from + 2;
  if (name >= to || !tokens.isWord(name)) return undefined;
  if (name + 1 === to || tokens.text(name + 1) !== '(' || tokens.at(name + 1)?.spaced) {
    return { parameters: undefined, variadic: false, bodyFrom: name + 1 };
  }
  const close = tokens.partner(name + 1);
  if (close < 0) return undefined;
  const variadic = tokens.text(close - 1) === '...';
  const parameters: string[] = [];
  for (let i = name + 2; i < close; i++) if (tokens.isWord(i)) parameters.push(tokens.text(i));
  if (variadic && !tokens.isWord(close - 2)) parameters.push('__VA_ARGS__');
  return { parameters, variadic, bodyFrom: close + 1 };
}

/** Splits what stands between a use's parentheses at its commas. Only parentheses protect a comma. */
export function splitArguments<T extends Token>(tokens: readonly T[], limit?: number): T[][] {
  return splitAt(',', tokens, limit);
}

/** Splits at each separator outside parentheses, into `limit` parts at most. */
export function splitAt<T extends Token>(
  separator: string,
  tokens: readonly T[],
  limit = Number.POSITIVE_INFINITY,
): T[][] {
  let current: T[] = [];
  const all = [current];
  let depth = 0;
  for (const token of tokens) {
    if (token.text === separator && depth === 0 && all.length < limit) {
      current = [];
      all.push(current);
      continue;
    }
    if (token.text === '(') depth++;
    else if (token.text === ')') depth--;
    current.push(token);
  }
  return all;
}

/** One argument for each parameter, or nothing when their numbers disagree. Omitted variadic ones are absent. */
export function bindArguments<T extends Token>(macro: Macro, tokens: readonly T[]): T[][] | undefined {
  const count = macro.parameters?.length ?? 0;
  if (count === 0) return tokens.length === 0 ? [] : undefined;
  const all = splitArguments(tokens, macro.variadic ? count : undefined);
  return all.length === count || (macro.variadic && all.length === count - 1) ? all : undefined;
}
