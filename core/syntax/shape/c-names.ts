// The keywords of C++ that C code may use as names.
import { CPP_ONLY, isKeyword, NAME, NUMBER, PRIMITIVES, setOf } from './symbols.js';
import type { StreamSource } from './token-stream.js';

const BEFORE_NAME = setOf('* . -> struct enum union const');
export const AFTER_NAME = setOf('; , ) = [ . ->');
/** C23 has some of these too, so even in a `.c` file their place decides. */
const SPECIFIERS = setOf('constexpr consteval constinit thread_local');
const TAKE_PARENTHESES = setOf('decltype alignof static_assert __attribute__');
const OF_COROUTINES = setOf('co_await co_yield co_return');
/** Only the grammar takes these for keywords. */
const CONTEXTUAL = setOf('this final override');

/** Whether a token that the grammar would take for a keyword is a name here. */
export function isNameInC(source: StreamSource, index: number): boolean {
  const { symbols, isC } = source;
  const symbol = symbols[index] as string;
  if (symbol === NAME) return isC && CONTEXTUAL.has(source.text(index));
  if (!isKeyword(symbol)) return false;
  if (CPP_ONLY.has(symbol)) return isC || standsAsName(symbols, index);
  if (OF_COROUTINES.has(symbol)) return isC;
  if (!SPECIFIERS.has(symbol) && !TAKE_PARENTHESES.has(symbol)) return false;
  const [before = '', next] = [symbols[index - 1], symbols[index + 1]];
  // A spelling such as `__thread` is reserved, and so never a name.
  if (next === undefined || source.text(index).startsWith('_')) return false;
  if (TAKE_PARENTHESES.has(symbol) && next === '(') return false;
  if (before === '.' || before === '->') return true;
  if (!isC) return (before === NAME || PRIMITIVES.has(before) || BEFORE_NAME.has(before)) && /^[;,)=]$/.test(next);
  return next !== NAME && !isKeyword(next) && before !== 'if' && !(next === '[' && symbols[index + 2] === '[');
}

/** Whether a keyword of C++ stands where only a name can, as it may in a C header. */
function standsAsName(symbols: readonly string[], index: number): boolean {
  const [before = '', symbol, next = '', afterNext] = [-1, 0, 1, 2].map((offset) => symbols[index + offset]);
  if (before === 'operator' || symbol === 'noexcept' || (symbol === 'delete' && before === '=')) return false;
  if (symbol === 'operator') return next === ';' || next === ')' || (AFTER_NAME.has(next) && isOperand(afterNext));
  if (next === '.' || next === '->') return symbol !== 'mutable';
  if (before === '.' || before === '->')
    return symbol === 'template' ? AFTER_NAME.has(next) : next !== NAME && next !== '::';
  if (before === 'struct' || before === 'goto') return true;
  if (next === '++' || next === '--') return afterNext === ';' || afterNext === ')';
  if (next === '(' && /^(class|namespace|using|virtual)$/.test(symbol as string)) return true;
  if (next === '=' && before !== '<' && before !== ',' && before !== '>') return true;
  const declared = before === NAME || PRIMITIVES.has(before) || BEFORE_NAME.has(before);
  if (/^(<<|[=!<]=|[|&+-]=|\|\|?|[/%^?])$/.test(next)) return symbol !== 'throw';
  if (!declared && (symbol === 'class' || symbol === 'typename'))
    return next === ';' || (next === '[' && afterNext !== '[');
  if (!declared) return /^[),;]$/.test(next) && symbol !== 'throw';
  if (next === ':') return afterNext === NUMBER;
  return AFTER_NAME.has(next) && symbol !== 'throw' && !(symbol === 'delete' && next === '[');
}

function isOperand(symbol: string | undefined): boolean {
  return symbol === NAME || symbol === NUMBER || PRIMITIVES.has(symbol ?? '');
}
