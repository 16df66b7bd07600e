import fs from 'node:fs';
import path from 'node:path';
import { decode } from '../../core/source/encoding.js';
import { shownPath } from '../../formatters/paths.js';
import { realPath, statOf } from '../files/paths.js';
import { readBytes } from '../files/read.js';
import { throughRoot, type Unit } from './command.js';
import { type Diagnostics, diagnosticsOf } from './diagnostics.js';
import { type Inclusion, inclusionsIn, unquotedPath } from './preprocessed.js';
import type { Finished, Scratch } from './scratch.js';
import { Shadow } from './shadow.js';

/** Texts that stand in for files, by real path. */
export type Overlay = ReadonlyMap<string, string>;

export interface CompilerOutput extends Diagnostics {
  /** As Latin-1. */
  text: string;
  stderr: string;
}

export interface Preprocessed extends CompilerOutput {
  /** The real path of each file that was read. */
  files: Set<string>;
  /** Says so if the compiler read a file as it is on disk, in spite of the overlay. */
  leak: string | undefined;
}

const ENVIRONMENT = {
  LC_ALL: 'C',
  // A ccache that poses as the compiler is not on the command line, to be taken off.
  CCACHE_DISABLE: '1',
  DEPENDENCIES_OUTPUT: undefined,
  SUNPRO_DEPENDENCIES: undefined,
};
/** With these, two compilations of one text give the same code. */
const REPEATABLE = [
  '-g0',
  '-fdiagnostics-color=never',
  '-Wno-builtin-macro-redefined',
  '-D__DATE__="Jan  1 2000"',
  '-D__TIME__="00:00:00"',
  '-D__TIMESTAMP__="Sat Jan  1 00:00:00 2000"',
];
const FOR_CLANG = ['-Qunused-arguments', '-fno-crash-diagnostics'];
/** GCC would resolve the links to system headers, and so leave the shadow. */
const FOR_GCC = ['-fno-canonical-system-headers', '-frandom-seed=0'];

/** Runs the build's compilers on shadows of the sources, a limited number at once. */
export class Compilers {
  private readonly idle: Shadow[];
  private readonly waiting: ((shadow: Shadow) => void)[] = [];
  private readonly probes = new Map<string, Promise<Finished>>();
  private readonly originals = new Map<string, ReturnType<typeof decode>>();
  /** Paths, as compilers spell them, that stay inside a shadow only if its folders are real all the way. */
  private readonly ways = new Set<string>();
  /** Files that include by absolute path, as CMake's unity sources and precompiled headers do. */
  private readonly absoluteIncluders = new Set<string>();

  /** Messages name files from `cwd`. */
  constructor(
    private readonly scratch: Scratch,
    readonly concurrency: number,
    private readonly cwd: string,
  ) {
    this.idle = Array.from({ length: concurrency }, (_, index) => new Shadow(path.join(scratch.folder, `${index}`)));
  }

  /**
   * It must come before `compile`, since it finds and mends the ways by which the unit would read past the overlay.
   */
  preprocess(unit: Unit, overlay: Overlay): Promise<Preprocessed> {
    return this.withShadow(async (shadow) => {
      for (;;) {
        const [ways, includers] = [new Set(this.ways), new Set(this.absoluteIncluders)];
        // GCC then names the precompiled header that it would use.
        const own = (isClang: boolean) => ['-E', ...(isClang ? [] : ['-fpch-preprocess']), unit.source];
        const output = await this.run(shadow, unit, overlay, own);
        const files = new Set<string>();
        const escaped: Inclusion[] = [];
        for (const inclusion of inclusionsIn(output.text, unit.source)) {
          const opened = realPath(from(shadow.root + unit.directory, inclusion.spelled));
          const isInside = opened.startsWith(`${shadow.root}/`);
          files.add(isInside ? opened.slice(shadow.root.length) : opened);
          if (!isInside && (overlay.has(opened) || includers.has(opened))) escaped.push(inclusion);
        }
        const precompiled = /^#pragma GCC pch_preprocess "(.*)"$/m.exec(output.text)?.[1];
        if (precompiled) escaped.push({ spelled: unquotedPath(precompiled).replace(/\.gch\/[^/]+$/, '') });
        const outcomes = escaped.map((inclusion) => this.mend(shadow, unit, inclusion));
        if (outcomes.some((mended) => mended && !ways.has(mended) && !includers.has(mended))) continue;
        const lost = escaped.find(({ spelled }) => overlay.has(realPath(from(unit.directory, spelled))));
        const leak = lost && `it finds ${this.nameOf(unit, lost.spelled)} by a path that --verify cannot redirect`;
        return { ...output, error: leak ?? output.error, files, leak };
      }
    });
  }

