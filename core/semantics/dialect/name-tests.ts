import { conditionOf, testsIn } from '../../preprocessor/conditions.js';
import type { Token } from '../../preprocessor/tokens.js';
import { idOf } from '../../preprocessor/tokens.js';
import { zeroId } from '../../project/facts.js';
import type { Project } from '../../project/project.js';
import type { SourceFile } from '../../project/source-file.js';
import type { Span } from '../../source/span.js';

/** A name that an `#if`, `#ifdef` or `#elif` asks about. */
export interface NameTest {
  readonly name: Token;
  /** `#if NAME` and `#if NAME > 1` ask for the value, and `#ifdef NAME` does not. */
  readonly asksForValue: boolean;
  /** From the `#if` to the `#endif`. */
  readonly conditional: Span;
}

export function nameTestsIn(file: SourceFile): readonly NameTest[] {
  return file.project.memo(readTests, file);
}

function readTests({ tokens, path }: SourceFile): NameTest[] {
  const list = tokens.directiveTokens;
  return tokens.conditionals.flatMap(({ branches }) => {
    const conditional = { path, start: branches[0]?.start ?? 0, end: branches.at(-1)?.end ?? 0 };
    return branches.flatMap((branch) => {
      const { from = 0, to = 0 } = tokens.directiveAt(branch.start) ?? {};
      const words = list.slice(from + 2, to);
      return testsIn(conditionOf(branch)).flatMap(({ test }) => {
        // The words in `__has_include(<x>)` or `VERSION(a, b)` need not be macros.
        const names = test.kind !== 'other' ? [test.name] : /\w \(/.test(test.name) ? [] : test.name.split(' ');
        return names.flatMap((text) => {
          const name = words.find((word) => word.kind === 'word' && word.text === text);
          return name ? [{ name, asksForValue: test.kind !== 'defined', conditional }] : [];
        });
      });
    });
  });
}

/** Whether code, a macro's body, a `#define` or an `#undef` has the name, or too many files to look at. */
export function standsOutsideConditions(project: Project, name: string, mostFiles: number): boolean {
  return (
    project.has('macro', name) ||
    project.pathsWith('mention', name).length > mostFiles ||
    project
      .mentionsOf(name)
      .some(({ path, start }) => !/^(el)?if/.test(project.file(path).tokens.directiveAt(start)?.name ?? ''))
  );
}

/** False when no file has `#define NAME 0`. Nothing is opened. */
export function mayBeDefinedAsZero(project: Project, name: string): boolean {
  return project.has('macro', zeroId(idOf(name)));
}

/** Whether an `#if` anywhere in the project asks for the name's value. */
export function isValueTested(project: Project, name: string): boolean {
  const asks = ({ asksForValue, name: { text } }: NameTest) => asksForValue && text === name;
  return project.pathsWith('mention', name).some((path) => nameTestsIn(project.file(path)).some(asks));
}
