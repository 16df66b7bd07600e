import { NAME } from './shape/symbols.js';
import type { SnippetTokens } from './snippet-tokens.js';

const PREFIX_OR_BINARY = /^([-+*&]|&&|\+\+|--)$/;
const ENDS_OPERAND = new Set([',', ';', '(', '[', ']', '.', '->', '=', '+', '-', '==', '!=']);

/**
 * The parameters and other values that the grammar would take for a type or a template, as in `(a) - (b)` and `a < b || c > (d)`,
 * though nothing in the snippet shows them to be one.
 */
export function ambiguousValues(tokens: SnippetTokens, isValue?: (name: string) => boolean): Set<number> {
  const found: number[] = [];
  const types = new Set<string>();
  for (let at = 0; at < tokens.units.length; at++) {
    if (tokens.symbols[at] !== NAME) continue;
    const next = tokens.text(at + 1);
    if (ENDS_OPERAND.has(next) || !(tokens.isParameter(at) || isValue?.(tokens.text(at)))) continue;
    const previous = tokens.text(at - 1);
    const second = tokens.text(at + 2);
    const isGrouped = previous === '(' && next === ')';
    const isCompared =
      next === '<' && tokens.isSpaced(at + 1) && tokens.isSpaced(at + 2) && !/^(::|\.|->)$/.test(previous);
    const isOperand = isGrouped && (!/^\w/.test(tokens.text(at - 2)) || tokens.text(at - 2) === 'return');
    const isFactor =
      /^[*&]$/.test(next) &&
      second === '(' &&
      !/^[*&]$/.test(tokens.text(at + 3)) &&
      tokens.isSpaced(at + 2) &&
      !/^(\w|::|\.|->|<|[;{}]|$)/.test(previous);
    if (isCompared || isFactor || (isOperand && PREFIX_OR_BINARY.test(second))) found.push(at);
    else if (/^(\w|::)/.test(next) || (next === '*' && /^[)>]$/.test(second)) || (isOperand && /^\w/.test(second))) {
      types.add(tokens.text(at));
    }
  }
  return new Set(found.filter((at) => !types.has(tokens.text(at)) && !opensTemplate(tokens, at + 1)));
}

/** A spaced `<` whose `>` comes before any other operator. */
function opensTemplate(tokens: SnippetTokens, open: number): boolean {
  if (tokens.text(open) !== '<') return false;
  let at = open + 1;
  while (/^(\w+|::|,|\*|<)$/.test(tokens.text(at))) at++;
  return tokens.text(at) === '>';
}
