// Turns an entry of the database into a command that writes nothing, and reads its files through a shadow.
import path from 'node:path';
import { type CompileCommand, expandedArguments } from '../../core/config/compile-command.js';
import { isUnit } from '../../core/project/units.js';
import { realPath, statOf } from '../files/paths.js';

/** One way in which the build compiles one source file. */
export interface Unit {
  file: string;
  directory: string;
  /** The compiler, with any words that come before its flags. */
  program: readonly string[];
  environment: Readonly<Record<string, string>>;
  /** The places to include from are relative, so they lead into whichever shadow the command runs in. */
  flags: readonly string[];
  /** `file`, as the compiler is given it. */
  source: string;
  forcedIncludes: readonly string[];
}

/** They would cache or send away a compilation that no build will ask for again. */
const LAUNCHER = /^(ccache|sccache|buildcache|distcc|pump|icecc|icerun|gomacc|env)$/;
const ASSIGNMENT = /^(\w+)=(.*)$/s;
const INCLUDING =
  /^(-I|-F|-iquote|-isystem-after|-isystem|-cxx-isystem|-idirafter|-iframework|-iprefix|-imacros|-include-pch|-include|--(?:include-directory-after|include-directory|include|imacros)(?==|$))(.*)$/s;
const FORCING = /^--?(include|imacros)$/;
const NAMES_OUTPUT =
  /^(-o|--output|-M[FTQJ]|--?serialize-diagnostics|-dependency-file|-aux-info|-dumpdir|-dumpbase(-ext)?|-index-store-path|-index-unit-output-path|-gen-cdb-fragment-path)$/;
const LEFT_OUT = new RegExp(
  `^(${[
    // They choose what comes out.
    '-[cSEPCHv]|-CC|-fsyntax-only|-emit-llvm|--|--compile|--output=.*|-o(?!bjc|bject|penmp).+',
    // They write files beside the object.
    '-M(M?D?|[PG]|[FTQJ].+)|--write(-user)?-dependencies|--?save-(temps|stats).*|-gsplit-dwarf.*|-aux-info=.*',
    '-f(time-trace|stack-usage|callgraph-info|dump-|opt-info|save-optimization|optimization-record|proc-stat).*',
    '-f(module-mapper|module-output|modules-cache-path|deps-|crash-diagnostics).*',
    // They put line numbers and checksums of the source into the code.
    '--?coverage|-f(test-coverage|coverage-|condition-coverage|profile-|cs-profile|auto-profile).*',
    // With link-time optimisation, compiling gives no machine code.
    '-flto.*|-fwhole-program-vtables|-fvirtual-function-elimination|-fsanitize=cfi.*|-fsanitize-cfi.*',
    // They change how messages and file names read.
    '-f(no-)?(diagnostics-|color-diagnostics|caret-diagnostics|message-length).*|-f(debug|file)-prefix-map=.*',
    '-Winvalid-pch|-fpch-.*',
  ].join('|')})$`,
  's',
);
const HEADER = /\.(h|hh|hpp|hxx|h\+\+)$/i;

/** The entries that compile C or C++ to code, each once. */
export function unitsOf(commands: Iterable<CompileCommand>): Unit[] {
  const entries = [...commands].map((command) => ({ command, words: expandedArguments(command) }));
  const headers = new Map<string, string>();
  for (const { command, words } of entries) {
    const output = words.includes('-o') && words[words.indexOf('-o') + 1];
    if (output && HEADER.test(command.file)) headers.set(stemOf(path.resolve(command.directory, output)), command.file);
  }
  const units = entries
    .filter(({ command, words }) => isUnit(command.file) && !words.some((word) => /^-cc1$|(c|\+)-header$/.test(word)))
    .map(({ command, words }) => unitOf(command, words, headers));
  return [...new Map(units.map((unit) => [JSON.stringify(unit), unit])).values()];
}

/** An absolute path as seen from a folder. Unlike `path.relative` it climbs to the root, and keeps each `..`. */
export function throughRoot(folder: string, target: string): string {
  return path.isAbsolute(target)
    ? `${'../'.repeat(folder.split('/').filter(Boolean).length)}${target.slice(1)}`
    : target;
}

