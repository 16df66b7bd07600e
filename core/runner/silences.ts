import type { ActiveRule } from '../config/resolved.js';
import type { MacroDefinition } from '../project/macro-definition.js';
import type { Project } from '../project/project.js';
import type { SourceFile } from '../project/source-file.js';
import { lastAtOrBefore } from '../source/lines.js';
import { type CommentDirective, directivesIn, type Name } from './comment-directives.js';

/** The stretch of a file that one directive silences, for one name or, in a `NOLINT`, for its whole list. */
export interface Silence {
  readonly directive: CommentDirective;
  readonly name: Name | undefined;
  readonly start: number;
  end: number;
  /** Where `cxxlint-enable rule` takes single rules out of a `cxxlint-disable` of all. */
  readonly lifted: Map<string, number>;
  /** The macros that it covers whole, with their uses. */
  macros: readonly MacroDefinition[];
}

export interface Silences {
  readonly directives: readonly CommentDirective[];
  readonly all: readonly Silence[];
  /** The `cxxlint-enable` directives, or names in them, that end nothing. */
  readonly idle: readonly { directive: CommentDirective; name: Name | undefined }[];
}

const UNENDED = Number.POSITIVE_INFINITY;

export function silencesIn(path: string, project: Project): Silences {
  const file = project.file(path);
  const directives = directivesIn(file);
  const all: Silence[] = [];
  const idle: Silences['idle'][number][] = [];
  const begun: CommentDirective[] = [];
  let disabled: Silence[] = [];
  const add = (directive: CommentDirective, start: number, end: number) => {
    const names = (isOwn(directive) && directive.names) || [undefined];
    const made = names.map((name) => ({ directive, name, start, end, lifted: new Map(), macros: [] }));
    all.push(...made);
    return made;
  };
  for (const directive of directives) {
    const { keyword, start } = directive;
    if (/(NOLINT|LINE|disable-line|disable-next-line)$/.test(keyword)) add(directive, ...linesOf(file, directive));
    else if (keyword === 'cxxlint-disable') disabled.push(...add(directive, start, UNENDED));
    else if (keyword === 'NOLINTBEGIN') begun.push(directive);
    else if (keyword === 'NOLINTEND') {
      // As in clang-tidy, the lists must agree, and a `NOLINTBEGIN` that never ends silences nothing.
      const index = begun.findLastIndex((begin) => listOf(begin) === listOf(directive));
      for (const begin of index < 0 ? [] : begun.splice(index, 1)) add(begin, begin.start, start);
    } else if (keyword === 'cxxlint-enable') {
      for (const name of directive.names ?? [undefined]) {
        const ended = disabled.filter((silence) => !name || !silence.name || silence.name.text === name.text);
        if (ended.length === 0) idle.push({ directive, name });
        for (const silence of ended) {
          if (!name || silence.name) silence.end = start;
          else if (!silence.lifted.has(name.text)) silence.lifted.set(name.text, start);
        }
        disabled = disabled.filter(({ end }) => end === UNENDED);
      }
    }
  }
  const starts = all.length > 0 ? file.definitions.map(({ start }) => start) : [];
  for (const silence of all) silence.macros = macrosUnder(file, silence, starts);
  return { directives, all, idle };
}

export function isOwn({ keyword }: CommentDirective): boolean {
  return keyword.startsWith('cxxlint-');
}

/** Whether a silence is for this rule at an offset of its own file. */
export function isFor({ directive, name, lifted }: Silence, { id, rule }: ActiveRule, offset: number): boolean {
  if (isOwn(directive)) return name ? name.text === id : offset < (lifted.get(id) ?? UNENDED);
  if (!directive.names) return true;
  const spellings = [id, ...(rule.meta.docs?.clangTidy ?? [])];
  // clang-tidy drops the negative globs of a `NOLINT`. Here their `-` keeps them from fitting any name.
  return directive.names.some(({ text }) => spellings.some((known) => fits(text, known)));
}

/** clang-tidy's globs, in which only `*` is special. */
function fits(glob: string, name: string): boolean {
  const [head = '', ...parts] = glob.split('*');
  const tail = parts.pop();
  if (tail === undefined) return glob === name;
  let at = name.startsWith(head) ? head.length : -1;
  for (const part of parts) at = at < 0 || !name.includes(part, at) ? -1 : name.indexOf(part, at) + part.length;
  return at >= 0 && name.slice(at).endsWith(tail);
}

function listOf({ names }: CommentDirective): string {
  return String(names?.map(({ text }) => text).sort());
}

function linesOf(file: SourceFile, directive: CommentDirective): [start: number, end: number] {
  const { lines } = file;
  const after = (line: number) => (line < lines.count ? lines.start(line + 1) : file.text.length + 1);
  if (!/next-?line$/i.test(directive.keyword)) {
    const line = lines.lineAt(directive.start);
    return [lines.start(line), after(line)];
  }
  const first = lines.lineAt(directive.comment.end - 1) + 1;
  let last = first;
  // A reason may run on, and another tool's directive may have to be the last line before the code.
  while (isOwn(directive) && /^\s*\/\//.test(lines.textOf(last))) last++;
  return [lines.start(first), after(last)];
}

function macrosUnder(file: SourceFile, { directive, start, end }: Silence, starts: number[]): MacroDefinition[] {
  const around = file.definitionAt(directive.start);
  const macros = new Set(around && [around]);
  if (end !== UNENDED) {
    const from = lastAtOrBefore(starts, start - 1) + 1;
    for (const macro of file.definitions.slice(from, lastAtOrBefore(starts, end - 1) + 1)) macros.add(macro);
  }
  const { lines, text } = file;
  const { comment } = directive;
  const below = file.definitions[lastAtOrBefore(starts, comment.end - 1) + 1];
  const isJustAbove = below && lines.lineAt(below.start) === lines.lineAt(comment.end - 1) + 1;
  const isAlone = () =>
    !text.slice(lines.start(lines.lineAt(comment.start)), comment.start).trim() &&
    !text.slice(comment.end, below?.start).trim();
  if (isJustAbove && !around && isAlone()) macros.add(below);
  return [...macros];
}
