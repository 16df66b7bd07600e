import type { SourceFile } from '../project/source-file.js';
import type { Span } from '../source/span.js';

export const OWN_KEYWORDS = ['cxxlint-disable-next-line', 'cxxlint-disable-line', 'cxxlint-disable', 'cxxlint-enable'];

export interface Name extends Span {
  readonly text: string;
}

/** A `cxxlint-` directive or a `NOLINT` form. Its span is its keyword. */
export interface CommentDirective extends Span {
  readonly keyword: string;
  /** Absent when it is for all rules. */
  readonly names: readonly Name[] | undefined;
  readonly comment: Span;
}

const OWN = /^(\/[/*][/*!<\s]*)(cxxlint-(?:disable|enable)[\w-]*)/;
const NOLINT = /\bNOLINT(?:NEXTLINE|BEGIN|END)?\b(?:\(([^)]*)\))?/g;

/** In source order. Only comments count, so the same words in a string are nothing. */
export function directivesIn(file: SourceFile): CommentDirective[] {
  const { path, text } = file;
  if (!text.includes('NOLINT') && !text.includes('cxxlint-')) return [];
  const { comments } = file.tokens;
  const directives: CommentDirective[] = [];
  for (let index = 0; index < comments.length; index += 2) {
    const comment = { path, start: comments[index] as number, end: comments[index + 1] as number };
    const body = text.slice(comment.start, comment.end);
    const add = (keyword: string, offset: number, namesAfter: (end: number) => Name[] | undefined) => {
      const start = comment.start + offset;
      const end = start + keyword.length;
      directives.push({ path, start, end, keyword, names: namesAfter(end), comment });
    };
    const [head = '', opening = '', keyword] = OWN.exec(body) ?? [];
    if (keyword) {
      const [list = ''] = body.slice(head.length).split(/\s--|\*\/$/, 1);
      add(keyword, opening.length, (end) => {
        const names = namesIn(list, /[\w@][\w@./-]*/g, path, end);
        return names.length > 0 ? names : undefined;
      });
      continue;
    }
    for (const { 0: whole, 1: list, index: offset } of body.matchAll(NOLINT)) {
      add(whole.replace(/\(.*/s, ''), offset, (end) =>
        list === undefined ? undefined : namesIn(list, /[^\s,]+/g, path, end + 1),
      );
    }
  }
  return directives;
}

function namesIn(list: string, word: RegExp, path: string, offset: number): Name[] {
  return [...list.matchAll(word)].map(({ 0: text, index }) => ({
    path,
    text,
    start: offset + index,
    end: offset + index + text.length,
  }));
}
