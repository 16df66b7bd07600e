import path from 'node:path';
import { canonicalStandard } from '../semantics/dialect/editions.js';
import { type CompileCommand, expandedArguments } from './compile-command.js';
import { macroName } from './settings.js';

/** What one compiler invocation says of its file. */
export interface CompileFlags {
  includePaths: string[];
  /** By name, each as `NAME=body`. */
  macros: Map<string, string>;
  /** The headers that are read ahead of the file, as written. */
  forcedIncludes: string[];
  isCpp: boolean;
  standard?: string;
}

type Meaning = 'define' | 'undefine' | 'folder' | 'include' | 'standard' | 'language' | 'other';

/** Flags with a value, which is the rest of the word or else the next word. A longer flag comes before its prefix. */
const GNU_FLAGS: readonly [RegExp, Meaning][] = [
  [/^(?:-D|--define-macro(?:=|$))/, 'define'],
  [/^(?:-U|--undefine-macro(?:=|$))/, 'undefine'],
  [/^(?:-I|-isystem(?:-after)?|-cxx-isystem|-iquote|-idirafter|--include-directory(?:-after)?(?:=|$))/, 'folder'],
  [/^(?:-include-pch|-o|-M[FTQJ]|-X(?:linker|assembler))$/, 'other'],
  [/^(?:--(?:include|imacros)(?:=|$)|-include|-imacros)/, 'include'],
  [/^--?std(?:=|$)/, 'standard'],
  [/^(?:-x|--language(?:=|$))/, 'language'],
];
const MSVC_FLAGS: readonly [RegExp, Meaning][] = [
  [/^[-/]D/, 'define'],
  [/^[-/]U/, 'undefine'],
  [/^[-/](?:I|external:I|imsvc)/, 'folder'],
  [/^[-/]FI/, 'include'],
  [/^[-/]std[:=]/, 'standard'],
];

const ISO_EDITIONS: Record<string, string> = { 199409: '89', '199x': '99', '201x': '11', 2024: '23' };

export function compileFlags(command: CompileCommand): CompileFlags {
  const { directory, file, isMsvc } = command;
  const words = expandedArguments(command);
  const end = words.findIndex((word) => word === '--' || (isMsvc && /^[-/]link$/.test(word)));
  const { own, handedOn } = sortedByReader(words.slice(1, end < 0 ? undefined : end));
  const isCppDriver = words.slice(0, 2).some((word) => /\+\+(-[\w.]+)?(\.exe)?$/.test(word));
  const isCpp = isCppDriver || !/\.[cm]$/.test(file);
  const flags: CompileFlags = { includePaths: [], macros: new Map(), forcedIncludes: [], isCpp };
  let standard = '';
  for (const [meaning, value] of [...valuesIn(own, isMsvc), ...valuesIn(handedOn, false)]) {
    if (meaning === 'define') {
      const definition = isMsvc ? value.replace(/^(\w+)#/, '$1=') : value;
      flags.macros.set(macroName(definition), definition.includes('=') ? definition : `${definition}=1`);
    } else if (meaning === 'undefine') flags.macros.delete(value);
    else if (meaning === 'folder') flags.includePaths.push(path.resolve(directory, value));
    else if (meaning === 'include') flags.forcedIncludes.push(value);
    else if (meaning === 'standard') standard = value;
    else if (meaning === 'language' && value !== 'none') flags.isCpp = !/^(objective-)?c(-header)?$/.test(value);
  }
  flags.standard = standard === 'ansi' ? (flags.isCpp ? 'c++98' : 'c89') : canonicalStandard(withoutIsoName(standard));
  if (flags.standard) flags.isCpp = flags.standard.includes('++');
  return flags;
}

/** The driver's own flags, and those that it hands on. The latter are read last, so they win wherever they stand. */
function sortedByReader(words: readonly string[]): { own: string[]; handedOn: string[] } {
  const own: string[] = [];
  const handedOn: string[] = [];
  for (let index = 0; index < words.length; index++) {
    const word = words[index] as string;
    if (word === '-Xclang' || word === '-Xpreprocessor') handedOn.push(words[++index] ?? '');
    else if (word.startsWith('-Wp,')) handedOn.push(...word.split(',').slice(1));
    else if (/^[-/]clang:/.test(word)) handedOn.push(word.slice('/clang:'.length));
    else own.push(word);
  }
  return { own, handedOn };
}

function* valuesIn(words: readonly string[], isMsvc: boolean): Iterable<[Meaning, string]> {
  for (let index = 0; index < words.length; index++) {
    const word = words[index] as string;
    if (word === '-ansi' || word === '--ansi') yield ['standard', 'ansi'];
    const [flag, meaning] = (isMsvc ? MSVC_FLAGS : GNU_FLAGS).find(([pattern]) => pattern.test(word)) ?? [];
    const value = flag && (word.replace(flag, '') || words[++index]);
    if (meaning && value) yield [meaning, value];
  }
}

/** `iso9899:1999` is `c99`. */
function withoutIsoName(standard: string): string {
  return standard.replace(/^iso9899:(\w+)$/, (_, year: string) => `c${ISO_EDITIONS[year] ?? year.slice(-2)}`);
}
