import type { Configs } from '../../core/config/resolved.js';
import { digestOf } from '../../core/digest.js';
import { Tokenized } from '../../core/preprocessor/tokenize.js';
import { scan } from '../../core/project/facts.js';
import { LOADED_TEXT_LIMIT, Project } from '../../core/project/project.js';
import { type FileReport, lintFile } from '../../core/runner/lint-file.js';
import { fatalMessage } from '../../core/runner/results.js';
import { type ParseErrors, parseErrorsOf } from '../../core/syntax/parse-errors.js';
import { readSource, UnreadableFile } from '../files/read.js';
import { forcedIncludesOf } from './reached.js';
import type { RunRequest, Target } from './request.js';
import type { ScannedFile } from './scanned.js';

/** What every thread needs to know of a run. Plain data. */
export interface JobSetup extends Pick<RunRequest, 'config' | 'buffers' | 'cache' | 'triggers' | 'timed'> {
  target: Omit<Target, 'indexed'>;
  includePaths: readonly string[];
  macros: readonly string[];
  fixesUnsafely: boolean;
}

export interface LintedFile extends FileReport {
  path: string;
  /** The keys of all that the result depended on, when a cache will want them. */
  dependencies?: Int32Array;
  /** The keys that asked for uses of names. One that this thread gave with an earlier file may be left out. */
  asked?: number[];
  timings?: Record<string, number>;
}

/** What each job gives for one file. */
export interface JobResults {
  scan: ScannedFile;
  lint: LintedFile;
  parse: ParseErrors & { path: string };
}
export type Job = keyof JobResults;

/** One thread's copy of the index, and the jobs that it can do on a file. */
export class JobRunner {
  private index: Project | undefined;
  /** Spares a second read and lex of every file, for as long as the project looks small enough to stay in memory. */
  private readonly scanned = new Map<string, Tokenized>();
  private scannedSize = 0;
  private readonly admitted = new Set<string>();

  constructor(
    private readonly setup: JobSetup,
    private readonly configs: Configs,
  ) {}

  get project(): Project {
    if (!this.index) throw new Error('the project has not been scanned');
    return this.index;
  }

  open(files: readonly ScannedFile[]): void {
    const { target, includePaths, macros, buffers } = this.setup;
    const facts = new Map(files.filter(({ problem }) => !problem).map((file) => [file.path, file]));
    const read = (path: string) => {
      const buffer = buffers?.get(path);
      if (buffer !== undefined) return buffer;
      const { text, stamp } = readSource(path);
      if (stamp !== (facts.get(path)?.stamp ?? stamp)) throw new Error(`${path} changed during the run; run again`);
      return text;
    };
    const { configs, scanned } = this;
    this.index = new Project({
      root: target.root,
      buildFiles: target.buildFiles,
      facts,
      read,
      scanned,
      includePaths,
      macros,
      isIgnored: (path) => configs.isIgnored(path),
      isGitIgnored: (path) => this.admitted.has(path),
      forcedIncludesOf: (path) => forcedIncludesOf(configs, path),
      databaseMacros: configs.databases.flatMap(({ macroNames }) => macroNames),
      msvcDatabase: configs.databases.find(({ hasMsvc }) => hasMsvc)?.file,
    });
  }

  update(texts: ReadonlyMap<string, string | undefined>): void {
    for (const [path, text] of texts) this.project.update(path, text);
  }

  /** Marks files as ones that git ignores, ahead of the update that brings them in. */
  admit(paths: readonly string[]): void {
    for (const path of paths) this.admitted.add(path);
  }

  scan(path: string): ScannedFile {
    try {
      const buffer = this.setup.buffers?.get(path);
      const { text, stamp } = buffer === undefined ? readSource(path) : { text: buffer, stamp: '' };
      this.scannedSize += text.length;
      const isKept = this.scannedSize <= LOADED_TEXT_LIMIT;
      const tokens = new Tokenized(path, text, !isKept);
      if (isKept) this.scanned.set(path, tokens);
      else this.scanned.clear();
      const { keys, includes } = scan(tokens);
      return { path, stamp, digest: this.setup.cache ? digestOf(text) : '', problem: '', keys, includes };
    } catch (error) {
      if (!(error instanceof UnreadableFile)) throw error;
      return { path, stamp: '', digest: '', problem: error.message, keys: new Int32Array(0), includes: [] };
    }
  }

  lint(path: string): LintedFile {
    const { project } = this;
    const { triggers, timed, cache, fixesUnsafely } = this.setup;
    const timings = timed ? {} : undefined;
    const work = () =>
      project.visit(path, (file) => lintFile(file, this.configs.for(path), { triggers, timings, fixesUnsafely }));
    try {
      if (!cache) return { path, ...work(), timings, asked: project.memory.takeAsked() };
      const { value, trace } = project.memory.traced(work);
      return { path, ...value, timings, dependencies: trace.flatten() };
    } catch (error) {
      const cause = error instanceof Error ? error.message : String(error);
      return { path, messages: [fatalMessage(`the file could not be linted: ${cause}`)], unparsed: [] };
    }
  }

  parse(path: string): JobResults['parse'] {
    return { path, ...this.project.visit(path, (file) => parseErrorsOf(file.parse(), file.lines)) };
  }
}
