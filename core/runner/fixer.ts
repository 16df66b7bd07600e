import type { Span } from '../source/span.js';

export interface TextEdit extends Span {
  readonly text: string;
}

type Range = readonly [start: number, end: number];

/**
 * Makes edits. A span knows its file, and a range lies in the linted one. A line feed in inserted text becomes the
 * file's own line ending.
 */
export class Fixer {
  /** @internal */
  constructor(private readonly path: string) {}

  replaceText({ path, start, end }: Span, text: string): TextEdit {
    return { path, start, end, text };
  }

  insertTextBefore({ path, start }: Span, text: string): TextEdit {
    return { path, start, end: start, text };
  }

  insertTextAfter({ path, end }: Span, text: string): TextEdit {
    return { path, start: end, end, text };
  }

  remove(span: Span): TextEdit {
    return this.replaceText(span, '');
  }

  replaceTextRange([start, end]: Range, text: string): TextEdit {
    return { path: this.path, start, end, text };
  }

  insertTextBeforeRange([start]: Range, text: string): TextEdit {
    return this.replaceTextRange([start, start], text);
  }

  insertTextAfterRange([, end]: Range, text: string): TextEdit {
    return this.replaceTextRange([end, end], text);
  }

  removeRange(range: Range): TextEdit {
    return this.replaceTextRange(range, '');
  }
}
