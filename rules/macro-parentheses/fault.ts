import {
  blocker,
  doubt,
  type Fit,
  gravest,
  isMisfit,
  type Obstacle,
  type Span,
  type Split,
  type Token,
  whereIs,
} from '../../core/api.js';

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
  readonly obstacle: Obstacle | undefined;
}

export function nameOfOperator(text: string): string {
  return text === 'cast' ? 'a cast' : `'${text}'`;
}

/** A split that is not shown to be meant or harmless. */
export function isSuspect(fit: Fit): fit is Split {
  return fit.kind === 'split' && (fit.effect === 'wrong' || fit.effect === 'unknown');
}

export function obstacleAmong(fits: readonly Fit[], subject: string): Obstacle | undefined {
  return gravest(
    fits.map((fit) => {
      const { use } = fit.landing;
      const at = () => whereIs(use.file.project, use);
      if (isMisfit(fit)) return blocker(`${subject} is not one value at ${at()}`);
      if (fit.kind === 'unknown') return doubt(`the use at ${at()} could not be followed`);
      const mayBeMeant =
        fit.kind === 'split' && (fit.effect === 'unknown' || fit.effect === 'reordered' || fit.suitsOperators === 'no');
      return mayBeMeant ? doubt(`the use at ${at()} may rely on ${subject} being split`) : undefined;
    }),
  );
}
