import {
  callsAround,
  isUnit,
  type Project,
  type SourceFile,
  type Span,
  spanOf,
  type TextEdit,
  type TokenList,
  type TokenRange,
} from '../../core/api.js';

/** Thrown with the reason why a cast gets no fix. */
export class Withheld extends Error {}

/** The edits of one fix, gathered from the cast, the uses of its result and the class. */
export class Plan {
  readonly edits: TextEdit[] = [];
  /** What could not be shown, which makes the fix unsafe. */
  doubt: string | undefined;

  readonly project: Project;

  /** `file` holds the cast. */
  constructor(private readonly file: SourceFile) {
    this.project = file.project;
  }

  /** Whether the cast's file includes another, or is a header that may rely on its includer to. */
  sees(path: string): boolean {
    return !isUnit(this.file.path) || this.project.reachedAmong(this.file, [path]).length > 0;
  }

  /** Puts a text with a bare comma in parentheses where a macro would split its argument there. */
  protect(list: TokenList, index: number, text: string): string {
    const isMacro = (call: number) =>
      this.project.has('macro', list.id(call)) || /^([A-Z\d_]+|assert)$/.test(list.text(call));
    return text.includes(',') && callsAround(list, index).some(isMacro) ? `(${text})` : text;
  }

  doubts(reason: string): void {
    this.doubt ??= reason;
  }

  /** Replaces tokens. A comment or a directive among them must be in the new text. */
  replace(list: TokenList, range: TokenRange, text: string): void {
    const span = spanOf(list, range);
    const file = this.project.file(span.path);
    for (let i = range.from + 1; i < range.to; i++) {
      const gap = file.text.slice(list.end(i - 1), list.start(i));
      if (/[^\s\\]/.test(gap) && !text.includes(gap)) {
        throw new Withheld('the rewrite would drop a comment or a directive');
      }
    }
    const joins = /\w/.test(file.text[span.start - 1] ?? '') && /^\w/.test(text);
    this.edits.push({ ...span, text: joins ? ` ${text}` : text });
  }

  insert(path: string, offset: number, text: string): void {
    this.edits.push({ path, start: offset, end: offset, text });
  }

  /** Whether an edit replaces a span. */
  covers({ path, start, end }: Span): boolean {
    return this.edits.some((edit) => edit.path === path && edit.start <= start && end <= edit.end);
  }

  textOf(list: TokenList, range: TokenRange): string {
    const { path, start, end } = spanOf(list, range);
    return this.project.file(path).text.slice(start, end);
  }
}
