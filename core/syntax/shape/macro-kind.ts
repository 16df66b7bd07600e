import { expand } from '../../preprocessor/expand.js';
import type { Macro, MacroLookup } from '../../preprocessor/macro.js';
import { idOf, type Token } from '../../preprocessor/tokens.js';
import {
  BINARY_OPERATORS,
  CLASS_KEYS,
  END,
  isOpener,
  isPointerOperator,
  MODIFIERS,
  NAME,
  NUMBER,
  PRIMITIVES,
  QUALIFIERS,
  STATEMENT_KEYWORDS,
  STRING,
  setOf,
  symbolOf,
} from './symbols.js';

/**
 * What a macro's uses are to the code around them. A `decoration` is nothing, attributes or specifiers. A `statement`
 * wants a `;`, while `complete` statements or declarations bring their own. `loop`, `branch`, `handler`, `lambda`, `class` and
 * `namespace` are heads that want a body.
 */
export type MacroRole =
  | 'decoration'
  | 'type'
  | 'statement'
  | 'complete'
  | 'loop'
  | 'branch'
  | 'handler'
  | 'lambda'
  | 'class'
  | 'namespace'
  | 'other';

export interface MacroKind {
  readonly role: MacroRole;
  readonly takesArguments: boolean;
  /** The keyword or punctuator that it amounts to. */
  readonly symbol: string | undefined;
  /** Whether it may go on from an operand, as a unit does in `4 KB`. */
  readonly startsWithOperator: boolean;
  /** How many more braces it opens than it closes. */
  readonly braces: number;
}

/** With no offset, as in a replacement list, it is the kind that the name has anywhere in the file. */
export type KindLookup = (name: string, offset?: number) => MacroKind | undefined;

const BUDGET = 600;
const STANDS_FOR = setOf(`typename template class struct union enum namespace try catch else const constexpr volatile
  noexcept explicit virtual static extern inline friend typedef using operator static_assert decltype sizeof new delete
  throw return if for while do switch case asm requires , :: . ->`);
const SUFFIXES = setOf('noexcept throw asm requires');
const DECLARING = setOf('typedef using template static_assert friend');

/** Judges a macro by its expansion or, where that is too long, by its own replacement list. */
export function kindOf(macro: Macro, macros: MacroLookup): MacroKind {
  const { name, parameters, body } = macro;
  const own = withoutInsides(body);
  const tokens = expand(own, macros, { budget: BUDGET, hidden: [name, ...(parameters ?? [])] }) ?? own;
  const { symbols, braces } = outermost(tokens);
  const symbol = parameters ? undefined : soleSymbol(symbols);
  const startsWithOperator = BINARY_OPERATORS.has(symbols[0] ?? END) || symbols[0] === '.' || symbols[0] === '->';
  const isBlock = symbols.length === 1 && symbols[0] === '{' && tokens.some(({ text }) => text === ';');
  return {
    role: isBlock ? 'complete' : roleOf(symbols, braces),
    takesArguments: !!parameters,
    symbol,
    startsWithOperator,
    braces,
  };
}

/** Empties the braces and parentheses that can be no macro's arguments: a kind does not depend on what they hold. */
function withoutInsides(body: readonly Token[]): Token[] {
  const kept: Token[] = [];
  const open: number[] = [];
  for (const token of body) {
    if (token.text === '(' || token.text === '{') open.push(kept.length);
    else if ((token.text === ')' || token.text === '}') && open.length > 0) {
      const at = open.pop() as number;
      const before = kept[at - 1];
      const mayBeArguments = token.text === ')' && !!before && (before.text === ')' || symbolOfToken(before) === NAME);
      if (!mayBeArguments && (open.length === 0 || token.text === '}')) {
        // One `;` stays, to tell a block from a list.
        kept.push(
          ...kept
            .splice(at + 1)
            .filter(({ text }) => text === ';')
            .slice(0, 1),
        );
      }
    }
    kept.push(token);
  }
  return kept;
}

export function kindsFrom(macros: MacroLookup): KindLookup {
  return (name) => {
    const macro = macros(name);
    return macro && kindOf(macro, macros);
  };
}

export function symbolOfToken({ kind, text }: Token): string {
  if (kind === 'string') return STRING;
  return kind === 'number' || kind === 'character' ? NUMBER : symbolOf(idOf(text));
}

