import { conditionOf, nameTestedAsUndefined, testsIn } from '../../preprocessor/conditions.js';
import type { Conditional } from '../../preprocessor/directives.js';
import { idOf } from '../../preprocessor/tokens.js';
import type { MacroDefinition } from '../../project/macro-definition.js';
import type { Project } from '../../project/project.js';
import type { SourceFile } from '../../project/source-file.js';
import { LIMITS } from '../limits.js';
import { reachOf } from '../macros/reach.js';
import { mayTake } from './branches.js';

/** `both` is code that must build as C and as C++, or that may have to. */
export type Language = 'c' | 'cpp' | 'both';

const AS_C = { __cplusplus: false };
const AS_CPP = { __cplusplus: true };

// A capital `.C` is C++.
const C_UNIT = /\.(c|m)$/;
const CPP_UNIT = /\.(cc|cpp|cxx|c\+\+|cu|mm|ixx|cppm|ino|hip|c)$/i;
const CPP_HEADER = /\.(hh|hpp|hxx|h\+\+|ipp|tpp|tcc|txx|cuh)$/i;
const CPP_WORDS = ['namespace', 'template', 'static_cast', 'reinterpret_cast', 'operator', 'typename', '::'].map(idOf);
const [CLASS, BRACE] = [idOf('class'), idOf('{')];

/** What a file is compiled as: by its name, its own signs, and the units that include it. */
function languageOf(file: SourceFile): Language {
  return file.project.memoSmall(readLanguage, file);
}

/** The same for one place, which a test of `__cplusplus` may keep to one language. */
export function languageAt(file: SourceFile, offset: number): Language {
  const branch = file.tokens.branchAt(offset);
  return !mayTake(branch, AS_C) ? 'cpp' : !mayTake(branch, AS_CPP) ? 'c' : languageOf(file);
}

/** What a macro's expansions are compiled as. A C header's macro that only C++ uses must still suit both. */
export function languageOfMacro(definition: MacroDefinition): Language {
  const own = languageAt(definition.file, definition.start);
  if (own !== 'c' || !mayTake(definition.branch, AS_CPP)) return own;
  const uses = reachOf(definition).uses.filter(({ directive }) => !directive);
  return commonLanguage([own, ...uses.map(({ file, start }) => languageAt(file, start))]);
}

function commonLanguage(languages: readonly Language[]): Language {
  return languages.every((language) => language === languages[0]) ? (languages[0] ?? 'both') : 'both';
}

function unitLanguage(path: string): Language | undefined {
  return C_UNIT.test(path) ? 'c' : CPP_UNIT.test(path) ? 'cpp' : undefined;
}

function readLanguage(file: SourceFile, project: Project): Language {
  const own = unitLanguage(file.path);
  if (own === 'cpp' || (!own && (CPP_HEADER.test(file.path) || holdsCpp(file)))) return 'cpp';
  // A header that asks is written for both, whatever includes it here.
  if (!own && file.tokens.conditionals.some(asksForLanguage)) return 'both';
  const paths = new Set([file.path]);
  const languages = new Set<Language>();
  for (const path of paths) {
    const language = unitLanguage(path) ?? (CPP_HEADER.test(path) ? 'cpp' : undefined);
    if (language) languages.add(language);
    if (languages.size > 1 || paths.size > LIMITS.files) break;
    if (language !== 'cpp') for (const includer of project.includersOf(path)) paths.add(includer);
  }
  const isSettled = languages.size > 0 && paths.size <= LIMITS.files;
  return isSettled ? commonLanguage([...languages]) : project.memoSmall(languageOfUnits, undefined);
}

/** `#if __cplusplus >= 201103L` asks only for the standard. */
function asksForLanguage({ branches: [first] }: Conditional): boolean {
  return (
    !!first?.condition.includes('__cplusplus') &&
    testsIn(conditionOf(first)).some(({ test }) => test.name === '__cplusplus' && !('value' in test && test.value))
  );
}

function languageOfUnits(_: undefined, project: Project): Language {
  return commonLanguage(project.allPaths.flatMap((path) => unitLanguage(path) ?? []));
}

/** Whether it holds code that no C compiler takes, under no condition but an include guard. */
function holdsCpp({ tokens }: SourceFile): boolean {
  const { code } = tokens;
  for (let index = 0; index < code.length; index++) {
    const id = code.id(index);
    const isKeyword = id === CLASS ? code.id(index + 2) === BRACE : CPP_WORDS.includes(id);
    // In C these words are free as names, which `;`, `,`, `)` or a member access gives away.
    if (!isKeyword || /^[;,)=]|^->$/.test(code.text(index + 1)) || /^(\.|->|\*)$/.test(code.text(index - 1))) continue;
    const branch = tokens.branchAt(code.start(index));
    if (!branch || (!branch.conditional.parent && nameTestedAsUndefined(branch) && mayTake(branch, AS_CPP)))
      return true;
  }
  return false;
}