/** `pch/all.h` for `pch/all.h.gch`, and for GCC's folder of variants, `pch/all.h.gch/c++`. */
function stemOf(precompiled: string): string {
  return precompiled.replace(/(?<=[^/])\.[gp]ch(\/[^/]+)?$/, '');
}

/** `headers` gives the source of each precompiled header that the database builds, by its stem. */
function unitOf(command: CompileCommand, written: readonly string[], headers: ReadonlyMap<string, string>): Unit {
  const directory = realPath(command.directory);
  const file = realPath(command.file);
  const { program, environment, rest } = splitProgram(written);
  const words = unwrapped(rest);
  const flags: string[] = [];
  const forced = new Map<string, [flag: string, name: string]>();
  let source = file;
  for (let index = 0; index < words.length; index++) {
    const word = words[index] as string;
    const [, including, attached] = INCLUDING.exec(word) ?? [];
    if (including) {
      const value = (including.startsWith('--') ? attached?.slice(1) : attached) || (words[++index] ?? '');
      const isPrecompiled = including === '-include-pch';
      if (!isPrecompiled && !FORCING.test(including)) {
        flags.push(including, throughRoot(directory, value));
        continue;
      }
      // A precompiled header holds the code from before the fixes, so its source is included instead.
      const stem = isPrecompiled ? stemOf(value) : value;
      const place = path.resolve(directory, stem);
      const name = statOf(place)?.isFile() ? stem : (headers.get(place) ?? (isPrecompiled ? undefined : stem));
      if (name) forced.set(path.resolve(directory, name), [isPrecompiled ? '-include' : including, name]);
    } else if (NAMES_OUTPUT.test(word)) index++;
    else if (/^-(D|U|Xclang|Xassembler|Xlinker|mllvm)$/.test(word)) flags.push(word, words[++index] ?? '');
    else if (!word.startsWith('-') && isUnit(word)) {
      if (realPath(path.resolve(directory, word)) === file) source = word;
    } else if (!LEFT_OUT.test(word)) flags.push(word);
  }
  const includes = [...forced.values()].map(([flag, name]) => [flag, throughRoot(directory, name)] as const);
  return {
    file,
    directory,
    program,
    environment,
    flags: [...flags, ...includes.flat()],
    source: throughRoot(directory, source),
    forcedIncludes: includes.map(([, name]) => name),
  };
}

function splitProgram(written: readonly string[]): Pick<Unit, 'program' | 'environment'> & { rest: string[] } {
  const words = [...written];
  const environment: Record<string, string> = {};
  for (;;) {
    const name = path.basename(words[0] ?? '');
    const [, variable, value = ''] = ASSIGNMENT.exec(words[0] ?? '') ?? [];
    if (variable) environment[variable] = value;
    if (variable || LAUNCHER.test(name)) words.shift();
    else if (name === 'cmake' && words[1] === '-E' && words[2] === 'env') words.splice(0, 3);
    else break;
  }
  const firstFlag = words.findIndex((word) => /^[-@]/.test(word) || isUnit(word));
  const program = words.splice(0, firstFlag < 0 ? words.length : firstFlag);
  // distcc with no compiler after it runs cc.
  return { program: program.length > 0 ? program : ['cc'], environment, rest: words };
}

/** Brings out the flags for includes and outputs that `-Wp,`, `-Xpreprocessor` and `-Xclang` hand past the driver. */
function unwrapped(words: readonly string[]): string[] {
  const result: string[] = [];
  for (let index = 0; index < words.length; index++) {
    const word = words[index] as string;
    const next = words[index + 1] ?? '';
    if (word.startsWith('-Wp,')) {
      // Here, unlike on the driver's own command line, -MD takes a file.
      const parts = word
        .replace(/,-MM?D(?=,)/, ',-MF')
        .split(',')
        .slice(1);
      result.push(...(/^-([DUIM]|i)/.test(parts[0] ?? '') ? parts : [word]));
    } else if (/^-X(clang|preprocessor)$/.test(word) && (INCLUDING.test(next) || NAMES_OUTPUT.test(next))) {
      const hasValue = !INCLUDING.exec(next)?.[2] && words[index + 2] === word;
      result.push(next, ...(hasValue ? [words[index + 3] ?? ''] : []));
      index += hasValue ? 3 : 1;
    } else result.push(word);
  }
  return result;
}
