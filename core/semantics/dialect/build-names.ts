// The macros that come from outside the code: from build files, `configure` templates and the compilation database.
import type { Project } from '../../project/project.js';
import type { Span } from '../../source/span.js';
import { LIMITS } from '../limits.js';

export interface BuildDefinition extends Span {
  /** `#cmakedefine01` defines it in every build, as 0 or as 1. */
  readonly isZeroOrOne: boolean;
}

const TEMPLATE = /\.(in|cmake)$/;
const DEFINITION =
  /(?:(?<![\w-])[-/]D\s*|AC_DEFINE\w*\(\s*\[?|#\s*(?:cmakedefine(01)?|mesondefine|undef)[ \t]+)([A-Za-z_]\w*)/g;
/** Autoconf and CMake make `HAVE_SYS_UN_H` of `sys/un.h`, and `zip_EXPORTS` of a library's name. */
const DERIVED = /^(?:\w*?(?:HAVE_(?:DECL_|LIB)?|SIZEOF_))(\w+)$|^(\w+)_EXPORTS$/;

/** Where a build file or a template defines a name outright. */
export function buildDefinitionsOf(project: Project, name: string): readonly BuildDefinition[] {
  return project.memoSmall(readDefinitions, undefined).get(name) ?? [];
}

export function namesDefinedByBuild(project: Project): Iterable<string> {
  return project.memoSmall(readDefinitions, undefined).keys();
}

/** Whether the build may define a name. There are too many ways to list, so any mention of it counts. */
export function mayBuildDefine(project: Project, name: string): boolean {
  const words = project.memoSmall(readWords, undefined);
  const [, checked, library] = DERIVED.exec(name) ?? [];
  return !!library || [name, checked].some((word) => word && words.has(word.toUpperCase()));
}

function textsOf(project: Project): { path: string; text: string }[] {
  const paths = [...project.buildFiles, ...project.allPaths.filter((path) => TEMPLATE.test(path))];
  return paths.slice(0, LIMITS.files).map((path) => ({ path, text: project.file(path).text }));
}

function readDefinitions(_: undefined, project: Project): Map<string, BuildDefinition[]> {
  const definitions = new Map<string, BuildDefinition[]>();
  for (const { path, text } of textsOf(project)) {
    for (const { 0: match, 1: zeroOrOne, 2: name = '', index } of text.matchAll(DEFINITION)) {
      const definition = { path, start: index, end: index + match.length, isZeroOrOne: !!zeroOrOne };
      if (!definitions.get(name)?.push(definition)) definitions.set(name, [definition]);
    }
  }
  return definitions;
}

function readWords(_: undefined, project: Project): Set<string> {
  const words = new Set(project.databaseMacros.map((name) => name.toUpperCase()));
  for (const { text } of textsOf(project)) {
    for (const [run] of text.toUpperCase().matchAll(/[\w./-]+/g)) {
      words.add(run.replace(/\W/g, '_'));
      for (const word of run.replace(/^[-/]D/, '').split(/\W/)) words.add(word);
    }
  }
  return words;
}