  /** Gives assembly. */
  compile(unit: Unit, overlay: Overlay, flags: readonly string[] = []): Promise<CompilerOutput> {
    return this.withShadow((shadow) => this.assemblyOf(shadow, unit, overlay, [...flags, unit.source]));
  }

  /** The same, for a text that `preprocess` gave. */
  compilePreprocessed(unit: Unit, text: string, flags: readonly string[]): Promise<CompilerOutput> {
    return this.withShadow((shadow) => {
      const file = `${shadow.root}.i`;
      fs.writeFileSync(file, text, 'latin1');
      return this.assemblyOf(shadow, unit, undefined, [...flags, '-x', preprocessedLanguage(unit), file]);
    });
  }

  /** The bytes that a compiler reads for a file, as Latin-1. */
  contentOf(file: string, overlay: Overlay): string {
    const text = overlay.get(file);
    if (text !== undefined) return Buffer.from(this.original(file).encode(text)).toString('latin1');
    return statOf(file)?.isFile() ? fs.readFileSync(file, 'latin1') : '';
  }

  /** The real path of a file that a unit's compiler has named. */
  pathOf(unit: Unit, spelled: string): string {
    return realPath(from(unit.directory, spelled.replace(this.shadowRoots, '')));
  }

  async demangled(symbol: string): Promise<string> {
    if (!/^_?_Z/.test(symbol)) return symbol;
    const { failure, stdout } = await this.scratch.run(['c++filt', symbol], this.scratch.folder);
    return failure ? symbol : stdout.toString().trim();
  }

  private get shadowRoots(): RegExp {
    return new RegExp(`^.*/${path.basename(this.scratch.folder)}/\\d+(?=/)`);
  }

  private nameOf(unit: Unit, spelled: string): string {
    return shownPath(this.cwd, this.pathOf(unit, spelled));
  }

  /** Notes what would keep an inclusion inside the shadow, and gives that way or file. */
  private mend(shadow: Shadow, unit: Unit, inclusion: Inclusion): string | undefined {
    const isAbsolute = ({ spelled }: Inclusion) => path.isAbsolute(spelled) && !spelled.startsWith(`${shadow.root}/`);
    if (!isAbsolute(inclusion)) {
      const way = from(unit.directory, inclusion.spelled.replace(this.shadowRoots, ''));
      this.ways.add(way);
      return way;
    }
    let { includer } = inclusion;
    while (includer && isAbsolute(includer)) includer = includer.includer;
    const file = includer && this.pathOf(unit, includer.spelled);
    if (!file || !statOf(file)?.isFile()) return undefined;
    this.absoluteIncluders.add(file);
    return file;
  }

  private async assemblyOf(
    shadow: Shadow,
    unit: Unit,
    overlay: Overlay | undefined,
    last: string[],
  ): Promise<CompilerOutput> {
    // Files that flags unknown to us ask for are named after the output, and so land beside it.
    const file = `${shadow.root}.s`;
    fs.writeFileSync(file, '');
    const output = await this.run(shadow, unit, overlay, () => ['-S', '-o', file, ...last]);
    return output.error
      ? output
      : { ...output, text: fs.readFileSync(file, 'latin1').replaceAll(`${shadow.root}/`, '/') };
  }

