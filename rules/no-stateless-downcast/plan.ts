import {
  doubt,
  doubtOnTypes,
  type Obstacle,
  type Project,
  type SourceFile,
  type Span,
  type SyntaxNode,
  type TextEdit,
  tokensWithin,
  unseenMacroAround,
  usesAround,
} from '../../core/api.js';

/** Thrown with the reason why a cast gets no fix. */
export class Withheld extends Error {}

/** The edits of one fix, gathered from the cast, the uses of its result and the class. */
export class Plan {
  readonly edits: TextEdit[] = [];
  /** What could not be shown, which makes the fix unsafe. */
  readonly unshown: Obstacle[] = [];
  /** The methods whose static functions take a `const` object although they are not `const` themselves. */
  readonly madeConst = new Set<string>();
  /** Whether the fix is better made once the others that change the same class are in. */
  goesLast = false;
  readonly project: Project;

  /** `file` holds the cast. */
  constructor(readonly file: SourceFile) {
    this.project = file.project;
  }

  /** Puts a text with a bare comma in parentheses where a macro would split its argument there. */
  protect(node: SyntaxNode, text: string): string {
    const isInMacro = !!unseenMacroAround(node, true) || usesAround(this.project, node).length > 0;
    return text.includes(',') && isInMacro ? `(${text})` : text;
  }

  doubts(reason: string, at: Span): void {
    this.unshown.push(doubt(reason, at));
  }

  /** For a doubt that a compiler can settle: the fix is right if it builds to the same code. */
  doubtsType(reason: string, at: Span): void {
    this.unshown.push(doubtOnTypes(reason, at));
  }

  /** Replaces code. A comment or a directive within it must be in the new text. */
  replace({ path, start, end }: Span, text: string): void {
    const source = this.project.file(path).text;
    const tokens = tokensWithin(this.project, { path, start, end });
    const gaps = tokens.slice(1).map((token, index) => source.slice(tokens[index]?.end, token.start));
    if (gaps.some((gap) => /[^\s\\]/.test(gap) && !text.includes(gap)))
      throw new Withheld('the rewrite would drop a comment or a directive');
    const joins = /\w/.test(source[start - 1] ?? '') && /^\w/.test(text);
    this.add({ path, start, end, text: joins ? ` ${text}` : text });
  }

  insert(path: string, offset: number, text: string): void {
    this.add({ path, start: offset, end: offset, text });
  }

  /** The trees of several `#if` branches give the same edit. */
  add(edit: TextEdit): void {
    const near = this.edits.filter(({ path }) => path === edit.path);
    if (near.some(({ start, end, text }) => start === edit.start && end === edit.end && text === edit.text)) return;
    if (near.some(({ start, end }) => start < edit.end && edit.start < end))
      throw new Withheld('the operand lies in code that the fix must rewrite too');
    this.edits.push(edit);
  }

  /** Whether an edit replaces a span. */
  covers({ path, start, end }: Span): boolean {
    return this.edits.some((edit) => edit.path === path && edit.start <= start && end <= edit.end);
  }

  /** As the file has it, with its comments and line breaks. */
  textOf({ path, start, end }: Span): string {
    return this.project.file(path).text.slice(start, end);
  }
}
