import type { Fit, Span, Split, Token } from '../../core/api.js';

/** A parameter or a whole body that lacks its parentheses. */
export interface Fault {
  /** Absent for the body. */
  readonly parameter?: string;
  /** The token to mark. */
  readonly mark: Token;
  /** The operator that is at fault: beside the parameter, or outermost in the body. */
  readonly operator: string;
  /** What to put in parentheses. */
  readonly spans: readonly Span[];
  /** A use that goes wrong today. */
  readonly witness: { readonly node: Span; readonly message: string } | undefined;
}

export function nameOfOperator(text: string): string {
  return text === 'cast' ? 'a cast' : `'${text}'`;
}

/** A split that is not shown to be meant or harmless. */
export function isSuspect(fit: Fit): fit is Split {
  return fit.kind === 'split' && (fit.effect === 'wrong' || fit.effect === 'unknown');
}
