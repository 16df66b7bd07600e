import type { Token } from './tokens.js';

/*
 * Whether `#` puts a blank before a token depends on the macro names and parameters that vanished in front of it. As
 * in GCC, the first of them decides, unless it had no blank and its replacement has ended.
 */
const [UNDECIDED, TIGHT, BLANK] = [0, 1, 2];

/** What vanished between two tokens, as the verdicts that it makes of `UNDECIDED` and of `TIGHT`, in one number. */
export type Padding = number;

export interface PaddedToken extends Token {
  /** @internal Present only while an expansion is under way. */
  readonly padding?: Padding;
}

export const NO_PADDING: Padding = UNDECIDED * 3 + TIGHT;
export const END_OF_REPLACEMENT: Padding = UNDECIDED * 3 + UNDECIDED;

function verdict(padding: Padding, before: number): number {
  return before === BLANK ? BLANK : before === TIGHT ? padding % 3 : Math.floor(padding / 3);
}

export function joined(first: Padding, second: Padding): Padding {
  return verdict(second, verdict(first, UNDECIDED)) * 3 + verdict(second, verdict(first, TIGHT));
}

/** What a macro's name or a parameter leaves when it is replaced. */
export function paddingFor({ spaced }: Token): Padding {
  return (spaced ? BLANK : TIGHT) * 3 + TIGHT;
}

export function padded<T extends PaddedToken>(token: T, before: Padding): T {
  return before === NO_PADDING ? token : { ...token, padding: joined(before, token.padding ?? NO_PADDING) };
}

/** An argument starts with its first token, whatever vanished before that. */
export function unpadded<T extends PaddedToken>(tokens: T[]): T[] {
  const [first] = tokens;
  return first?.padding === undefined ? tokens : [{ ...first, padding: undefined }, ...tokens.slice(1)];
}

/** The token with `spaced` telling the outcome. */
export function settled<T extends PaddedToken>(token: T): T {
  if (token.padding === undefined) return token;
  const outcome = verdict(token.padding, UNDECIDED);
  return { ...token, padding: undefined, spaced: outcome === UNDECIDED ? token.spaced : outcome === BLANK };
}
