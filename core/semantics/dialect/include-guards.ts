import { nameTestedAsUndefined } from '../../preprocessor/conditions.js';
import type { Token } from '../../preprocessor/tokens.js';
import type { SourceFile } from '../../project/source-file.js';

/** An `#ifndef` around all of a file, and the `#define` that follows it. In a sound guard both have one name. */
export interface IncludeGuard {
  readonly file: SourceFile;
  readonly tested: Token;
  readonly defined: Token;
  /** Whether the file has `#pragma once` as well. */
  readonly hasPragma: boolean;
}

export function includeGuardOf(file: SourceFile): IncludeGuard | undefined {
  return file.project.memo(readGuard, file);
}

function readGuard(file: SourceFile): IncludeGuard | undefined {
  const { code, directives, directiveTokens: list } = file.tokens;
  const lines = directives.filter(({ name }) => name !== 'pragma');
  const first = lines.findIndex(({ name }) => name !== 'include');
  const [test, next] = [lines[first], lines[first + 1]];
  const branch = test?.branch;
  if (!branch || next?.name !== 'define' || next.at > 0 || branch.to < code.length) return undefined;
  const isAroundAll = lines.at(-1)?.start === branch.end && branch.conditional.branches.length === 1;
  // With nothing else inside, or with a value, it only gives a macro its default.
  const holdsMore = code.length > 0 || lines.length > first + 3;
  const [defined, ...value] = list.slice(next.from + 2, next.to);
  const name = nameTestedAsUndefined(branch);
  const tested = list.slice(test.from + 2, test.to).find(({ text }) => text === name);
  if (!isAroundAll || !holdsMore || !tested || !defined || value.some(({ text }) => text !== '1')) return undefined;
  const hasPragma = directives.some(({ name, from }) => name === 'pragma' && list.text(from + 2) === 'once');
  return { file, tested, defined, hasPragma };
}
