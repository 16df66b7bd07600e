import type { Directive } from '../preprocessor/directives.js';
import { readMacroHead } from '../preprocessor/macro.js';
import type { TokenList } from '../preprocessor/tokens.js';
import type { ViewBuffer } from './view-buffer.js';

const CALLS = new Set(['undef', 'pragma', 'error', 'warning', 'line', 'include_next', 'import']);
const ONE_LINE = /^(?:[^\r\n/\\]|\\\r\n?|\\\n)*$/;

/**
 * Writes a directive in a form that the grammar takes, or leaves it out. One character stands for a replacement list
 * or an argument, which the grammar would read as one token anyway, and misread if it held a comment.
 */
export function writeDirective(
  buffer: ViewBuffer,
  text: string,
  tokens: TokenList,
  directive: Directive,
  inClass: boolean,
) {
  const { name, from, to } = directive;
  const rest = restOf(tokens, directive, inClass);
  if (rest === undefined || !/^#[ \t]*\w+$/.test(text.slice(tokens.start(from), tokens.end(from + 1)))) return;
  const headEnd = rest < to ? tokens.start(rest) : tokens.end(to - 1);
  if (!ONE_LINE.test(text.slice(tokens.start(from), headEnd))) return;
  const end = tokens.end(to - 1);
  buffer.keep(tokens.start(from), headEnd);
  // The grammar lacks the `...` of a named variadic parameter.
  if (name === 'define' && tokens.text(rest - 2) === '...' && tokens.isWord(rest - 3))
    buffer.blank(tokens.start(rest - 2), tokens.end(rest - 2));
  if (rest === to) buffer.supply(end, '\n');
  else if (name === 'include' && /^(<[^>\r\n\\]+>|"[^"\r\n\\]+")$/.test(text.slice(headEnd, end))) {
    buffer.keep(headEnd, end);
    buffer.supply(end, '\n');
  } else {
    if (headEnd === tokens.end(rest - 1)) buffer.supply(headEnd, ' ');
    buffer.standIn(headEnd, headEnd + 1, end, '_\n');
  }
}

/** The index of the first token after the directive's head. */
function restOf(tokens: TokenList, directive: Directive, inClass: boolean): number | undefined {
  const { name, from, to } = directive;
  if (name === 'include') return inClass || to === from + 2 ? undefined : from + 2;
  if (name !== 'define') return CALLS.has(name) ? from + 2 : undefined;
  const head = readMacroHead(tokens, directive);
  if (!head) return undefined;
  const parameters = tokens.slice(from + 3, head.bodyFrom).map(({ kind, text }) => (kind === 'word' ? 'a' : text));
  return /^(\((a,)*(a|\.\.\.)\)|\(\))?$/.test(parameters.join('').replace('a...', 'a')) ? head.bodyFrom : undefined;
}
