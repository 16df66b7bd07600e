import { typeOrExpression } from './names.js';
import { NAME, NUMBER, STRING } from './symbols.js';
import { FAILED, type TokenStream } from './token-stream.js';

/** The index after the attribute, pragma or compiler's qualifier that starts here, else `FAILED`. */
export function pastAttribute(s: TokenStream, at: number): number {
  const symbol = s.at(at);
  if (symbol === '__restrict' || symbol === '__extension__') return at + 1;
  if (symbol === '__attribute__') return s.at(at + 1) === '(' ? s.past(at + 1) : FAILED;
  if (symbol !== '[' || s.at(at + 1) !== '[') return FAILED;
  return s.past(at + 1) === s.past(at) - 1 ? s.past(at) : FAILED;
}

/** Blanks attributes, where the grammar takes none. */
export function skipAttributes(s: TokenStream, from: number): number {
  let at = from;
  for (let end = pastAttribute(s, at); end !== FAILED; end = pastAttribute(s, at)) at = s.replace(at, end);
  return at;
}

/** Reads one attribute where the grammar takes some, and blanks it unless its form is a simple one. */
export function keepAttribute(s: TokenStream, at: number, end: number): number {
  if (s.text(at) === 'alignas' && s.inside(at + 1, typeOrExpression) !== FAILED) return end;
  const isKnown =
    s.at(at) === '[' ? end > at + 4 : s.text(at) === '__attribute__' && s.at(at + 2) === '(' && end > at + 5;
  for (let i = at + 2, last = '('; isKnown; i++) {
    if (i === end - 2) return last === ',' ? s.replace(at, end) : end;
    const symbol = s.at(i);
    const isOperand = symbol === NAME || symbol === NUMBER || symbol === STRING;
    const fits = isOperand
      ? last === '(' || last === ',' || last === '::'
      : /^[(),]$|^::$/.test(symbol) && last !== ',';
    if (!fits || (symbol === '(' && last !== NAME)) break;
    last = symbol;
  }
  return s.replace(at, end);
}
