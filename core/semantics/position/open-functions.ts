import type { MacroDefinition } from '../../project/macro-definition.js';
import type { Project } from '../../project/project.js';
import type { SourceFile } from '../../project/source-file.js';
import { macroAt } from '../macros/nesting.js';

/** Whether what looks like file scope may be inside a function: one that includes the file, or that a macro opened. */
export function mayBeInsideFunction(file: SourceFile, offset: number): boolean {
  const { project } = file;
  return project.memo(firstOpening, file) < offset || project.memo(isIncludedInFunction, file);
}

function firstOpening(file: SourceFile): number {
  const { code } = file.tokens;
  for (let index = 0; index < code.length; index++) {
    if (macroAt({ file, list: code, index })?.definitions.some(leavesBlockOpen)) return code.start(index);
  }
  return Number.POSITIVE_INFINITY;
}

/** Such a replacement list is a fragment, and has no tree. */
function leavesBlockOpen({ body }: MacroDefinition): boolean {
  const count = (text: string) => body.filter((token) => token.text === text).length;
  return count('{') > count('}') && count('namespace') + count('extern') === 0;
}

function isIncludedInFunction({ path }: SourceFile, project: Project): boolean {
  return project.includersOf(path).some((includer) => {
    const file = project.file(includer);
    const { directives, directiveTokens, code } = file.tokens;
    return directives.some(({ name, from, at }) => {
      if (name !== 'include' || !project.resolveInclude(includer, directiveTokens.text(from + 2)).includes(path))
        return false;
      const region = file.regionAt(code.start(at));
      return region.kind === 'function' && region.open < at;
    });
  });
}
