import type { Configs } from '../../core/config/resolved.js';
import { digestOf } from '../../core/digest.js';
import { lex } from '../../core/preprocessor/lexer.js';
import { TokenStore } from '../../core/preprocessor/shared-tokens.js';
import { Tokenized } from '../../core/preprocessor/tokenize.js';
import { Trace } from '../../core/project/dependencies.js';
import { scan } from '../../core/project/facts.js';
import { Project } from '../../core/project/project.js';
import { type FileReport, lintInSteps } from '../../core/runner/lint-file.js';
import { fatalMessage } from '../../core/runner/results.js';
import { type ParseErrors, parseErrorsOf } from '../../core/syntax/parse-errors.js';
import { freeTreesAtOnce } from '../../core/syntax/parser.js';
import { readSource, UnreadableFile } from '../files/read.js';
import { Forgetting } from './forgetting.js';
import { forcedIncludesOf } from './reached.js';
import type { RunRequest, Target } from './request.js';
import type { ScannedFile } from './scanned.js';
import { Turns } from './turns.js';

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

/** For each thread. It holds the tokens of about 30 MB of code. */
const STORED_TOKEN_BYTES = 96 << 20;
/** Most tokens of a larger project would not fit anyway, and its index needs the room. */
const MANY_FILES = 4000;
const HUGE_FILE_BYTES = 1 << 20;

/** One thread's copy of the index, and the jobs that it can do on a file. */
export class JobRunner {
  readonly turns = new Turns();
  private readonly forgetting = new Forgetting(this.turns);
  private hasHugeFile = false;
  private index: Project | undefined;
  private readonly tokenStore: TokenStore;
  private readonly admitted = new Set<string>();

  constructor(
    private readonly setup: JobSetup,
    private readonly configs: Configs,
  ) {
    this.tokenStore = new TokenStore(STORED_TOKEN_BYTES / (setup.target.linted.length < MANY_FILES ? 1 : 3));
  }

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
    const { configs } = this;
    this.hasHugeFile = files.some(({ stamp }) => Number.parseInt(stamp, 10) > HUGE_FILE_BYTES);
    this.index = new Project({
      root: target.root,
      buildFiles: target.buildFiles,
      facts,
      read,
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
      const lexed = new Tokenized(path, text, lex(path, text, true));
      const { keys, includes } = scan(lexed);
      const digest = this.setup.cache ? digestOf(text) : '';
      return { path, stamp, digest, problem: '', keys, includes, tokens: this.tokenStore.add(lexed) };
    } catch (error) {
      if (!(error instanceof UnreadableFile)) throw error;
      return { path, stamp: '', digest: '', problem: error.message, keys: new Int32Array(0), includes: [] };
    }
  }

  async lint(path: string): Promise<LintedFile> {
    const { project, turns, forgetting } = this;
    const { triggers, timed, cache, fixesUnsafely } = this.setup;
    if (this.hasHugeFile) await freeTreesAtOnce();
    forgetting.betweenFiles(project);
    const timings = timed ? {} : undefined;
    const trace = cache ? new Trace() : undefined;
    const traced = <Value>(work: () => Value) => (trace ? project.memory.traced(work, trace).value : work());
    const file = traced(() => project.file(path));
    const leave = project.visit(file);
    try {
      const steps = lintInSteps(file, this.configs.for(path), { triggers, timings, fixesUnsafely });
      for (;;) {
        const { done, value } = traced(() => steps.next());
        if (done && trace) return { path, ...value, timings, dependencies: trace.flatten() };
        if (done) return { path, ...value, timings, asked: project.memory.takeAsked() };
        if (turns.isOver) await turns.next();
        forgetting.withinFile(project);
      }
    } catch (error) {
      const cause = error instanceof Error ? error.message : String(error);
      return { path, messages: [fatalMessage(`the file could not be linted: ${cause}`)], unparsed: [] };
    } finally {
      leave();
    }
  }

  parse(path: string): JobResults['parse'] {
    const file = this.project.file(path);
    const leave = this.project.visit(file);
    try {
      return { path, ...parseErrorsOf(file.parse(), file.lines) };
    } finally {
      leave();
    }
  }
}
