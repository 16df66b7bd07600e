import type { Tokenized } from '../preprocessor/tokenize.js';
import type { TokenRange } from '../preprocessor/tokens.js';
import { Canvas, type Stretch, type Supplied } from './canvas.js';
import type { Shape } from './shape/shape.js';
import { paintDirective } from './view-directives.js';
import type { ViewTokens } from './view-tokens.js';

/** Writes the text of one view: its tokens or their stand-ins, its directives and, for a whole file, its comments. */
export class Painter {
  viewText = '';
  readonly viewStarts: number[] = [];
  readonly fileStarts: number[] = [];
  readonly supplied: Supplied[] = [];
  readonly ends = new Map<number, number>();
  readonly gaps: Stretch[];
  /** The next of the view's tokens to paint. */
  private next = 0;

  constructor(
    private readonly text: string,
    private readonly file: Tokenized,
    private readonly tokens: ViewTokens,
    private readonly shape: Shape,
  ) {
    const gaps = shape.gaps.filter(({ from, to }) => to > from);
    this.gaps = gaps.map(({ from, to }) => ({ start: tokens.start(from), end: tokens.end(to - 1) }));
  }

  paintFile(): void {
    const canvas = this.open({ start: 0, end: this.text.length });
    this.paintComments(canvas);
    this.paintCode(canvas, -1, this.file.code.length, this.text.length);
    this.supplied.sort((a, b) => a.at - b.at);
    this.viewText += canvas.toString();
  }

  paintRange({ from, to }: TokenRange): void {
    if (from >= to) return;
    const { code } = this.file;
    const canvas = this.open({ start: code.start(from), end: code.end(to - 1) });
    this.paintCode(canvas, this.file.directiveBefore(code.start(from)), to, code.end(to - 1));
    this.viewText += `${canvas.toString()}\n`;
  }

  private open(stretch: Stretch): Canvas {
    this.viewStarts.push(this.viewText.length);
    this.fileStarts.push(stretch.start);
    return new Canvas(this.text, stretch, this.viewText.length, this.supplied, this.ends);
  }

  private paintComments(canvas: Canvas): void {
    const { text } = this;
    const { comments } = this.file;
    for (let index = 0; index < comments.length; index += 2) {
      const start = comments[index] as number;
      const end = comments[index + 1] as number;
      if (text[start + 1] === '/') {
        // The grammar knows neither a lone CR nor every splice, so a comment stands as its first two characters.
        canvas.standIn(start, end, end, '//');
        canvas.supply(start + 2, '\n');
      } else if (end - start >= 4 && text.startsWith('*/', end - 2)) canvas.standIn(start, end, end, '/**/');
      else if (end === text.length) this.gaps.push({ start, end });
    }
  }

  private paintCode(canvas: Canvas, directiveBefore: number, to: number, end: number): void {
    const { tokens, shape } = this;
    const { directives, directiveTokens } = this.file;
    for (let directive = directiveBefore + 1; ; this.next++) {
      const at = this.next;
      const isLast = !((tokens.indexes[at] ?? to) < to);
      const start = isLast ? end : tokens.start(at);
      for (let line = directives[directive]; line && line.start < start; line = directives[++directive]) {
        const place = shape.items.get(at);
        if (place) paintDirective(canvas, this.text, directiveTokens, line, place === 'class');
      }
      if (isLast) return;
      this.paintToken(canvas, at, start);
    }
  }

  private paintToken(canvas: Canvas, at: number, start: number): void {
    const { tokens, shape } = this;
    const end = tokens.end(at);
    const before = shape.before.get(at);
    if (before) canvas.supply(start, before);
    const hint = shape.hints.get(at);
    if (hint) canvas.supply(start, hint, true);
    const standIn = shape.standIns.get(at) ?? tokens.respelling(at);
    if (standIn === undefined) canvas.keep(start, end);
    else if (standIn) canvas.standIn(start, end, tokens.end(shape.lasts.get(at) ?? at), standIn);
    const after = shape.after.get(at);
    if (after) canvas.supply(end, after);
  }
}
