// Names that `##` makes from `__LINE__`, which change when a fix adds a line above them.
import type { MacroUse } from '../../project/macro-use.js';
import type { Project } from '../../project/project.js';
import type { SourceFile } from '../../project/source-file.js';
import { isUnit } from '../../project/units.js';
import { bodyOf } from './expansion.js';
import { mayExpandTo } from './leads-to.js';
import { macroAt } from './nesting.js';

/** A use after an offset that names something by its line, outside any function, as another file of the same unit does. */
export function nameThatMayClashAfter(file: SourceFile, offset: number): MacroUse | undefined {
  const { project } = file;
  const clashes = ({ name }: MacroUse) =>
    project
      .filesWith('mention', name)
      .some(
        (other) =>
          other !== file &&
          (project.reaches(file, other) || project.reaches(other, file) || !isUnit(other.path)) &&
          project.memo(usesNamedByLine, other).length > 0,
      );
  const later = project.memo(usesNamedByLine, file).filter(({ start }) => start > offset);
  return [...new Map(later.map((use) => [use.name, use])).values()].find(clashes);
}

function usesNamedByLine(file: SourceFile, project: Project): MacroUse[] {
  const list = file.tokens.code;
  const uses: MacroUse[] = [];
  for (let index = 0; index < list.length; index++) {
    if (!list.isWord(index) || !project.mayBeMacro(list.id(index))) continue;
    if (file.regionAt(list.start(index)).kind === 'function' || !project.memo(pastesLine, list.text(index))) continue;
    const use = macroAt({ file, list, index });
    if (use) uses.push(use);
  }
  return uses;
}

function pastesLine(name: string, project: Project): boolean {
  return (
    mayExpandTo(project, name, '__LINE__') &&
    project
      .definitionsOf(name)
      .some((each) =>
        bodyOf(each)?.tokens.some(({ kind, text }) => kind === 'word' && /.__LINE__|__LINE__./.test(text)),
      )
  );
}
