import { idOf, type Token } from '../preprocessor/tokens.js';
import { type KindLookup, type MacroKind, symbolOfToken } from './shape/macro-kind.js';
import { BINARY_OPERATORS, isKeyword, NAME, NUMBER, respellingOf, STRING, symbolOf } from './shape/symbols.js';
import type { StreamSource } from './shape/token-stream.js';

/** One token as the compiler will see it, and the first and last of the snippet's tokens that make it. */
interface JoinedToken {
  text: string;
  first: number;
  last: number;
}

/** A snippet's tokens with `#`, `##` and `__VA_OPT__` worked out as far as they can be without arguments. */
export class SnippetTokens implements StreamSource {
  readonly symbols: string[] = [];
  readonly units: JoinedToken[] = [];

  constructor(
    private readonly source: string,
    private readonly tokens: readonly Token[],
    private readonly parameters: readonly string[],
    private readonly kinds: KindLookup,
    readonly isC: boolean,
  ) {
    const optionalEnds = new Set<number>();
    for (let at = 0; at < tokens.length; at++) {
      const token = tokens[at] as Token;
      if (token.text === '__VA_OPT__' && tokens[at + 1]?.text === '(') optionalEnds.add(closing(tokens, ++at));
      else if (token.text === '#' && tokens[at + 1]?.kind === 'word') {
        const last = tokens[at + 1]?.text === '__VA_OPT__' ? closing(tokens, at + 2) : at + 1;
        this.add(STRING, '""', at, last);
        at = last;
      } else if (
        (optionalEnds.size === 0 || !optionalEnds.has(at)) &&
        (token.text !== '##' || at === 0 || at === tokens.length - 1)
      ) {
        const { kind, text } = token;
        const id = kind === 'word' ? idOf(text) : 0;
        const symbol = kind !== 'word' ? symbolOfToken(token) : this.parameters.includes(text) ? NAME : symbolOf(id);
        this.add(symbol, (id && respellingOf(id)) || text, at, at);
      }
    }
  }

  text(at: number): string {
    return at >= 0 && at < this.units.length ? (this.units[at] as JoinedToken).text : '';
  }

  kind(at: number): MacroKind | undefined {
    const unit = this.units[at];
    return unit?.first !== unit?.last || this.isParameter(at) ? undefined : this.kinds(this.text(at));
  }

  isSpaced(at: number): boolean {
    return !!this.tokens[this.units[at]?.first ?? -1]?.spaced;
  }

  indent(at: number): number {
    const { start } = this.tokens[this.units[at]?.first ?? -1] ?? { start: 0 };
    const previous = this.tokens[this.units[at - 1]?.last ?? -1]?.end ?? start;
    if (start <= previous + 1) return -1;
    const gap = this.source.slice(previous, start);
    const lineEnd = Math.max(gap.lastIndexOf('\n'), gap.lastIndexOf('\r'));
    return lineEnd < 0 ? -1 : gap.length - lineEnd - 1;
  }

  isParameter(at: number): boolean {
    const text = this.text(at);
    return text === '__VA_ARGS__' || this.parameters.includes(text);
  }

  isPrefix(): boolean {
    return false;
  }

  private add(symbol: string, text: string, first: number, last: number): void {
    if (first > 0 && this.tokens[first - 1]?.text === '##' && this.paste(symbol, text, last)) return;
    this.symbols.push(symbol === '>>' ? '>' : symbol);
    this.units.push({ text: symbol === '>>' ? '>' : text, first, last });
    if (symbol !== '>>') return;
    this.symbols.push('>');
    this.units.push({ text: '', first, last });
  }

  /** Keeps the letters that the macro adds, which tell whether the result looks like a macro. The digit makes it no keyword. */
  private pastedName(...parts: string[]): string {
    const own = parts.filter((part) => !this.parameters.includes(part)).join('');
    return `${/^[A-Za-z_]/.test(own) ? '' : 'x'}${own.replace(/\W/g, '')}0`;
  }

  /** A paste with a comma or a bracket, which only some compilers allow, leaves two tokens. */
  private paste(symbol: string, text: string, last: number): boolean {
    const at = this.units.length - 1;
    const unit = this.units[at];
    const left = this.symbols[at] ?? '';
    const isWord = (one: string) => one === NAME || one === NUMBER || isKeyword(one);
    if (!unit || left === 'operator') return false;
    if (symbol === STRING && isWord(left)) [this.symbols[at], unit.text] = [STRING, '""'];
    else if (left === NAME && BINARY_OPERATORS.has(symbol)) [this.symbols[at], unit.text] = ['+=', '+='];
    else if (isWord(left) && isWord(symbol)) {
      [this.symbols[at], unit.text] = left === NUMBER ? [NUMBER, '0'] : [NAME, this.pastedName(unit.text, text)];
    } else if (left !== STRING && !(BINARY_OPERATORS.has(left) && symbol === NAME)) return false;
    unit.last = last;
    return true;
  }
}

function closing(tokens: readonly Token[], open: number): number {
  for (let at = open, depth = 0; at < tokens.length; at++) {
    if (tokens[at]?.text === '(') depth++;
    else if (tokens[at]?.text === ')' && --depth === 0) return at;
  }
  return tokens.length - 1;
}
