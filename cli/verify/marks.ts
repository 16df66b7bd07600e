// A mark is a word put into the source at some place. If it comes out of a unit's preprocessor, the unit compiles
// that place: its branch of the #if is taken, its macro is expanded, and no macro throws it away.
import { applyEdits } from '../../core/fixer/edits.js';
import type { Tokenized } from '../../core/preprocessor/tokenize.js';
import type { MacroDefinition } from '../../core/project/macro-definition.js';
import type { Project } from '../../core/project/project.js';
import type { SourceFile } from '../../core/project/source-file.js';
import { partitionPoint } from '../../core/source/search.js';
import type { Span } from '../../core/source/span.js';

export interface Mark {
  id: number;
  path: string;
  offset: number;
  isInMacro: boolean;
}

const MARK = /cxxlint_mark_(\d+)_/g;

/** The marks of one pass. */
export class Marks {
  private readonly byPlace = new Map<string, Mark>();

  constructor(private readonly project: Project) {}

  at(span: Span): Mark {
    const file = this.project.file(span.path);
    const definition = definitionEditedBy(file, span);
    const offset = definition ? (definition.body[0]?.start ?? endOfHead(definition)) : offsetInCode(file.tokens, span);
    const key = `${offset} ${span.path}`;
    const mark = this.byPlace.get(key) ?? { id: this.byPlace.size, path: span.path, offset, isInMacro: !!definition };
    this.byPlace.set(key, mark);
    return mark;
  }

  /** The marked files, with all marks but some. */
  texts(without: ReadonlySet<number> = new Set()): Map<string, string> {
    const byPath = new Map<string, { range: [number, number]; text: string }[]>();
    for (const { id, path, offset, isInMacro } of [...this.byPlace.values()].sort((a, b) => a.offset - b.offset)) {
      const edits = byPath.get(path) ?? [];
      // On a line of its own, it leaves a directive after it at the start of its line.
      const gap = isInMacro ? ' ' : '\n';
      if (!without.has(id)) edits.push({ range: [offset, offset], text: `${gap}cxxlint_mark_${id}_${gap}` });
      byPath.set(path, edits);
    }
    return new Map([...byPath].map(([path, edits]) => [path, applyEdits(this.project.file(path).text, edits)]));
  }
}

/** The ids of the marks in a text. */
export function marksIn(text: string): Set<number> {
  return new Set(Array.from(text.matchAll(MARK), ([, id]) => Number(id)));
}

/** The same, less those that `#` has turned into text. */
export function marksInCode(preprocessed: string): Set<number> {
  const lines = preprocessed.split('\n').filter((line) => line.includes('cxxlint_mark_'));
  return marksIn(lines.join('\n').replace(/'(?:\\.|[^'\\\n])'|"(?:\\.|[^"\\\n])*"/g, ''));
}

/** Text added at the end of a `#define` is a part of it, and text added before its `#` is not. */
export function definitionEditedBy(file: SourceFile, { start, end }: Span): MacroDefinition | undefined {
  const definition = file.definitionAt(start) ?? file.definitionAt(start - 1);
  return definition && (end > definition.start ? definition : undefined);
}

export function commentStartAround({ comments }: Tokenized, offset: number): number | undefined {
  const passed = partitionPoint(comments.length, (index) => (comments[index] as number) < offset);
  return passed % 2 === 1 ? comments[passed - 1] : undefined;
}

function endOfHead({ file, bodyRange }: MacroDefinition): number {
  return file.tokens.directiveTokens.end(bodyRange.from - 1);
}

/** The nearest place at or before a span where a word can stand. */
function offsetInCode(tokens: Tokenized, { start }: Span): number {
  const { code } = tokens;
  const directive = tokens.directiveAt(start) ?? tokens.directiveAt(start - 1);
  if (directive) {
    const continues = directive.name.startsWith('el');
    return (continues && directive.branch?.conditional.branches[0]?.start) || directive.start;
  }
  const comment = commentStartAround(tokens, start);
  if (comment !== undefined) return comment;
  const next = code.indexAt(start);
  // Between a macro's name and its parenthesis, a word would keep it from expanding.
  const splitsCall =
    code.text(next) === '(' && code.isWord(next - 1) && !tokens.directives.some(({ at }) => at === next);
  return Math.min(start, code.start(splitsCall ? next - 1 : next));
}
