import { idOf, type TokenList } from '../preprocessor/tokens.js';
import { type Region, regionAt } from './outline.js';

const [PAREN, CLOSE_PAREN, SEMICOLON, ARROW, DOT] = ['(', ')', ';', '->', '.'].map(idOf);
const found = new WeakMap<Region, ReadonlySet<string>>();

/**
 * `emit changed(x);` reads as a declaration. The word is shown to be a prefix where, in a function of the same file,
 * what follows it cannot be declared: `emit model->reset();` or `emit done();`.
 */
export function prefixesIn(code: TokenList, outline: Region): ReadonlySet<string> {
  const known = found.get(outline);
  if (known) return known;
  const prefixes = new Set<string>();
  for (let at = 0; at < code.length; at++) {
    const next = code.id(at + 2);
    const isEmptyCall = next === PAREN && code.id(at + 3) === CLOSE_PAREN && code.id(at + 4) === SEMICOLON;
    if (!(isEmptyCall || next === ARROW || next === DOT) || !code.isWord(at) || !code.isWord(at + 1)) continue;
    const { kind, open } = regionAt(outline, at);
    if (kind === 'function' && open < at && /^([;{}):]|else)$/.test(code.text(at - 1))) prefixes.add(code.text(at));
  }
  found.set(outline, prefixes);
  return prefixes;
}
