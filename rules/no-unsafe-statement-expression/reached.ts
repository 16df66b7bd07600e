// The statement expressions that a use of a macro brings into code.

import {
  BRACED_GROUP,
  bracketsAround,
  type Expansion,
  expansionsOf,
  gnuMayTake,
  looksLikeMacro,
  type MacroDefinition,
  type MacroUse,
  macroAt,
  opensStatementExpression,
  type Place,
  type Project,
  reachOf,
  type SourceFile,
} from '../../core/api.js';

/** The names of the macros that may expand to a statement expression. */
export function bracedMacrosOf(project: Project): ReadonlySet<string> {
  return project.memo(findBracedMacros, undefined);
}

/** Past a few names, opening the file is quicker than asking its facts for each. */
const FEW_NAMES = 50;

export function mayUseBracedMacro(file: SourceFile): boolean {
  const names = bracedMacrosOf(file.project);
  return names.size > FEW_NAMES || [...names].some((name) => file.mayMention(name));
}

function findBracedMacros(_: undefined, project: Project): Set<string> {
  const holders = project
    .pathsWith('mention', BRACED_GROUP)
    .flatMap((path) => project.file(path).definitions.filter(holdsOne));
  return new Set(holders.flatMap((definition) => reachOf(definition).macros.map(({ name }) => name)));
}

function holdsOne({ file, bodyRange: { from, to } }: MacroDefinition): boolean {
  const list = file.tokens.directiveTokens;
  for (let index = from; index < to; index++) if (opensStatementExpression(list, index)) return true;
  return false;
}

/** A use's expansions in the builds of GCC and Clang. None when some could not be worked out. */
export function gnuExpansionsOf(use: MacroUse): Expansion[] {
  const definitions = use.shownDefinitions.filter(({ branch }) => gnuMayTake(branch));
  const all = definitions.map((definition) => expansionsOf(use, definition));
  const expansions = all.flatMap(({ variants }) =>
    variants.filter(({ nested }) => nested.every(({ branch }) => gnuMayTake(branch))),
  );
  return all.every(({ complete }) => complete) ? expansions : [];
}

/** Whether a place lies in an argument of a macro, seen or not, which may put it anywhere. */
export function isMacroArgument(place: Place): boolean {
  const { file, list } = place;
  for (const open of bracketsAround(place)) {
    if (list.text(open) === '{' && /^[;}]$/.test(list.text(list.partner(open) - 1))) return false;
    const isMacro = looksLikeMacro(list.text(open - 1)) || !!macroAt({ file, list, index: open - 1 });
    if (list.text(open) === '(' && isMacro) return true;
  }
  return false;
}

/** Whether what looks like file scope may be inside a function: one that includes the file, or that a macro opened. */
export function mayBeInsideFunction(file: SourceFile, offset: number): boolean {
  const { project } = file;
  return project.memo(firstOpening, file) < offset || project.memo(isIncludedInFunction, file);
}

function firstOpening(file: SourceFile): number {
  const { code } = file.tokens;
  const opens = ({ body }: MacroDefinition) => {
    const count = (text: string) => body.filter((token) => token.text === text).length;
    return count('{') > count('}') && !body.some(({ text }) => text === 'namespace' || text === 'extern');
  };
  for (let index = 0; index < code.length; index++) {
    if (macroAt({ file, list: code, index })?.definitions.some(opens)) return code.start(index);
  }
  return Number.POSITIVE_INFINITY;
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