/** The symbols outside brackets and attributes. A closed group counts as its opener, and an unclosed `{` as nothing. */
function outermost(tokens: readonly Token[]): { symbols: string[]; braces: number } {
  const symbols: string[] = [];
  const open: number[] = [];
  let closed = 0;
  for (const token of tokens) {
    const symbol = symbolOfToken(token);
    if (symbol === ')' || symbol === ']' || symbol === '}') {
      const at = open.pop();
      if (at === undefined) closed += Number(symbol === '}');
      else if (symbols[at - 1] === '__attribute__') symbols.length = at - 1;
      else symbols.length = symbol === ']' && symbols[at + 1] === '[' ? at : at + 1;
    } else if (symbol !== '__restrict' && symbol !== '__extension__') {
      if (isOpener(symbol)) open.push(symbols.length);
      symbols.push(symbol);
    }
  }
  const opened = open.filter((at) => symbols[at] === '{');
  // What follows the last open brace tells what the next code continues.
  if (opened.length > 0) symbols.splice(0, (opened.at(-1) as number) + 1, ';');
  else if (closed > 0) symbols.unshift(';');
  return { symbols, braces: opened.length - closed };
}

function soleSymbol(symbols: readonly string[]): string | undefined {
  const [first = END] = symbols;
  if (symbols.length === 1) return STANDS_FOR.has(first) || BINARY_OPERATORS.has(first) ? first : undefined;
  if (!symbols.every((symbol) => MODIFIERS.has(symbol))) return undefined;
  return ['typedef', 'friend', 'constexpr', 'static'].find((symbol) => symbols.includes(symbol));
}

function roleOf(symbols: readonly string[], braces: number): MacroRole {
  const [first = END, second] = symbols;
  const last = symbols.at(-1) ?? END;
  const head = last === '(' ? symbols.at(-2) : last;
  const isSpecifier = (symbol: string, at: number) =>
    MODIFIERS.has(symbol) || (symbol === STRING && symbols[at - 1] === 'extern');
  if (symbols.every(isSpecifier) || (SUFFIXES.has(first) && first !== 'asm' && symbols.length === 2 && second === '('))
    return 'decoration';
  if (head === 'while' && symbols.at(-3) === '{' && symbols.at(-4) === 'do') return 'statement';
  if (head === 'for' || (head === 'while' && first !== 'do' && first !== ';')) return 'loop';
  if (head === 'if' || head === 'else' || head === 'switch' || head === 'try')
    return symbols.lastIndexOf('for') > symbols.lastIndexOf(';') ? 'loop' : 'branch';
  if (endsInCaptures(symbols)) return 'lambda';
  if (first === 'switch' && last === ':' && !symbols.includes('{')) return 'branch';
  if (head === 'catch') return 'handler';
  if (last === ';' || last === ':' || braces !== 0) return 'complete';
  if (last === '{' && isBody(symbols)) return 'complete';
  const tail = symbols.slice(Math.max(symbols.lastIndexOf(';'), symbols.lastIndexOf('{')) + 1);
  if (tail.includes('namespace') && !tail.includes('using') && !tail.includes('=')) return 'namespace';
  if (tail.some((symbol) => CLASS_KEYS.has(symbol)) && tail.includes(':') && !tail.includes('(')) return 'class';
  if (symbols.includes(';') || STATEMENT_KEYWORDS.has(first) || DECLARING.has(first)) return 'statement';
  return isType(symbols) ? 'type' : 'other';
}

function endsInCaptures(symbols: readonly string[]): boolean {
  const captures = symbols.lastIndexOf('[');
  const isOperand = captures === 0 || BINARY_OPERATORS.has(symbols[captures - 1] ?? END);
  return isOperand && symbols.slice(captures + 1).every((symbol) => /^(\(|mutable|noexcept|->|void)$/.test(symbol));
}

/** Whether the braces at the end are a block or a function's body, rather than a class, a lambda or a value. */
function isBody(symbols: readonly string[]): boolean {
  const tail = symbols.slice(symbols.lastIndexOf(';') + 1);
  if (tail.includes('namespace')) return true;
  if (tail.length === 1) return symbols.length > 1;
  if (STATEMENT_KEYWORDS.has(tail[0] as string)) return tail[0] !== 'return';
  return tail[0] !== '[' && tail.includes('(') && (!tail.includes('=') || tail.includes('operator'));
}

function isType(symbols: readonly string[]): boolean {
  const words = symbols.filter((symbol) => !MODIFIERS.has(symbol));
  const [first = END] = words;
  const last = words.at(-1) ?? END;
  if (first === 'typename' || first === 'decltype' || last === '>') return true;
  if (CLASS_KEYS.has(first)) return words.length === 2;
  if (isPointerOperator(last)) return words.length > 1 && !BINARY_OPERATORS.has(first);
  return PRIMITIVES.has(last) || (last === NAME && words.length === 1 && symbols.some((word) => QUALIFIERS.has(word)));
}
