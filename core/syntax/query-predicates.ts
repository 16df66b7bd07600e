import type { Span } from '../source/span.js';

export interface Capture extends Span {
  readonly text: string;
}

/** By name. A capture under `*`, `+` or `?` may have several nodes, or be absent. */
export type Match = ReadonlyMap<string, readonly Capture[]>;

export type Predicate = (match: Match) => boolean;

const CAPTURE_STEP = 1;
const OPERATOR = /^(any-)?(not-)?(eq|match|any-of)\?$/;

/** `steps` are a kind and a value in turn. The library has already checked their number and kinds. */
export function predicateOf(steps: readonly (number | string)[]): Predicate {
  const [operator = '', subject = '', ...operands] = steps.filter((step) => typeof step === 'string');
  const [, any, not, kind] = OPERATOR.exec(operator) ?? [];
  if (!kind) throw new Error(`'#${operator}' means nothing here; use '#eq?', '#match?' or '#any-of?'`);
  const [first = ''] = operands;
  const pattern = kind === 'match' ? new RegExp(first) : undefined;
  const holds = (text: string, match: Match) => {
    if (pattern) return pattern.test(text);
    if (steps[4] !== CAPTURE_STEP) return operands.includes(text);
    return match.get(first)?.some((other) => other.text === text) ?? false;
  };
  return (match) => {
    const captures = match.get(subject) ?? [];
    const passes = ({ text }: Capture) => holds(text, match) === !not;
    if (captures.length === 0) return Boolean(not) && !any;
    return any ? captures.some(passes) : captures.every(passes);
  };
}
