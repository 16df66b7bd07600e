import type { Tokenized } from '../preprocessor/tokenize.js';
import type { TokenRange } from '../preprocessor/tokens.js';
import type { TokenEdits } from './shape/token-edits.js';
import { type OffsetRange, type Supplied, ViewBuffer } from './view-buffer.js';
import { writeDirective } from './view-directives.js';
import type { ViewTokens } from './view-tokens.js';

/** Writes the text of one view: its tokens or their stand-ins, its directives and, for a whole file, its comments. */
export class ViewWriter {
  viewText = '';
  readonly viewStarts: number[] = [];
  readonly fileStarts: number[] = [];
  readonly supplied: Supplied[] = [];
  readonly ends = new Map<number, number>();
  readonly gaps: OffsetRange[];
  /** The next of the view's tokens to write. */
  private next = 0;

  constructor(
    private readonly text: string,
    private readonly file: Tokenized,
    private readonly tokens: ViewTokens,
    private readonly edits: TokenEdits,
  ) {
    const gaps = edits.gaps.filter(({ from, to }) => to > from);
    this.gaps = gaps.map(({ from, to }) => ({ start: tokens.start(from), end: tokens.end(to - 1) }));
  }

  writeFile(): void {
    const buffer = this.open({ start: 0, end: this.text.length });
    this.writeComments(buffer);
    this.writeCode(buffer, -1, this.file.code.length, this.text.length);
    this.supplied.sort((a, b) => a.at - b.at);
    this.viewText += buffer.toString();
  }

  writeRange({ from, to }: TokenRange): void {
    if (from >= to) return;
    const { code } = this.file;
    const buffer = this.open({ start: code.start(from), end: code.end(to - 1) });
    this.writeCode(buffer, this.file.directiveBefore(code.start(from)), to, code.end(to - 1));
    this.viewText += `${buffer.toString()}\n`;
  }

  private open(stretch: OffsetRange): ViewBuffer {
    this.viewStarts.push(this.viewText.length);
    this.fileStarts.push(stretch.start);
    return new ViewBuffer(this.text, stretch, this.viewText.length, this.supplied, this.ends);
  }

  private writeComments(buffer: ViewBuffer): void {
    const { text } = this;
    const { comments } = this.file;
    for (let index = 0; index < comments.length; index += 2) {
      const start = comments[index] as number;
      const end = comments[index + 1] as number;
      if (text[start + 1] === '/') {
        // The grammar knows neither a lone CR nor every splice, so a comment stands as its first two characters.
        buffer.standIn(start, end, end, '//');
        buffer.supply(start + 2, '\n');
      } else if (end - start >= 4 && text.startsWith('*/', end - 2)) buffer.standIn(start, end, end, '/**/');
      else if (end === text.length) this.gaps.push({ start, end });
    }
  }

  private writeCode(buffer: ViewBuffer, directiveBefore: number, to: number, end: number): void {
    const { tokens, edits } = this;
    const { directives, directiveTokens } = this.file;
    for (let directive = directiveBefore + 1; ; this.next++) {
      const at = this.next;
      const isLast = !((tokens.indexes[at] ?? to) < to);
      const start = isLast ? end : tokens.start(at);
      for (let line = directives[directive]; line && line.start < start; line = directives[++directive]) {
        const scope = edits.items.get(at)?.scope;
        if (scope && scope !== 'value block')
          writeDirective(buffer, this.text, directiveTokens, line, scope === 'class');
      }
      if (isLast) return;
      this.writeToken(buffer, at, start);
    }
  }

  private writeToken(buffer: ViewBuffer, at: number, start: number): void {
    const { tokens, edits } = this;
    const end = tokens.end(at);
    const before = edits.before.get(at);
    if (before) buffer.supply(start, before);
    const hint = edits.hints.get(at);
    if (hint) buffer.supply(start, hint, true);
    const standIn = edits.standIns.get(at) ?? tokens.respelling(at);
    if (standIn === undefined) buffer.keep(start, end);
    else if (standIn) buffer.standIn(start, end, tokens.end(edits.lasts.get(at) ?? at), standIn);
    const after = edits.after.get(at);
    if (after) buffer.supply(end, after);
  }
}
