import type { Project } from '../project/project.js';
import type { SourceFile } from '../project/source-file.js';
import type { Edit } from '../runner/results.js';
import { type Region, regionAt } from '../syntax/outline.js';
import { errorsIn } from '../syntax/tree.js';
import { applyEdits, editsByFile, groupByFiles } from './edits.js';
import type { Candidate } from './select.js';

type Range = readonly [start: number, end: number];

/** What keeps a stretch of a file from parsing as it stands. */
interface Faults {
  errors: number;
  guesses: string[];
}

/**
 * The fixes that add no parse error, and no token that the view has to supply or drop. Valid C++ may start with some
 * of each, so before and after are compared.
 */
export function fixesThatParse(project: Project, candidates: readonly Candidate[]): Candidate[] {
  const bisect = (group: readonly Candidate[]): Candidate[] => {
    const byFile = editsByFile(group.flatMap(({ fix }) => fix.edits));
    if ([...byFile].every(([path, edits]) => parsesAsWell(project.file(path), edits))) return [...group];
    if (group.length === 1) return [];
    const half = group.length >> 1;
    const first = bisect(group.slice(0, half));
    const second = bisect(group.slice(half));
    // Where the halves break only together, the second is judged again in the next pass.
    return first.length + second.length === group.length ? first : [...first, ...second];
  };
  return groupByFiles(candidates, ({ fix }) => fix.edits.map(({ filePath }) => filePath)).flatMap(bisect);
}

function parsesAsWell(before: SourceFile, edits: readonly Edit[]): boolean {
  const after = before.withText(applyEdits(before.text, edits));
  if (looseEndsIn(after) > looseEndsIn(before)) return false;
  let shift = 0;
  return edits.every(({ range: [start, end], text }) => {
    const growth = text.length - (end - start);
    // A lost backslash turns the rest of a `#define` into code, so all that it covered is looked at again.
    const reach = Math.max(end, before.definitionAt(start)?.end ?? 0);
    const fixed = faultsAround(after, [start + shift, reach + shift + growth]);
    shift += growth;
    return !isWorse(fixed, faultsAround(before, [start, reach]));
  });
}

/** A name that was dropped before, such as an export macro, may be copied or renamed. */
function isWorse(after: Faults, before: Faults): boolean {
  const isDropped = (guess: string) => /^(?!(for|if|switch)$)\w/.test(guess);
  const growth = (isCounted: (guess: string) => boolean) =>
    after.guesses.filter(isCounted).length - before.guesses.filter(isCounted).length;
  const dropsNewName = after.guesses.some((guess) => isDropped(guess) && !before.guesses.includes(guess));
  return (
    after.errors > before.errors || growth((guess) => !isDropped(guess)) > 0 || (dropsNewName && growth(isDropped) > 0)
  );
}

/** Faults that move the edges of declarations, and so might hide from a parse of only those that were edited. */
function looseEndsIn({ tokens: { code, comments, conditionals, directives }, text }: SourceFile): number {
  let count = conditionals.length - directives.filter(({ name }) => name === 'endif').length;
  for (let index = 0; index < code.length; index++) {
    const id = code.id(index);
    if (id > 0 && id < 128 && code.partner(index) < 0 && '()[]{}'.includes(String.fromCharCode(id))) count++;
  }
  const lastComment = text.slice(comments.at(-2) ?? 0, comments.at(-1) ?? 0);
  return count + Number(lastComment.startsWith('/*') && !lastComment.endsWith('*/'));
}

function faultsAround(file: SourceFile, [start, end]: Range): Faults {
  const { code, directives } = file.tokens;
  const faults: Faults = { errors: 0, guesses: [] };
  for (
    let index = Math.max(0, file.tokens.directiveBefore(start));
    (directives[index]?.start ?? end + 1) <= end;
    index++
  ) {
    const definition = file.definitionAt(directives[index]?.start ?? 0);
    if (!definition || definition.end < start) continue;
    faults.errors += Number(definition.syntax.kind === 'fragment');
    faults.guesses.push(...definition.syntax.guesses);
  }
  const inDirective = file.tokens.directiveAt(start) ?? file.tokens.directiveAt(start - 1);
  if (inDirective && end <= inDirective.end) return faults;

  // One token on either side, since a removal leaves none of its own.
  const regions = new Set<Region>();
  const last = Math.min(code.indexAt(end), code.length - 1);
  for (let index = Math.max(0, code.indexAt(start) - 1); index <= last; ) {
    const region = regionAt(file.outline, index);
    regions.add(region);
    index = region.to;
  }
  for (const { root, view } of [...regions].flatMap((region) => file.treesOf(region))) {
    faults.errors += errorsIn(root).length;
    faults.guesses.push(...view.guesses);
  }
  return faults;
}
