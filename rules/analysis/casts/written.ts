import { idOf, STRIDE, type TokenList, type TokenRange, WORD_BIT } from '../../../core/preprocessor/tokens.js';
import { afterName, BEFORE_EXPRESSION, closingAngle, endOfUnary } from './spelling.js';

export type CastStyle = 'static_cast' | 'reinterpret_cast' | 'extend_cast' | 'c-style';

/** A cast as tokens show it. The grammar is no judge of these: it reads `(Alias)&x` as a bitwise and. */
export interface WrittenCast extends TokenRange {
  readonly list: TokenList;
  readonly style: CastStyle;
  readonly target: TokenRange;
  /** The target without `const`, `struct`, `*` and `&`. */
  readonly className: TokenRange;
  /** The last name in it, outside template arguments. */
  readonly name: number;
  /** Whether the target ends in `*` or `&`. If not, only an alias can make it a pointer or a reference. */
  readonly isIndirect: boolean;
  readonly operand: TokenRange;
}

const STYLES = ['static_cast', 'reinterpret_cast', 'extend_cast'] as const;
const [STATIC, REINTERPRET, EXTEND] = STYLES.map(idOf);
const [PAREN, CLOSE, LESS, STAR, AND, AND_AND, SCOPE] = ['(', ')', '<', '*', '&', '&&', '::'].map(idOf);
const QUALIFIERS = new Set(['const', 'volatile', 'struct', 'class', 'typename'].map(idOf));
const BUILT_IN = new Set('void char int unsigned signed long short float double bool auto'.split(' ').map(idOf));
const AFTER_ALIAS = new Set([PAREN, STAR, AND]);

/** The casts in a range whose target is a name, or a pointer or a reference to one, that passes a test. */
export function castsIn(
  list: TokenList,
  { from, to }: TokenRange,
  wanted: (name: number, isIndirect: boolean) => boolean,
): WrittenCast[] {
  const casts: WrittenCast[] = [];
  const { data } = list;
  for (let i = from; i < to; i++) {
    const id = data[i * STRIDE + 2];
    const close =
      id === PAREN
        ? closeOfCStyle(list, i)
        : id === STATIC || id === REINTERPRET || id === EXTEND
          ? closeOfNamed(list, i)
          : -1;
    if (close < 0) continue;
    const target = { from: i + (id === PAREN ? 1 : 2), to: close + Number(list.text(close) === '>>') };
    const type = readTarget(list, target);
    if (!type || !wanted(type.name, type.isIndirect)) continue;
    const end = id === PAREN ? endOfUnary(list, close + 1, to) : list.partner(close + 1) + 1;
    const operand = id === PAREN ? { from: close + 1, to: end } : { from: close + 2, to: end - 1 };
    const style = id === PAREN ? 'c-style' : (list.text(i) as CastStyle);
    if (operand.to > operand.from) casts.push({ list, style, from: i, to: end, target, ...type, operand });
  }
  return casts;
}

function closeOfNamed(list: TokenList, keyword: number): number {
  const close = list.id(keyword + 1) === LESS ? closingAngle(list, keyword + 1) : -1;
  return close >= 0 && list.id(close + 1) === PAREN ? close : -1;
}

function closeOfCStyle(list: TokenList, open: number): number {
  const close = list.partner(open);
  if (close < open + 2) return -1;
  const last = list.id(close - 1);
  const next = list.id(close + 1);
  const isIndirect = last === STAR || last === AND || last === AND_AND || QUALIFIERS.has(last);
  if (!(next >= WORD_BIT || AFTER_ALIAS.has(next) || (isIndirect && next === SCOPE))) return -1;
  if (!isIndirect && (last < WORD_BIT || (close > open + 2 && list.id(close - 2) !== SCOPE))) return -1;
  if (list.isWord(open - 1) && !BEFORE_EXPRESSION.test(list.text(open - 1)) && !followsMacroName(list, open)) return -1;
  // `void (*f)(Base *) const` is a declarator.
  return list.id(open - 1) === CLOSE && /^(const|noexcept|override|throw|final)$/.test(list.text(close + 1))
    ? -1
    : close;
}

function followsMacroName(list: TokenList, open: number): boolean {
  return list.text(open - 2) === 'define' && list.end(open - 1) < list.start(open);
}

function readTarget(list: TokenList, { from, to }: TokenRange) {
  let start = from;
  while (QUALIFIERS.has(list.id(start))) start++;
  let name = list.id(start) === SCOPE ? start + 1 : start;
  if (!list.isWord(name) || BUILT_IN.has(list.id(name))) return undefined;
  let end = afterName(list, name);
  while (list.id(end) === SCOPE && list.isWord(end + 1)) {
    name = end + 1;
    end = afterName(list, name);
  }
  let marks = 0;
  for (let i = end; i < to; i++) {
    const id = list.id(i);
    if (id === STAR || id === AND || id === AND_AND) marks++;
    else if (!QUALIFIERS.has(id)) return undefined;
  }
  return marks > 1 ? undefined : { className: { from: start, to: end }, name, isIndirect: marks === 1 };
}
