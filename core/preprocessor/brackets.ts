import { continuesConditional, type Directive, opensConditional } from './directives.js';
import { FLAG_BITS, STRIDE, type TokenList } from './tokens.js';

const PAREN = 40;
const SQUARE = 91;
const BRACE = 123;
/** How many unclosed `(` and `[` a `}` may close on its way. */
const RECOVERY = 8;

/** The open brackets as a linked list, so that a conditional can save and restore them as one integer. */
class Pairing {
  top = -1;
  private readonly below: Int32Array;

  constructor(private readonly tokens: TokenList) {
    if (links.length < tokens.length) links = new Int32Array(tokens.length * 2);
    this.below = links;
  }

  run(from: number, to: number): void {
    const { below } = this;
    const { data } = this.tokens;
    let { top } = this;
    for (let i = from; i < to; i++) {
      const id = data[i * STRIDE + 2] as number;
      if (id === PAREN || id === SQUARE || id === BRACE) {
        below[i] = top;
        top = i;
      } else if (id === PAREN + 1 || id === SQUARE + 2 || id === BRACE + 2) {
        const wanted = id === PAREN + 1 ? PAREN : id - 2;
        let open = top;
        for (let n = 0; wanted === BRACE && n < RECOVERY && open >= 0 && data[open * STRIDE + 2] !== BRACE; n++) {
          open = below[open] as number;
        }
        if (open < 0 || data[open * STRIDE + 2] !== wanted) continue;
        setPartner(data, open, i);
        setPartner(data, i, open);
        top = below[open] as number;
      }
    }
    this.top = top;
  }
}

function setPartner(data: Int32Array, index: number, partner: number): void {
  const at = index * STRIDE + 3;
  data[at] = ((data[at] as number) & ((1 << FLAG_BITS) - 1)) | ((partner + 1) << FLAG_BITS);
}

let links = new Int32Array(1 << 12);

/**
 * Pairs brackets. Every branch of a conditional starts from the brackets that were open at its `#if`, and the code
 * after it goes on from the first branch that changed them. An opener that several branches close takes the last.
 */
export function pairBrackets(code: TokenList, directiveTokens: TokenList, directives: readonly Directive[]): void {
  const pairing = new Pairing(code);
  const open: { entry: number; exit: number }[] = [];
  let from = 0;
  for (const { name, at } of directives) {
    pairing.run(from, at);
    from = at;
    const state = open.at(-1);
    if (opensConditional(name)) open.push({ entry: pairing.top, exit: pairing.top });
    else if (state && (name === 'endif' || continuesConditional(name))) {
      if (state.exit === state.entry) state.exit = pairing.top;
      pairing.top = name === 'endif' ? state.exit : state.entry;
      if (name === 'endif') open.pop();
    }
  }
  pairing.run(from, code.length);

  const inDirectives = new Pairing(directiveTokens);
  for (const directive of directives) {
    inDirectives.top = -1;
    inDirectives.run(directive.from, directive.to);
  }
}
