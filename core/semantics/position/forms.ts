// A macro may have thousands of uses, but few forms of use. One expansion and one parse serve all uses of a form.
import type { TokenList } from '../../preprocessor/tokens.js';
import type { MacroUse } from '../../project/macro-use.js';
import type { Project } from '../../project/project.js';
import { NAME, symbolOf } from '../../syntax/shape/symbols.js';
import { looksLikeMacro, mayNameType } from '../macros/expansion.js';
import type { Excerpt } from './excerpts.js';

const [VALUE, TYPE] = ['_', 'Type'];

/**
 * A text that excerpts share when they differ only in names, in literals, and in the members and calls that follow a
 * name: `CHECK(a.size() + 1)` and `CHECK(count(b, c) + 2)` have one form.
 */
export function formOf({ file: { project }, list, index }: MacroUse, { parts, scope, next }: Excerpt): string {
  const form: string[] = [scope, list.isWord(next) ? VALUE : list.text(next)];
  let skipped = -1;
  for (const part of parts) {
    if (typeof part === 'string') form.push(part);
    if (typeof part === 'string' || part <= skipped) continue;
    const [previous, text] = [form.at(-1), list.text(part)];
    const isName = previous === VALUE || previous === TYPE;
    const selects = list.isWord(part + 1) && !project.mayBeMacro(list.id(part + 1));
    const isCall = text === '(' && (previous === VALUE || list.partner(part) > part + 1);
    if (isName && selects && /^(\.|->|::)$/.test(text)) {
      skipped = part + 1;
      form[form.length - 1] = classOf(project, list, skipped);
    } else if (isName && (isCall || (text === '[' && previous === VALUE)) && isPlainGroup(project, list, part)) {
      skipped = list.partner(part);
      form[form.length - 1] = VALUE;
    } else form.push(part === index ? text : classOf(project, list, part));
  }
  return form.join(' ');
}

/** The same for a use in an `#if` or another directive, where only the numbers may differ. */
export function formOfDirective({ file, list, start }: MacroUse): string {
  const { from = 0, to = 0 } = file.tokens.directiveAt(start) ?? {};
  const texts = list.slice(from, to).map(({ kind, text }) => (kind === 'number' ? kind : text));
  return texts.join(' ');
}

function classOf(project: Project, list: TokenList, index: number): string {
  const [kind, text] = [list.kind(index), list.text(index)];
  if (kind !== 'word') return kind === 'punctuator' || kind === 'other' ? text : kind;
  if (project.mayBeMacro(list.id(index))) return project.memoSmall(literalKindOf, text) ?? text;
  if (symbolOf(list.id(index)) !== NAME) return text;
  if (looksLikeMacro(text)) return 'MACRO';
  return mayNameType(project, text) && !/^(\.|->)$/.test(list.text(index - 1)) ? TYPE : VALUE;
}

function literalKindOf(name: string, project: Project): string | undefined {
  const kinds = project
    .definitionsOf(name)
    .map(({ parameters, body }) => !parameters && body.length === 1 && body[0]?.kind);
  return ['number', 'string'].find((literal) => kinds.length > 0 && kinds.every((kind) => kind === literal));
}

function isPlainGroup(project: Project, list: TokenList, open: number): boolean {
  const close = list.partner(open);
  for (let at = open + 1; at < close; at++) {
    const isMacro =
      list.isWord(at) && project.mayBeMacro(list.id(at)) && !project.memoSmall(literalKindOf, list.text(at));
    if (isMacro || list.text(at) === '{') return false;
  }
  return close > open;
}
