import { lastAtOrBefore } from '../source/lines.js';
import { pairBrackets } from './brackets.js';
import { type Branch, type Conditional, type Directive, readDirectives } from './directives.js';
import { lex } from './lexer.js';
import { STRIDE, TokenList } from './tokens.js';

/** A file as the preprocessor sees it, with every branch but `#if 0` in view. */
export class Tokenized {
  /** The tokens outside directives. */
  readonly code: TokenList;
  readonly directiveTokens: TokenList;
  /** The directives, less those inside `#if 0`. */
  readonly directives: readonly Directive[];
  /** In the order of their `#if`. */
  readonly conditionals: readonly Conditional[];
  /** The start and the end of each comment, in turn. */
  readonly comments: readonly number[];
  private starts: number[] | undefined;

  constructor(
    path: string,
    readonly text: string,
    lexed = lex(path, text),
  ) {
    const { directives, conditionals, dead: all } = readDirectives(lexed, text.length);
    const dead = all.filter(({ from, to }) => to > from);
    let { data } = lexed.code;
    let kept = dead[0]?.from ?? lexed.code.length;
    dead.forEach(({ to }, index) => {
      const next = dead[index + 1]?.from ?? lexed.code.length;
      data.copyWithin(kept * STRIDE, to * STRIDE, next * STRIDE);
      kept += next - to;
    });
    if (dead.length > 0) data = data.subarray(0, kept * STRIDE);

    this.code = new TokenList(path, text, data);
    this.directiveTokens = lexed.directiveTokens;
    this.directives = directives;
    this.conditionals = conditionals;
    this.comments = lexed.comments;
    if (!lexed.isPaired) pairBrackets(this.code, this.directiveTokens, directives);
  }

  /** The index of the last directive that starts at or before `offset`, or -1. */
  directiveBefore(offset: number): number {
    this.starts ??= this.directives.map(({ start }) => start);
    return lastAtOrBefore(this.starts, offset);
  }

  directiveAt(offset: number): Directive | undefined {
    const directive = this.directives[this.directiveBefore(offset)];
    return directive && offset < directive.end ? directive : undefined;
  }

  /** The innermost branch around `offset`. */
  branchAt(offset: number): Branch | undefined {
    return this.directives[this.directiveBefore(offset)]?.branch;
  }
}