  private async run(
    shadow: Shadow,
    unit: Unit,
    overlay: Overlay | undefined,
    lastFlags: (isClang: boolean) => string[],
  ): Promise<CompilerOutput> {
    const refuse = (error: string) => ({ error, warnings: new Map(), text: '', stderr: '' });
    if (!statOf(unit.directory)?.isDirectory()) return refuse(`its folder, '${unit.directory}', does not exist`);
    this.prepare(shadow, unit, overlay);
    const cwd = shadow.root + unit.directory;
    const variables = { ...unit.environment, ...ENVIRONMENT };
    const key = JSON.stringify([unit.program, unit.program.some((word) => /^[^/].*\//.test(word)) && unit.directory]);
    const ask = () => this.scratch.run([...unit.program, '-E', '-dM', '-x', 'c', '/dev/null'], cwd, variables);
    const probe = await (this.probes.get(key) ?? (this.probes.set(key, ask()).get(key) as Promise<Finished>));
    const isClang = probe.stdout.includes('__clang__');
    if (!isClang && !probe.stdout.includes('__GNUC__')) {
      const neverRan = probe.failure && !probe.failure.includes(' ended with ');
      return refuse(neverRan ? (probe.failure as string) : `'${unit.program.join(' ')}' is neither gcc nor clang`);
    }
    const family = isClang ? [...FOR_CLANG, `-fmodules-cache-path=${shadow.root}.modules`] : FOR_GCC;
    // As in -DCONFIG_FILE="/src/config.h", which an #include then names.
    const flags = unit.flags.map((flag) => flag.replace(/(?<=^\S+=["<])(?=\/.*\.h\w*[">]$)/, () => shadow.root));
    const finished = await this.scratch.run(
      [...unit.program, ...flags, ...REPEATABLE, ...family, ...lastFlags(isClang)],
      cwd,
      variables,
    );
    this.scratch.checkOpen();
    const diagnostics = diagnosticsOf(finished, (spelled) => this.nameOf(unit, spelled));
    return { ...diagnostics, text: finished.stdout.toString('latin1'), stderr: finished.stderr };
  }

  private prepare(shadow: Shadow, unit: Unit, overlay: Overlay | undefined): void {
    this.scratch.checkOpen();
    shadow.openWayTo(`${unit.directory}/.`);
    // Clang takes a precompiled header that lies beside a forced include without a word.
    for (const name of unit.forcedIncludes) shadow.openWayTo(from(unit.directory, name));
    for (const way of this.ways) shadow.openWayTo(way);
    if (!overlay) return;
    const texts = new Map(overlay);
    for (const file of this.absoluteIncluders) {
      const redirect = (_: string, lead: string, name: string) => `${lead}"${throughRoot(path.dirname(file), name)}"`;
      const text = overlay.get(file) ?? this.original(file).text;
      texts.set(file, text.replace(/^([ \t]*#[ \t]*(?:include|import)[ \t]*)["<](\/[^">\n]*)[">]/gm, redirect));
    }
    shadow.show(texts, (file, text) => this.original(file).encode(text));
  }

  private original(file: string): ReturnType<typeof decode> {
    const decoded = this.originals.get(file) ?? decode(readBytes(file).bytes);
    this.originals.set(file, decoded);
    return decoded;
  }

  private async withShadow<Result>(work: (shadow: Shadow) => Promise<Result>): Promise<Result> {
    const shadow = this.idle.pop() ?? (await new Promise<Shadow>((resolve) => this.waiting.push(resolve)));
    try {
      this.scratch.checkOpen();
      return await work(shadow);
    } finally {
      const next = this.waiting.shift();
      if (next) next(shadow);
      else this.idle.push(shadow);
    }
  }
}

/** `path.resolve` would drop a `..` together with the link before it. */
function from(folder: string, spelled: string): string {
  return path.isAbsolute(spelled) ? spelled : `${folder}/${spelled}`;
}

function preprocessedLanguage({ flags, file, program }: Unit): string {
  const stated = flags.flatMap((flag, index) =>
    flag === '-x' ? (flags[index + 1] ?? []) : (/^-x(.+)/.exec(flag)?.[1] ?? []),
  );
  const isC = file.endsWith('.c') && !path.basename(program.at(-1) ?? '').includes('++');
  const natural = isC ? 'c' : file.endsWith('.m') ? 'objective-c' : file.endsWith('.mm') ? 'objective-c++' : 'c++';
  const language = stated.at(-1) ?? natural;
  return language === 'c' ? 'cpp-output' : `${language}-cpp-output`;
}
