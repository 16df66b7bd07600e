import os from 'node:os';
import { compileCommandsIn } from '../../core/config/compile-command.js';
import { isWithin } from '../../core/config/lookup.js';
import type { Judge, ProposedFix, Ruling } from '../../core/fixer/judge.js';
import type { Project } from '../../core/project/project.js';
import type { FixRejection } from '../../core/runner/results.js';
import { UsageError } from '../../core/usage-error.js';
import { shownPath } from '../../formatters/paths.js';
import { counted } from '../../formatters/summary.js';
import type { RunRequest } from '../engine/request.js';
import { realPath } from '../files/paths.js';
import { Bisection, type Fault } from './bisect.js';
import { type Unit, unitsOf } from './command.js';
import { Compilers } from './compilers.js';
import { Pass } from './pass.js';
import { unitsToAsk } from './reach.js';
import { Scratch } from './scratch.js';
import { UnitTrials } from './unit-trials.js';
import { UseCoverage } from './uses.js';

const DEFAULT_TIMEOUT_SECONDS = 600;
/** How many units to try for one that builds, when none that the fixes reach does. */
const SAMPLE_UNITS = 20;
const FAILURES_SHOWN = 5;

/** Judges one project's fixes with the commands of its compilation databases. It must be closed. */
export class Verifier {
  private readonly cwd: string;
  private readonly trials: Map<Unit, UnitTrials>;
  private readonly scratch: Scratch;
  private readonly compilers: Compilers;
  private readonly leftOut = new Map<string, Set<Unit>>();
  private isBuildSound = false;

  constructor(
    private readonly project: Project,
    private readonly databaseFiles: readonly string[],
    private readonly request: RunRequest,
  ) {
    this.cwd = realPath(request.config.cwd);
    if (process.platform === 'win32') throw new UsageError('--verify does not run on Windows; use it under WSL');
    if (databaseFiles.length === 0) {
      throw new UsageError(
        `--verify found no compile_commands.json in '${this.nameOf(project.root)}' or its 'build' folder; ` +
          'name its folder with -p DIR, or have CMake write one with -DCMAKE_EXPORT_COMPILE_COMMANDS=ON',
      );
    }
    const units = unitsOf(databaseFiles.flatMap((file) => [...compileCommandsIn(file)]));
    if (units.length === 0)
      throw new UsageError(`${this.databaseName} has no command that compiles C or C++; generate it again`);
    this.scratch = new Scratch(request.verify?.timeoutSeconds ?? DEFAULT_TIMEOUT_SECONDS);
    this.compilers = new Compilers(this.scratch, request.concurrency ?? os.availableParallelism(), this.cwd);
    this.trials = new Map(units.map((unit) => [unit, new UnitTrials(unit, this.compilers, this.scratch.folder)]));
  }

  readonly judge: Judge = async (fixes, changedPaths) => {
    const pass = new Pass(this.project, fixes, changedPaths);
    const coverage = new UseCoverage(pass);
    const units = await this.unitsReadingFixes(pass);
    const rulings = new Map<ProposedFix, Ruling>();
    await this.inParallel(
      'verify, uses',
      fixes.filter(({ mustSettle }) => mustSettle),
      async (fix) => {
        const use = await coverage.uncompiledUse(fix, units);
        const reason = use && `no unit compiles the use at ${this.nameOf(use.path)}:${use.line}`;
        if (reason) rulings.set(fix, { rejection: { verdict: 'not settled', reason } });
      },
    );

    const bisection = new Bisection(pass, new Set(fixes.filter((fix) => !rulings.has(fix))));
    await bisection.run(units, this.compilers.concurrency, (done) =>
      this.request.onProgress?.('verify, compile', done, units.length),
    );
    await this.checkBuild();
    for (const [fix, fault] of bisection.faults) rulings.set(fix, { rejection: await this.rejectionFor(fix, fault) });
    const kept = fixes.filter((fix) => !rulings.has(fix));
    await this.inParallel('verify, grade', kept, async (fix) => {
      if (bisection.changesCode.has(fix)) rulings.set(fix, { grade: 'builds' });
      else rulings.set(fix, { grade: (await coverage.givesCode(fix, units)) ? 'same code' : 'not reached' });
    });
    return fixes.map((fix) => rulings.get(fix) as Ruling);
  };

