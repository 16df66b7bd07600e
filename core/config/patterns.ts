import path from 'node:path';
import picomatch from 'picomatch';
import { withSlashes } from './lookup.js';
import type { PathVerdict } from './settings.js';

const EXTGLOB = /[?*+@!]\(/;

/** Matches files against globs relative to `folder`. The last glob that matches decides, and `!` reverses it. */
export function orderedPatterns(patterns: readonly string[], folder: string): PathVerdict {
  const lastFirst = patterns
    .flatMap(readingsOf)
    .map((pattern) => compile(pattern, folder))
    .reverse();
  const prefix = path.join(folder, path.sep);
  return (filePath) => {
    const relative = withSlashes(
      filePath.startsWith(prefix) ? filePath.slice(prefix.length) : path.relative(folder, filePath),
    );
    return lastFirst.find(({ matches }) => matches(relative))?.verdict;
  };
}

/** A backslash may escape a special character or, as people write on Windows, end a folder's name. Each counts. */
function readingsOf(pattern: string): string[] {
  return [...new Set([pattern, pattern.replaceAll('\\', '/'), pattern.replace(/\\(?![()[\]{}])/g, '/')])];
}

function compile(pattern: string, folder: string): { verdict: boolean; matches(relative: string): boolean } {
  const verdict = !pattern.startsWith('!') || pattern.startsWith('!(');
  const written = verdict ? pattern : pattern.slice(1);
  const inFolder = withSlashes(written).startsWith(withSlashes(path.join(folder, path.sep)));
  const literal = (inFolder ? withSlashes(path.relative(folder, written)) : written).replace(/^(\.?\/)+|\/+$/g, '');
  const glob = withPlainParentheses(literal);
  // A folder stands for all that it holds, but `src/*` means the files in `src` alone.
  const contents = /(^|\/)\*$/.test(written) ? [] : [`${glob}/**/*`];
  const itself = written.endsWith('/') ? [] : [glob];
  const globs = literal === '' || literal === '.' ? ['**'] : [...itself, ...contents];
  const isMatch = picomatch(globs, { dot: true, posix: true, nonegate: true });
  // `**` never matches `..`, yet a config given with -c may lie outside the project.
  const anywhere = glob.startsWith('**');
  return { verdict, matches: (relative) => isMatch(anywhere ? relative.replace(/^(\.\.\/)+/, '') : relative) };
}

/** picomatch reads bare parentheses as a group, but in `lib (old)/**` they are part of a name. */
export function withPlainParentheses(glob: string): string {
  return EXTGLOB.test(glob) ? glob : glob.replace(/(?<!\\)[()]/g, '\\$&');
}
