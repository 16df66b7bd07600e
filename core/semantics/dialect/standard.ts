import type { MacroDefinition } from '../../project/macro-definition.js';
import type { Project } from '../../project/project.js';
import type { SourceFile } from '../../project/source-file.js';
import { reachOf } from '../macros/reach.js';
import { buildScriptsOf } from './build-scripts.js';
import { canonicalStandard } from './editions.js';

interface Context {
  readonly settings: { readonly standard?: string };
  readonly project: Project;
}

/** Each gives the language's mark (`++`, `xx`, `pp` or nothing) and the edition. */
const STATEMENTS = [
  /[-/]std[=: ](?:c|gnu)(\+\+|)(\w\w)\b/g,
  /\bC(XX|)_STANDARD"?:?\s+"?(\d\d)\b/g,
  /\bc(xx|)_std_(\d\d)\b/g,
  /\bc(pp|)_std\s*=\s*'?(?:c|gnu)\+*(\w\w)\b/g,
  /\bAX_CXX_COMPILE_STDC(XX)[_([]+(\d\d)\b/g,
  /\bCONFIG\s*[+*]?=.*\bc(\+\+|)(\d\w)\b/g,
  /<LanguageStandard(?:_C)?>stdc(pp|)(\d\d)/g,
];

const FOR_C = /(?:\b|_)(?:CFLAGS|C_FLAGS|c_args|conlyopts?)|LANGUAGE:C>|language *: *'c'/;
const FOR_CPP = /CXX|cxx|cpp_args|[cg]\+\+|'cpp'/;

/** The year of the standard that fixes may use: the setting, else the oldest that a build file states. */
export function standardYearOf({ settings, project }: Context, language: 'c' | 'cpp'): number | undefined {
  const { standard } = settings;
  if (standard?.includes('++') === (language === 'cpp')) return yearOf(standard);
  return project.memo(statedYear, language);
}

/**
 * Whether C++ in a file, or in one of its macros, may be built before C++11. With no stated standard that of today's
 * compilers is taken, unless the code tests `__cplusplus` for C++11 and does not need it.
 */
export function mayPrecedeCpp11(context: Context, file: SourceFile, definition?: MacroDefinition): boolean {
  const { project } = context;
  const year = standardYearOf(context, 'cpp');
  if (year) return year < 2011;
  const users = new Set([file, ...(definition ? reachOf(definition).uses.map((use) => use.file) : [])]);
  const isOpen = (each: SourceFile) => !project.memo(needsCpp11, each);
  return isOpen(file) && [...users].some((each) => isOpen(each) && project.memo(includesTestForCpp11, each));
}

function needsCpp11({ tokens }: SourceFile): boolean {
  const isUnconditional = (index: number) =>
    !tokens
      .branchAt(tokens.code.start(index))
      ?.conditional.branches.some(({ condition }) => condition.includes('__cplusplus'));
  return ['nullptr', 'constexpr', 'decltype', 'noexcept', 'static_assert', 'override', 'auto'].some((word) =>
    tokens.code.indexesOf(word).some(isUnconditional),
  );
}

function includesTestForCpp11(file: SourceFile, project: Project): boolean {
  const paths = [file.path, ...project.reachedAmong(file, project.pathsWith('mention', '__cplusplus'))];
  return paths.some((path) => /__cplusplus[\s<>=]+(199711|201103)/.test(project.file(path).text));
}

/** Whether a declaration may follow a statement in C with no warning. */
export function mayMixDeclarations(context: Context): boolean {
  const forbids = ({ text }: { text: string }) => /-W(error=)?declaration-after-statement/.test(text);
  return standardYearOf(context, 'c') !== 1989 && !buildScriptsOf(context.project).some(forbids);
}

function yearOf(standard: string): number {
  const edition = Number(standard.slice(-2).replace('y', '9'));
  return edition + (edition >= 89 ? 1900 : 2000);
}

function statedYear(language: 'c' | 'cpp', project: Project): number | undefined {
  const years = buildScriptsOf(project)
    .flatMap(({ text }) => STATEMENTS.flatMap((pattern) => [...text.matchAll(pattern)]))
    .filter(([, mark]) => !!mark === (language === 'cpp'))
    .flatMap(([, mark, edition]) => canonicalStandard(`c${mark && '++'}${edition}`) ?? [])
    .map(yearOf);
  if (buildScriptsOf(project).some(({ text }) => asksForAnsi(text, language))) return language === 'c' ? 1989 : 1998;
  return years.length > 0 ? years.reduce((a, b) => Math.min(a, b)) : undefined;
}

/** `-ansi` is the first standard of whichever language it is given for. A line that names neither is for both. */
function asksForAnsi(script: string, language: 'c' | 'cpp'): boolean {
  if (!script.includes('-ansi')) return false;
  const lines = script.replace(/\\\r?\n/g, ' ').split('\n');
  // Many a Makefile hands CFLAGS to its C++ compiler.
  const sharesFlags = lines.some((line) => FOR_CPP.test(line) && /\$[({]CFLAGS|^\s*CC\b/.test(line));
  return lines.some((line) => {
    const [, afterFlag] = line.split(/(?<![\w-])--?ansi(?![\w-])/);
    if (afterFlag === undefined || /-std[=: ]/.test(afterFlag)) return false;
    const [isForC, isForCpp] = [FOR_C.test(line), FOR_CPP.test(line)];
    return language === 'c' ? isForC || !isForCpp : isForCpp || !isForC || sharesFlags;
  });
}
