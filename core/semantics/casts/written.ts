import { idOf, type TokenList, type TokenRange } from '../../preprocessor/tokens.js';
import { castStartsIn } from '../../syntax/cast-starts.js';
import { closingAngle } from '../types/angles.js';
import { afterName, BEFORE_EXPRESSION, endOfUnary } from './spelling.js';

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

const [PAREN, LESS, STAR, AND, AND_AND, SCOPE] = ['(', '<', '*', '&', '&&', '::'].map(idOf);
const QUALIFIERS = new Set(['const', 'volatile', 'struct', 'class', 'typename'].map(idOf));
const NO_SUBCLASS = new Set('std void char int unsigned signed long short float double bool auto'.split(' ').map(idOf));
const DEFINE = idOf('define');
/** After these, `(Sub &)` is a list of parameters. */
const FUNCTION_QUALIFIERS = /^(const|volatile|noexcept|override|throw|final)$/;

/** Whether a cast's target may be worth reading, given the index of its last name. */
type Wanted = (name: number, isIndirect: boolean) => boolean;

/** The casts in a range whose target is a name, or a pointer or a reference to one, that passes a test. */
export function castsIn(list: TokenList, { from, to }: TokenRange, wanted: Wanted): WrittenCast[] {
  return castStartsIn(list, from, to).flatMap((start) => castAt(list, start, to, wanted) ?? []);
}

/** The cast that starts at one of those indexes and ends before a limit. */
export function castAt(list: TokenList, from: number, limit: number, wanted: Wanted): WrittenCast | undefined {
  const isNamed = list.id(from) !== PAREN;
  const close = isNamed ? closeOfNamed(list, from) : closeOfCStyle(list, from);
  if (close < 0) return undefined;
  const target = { from: from + (isNamed ? 2 : 1), to: close + Number(list.text(close) === '>>') };
  const type = readTarget(list, target);
  if (!type || !wanted(type.name, type.isIndirect)) return undefined;
  const to = isNamed ? list.partner(close + 1) + 1 : endOfUnary(list, close + 1, limit);
  const operand = isNamed ? { from: close + 2, to: to - 1 } : { from: close + 1, to };
  const style = isNamed ? (list.text(from) as CastStyle) : 'c-style';
  return operand.to > operand.from ? { list, style, from, to, target, ...type, operand } : undefined;
}

function closeOfNamed(list: TokenList, keyword: number): number {
  const close = list.id(keyword + 1) === LESS ? closingAngle(list, keyword + 1) : -1;
  return close >= 0 && list.id(close + 1) === PAREN ? close : -1;
}

function closeOfCStyle(list: TokenList, open: number): number {
  const followsMacroName = list.id(open - 2) === DEFINE && list.end(open - 1) < list.start(open);
  if (list.isWord(open - 1) && !followsMacroName && !BEFORE_EXPRESSION.test(list.text(open - 1))) return -1;
  const close = list.partner(open);
  return FUNCTION_QUALIFIERS.test(list.text(close + 1)) ? -1 : close;
}

function readTarget(list: TokenList, { from, to }: TokenRange) {
  let start = from;
  while (QUALIFIERS.has(list.id(start))) start++;
  let name = list.id(start) === SCOPE ? start + 1 : start;
  if (!list.isWord(name) || NO_SUBCLASS.has(list.id(name))) return undefined;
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
