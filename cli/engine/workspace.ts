import { loadConfigs } from '../../core/config/load.js';
import type { Configs } from '../../core/config/resolved.js';
import { asksForUses } from '../../core/project/dependencies.js';
import { featureKey } from '../../core/project/facts.js';
import type { Project } from '../../core/project/project.js';
import { fatalMessage } from '../../core/runner/results.js';
import { builtInRules } from '../../rules/index.js';
import { stampOf } from '../files/read.js';
import type { Cache } from './cache.js';
import { IgnoredSearch, type SearchDepth, searchDepthFor } from './ignored-search.js';
import { type Job, type JobResults, JobRunner, type JobSetup, type LintedFile } from './jobs.js';
import { Pool } from './pool.js';
import { IncludeFollower } from './reached.js';
import type { RunOutcome, RunRequest, Target } from './request.js';
import type { ScannedFile } from './scanned.js';

/** One project, scanned and ready to be linted any number of times. */
export class Workspace {
  readonly notices: string[] = [];
  readonly timings: RunOutcome['timings'] = { stages: {}, rules: {} };
  /** The files to lint: the target's, less those that a config ignores. */
  readonly linted: readonly string[];
  /** Why a file cannot be read, by path. */
  readonly problems = new Map<string, string>();
  /** Each indexed file's stamp when it was scanned. */
  readonly stamps = new Map<string, string>();
  private readonly setup: JobSetup;
  private readonly pool: Pool;
  private cache: Cache | undefined;
  private search: IgnoredSearch | undefined;
  /** The keys of the names whose uses rules have asked for, in any thread. */
  private readonly asked = new Set<number>();
  /** Results' dependencies, which hold more such keys. They are many, and most runs have no ignored source to search. */
  private readonly unsifted = new Set<Int32Array>();

  static async open(target: Target, request: Omit<RunRequest, 'targets'>): Promise<Workspace> {
    const workspace = new Workspace(target, request, await loadConfigs(target.linted, request.config, builtInRules));
    try {
      await workspace.scan();
    } catch (error) {
      workspace.close();
      throw error;
    }
    return workspace;
  }

  private constructor(
    private readonly target: Target,
    private readonly request: Omit<RunRequest, 'targets'>,
    readonly configs: Configs,
  ) {
    this.linted = target.linted.filter((path) => !configs.isIgnored(path));
    this.notices.push(...(target.notices ?? []), ...configs.databases.flatMap(({ problem }) => problem ?? []));
    const { config, buffers, triggers, timed } = request;
    this.setup = {
      target: { root: target.root, linted: target.linted, buildFiles: target.buildFiles },
      ...indexSettings(configs, this.linted),
      cache: request.cache && !buffers,
      config,
      buffers,
      triggers,
      timed,
      fixesUnsafely: request.fix === 'unsafe',
    };
    this.pool = new Pool(new JobRunner(this.setup, configs), this.setup, request.concurrency);
  }

  get project(): Project {
    return this.pool.runner.project;
  }

  /** The results, in the order of the paths. */
  async lint(paths: readonly string[] = this.linted): Promise<LintedFile[]> {
    let results = await this.lintOnce(paths);
    const { gitIgnored = [] } = this.target;
    const depthOf = ({ messages }: LintedFile) => searchDepthFor(messages, this.configs, !this.request.fixesAreUnused);
    while (gitIgnored.length > 0) {
      const atStake = results.filter(depthOf);
      const depth = atStake.some((result) => depthOf(result) === 'whole') ? 'whole' : 'glance';
      if (atStake.length === 0 || !this.admitIgnored(gitIgnored, depth)) break;
      const again = new Map((await this.lintOnce(atStake.map(({ path }) => path))).map((each) => [each.path, each]));
      results = results.map((result) => again.get(result.path) ?? result);
    }
    return results;
  }

  /** Adds to the index the sources that git ignores and that bear on a question so far. False if there were none. */
  admitIgnored(gitIgnored: readonly string[], depth: SearchDepth): boolean {
    this.search ??= new IgnoredSearch(this.project, this.configs);
    const found = this.search.find(gitIgnored, this.askedKeys(), depth);
    for (const [path, problem] of this.search.problems) this.problems.set(path, problem);
    if (found.size === 0) return false;
    for (const [path, { stamp }] of found) this.stamps.set(path, stamp);
    this.pool.admit([...found.keys()]);
    this.update(new Map([...found].map(([path, { text }]) => [path, text])));
    return true;
  }

  /** Makes `admitIgnored` look again for the names that it has already looked for. */
  distrustIgnored(): void {
    this.search?.refresh();
  }

