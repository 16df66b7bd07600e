// Tests on a definition's token ids, for triggers. They clear most macros before any token is made or any use is looked for.
import { idOf, idsOf, type TokenList } from '../../preprocessor/tokens.js';
import type { MacroDefinition } from '../../project/macro-definition.js';

const BINARY = '+ - * / % & | ^ << >> < > <= >= <=> == != && || and or bitand bitor xor not_eq';
const BINDS_NEXT = idsOf(`${BINARY} ) ! ~ not compl sizeof delete co_await`);
const BINDS_PREVIOUS = idsOf(`${BINARY} ? [ . -> ++ --`);
const ASSIGNMENTS = idsOf('= += -= *= /= %= &= |= ^= <<= >>=');
const OUTERMOST = new Set([...idsOf(`${BINARY} ? .* ->*`), ...ASSIGNMENTS]);
const NAMES_NEXT = idsOf('# ## . -> ::');
const ANGLE_ENDS = idsOf('> >>');
const AFTER_TEMPLATE = idsOf(':: , > >> ) ; {');
const NEVER_IN_VALUE = idsOf('; template typedef using struct class namespace if for while do return');
const [OPEN, CLOSE_BRACE, LESS, COMMA, QUESTION, SCOPE] = ['(', '}', '<', ',', '?', '::'].map(idOf);

/** Whether an operator stands beside a parameter. A call or an assignment counts if asked, or if a use passes a `?:`. */
export function mayExposeParameter(definition: MacroDefinition, countsCallees = false): boolean {
  const { file, bodyRange, parameters } = definition;
  if (!parameters?.length) return false;
  const list = file.tokens.directiveTokens;
  const parameterIds = parameters.map(idOf);
  const idAt = (index: number) => (index >= bodyRange.from && index < bodyRange.to ? list.id(index) : 0);
  let isCalledOrAssigned = false;
  for (let index = bodyRange.from; index < bodyRange.to; index++) {
    if (!parameterIds.includes(list.id(index))) continue;
    const previous = idAt(index - 1);
    const next = idAt(index + 1);
    const endsTemplate = previous === LESS || (previous === COMMA && AFTER_TEMPLATE.has(idAt(index + 2)));
    if (NAMES_NEXT.has(previous) || next === SCOPE || (ANGLE_ENDS.has(next) && endsTemplate)) continue;
    // A call binds more tightly than any operator before it.
    if ((BINDS_NEXT.has(previous) && next !== OPEN) || BINDS_PREVIOUS.has(next)) return true;
    isCalledOrAssigned ||= next === OPEN || ASSIGNMENTS.has(next);
  }
  return isCalledOrAssigned && (countsCallees || mayPassConditional(definition));
}

/** Whether a use in the macro's own file passes a `?:`. Callees and assigned operands are too many to look further. */
export function mayPassConditional({ file, name }: MacroDefinition): boolean {
  const { code } = file.tokens;
  return code.indexesOf(name).some((index) => holds(code, index + 1, QUESTION));
}

function holds(list: TokenList, open: number, id: number | undefined): boolean {
  for (let index = open, close = list.partner(open); index < close; index++) if (list.id(index) === id) return true;
  return false;
}

/** Whether the body may be an expression with an operator or a cast outside all brackets. */
export function mayExposeBody({ file, bodyRange: { from, to } }: MacroDefinition): boolean {
  const list = file.tokens.directiveTokens;
  if (to - from < 2 || list.id(to - 1) === CLOSE_BRACE) return false;
  let hasOperator = list.id(from) === OPEN && list.partner(from) < to - 1;
  for (let index = from; index < to; index = Math.max(index, list.partner(index)) + 1) {
    const id = list.id(index);
    if (NEVER_IN_VALUE.has(id) && !NAMES_NEXT.has(list.id(index - 1))) return false;
    hasOperator ||= OUTERMOST.has(id);
  }
  return hasOperator;
}
