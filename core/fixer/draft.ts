import type { Token } from '../preprocessor/tokens.js';
import type { MacroDefinition } from '../project/macro-definition.js';
import type { TextEdit } from '../runner/fixer.js';
import type { Span } from '../source/span.js';

const TAB_WIDTH = 8;
const BREAK = /\r\n?|\n/;
const BACKSLASH = /[ \t]*\\[ \t]*$/;

interface Line {
  text: string;
  /** The line as it stood, backslash and all, while its text is unchanged. */
  original?: string | undefined;
  /** It lies in a comment that runs on with no backslash. */
  bare?: boolean;
}

/**
 * A rewrite of a replacement list that keeps its comments, its indentation and the alignment of its backslashes.
 * Spans are those of the definition's own tokens, and edits must not overlap. A one-line macro stays on one line.
 */
export class Draft {
  private readonly edits: { start: number; end: number; text: string }[] = [];
  private wrapper: readonly [open: string, close: string] | undefined;
  private added: readonly [first: readonly string[], last: readonly string[]] = [[], []];
  private readonly first: Token;
  private readonly last: Token;

  /** The replacement list must not be empty. */
  constructor(private readonly definition: MacroDefinition) {
    this.first = definition.body[0] as Token;
    this.last = definition.body.at(-1) as Token;
  }

  /** A line feed in `text` starts a new line, which gets its backslash. */
  replace({ start, end }: Pick<Span, 'start' | 'end'>, text: string): this {
    this.edits.push({ start, end, text });
    return this;
  }

  insertBefore({ start }: Span, text: string): this {
    return this.replace({ start, end: start }, text);
  }

  insertAfter({ end }: Span, text: string): this {
    return this.replace({ start: end, end }, text);
  }

  /** Adds a statement before one, on a line of its own if that one starts a line. */
  addStatementBefore(statement: Span, text: string): this {
    return this.insertBefore(statement, text + this.gapBefore(statement));
  }

  /** Adds a statement after one, on a line of its own if that one starts a line. */
  addStatementAfter(statement: Span, text: string): this {
    return this.insertAfter(statement, this.gapBefore(statement) + text);
  }

  /**
   * Puts the whole list between two texts, such as `do {` and `} while (0)`, indented one level more. The statements
   * `first` and `last` join it there, on lines of their own unless the whole macro is on one.
   */
  wrap(open: string, close: string, first: readonly string[] = [], last: readonly string[] = []): this {
    this.wrapper = [open, close];
    this.added = [first, last];
    return this;
  }

  /** One edit, from the `#` to the last token. A comment after that stays where it is. */
  toEdit(): TextEdit {
    const { path, start, file, body } = this.definition;
    const { end } = this.last;
    const originals = file.text.slice(start, end).split(BREAK);
    const [open, close] = this.wrapper ?? [];
    const [first, last] = this.added;
    const isOneLine = !BREAK.test(file.text.slice(first.length + last.length > 0 ? start : this.first.start, end));
    // Moving a line would change a token that runs over several.
    const isRigid = body.some((token) => BREAK.test(file.text.slice(token.start, token.end)));
    const inline = !!open && (isRigid || isOneLine);
    const head = file.text.slice(start, this.first.start);
    const list = inline ? [open, ...first, this.edited(), ...last, close].join(' ') : this.edited();
    if (isRigid)
      return { path, start, end, text: head + list.replace(/(?<!\\\r?)\n(?=\0)/g, ' ').replaceAll('\0', '') };
    const split = (text: string) => linesOf(text, originals);
    const lines = open && close && !inline ? this.wrapped(split(head), split(list), open, close) : split(head + list);
    return { path, start, end, text: joinLines(lines, originals) };
  }

  /** New line breaks are marked with a NUL, to tell them from those inside comments. */
  private edited(): string {
    const { text } = this.definition.file;
    let result = '';
    let at = this.first.start;
    for (const edit of this.edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
      result += text.slice(at, edit.start) + edit.text.replaceAll('\n', '\n\0');
      at = edit.end;
    }
    return result + text.slice(at, this.last.end);
  }

  private gapBefore({ start }: Span): string {
    const { lines, text } = this.definition.file;
    const lead = text.slice(lines.start(lines.lineAt(start)), start);
    return /^[ \t]*$/.test(lead) ? `\n${lead}` : ' ';
  }

  private wrapped(head: Line[], list: Line[], open: string, close: string): Line[] {
    const lead = head.pop()?.text ?? '';
    const [first, ...rest] = list as [Line, ...Line[]];
    const startsLine = head.length > 0 && /^[ \t]*$/.test(lead);
    const indents = rest.filter(({ text }) => text.trim()).map(({ text }) => indentOf(text));
    const unit = unitOf(startsLine ? [lead, ...indents] : indents) ?? unitOfFile(this.definition.file.text);
    const shift = (by: (text: string) => string) => (line: Line) => ({
      ...line,
      original: undefined,
      text: line.text.trim() ? by(line.text) : '',
    });
    const added = (indent: string) => this.added.map((texts) => texts.map((text) => ({ text: indent + text })));
    const [before = [], after = []] = added(startsLine ? deeper(lead, unit) : unit + unit);
    if (startsLine) {
      const inner = [{ ...first, text: lead + first.text }, ...rest].map(shift((text) => deeper(text, unit)));
      return [...head, { text: lead + open }, ...before, ...inner, ...after, { text: lead + close }];
    }
    // The list starts beside the name, so its other lines tell how far it was indented.
    const margin = indents.reduce((a, b) => (b.length < a.length ? b : a), indents[0] ?? '');
    const hangs =
      !/[;}]$/.test(first.text.trim()) &&
      !/^\s*(\{|\}|else\b)/.test(rest.find(({ text }) => indentOf(text) === margin)?.text ?? '');
    const inner = rest.map(shift((text) => unit.repeat(hangs ? 3 : 2) + text.slice(margin.length)));
    const opening = { ...first, original: undefined, text: unit + unit + first.text };
    const inside = [...before, opening, ...inner, ...after];
    return [...head, { text: lead.trimEnd() }, { text: unit + open }, ...inside, { text: unit + close }];
  }
}

