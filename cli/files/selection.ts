import fs from 'node:fs';
import path from 'node:path';
import { isWithin } from '../../core/config/lookup.js';
import { UsageError } from '../../core/usage-error.js';
import { realPath, statOf, withSlashes } from './paths.js';
import { codeOf, reasonOf } from './system-error.js';

/** What one argument asks for. */
export interface Selection {
  argument: string;
  /** The folder named, the one that holds the file named, or the one where a glob starts. Links are resolved. */
  folder: string;
  file?: string;
  glob?: {
    /** Takes a path from `folder`, with forward slashes. */
    matches(route: string): boolean;
    /** True for such as `*.inc`, which names its files outright. */
    spellsExtension: boolean;
  };
  /** For `!pattern`, which takes files away from the arguments before it. */
  negated?: boolean;
}

/** With nothing named, the working folder is. */
export async function selectAll(args: readonly string[], cwd: string): Promise<Selection[]> {
  const selections: Selection[] = [];
  for (const argument of args) selections.push(await select(argument, cwd));
  return selections.every(({ negated }) => negated) ? [await select('.', cwd), ...selections] : selections;
}

export function covers({ folder, file, glob }: Selection, filePath: string): boolean {
  if (file) return file === filePath;
  return isWithin(folder, filePath) && (!glob || glob.matches(withSlashes(path.relative(folder, filePath))));
}

async function select(argument: string, cwd: string): Promise<Selection> {
  if (argument === '') throw new UsageError("an empty argument names no file; use '.' for the working folder");
  const negated = argument.startsWith('!') && !argument.startsWith('!(');
  // What exists is a path, however much it looks like a pattern.
  const named = placeNamed(argument, cwd);
  if (named) return { argument, ...named };
  const removed = argument.startsWith('!') && placeNamed(argument.slice(1), cwd);
  if (removed) return { argument, ...removed, negated: true };
  if (!negated && !/[*?[{(]/.test(argument)) throw missing(argument, cwd);

  const segments = argument.slice(negated ? 1 : 0).split(/[\\/]/);
  const base = (count: number) => path.resolve(cwd, count ? `${segments.slice(0, count).join('/')}/` : '.');
  let literal = 0;
  while (literal < segments.length - 1 && statOf(base(literal + 1))?.isDirectory()) literal++;
  const pattern = segments.slice(literal).join('/').replace(/\/+$/, '') || '**';
  const { default: picomatch } = await import('picomatch');
  const { withPlainParentheses } = await import('../../core/config/patterns.js');
  // A glob that matches a folder takes what is in it, as it would if the shell had expanded it.
  const globs = [pattern, withPlainParentheses(pattern)].flatMap((each) => [each, `${each}/*`, `${each}/**/*`]);
  const isMatch = picomatch([...new Set(globs)], { dot: true, posix: true });
  const glob = { matches: (route: string) => isMatch(route), spellsExtension: /\.(?:\w+|\{[\w,]+\})$/.test(pattern) };
  return { argument, folder: realPath(base(literal)), glob, negated };
}

function placeNamed(name: string, cwd: string): Pick<Selection, 'folder' | 'file'> | undefined {
  const place = [name, name.replaceAll('\\', '/')].map((spelling) => path.resolve(cwd, spelling)).find(statOf);
  if (!place) return undefined;
  const real = realPath(place);
  return statOf(real)?.isDirectory() ? { folder: real } : { folder: path.dirname(real), file: real };
}

function missing(argument: string, cwd: string): UsageError {
  try {
    fs.statSync(path.resolve(cwd, argument));
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') return new UsageError(`cannot reach '${argument}': ${reasonOf(error)}`);
  }
  return new UsageError(
    `no such file or folder: '${argument}'; check the spelling, and that you are in the right folder`,
  );
}