  /** After the last pass: what was compiled and what was not, as sentences. */
  async conclude(): Promise<string[]> {
    await this.checkBuild();
    const all = [...this.trials.values()];
    const failed = all.filter(({ failure }) => failure);
    const compiled = all.filter(({ isCounted, failure }) => isCounted && !failure);
    const share = `${compiled.length} of the ${counted(all.length, 'unit')} in ${this.databaseName}`;
    const notices = compiled.length > 0 ? [`compiled ${share} with the fixes`] : [];
    for (const [header, units] of this.leftOut) {
      const count = counted(units.size, 'unit');
      notices.push(`left out ${count} that may include ${this.nameOf(header)} but do not name what changed in it`);
    }
    if (failed.length === 0) return notices;
    const lines = failed.slice(0, FAILURES_SHOWN).map(({ unit, failure }) => `  ${this.nameOf(unit.file)}: ${failure}`);
    if (failed.length > lines.length) lines.push(`  and ${failed.length - lines.length} more`);
    const verb = failed.length === 1 ? 'is' : 'are';
    return [
      ...notices,
      [`${counted(failed.length, 'unit')} did not build before fixing, and ${verb} not counted:`, ...lines].join('\n'),
    ];
  }

  close(): Promise<void> {
    return this.scratch.close();
  }

  private async unitsReadingFixes(pass: Pass): Promise<UnitTrials[]> {
    const { units, leftOut } = unitsToAsk(this.project, [...this.trials.keys()], pass.fixes);
    for (const [header, skipped] of leftOut)
      this.leftOut.set(header, new Set([...(this.leftOut.get(header) ?? []), ...skipped]));
    const reads = (trials: UnitTrials) => !trials.failure && pass.fixesFor(trials).length > 0;
    // An earlier pass may have shown that a unit reads none of these files.
    const asked = units
      .map((unit) => this.trials.get(unit) as UnitTrials)
      .filter((trials) => trials.files.size === 0 || reads(trials));
    await this.inParallel('verify, preprocess', asked, (trials) => pass.survey(trials));
    return asked.filter(reads);
  }

  /** Without this, a missing compiler or another checkout's database would pass every fix as not reached. */
  private async checkBuild(): Promise<void> {
    const all = [...this.trials.values()];
    this.isBuildSound ||= all.some(({ isCounted, failure }) => isCounted && !failure);
    const isOwn = (file: string) => isWithin(this.project.root, file);
    const untried = all
      .filter(({ failure }) => !failure)
      .sort((a, b) => Number(isOwn(b.unit.file)) - Number(isOwn(a.unit.file)));
    for (const trials of untried.slice(0, SAMPLE_UNITS)) {
      if (this.isBuildSound) return;
      trials.failure = (await trials.expansion(new Map())).error;
      if (trials.failure || ![...trials.files].some(isOwn)) continue;
      trials.failure = (await trials.build(new Map())).error;
      this.isBuildSound = !trials.failure;
    }
    if (this.isBuildSound) return;
    const first = all.find(({ unit, files, failure }) => failure && [unit.file, ...files].some(isOwn));
    const cause = first
      ? `found no unit of ${this.databaseName} that builds; ${this.nameOf(first.unit.file)}: ${first.failure}`
      : `found no unit of ${this.databaseName} that reads a file in '${this.project.root}'; generate it for this checkout`;
    throw new UsageError(`no file was changed, as --verify ${cause}`);
  }

  private async rejectionFor({ mustSettle }: ProposedFix, { trials, effect }: Fault): Promise<FixRejection> {
    const unit = trials.unit.file;
    const name = this.nameOf(unit);
    if (effect.kind === 'text')
      return { verdict: 'not settled', reason: `it changes stringified text in ${name}`, unit };
    if (effect.kind === 'code') {
      const symbol = await this.compilers.demangled(effect.symbol);
      return {
        verdict: mustSettle ? 'not settled' : 'held back',
        reason: `it changes the machine code of '${symbol}' in ${name}`,
        unit,
        symbol,
      };
    }
    const harm = effect.kind === 'error' ? `it breaks ${name}` : `it adds a warning to ${name}`;
    return { verdict: 'dropped', reason: `${harm}: ${effect.message}`, unit, compilerMessage: effect.message };
  }

  private async inParallel<Item>(
    stage: string,
    items: readonly Item[],
    work: (item: Item) => Promise<void>,
  ): Promise<void> {
    const queue = items.values();
    let done = 0;
    const drain = async () => {
      for (const item of queue) {
        await work(item);
        this.request.onProgress?.(stage, ++done, items.length);
      }
    };
    await Promise.all(Array.from({ length: this.compilers.concurrency }, drain));
  }

  private get databaseName(): string {
    return this.databaseFiles.map((file) => this.nameOf(file)).join(' and ');
  }

  private nameOf(file: string): string {
    return shownPath(this.cwd, file);
  }
}