function linesOf(text: string, originals: readonly string[]): Line[] {
  const raws = text.split(BREAK);
  const known = new Set(originals);
  return raws.map((raw, index) => {
    const line = raw.replace('\0', '');
    if (index === raws.length - 1) return { text: line };
    const bare = !BACKSLASH.test(line) && !raws[index + 1]?.startsWith('\0');
    return {
      text: line.replace(BACKSLASH, ''),
      bare,
      original: known.has(line) && BACKSLASH.test(line) ? line : undefined,
    };
  });
}

function indentOf(text: string): string {
  return /^[ \t]*/.exec(text)?.[0] ?? '';
}

function deeper(text: string, unit: string): string {
  return unit === '\t' ? unit + text : indentOf(text) + unit + text.trimStart();
}

/** One level of indentation: a tab, the first step inwards, or else the margin itself. */
function unitOf(indents: readonly string[]): string | undefined {
  if (indents.some((indent) => indent.startsWith('\t'))) return '\t';
  const margin = Math.min(...indents.map(({ length }) => length));
  const step = Math.min(...indents.map(({ length }) => length - margin).filter((width) => width > 0));
  const width = [step, margin].find((each) => each >= 2 && each <= 4);
  return width === undefined ? undefined : ' '.repeat(width);
}

/** For a macro that does not show it: the commonest indentation after a `{` that opens an outermost block. */
function unitOfFile(text: string): string {
  const counts = new Map<string, number>();
  for (const [, unit = ''] of text.matchAll(/^(?:\S.*)?\{[ \t]*(?:\r\n?|\n)(\t| {2,4})(?=\S)/gm))
    counts.set(unit, (counts.get(unit) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0] ?? '    ';
}

function widthOf(text: string): number {
  let width = 0;
  for (const character of text) width += character === '\t' ? TAB_WIDTH - (width % TAB_WIDTH) : 1;
  return width;
}

function joinLines(lines: readonly Line[], originals: readonly string[]): string {
  const continued = originals.filter((line) => BACKSLASH.test(line));
  const gaps = continued.map((line) => indentOf(BACKSLASH.exec(line)?.[0] ?? ''));
  const columns = continued.map((line) => widthOf(line.trimEnd()) - 1);
  const usual = columns.toSorted((a, b) => a - b)[columns.length >> 1] ?? 0;
  const agreeing = columns.filter((column) => column === usual).length;
  const isAligned = gaps.some((gap) => gap.length > 1 || gap === '\t') && agreeing * 2 > columns.length;
  const tabbed = gaps.some((gap) => gap.includes('\t'));
  const isHeadApart = columns[0] !== usual;
  const widest = Math.max(...lines.slice(Number(isHeadApart), -1).map(({ text }) => widthOf(text) + 1));
  // A few characters more on one line are no reason to move the backslashes of the others.
  const outgrown =
    agreeing + Number(isHeadApart) === columns.length && widest > usual && lines.length > originals.length;
  const column = !outgrown ? usual : tabbed ? Math.ceil(widest / TAB_WIDTH) * TAB_WIDTH : widest;
  const plainGap = gaps.length > 0 && gaps.every((gap) => gap === '') ? '' : ' ';
  return lines
    .map(({ text, original, bare }, index) => {
      if (bare || index === lines.length - 1) return text;
      if (original && !(isAligned && outgrown && !(index === 0 && isHeadApart))) return original;
      // With no line added, each keeps the gap that its author gave it.
      const own = lines.length === originals.length ? (originals[index] ?? '') : '';
      const gap = BACKSLASH.test(own) ? indentOf(BACKSLASH.exec(own)?.[0] ?? '') : plainGap;
      if (gap.length > 1 || gap === '\t') return padded(text, widthOf(own.trimEnd()) - 1, gap.includes('\t'));
      return isAligned && gap !== '' ? padded(text, column, tabbed) : `${text}${gap}\\`;
    })
    .join('\n');
}

function padded(text: string, column: number, tabbed: boolean): string {
  const width = widthOf(text);
  if (width >= column) return `${text} \\`;
  const tabs = Math.floor(column / TAB_WIDTH) - Math.floor(width / TAB_WIDTH);
  return `${text}${tabbed && tabs > 0 ? '\t'.repeat(tabs) + ' '.repeat(column % TAB_WIDTH) : ' '.repeat(column - width)}\\`;
}
