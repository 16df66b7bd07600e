import { conditionOf, testsIn } from '../../preprocessor/conditions.js';
import type { Branch } from '../../preprocessor/directives.js';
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

function readTests(file: SourceFile): NameTest[] {
  return file.tokens.conditionals.flatMap(({ branches }) => branches.flatMap((branch) => testsOf(file, branch)));
}

function testsOf({ tokens, path }: SourceFile, branch: Branch): NameTest[] {
  const list = tokens.directiveTokens;
  const { branches } = branch.conditional;
  const conditional = { path, start: branches[0]?.start ?? 0, end: branches.at(-1)?.end ?? 0 };
  const { from = 0, to = 0 } = tokens.directiveAt(branch.start) ?? {};
  const found: NameTest[] = [];
  for (const { test } of testsIn(conditionOf(branch))) {
    // The words in `__has_include(<x>)` or `VERSION(a, b)` need not be macros.
    for (const text of test.kind !== 'other' ? [test.name] : /\w \(/.test(test.name) ? [] : test.name.split(' ')) {
      let at = from + 2;
      while (at < to && !(list.isWord(at) && list.text(at) === text)) at++;
      if (at < to) found.push({ name: list.at(at) as Token, asksForValue: test.kind !== 'defined', conditional });
    }
  }
  return found;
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
  return project.filesWith('mention', name).some((file) => {
    const { tokens } = file;
    return tokens.directiveTokens.indexesOf(name).some((index) => {
      const { start, branch } = tokens.directiveAt(tokens.directiveTokens.start(index)) ?? {};
      return !!branch && branch.start === start && testsOf(file, branch).some(asks);
    });
  });
}
