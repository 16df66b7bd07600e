import path from 'node:path';
import { isFile, readDataFile } from './data.js';
import { macroName } from './settings.js';
import { canonicalStandard } from './standards.js';

/** What one compiler invocation says of its file. */
export interface CompileFlags {
  includePaths: string[];
  /** By name, each as `NAME=body`. */
  macros: Map<string, string>;
  standard?: string;
}

const GNU_FLAG = /^(?:-(I|isystem|iquote|idirafter|D|U)|--?(std)=)(.*)$/s;
const MSVC_FLAG = /^[-/](?:(I|external:I|imsvc|D|U)|(std)[:=])(.*)$/s;
const MSVC_DRIVER = /(^|[\\/\s"-])cl(\.exe)?("|\s|$)/i;
const WINDOWS_PATH = /^"?[a-z]:[\\/]/i;

/** `command` is a shell command or its words; relative paths are from `directory`. */
export function compileFlags(command: string | readonly string[], directory: string): CompileFlags {
  const line = typeof command === 'string' ? command : command.slice(0, 2).join(' ');
  const isMsvc = MSVC_DRIVER.test(line.split(/\s-/, 1).join(''));
  const split = (text: string) => splitCommand(text, isMsvc || WINDOWS_PATH.test(line));
  const words = (typeof command === 'string' ? split(command) : command).flatMap((word) => {
    const responseFile = word.startsWith('@') && path.resolve(directory, word.slice(1));
    return responseFile && isFile(responseFile) ? split(readDataFile(responseFile)) : word;
  });
  const flags: CompileFlags = { includePaths: [], macros: new Map() };
  for (let index = 1; index < words.length && words[index] !== '--'; index++) {
    const [, flag, standardFlag, attached = ''] = (isMsvc ? MSVC_FLAG : GNU_FLAG).exec(words[index] ?? '') ?? [];
    if (standardFlag) flags.standard = canonicalStandard(attached);
    const value = flag && (attached || words[++index]);
    if (!value) continue;
    if (flag === 'D') flags.macros.set(macroName(value), value.includes('=') ? value : `${value}=1`);
    else if (flag === 'U') flags.macros.delete(value);
    else flags.includePaths.push(path.resolve(directory, value));
  }
  return flags;
}

/** On Windows a backslash escapes only a double quote, and a single quote is an ordinary character. */
function splitCommand(command: string, windows: boolean): string[] {
  if (windows) {
    const words = command.match(/(?:\\"|"(?:\\"|[^"])*"|\S)+/g) ?? [];
    return words.map((word) => word.replace(/\\(")|"/g, '$1'));
  }
  const words = command.match(/(?:[^\s"'\\]+|\\.|"(?:\\.|[^"\\])*"|'[^']*')+/gs) ?? [];
  return words.map((word) =>
    word.replace(
      /\\(.)|"((?:\\.|[^"\\])*)"|'([^']*)'/gs,
      (_, escaped?: string, double?: string, single?: string) =>
        escaped ?? single ?? double?.replace(/\\(["\\$`])/g, '$1') ?? '',
    ),
  );
}
