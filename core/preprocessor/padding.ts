import type { ExpandedToken } from './expand.js';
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
  if (first === NO_PADDING || second === NO_PADDING) return first === NO_PADDING ? second : first;
  return verdict(second, verdict(first, UNDECIDED)) * 3 + verdict(second, verdict(first, TIGHT));
}

/** What a macro's name or a parameter leaves when it is replaced. */
export function paddingFor({ spaced }: Token): Padding {
  return (spaced ? BLANK : TIGHT) * 3 + TIGHT;
}

export function padded(token: ExpandedToken, before: Padding): ExpandedToken {
  return before === NO_PADDING ? token : repadded(token, joined(before, token.padding ?? NO_PADDING));
}

/** An argument starts with its first token, whatever vanished before that. */
export function unpadded(tokens: ExpandedToken[]): ExpandedToken[] {
  const [first] = tokens;
  return first?.padding === undefined ? tokens : [repadded(first, undefined), ...tokens.slice(1)];
}

/** The token with `spaced` telling the outcome. */
export function settled(token: ExpandedToken): ExpandedToken {
  if (token.padding === undefined) return token;
  const outcome = verdict(token.padding, UNDECIDED);
  return repadded(token, undefined, outcome === UNDECIDED ? token.spaced : outcome === BLANK);
}

/** Every copy has the same keys in the same order, which makes it several times as quick as a spread. */
export function repadded(
  token: ExpandedToken,
  padding: Padding | undefined,
  spaced = token.spaced,
  sources = token.sources,
): ExpandedToken {
  const { kind, text, path, start, end, origin, madeFrom, painted } = token;
  return { kind, text, spaced, path, start, end, origin, madeFrom, painted, sources, padding };
}
