import type { TokenList } from '../../preprocessor/tokens.js';

/**
 * For the `]` of a lambda's captures: false when the lambda is called at once, or can be neither a statement nor a
 * `bool`. Only one that captures nothing converts to `bool`.
 */
export function mayLeaveLambdaUncalled(list: TokenList, close: number): boolean {
  const open = list.partner(close);
  const previous = list.text(open - 1);
  const startsStatement = /^([;{}):]|else|do)$/.test(previous);
  const isSubscript = list.isWord(open - 1) && previous !== 'return' && previous !== 'not' && !startsStatement;
  if (open < 0 || list.text(open + 1) === '[' || isSubscript || !(startsStatement || open === close - 1)) return false;
  if (previous === '=' && list.text(open - 3) === 'auto') return false;
  let body = close + 1;
  while (body < list.length && !/^[{;]$/.test(list.text(body))) body = Math.max(body, list.partner(body)) + 1;
  return list.text(body) === '{' && list.text(list.partner(body) + 1) !== '(';
}
