import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { commandWords } from './command-words.js';
import { isFile, isRecord, readDataFile } from './data.js';
import { causeOf, Place } from './place.js';

/** One entry of a compilation database. */
export interface CompileCommand {
  /** Where the command runs. Absolute. */
  directory: string;
  /** Absolute, with the symbolic links among its folders resolved, as linted files are known. */
  file: string;
  /** The program first, which may be a launcher such as ccache. Response files are not expanded. */
  arguments: readonly string[];
  /** Whether the compiler is `cl` or `clang-cl`, whose flags are not GCC's. */
  isMsvc: boolean;
}

const MSVC_DRIVER = /(^|[\\/\s"-])cl(-[\d.]+)?(\.exe)?("|\s|$)/i;
const WINDOWS_PATH = /^"?[a-z]:[\\/]/i;

/** The entries of a `compile_commands.json`, in order. It throws a UsageError that says what is wrong with the file. */
export function* compileCommandsIn(databaseFile: string): Iterable<CompileCommand> {
  const place = new Place(databaseFile);
  let entries: unknown;
  try {
    entries = parseEntries(readDataFile(databaseFile).trim() || '[]');
  } catch (error) {
    throw place.error(`cannot read this compilation database: ${causeOf(error)}`);
  }
  if (!Array.isArray(entries)) throw place.error('expected a list of commands');
  const realFolders = new Map<string, string>();
  for (const [index, entry] of entries.entries()) {
    const fields = isRecord(entry) ? entry : {};
    const written = Array.isArray(fields.arguments) ? fields.arguments.map(String) : fields.command;
    if (typeof fields.file !== 'string' || (typeof written !== 'string' && !Array.isArray(written))) {
      throw place.at(index).error("expected 'file' with 'command' or 'arguments'");
    }
    const directory = path.resolve(path.dirname(databaseFile), String(fields.directory ?? '.'));
    const { dir, base } = path.parse(path.resolve(directory, fields.file));
    const folder = realFolders.get(dir) ?? (fs.existsSync(dir) ? fs.realpathSync(dir) : dir);
    realFolders.set(dir, folder);
    yield { directory, file: path.join(folder, base), ...invocationOf([written].flat()) };
  }
}

/** The arguments with each `@file` replaced by the words in that file. One that cannot be read stays as it is. */
export function expandedArguments({ arguments: written, directory, isMsvc }: CompileCommand): string[] {
  const windows = isMsvc || WINDOWS_PATH.test(written[0] ?? '');
  const expand = (words: readonly string[], trail: readonly string[]): string[] =>
    words.flatMap((word) => {
      const file = word.startsWith('@') && path.resolve(directory, word.slice(1));
      if (!file || !isFile(file) || trail.includes(file)) return word;
      try {
        return expand(commandWords(readDataFile(file), windows), [...trail, file]);
      } catch {
        return word;
      }
    });
  return expand(written, []);
}

/** As in Clang, a list of one word is a whole command. */
function invocationOf(written: readonly string[]): Pick<CompileCommand, 'arguments' | 'isMsvc'> {
  const line = written.join(' ');
  const isMsvc = MSVC_DRIVER.test(line.split(/\s-/, 1).join('')) || /\s--driver-mode=cl(\s|$)/.test(line);
  return { arguments: written.length === 1 ? commandWords(line, isMsvc || WINDOWS_PATH.test(line)) : written, isMsvc };
}

/**
 * Clang reads the file as YAML, and its `-MJ` relies on that: each fragment ends in a comma, and letters outside ASCII
 * are written as `\xE9`. JSON is tried first, being many times quicker.
 */
function parseEntries(text: string): unknown {
  try {
    return JSON.parse(text.slice(0, -100) + text.slice(-100).replace(/,\s*\]$/, ']'));
  } catch (error) {
    const { defaultLoadersSync }: typeof import('cosmiconfig') = createRequire(import.meta.url)('cosmiconfig');
    try {
      return defaultLoadersSync['.yaml']('', text);
    } catch {
      throw error;
    }
  }
}
