import { idOf, STRIDE, type TokenList, WORD_BIT } from '../preprocessor/tokens.js';

const [STATIC, REINTERPRET, EXTEND] = ['static_cast', 'reinterpret_cast', 'extend_cast'].map(idOf);
const [PAREN, STAR, AND, AND_AND, SCOPE, CONST, VOLATILE] = ['(', '*', '&', '&&', '::', 'const', 'volatile'].map(idOf);
const AFTER_PARAMETERS = new Set(['const', 'override', 'final', 'noexcept'].map(idOf));

/** Where a cast to a pointer, a reference or an alias may start. This sees every token of a project, so it only compares integers. */
export function castStartsIn(list: TokenList, from: number, to: number): number[] {
  const { data } = list;
  const starts: number[] = [];
  for (let i = from; i < to; i++) {
    const id = data[i * STRIDE + 2];
    if (id === STATIC || id === REINTERPRET || id === EXTEND || (id === PAREN && opensCast(list, i, to)))
      starts.push(i);
  }
  return starts;
}

function opensCast(list: TokenList, index: number, limit: number): boolean {
  const { data } = list;
  const close = list.partner(index);
  if (close < index + 2 || close + 1 >= limit) return false;
  const last = data[(close - 1) * STRIDE + 2] as number;
  const next = data[(close + 1) * STRIDE + 2] as number;
  const isIndirect = last === STAR || last === AND || last === AND_AND || last === CONST || last === VOLATILE;
  const isName = last >= WORD_BIT && (close === index + 2 || data[(close - 2) * STRIDE + 2] === SCOPE);
  const startsOperand =
    (next >= WORD_BIT && !AFTER_PARAMETERS.has(next)) || next === PAREN || next === STAR || next === AND;
  return isIndirect ? startsOperand || next === SCOPE : isName && startsOperand;
}
