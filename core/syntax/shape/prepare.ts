import { AFTER_NAME, isNameInC } from './c-names.js';
import { isKeyword, isOpener, NAME } from './symbols.js';
import { LIKELY, type StreamSource, TokenStream } from './token-stream.js';

/** Deeper groups are given up on: the parser's time and the tree's depth grow with them. */
const MAX_NESTING = 150;
const OPENER_OF: Record<string, string> = { ')': '(', ']': '[', '}': '{' };

/** Settles what each token is, and pairs the brackets. */
export function streamOf(source: StreamSource): TokenStream {
  const stream = new TokenStream(source);
  const { symbols } = stream;
  for (let index = 0; index < symbols.length; index++) {
    if (isNameInC(source, index)) {
      symbols[index] = NAME;
      stream.replace(index, index + 1, '_');
    } else if (symbols[index] === NAME) substituteKeyword(stream, index);
  }
  stream.isBalanced = pair(stream) || (substituteBraces(stream) && pair(stream));
  return stream;
}

function substituteKeyword(stream: TokenStream, index: number): void {
  const symbol = stream.kind(index)?.symbol;
  if (!symbol) return;
  const next = stream.at(index + 1);
  // A lower-case name may be an ordinary one here, and a macro only in files that this one does not include.
  if (AFTER_NAME.has(next) && (symbol !== 'noexcept' || !/[A-Z]/.test(stream.text(index)))) return;
  if ((symbol === 'new' || symbol === 'delete') && !/[A-Z]/.test(stream.text(index))) return;
  if (stream.length === 1 || (symbol === 'explicit' && next === '(')) return;
  stream.symbols[index] = symbol;
  stream.replace(index, index + 1, symbol);
}

/** Macros that open and close braces in pairs are best left out. One whose partner is a real brace has to be one. */
function substituteBraces(stream: TokenStream): boolean {
  const { symbols } = stream;
  const open: { index: number; isMacro: boolean }[] = [];
  let changed = false;
  const substitute = (index: number, brace: string) => {
    let end = index + 1;
    if (stream.kind(index)?.takesArguments) end = stream.pastUse(index);
    // What is left of the use reads as qualifiers, which may stand anywhere.
    symbols.fill('__restrict', index, end);
    symbols[end - 1] = brace;
    stream.replace(index, end - 1);
    stream.replace(end - 1, end, brace);
    changed = true;
  };
  for (let index = 0; index < symbols.length; index++) {
    const symbol = symbols[index];
    const braces = symbol === '{' ? 1 : symbol === '}' ? -1 : (stream.kind(index)?.braces ?? 0);
    const isMacro = symbol === NAME;
    for (let count = 0; count < braces; count++) open.push({ index, isMacro });
    for (let count = 0; count > braces; count--) {
      const opener = open.pop();
      if (!opener || opener.isMacro === isMacro) continue;
      if (isMacro && symbols[index] === NAME) substitute(index, '}');
      else if (!isMacro && symbols[opener.index] === NAME) substitute(opener.index, '{');
    }
  }
  return changed;
}

/** Tells whether all brackets found a partner. */
function pair(stream: TokenStream): boolean {
  const { symbols, partners } = stream;
  partners.fill(-1);
  const open: number[] = [];
  let balanced = true;
  const dropAngles = () => {
    while (open.length > 0 && symbols[open.at(-1) as number] === '<') open.pop();
  };
  const join = (close: number) => {
    const opener = open.pop() as number;
    partners[opener] = close;
    partners[close] = opener;
    if (open.length === MAX_NESTING) stream.note('gap', opener + 1, close);
  };
  for (let index = 0; index < symbols.length; index++) {
    const symbol = symbols[index] as string;
    if (symbol === NAME) continue;
    if (isOpener(symbol) || (symbol === '<' && opensAngle(stream, index))) open.push(index);
    else if (symbol === '>') {
      while (isComparison(stream, open, index)) open.pop();
      if (symbols[open.at(-1) ?? -1] === '<' && symbols[index - 1] !== 'operator') join(index);
    } else if (symbol === ';') dropAngles();
    else if (symbol === ')' || symbol === ']' || symbol === '}') {
      dropAngles();
      const top = symbol === '}' ? nearestBrace(symbols, open) : open.length - 1;
      balanced &&= top === open.length - 1;
      if (symbols[open[top] ?? -1] === OPENER_OF[symbol]) {
        open.length = top + 1;
        join(index);
      } else balanced = false;
    }
  }
  dropAngles();
  return balanced && open.length === 0;
}

/** A `}` closes a few unclosed parentheses on its way. */
function nearestBrace(symbols: readonly string[], open: readonly number[]): number {
  let top = open.length - 1;
  while (top > 0 && top > open.length - 8 && symbols[open[top] as number] !== '{') top--;
  return top;
}

function opensAngle(stream: TokenStream, index: number): boolean {
  const { symbols, partners } = stream;
  const before = symbols[index - 1] ?? '';
  if (before === NAME || before === 'template') return true;
  if (before === 'operator' || isKeyword(before)) return false;
  const isSpaced = stream.source.isSpaced(index) && stream.source.isSpaced(index + 1) && !stream.startsLine(index);
  if (before === ')' && !isSpaced && stream.macroLikeness((partners[index - 1] as number) - 1) >= LIKELY) return true;
  const next = symbols[index + 1];
  if (before === ']' && (next === 'class' || next === 'typename')) return true;
  return symbols[index - 2] === 'operator' || (symbols[index - 3] === 'operator' && /^[)\]>]$/.test(before));
}

/** In `list<a < b>`, only the spacing tells which `<` the `>` belongs to. */
function isComparison({ symbols, source }: TokenStream, open: readonly number[], close: number): boolean {
  const [inner = -1, outer = -1] = [open.at(-1), open.at(-2)];
  if (symbols[inner] !== '<' || symbols[outer] !== '<' || !source.isSpaced(inner) || !source.isSpaced(inner + 1))
    return false;
  if (symbols[inner - 1] === 'template' || source.indent(inner) >= 0 || source.indent(inner + 1) >= 0) return false;
  return !source.isSpaced(close) || !source.isSpaced(outer);
}
