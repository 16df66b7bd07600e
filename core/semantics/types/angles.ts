import { idOf, type TokenList } from '../../preprocessor/tokens.js';
import { LIMITS } from '../limits.js';

const [LESS, GREATER, SHIFT, SEMICOLON] = ['<', '>', '>>', ';'].map(idOf);

/** The index of the `>` that closes the `<` at an index, or -1. A `>>` may close two. */
export function closingAngle(list: TokenList, open: number): number {
  for (let i = open, depth = 0; i < Math.min(list.length, open + LIMITS.tokens); i++) {
    const id = list.id(i);
    if (id === LESS) depth++;
    else if (id === GREATER || id === SHIFT) depth -= id === SHIFT ? 2 : 1;
    else if (list.partner(i) > i) i = list.partner(i);
    else if (id === SEMICOLON || list.partner(i) >= 0) return -1;
    if (depth <= 0) return i;
  }
  return -1;
}
