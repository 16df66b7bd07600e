import type { Span } from '../source/span.js';
import type { WrittenPredicate } from './runtime.js';

export interface Capture extends Span {
  readonly text: string;
}

/** By name. A capture under `*`, `+` or `?` may have several nodes, or be absent. */
export type Match = ReadonlyMap<string, readonly Capture[]>;

export type Predicate = (match: Match) => boolean;

const OPERATOR = /^(any-)?(not-)?(eq|match|any-of)\?$/;

/** The library has already checked the number and the kinds of the operands. */
export function predicateOf({ operator, operands: written }: WrittenPredicate): Predicate {
  const [subject = '', ...operands] = written.map(({ text }) => text);
  const [, any, not, kind] = OPERATOR.exec(operator) ?? [];
  if (!kind) throw new Error(`'#${operator}' means nothing here; use '#eq?', '#match?' or '#any-of?'`);
  const [first = ''] = operands;
  const pattern = kind === 'match' ? new RegExp(first) : undefined;
  const holds = (text: string, match: Match) => {
    if (pattern) return pattern.test(text);
    if (!written[1]?.isCapture) return operands.includes(text);
    return match.get(first)?.some((other) => other.text === text) ?? false;
  };
  return (match) => {
    const captures = match.get(subject) ?? [];
    const passes = ({ text }: Capture) => holds(text, match) === !not;
    if (captures.length === 0) return Boolean(not) && !any;
    return any ? captures.some(passes) : captures.every(passes);
  };
}