  private async lintOnce(paths: readonly string[]): Promise<LintedFile[]> {
    const { cache } = this;
    const known = (path: string): LintedFile | undefined => {
      const problem = this.problems.get(path);
      return problem ? { path, messages: [fatalMessage(problem)], unparsed: [] } : cache?.linted(path);
    };
    const fresh = await this.map(
      'lint',
      definersFirst(
        this.project,
        paths.filter((path) => !known(path)),
      ),
    );
    const byPath = new Map(fresh.map((result) => [result.path, result]));
    const { rules } = this.timings;
    for (const [id, time] of fresh.flatMap(({ timings }) => Object.entries(timings ?? {})))
      rules[id] = (rules[id] ?? 0) + time;
    const notice = cache?.save(fresh);
    if (notice) this.notices.push(notice);
    const results = paths.map((path) => byPath.get(path) ?? (known(path) as LintedFile));
    for (const { asked, dependencies } of this.target.gitIgnored?.length ? results : []) {
      for (const key of asked ?? []) this.asked.add(key);
      if (dependencies) this.unsifted.add(dependencies);
    }
    return results;
  }

  private *askedKeys(): Iterable<number> {
    for (const key of this.project.memory.takeAsked()) this.asked.add(key);
    for (const keys of this.unsifted) for (const key of keys) if (asksForUses(key)) this.asked.add(key);
    this.unsifted.clear();
    yield* this.asked;
  }

  /** Lays texts over files, in memory. No text removes the file. */
  update(texts: ReadonlyMap<string, string | undefined>): void {
    this.cache = undefined;
    for (const path of texts.keys()) this.problems.delete(path);
    this.pool.update(texts);
  }

  /** As `update`, for the texts of an earlier commit. What is linted next is cached apart. */
  rewind(texts: ReadonlyMap<string, string | undefined>): void {
    const cache = this.cache?.rewound(texts);
    this.update(texts);
    this.cache = cache;
  }

  async map<Name extends Job>(job: Name, paths: readonly string[]): Promise<JobResults[Name][]> {
    const started = performance.now();
    const results = await this.pool.map(job, paths, (taken) => this.request.onProgress?.(job, taken, paths.length));
    const { stages } = this.timings;
    stages[job] = (stages[job] ?? 0) + performance.now() - started;
    return results;
  }

  close(): void {
    this.pool.close();
  }

  private async scan(): Promise<void> {
    const { target, setup, configs } = this;
    if (setup.cache) {
      const { Cache } = await import('./cache.js');
      const buildFiles = target.buildFiles.map((path) => [path, stampOf(path)]);
      const settings = [
        configs.fingerprint(),
        setup.includePaths,
        setup.macros,
        setup.triggers,
        setup.fixesUnsafely,
        buildFiles,
      ];
      this.cache = new Cache(target.root, JSON.stringify(settings));
    }
    const follower = new IncludeFollower(target, setup.includePaths, configs);
    let files: ScannedFile[] = [];
    for (let paths = this.linted.length > 0 ? target.indexed : []; paths.length > 0; ) {
      const kept = paths.map((path) => this.cache?.scanned(path));
      const fresh = await this.map(
        'scan',
        paths.filter((_, index) => !kept[index]),
      );
      const round = kept.filter((file) => file !== undefined).concat(fresh);
      files = files.concat(round);
      paths = follower.reachedFrom(round);
    }
    files.sort((a, b) => (a.path < b.path ? -1 : 1));
    for (const { path, stamp, problem } of files) {
      this.stamps.set(path, stamp);
      if (problem) this.problems.set(path, problem);
    }
    this.cache?.reconcile(files);
    this.pool.open(files);
  }
}

/** A macro's uses are followed from the file that defines it. Such a file may take seconds, and must not come last. */
function definersFirst(project: Project, paths: readonly string[]): string[] {
  const key = featureKey('macro body');
  const definers = new Set(paths.filter((path) => project.factsOf(path)?.keys.includes(key)));
  return [...paths.filter((path) => definers.has(path)), ...paths.filter((path) => !definers.has(path))];
}

/** There is one index, so it takes the include paths and macros of all the configs in play. */
export function indexSettings(configs: Configs, linted: readonly string[]): Pick<JobSetup, 'includePaths' | 'macros'> {
  const inPlay = [...new Set(linted.map((path) => configs.for(path)))];
  return {
    includePaths: [...new Set(inPlay.flatMap(({ includePaths }) => includePaths))],
    macros: [...new Set(inPlay.flatMap(({ macros }) => macros))],
  };
}
