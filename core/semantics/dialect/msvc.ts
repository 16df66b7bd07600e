import { relative } from 'node:path';
import { conditionOf, type Test, testsIn } from '../../preprocessor/conditions.js';
import type { Project } from '../../project/project.js';
import type { SourceFile } from '../../project/source-file.js';
import type { Span } from '../../source/span.js';
import { LIMITS } from '../limits.js';
import { mayBeBuiltByMsvc } from './branches.js';
import { buildScriptsOf, isOwnFile, packageOf } from './build-scripts.js';

export interface MsvcEvidence {
  /** Absent for a compilation database, which is no file of the index. */
  readonly span?: Span;
  /** Such as `src/port.h:12 tests '_MSC_VER'`. */
  readonly description: string;
}

const PROJECT_FILE = /\.(slnx?|vcx?proj)$/;
const BUILD_TEST =
  /\b(?:else)?if\s*\([^)]{0,200}\bMSVC\w*|COMPILER_ID:[\w,]*MSVC|(?:==|!=)\s*['"]msvc['"]|^[ \t!]*(?:win32-|\*-?)?msvc[\w*]*\s*[:{]/im;
const VERSION_MACROS = ['_MSC_VER', '_MSC_FULL_VER', '_MSVC_LANG'];

/** A sign that MSVC builds the project, or the vendored package that holds a file, where `compilers` does not say. */
export function msvcEvidenceOf(project: Project, path = project.root): MsvcEvidence | undefined {
  const vendored = packageOf(project, path);
  return project.memo(findEvidence, project.root) ?? (vendored ? project.memo(findEvidence, vendored) : undefined);
}

function findEvidence(root: string, project: Project): MsvcEvidence | undefined {
  const nameOf = (path: string) => relative(project.root, path).replaceAll('\\', '/');
  const testOf = (span: Span, name: string) => {
    const line = project.file(span.path).lines.lineAt(span.start);
    return { span, description: `${nameOf(span.path)}:${line} tests ${name}` };
  };
  if (project.msvcDatabase) return { description: `${nameOf(project.msvcDatabase)} compiles with cl or clang-cl` };
  for (const { path, text } of buildScriptsOf(project, root)) {
    if (PROJECT_FILE.test(path)) {
      return { span: { path, start: 0, end: 0 }, description: `${nameOf(path)} is a Visual Studio project` };
    }
    const test = BUILD_TEST.exec(text);
    const end = test ? test.index + test[0].length : 0;
    if (test && !/^[^\n]*\s*message\s*\(\s*FATAL_ERROR/i.test(text.slice(end, end + 300))) {
      return testOf({ path, start: test.index, end }, 'for MSVC');
    }
  }
  for (const name of VERSION_MACROS) {
    const paths = project.pathsWith('mention', name).filter((path) => isOwnFile(project, path, root));
    for (const path of paths.slice(0, LIMITS.files)) {
      const span = testIn(project.file(path), name);
      if (span) return testOf(span, `'${name}'`);
    }
  }
  return undefined;
}

function isOfVersion({ test }: { test: Test }): boolean {
  return test.kind === 'other' || (test.kind === 'compare' && test.value !== 0);
}

function testIn(file: SourceFile, name: string): Span | undefined {
  const { tokens } = file;
  const { directives, directiveTokens: list } = tokens;
  const index = list.indexesOf(name).find((at) => {
    const number = tokens.directiveBefore(list.start(at));
    const [test, next] = [directives[number], directives[number + 1]];
    if (!test || !/^(el)?if/.test(test.name)) return false;
    // `#ifdef _MSC_VER` and then `#error` turns MSVC away, unless it only refuses old versions.
    const refuses = next?.name === 'error' && next.at === test.at && mayBeBuiltByMsvc({ file, start: test.start });
    return !refuses || (!!test.branch && testsIn(conditionOf(test.branch)).some(isOfVersion));
  });
  return index === undefined ? undefined : list.at(index);
}
