// Tests on tokens that spare the rules on statement expressions a parse. None of them decides a finding.
import { idsOf, type TokenList } from '../../preprocessor/tokens.js';
import type { SourceFile } from '../../project/source-file.js';

const STATEMENT_SIGNS = idsOf('; if for while switch try');

/** The triggers of a rule on statement expressions that are written out, in code or in a replacement list. */
export const WRITTEN_OUT = {
  file: (file: SourceFile) => file.mayHold('( {', 'macro body'),
  tokens: ['( {'],
  when: opensStatementExpression,
  onlyAtMatches: true,
};

/** Tells `({ f(); })` from `g({ 1, 2 })`. */
export function opensStatementExpression(list: TokenList, index: number): boolean {
  const close = list.text(index) === '(' && list.text(index + 1) === '{' ? list.partner(index + 1) : -1;
  return close >= 0 && list.text(close + 1) === ')' && holdsStatement(list, index + 2, close);
}

export function holdsStatement(list: TokenList, from: number, to: number): boolean {
  for (let at = from; at < to; at = Math.max(at, list.partner(at)) + 1) {
    if (STATEMENT_SIGNS.has(list.id(at))) return true;
  }
  return false;
}
