import type { ProposedFix } from '../../core/fixer/judge.js';
import type { Effect, Pass } from './pass.js';
import type { UnitTrials } from './unit-trials.js';

/** What a fix did to a unit, and should not have. */
export interface Fault {
  trials: UnitTrials;
  effect: Exclude<Effect, { kind: 'none' }>;
}

/** From the least to the most that a fix may do to the code. */
const DIFFERENCES = ['none', 'text', 'code'] as const;
type Allowance = (typeof DIFFERENCES)[number];

/** Finds the fixes that harm some unit. Those that remain have been compiled together in each unit. */
export class Bisection {
  readonly faults = new Map<ProposedFix, Fault>();
  /** The fixes that change some unit's code, as they may. */
  readonly changesCode = new Set<ProposedFix>();
  private readonly changesText = new Set<ProposedFix>();

  constructor(
    private readonly pass: Pass,
    private readonly fixes: ReadonlySet<ProposedFix>,
  ) {}

  /** Units are judged in order, so that the result does not depend on which compiler ends first. */
  async run(units: readonly UnitTrials[], concurrency: number, onProgress: (done: number) => void): Promise<void> {
    // Dropping a fix leaves the units before it with a choice of fixes that they have not compiled.
    for (let known = -1; known < this.faults.size; ) {
      known = this.faults.size;
      this.changesCode.clear();
      const queue = units.values();
      const workAhead = async () => {
        for (const trials of queue) await this.compileAhead(trials);
      };
      const judge = async () => {
        for (const [index, trials] of units.entries()) {
          onProgress(index);
          const kept: ProposedFix[] = [];
          for (const [allowance, group] of this.groupsFor(trials)) await this.sift(trials, kept, group, allowance);
        }
      };
      await Promise.all([judge(), ...Array.from({ length: concurrency }, workAhead)]);
    }
  }

  /** Makes the compilations that `sift` will ask for if all goes well. */
  private async compileAhead(trials: UnitTrials): Promise<void> {
    const kept: ProposedFix[] = [];
    for (const [allowance, group] of this.groupsFor(trials)) {
      if (!isAllowed(await this.effectOf(trials, kept, group, allowance), allowance)) return;
      kept.push(...group);
    }
  }

  /** Adds to `kept` those of a group that do no more than they may. */
  private async sift(
    trials: UnitTrials,
    kept: ProposedFix[],
    group: readonly ProposedFix[],
    allowance: Allowance,
  ): Promise<void> {
    const effect = await this.effectOf(trials, kept, group, allowance);
    const reached = group.filter((fix) => this.pass.reaches(fix, trials));
    const only = group.length === 1 ? group[0] : undefined;
    if (only && effect.kind === 'text' && !only.mustSettle) this.changesText.add(only);
    if (isAllowed(effect, only ? this.allowanceOf(only, trials) : allowance)) {
      kept.push(...group);
      if (effect.kind !== 'none') for (const fix of only ? group : reached) this.changesCode.add(fix);
    } else if (only) this.faults.set(only, { trials, effect: effect as Fault['effect'] });
    else {
      // Most of a header's macros are not used in any one unit, and trying those takes only the preprocessor.
      const isMixed = reached.length > 0 && reached.length < group.length;
      const first = isMixed ? group.filter((fix) => !reached.includes(fix)) : group.slice(0, group.length >> 1);
      await this.sift(trials, kept, first, allowance);
      await this.sift(trials, kept, isMixed ? reached : group.slice(first.length), allowance);
    }
  }

  private effectOf(
    trials: UnitTrials,
    kept: readonly ProposedFix[],
    group: readonly ProposedFix[],
    allowance: Allowance,
  ): Promise<Effect> {
    const scrutiny = allowance === 'code' ? 'none' : group.length === 1 ? 'thorough' : 'usual';
    return this.pass.effectOf(trials, [...kept], group, scrutiny);
  }

  private groupsFor(trials: UnitTrials): [Allowance, ProposedFix[]][] {
    const live = trials.failure
      ? []
      : this.pass.fixesFor(trials).filter((fix) => this.fixes.has(fix) && !this.faults.has(fix));
    return DIFFERENCES.map((allowance): [Allowance, ProposedFix[]] => [
      allowance,
      live.filter((fix) => this.allowanceOf(fix, trials) === allowance),
    ]).filter(([, group]) => group.length > 0);
  }

  /** A fix may change the code only of the units that hold a use that it repairs. */
  private allowanceOf(fix: ProposedFix, { files }: UnitTrials): Allowance {
    if (fix.mustSettle) return 'none';
    if (fix.fix.repairs?.some(({ filePath }) => files.has(filePath))) return 'code';
    return this.changesText.has(fix) ? 'text' : 'none';
  }
}

function isAllowed({ kind }: Effect, allowance: Allowance): boolean {
  return kind !== 'error' && kind !== 'warning' && DIFFERENCES.indexOf(kind) <= DIFFERENCES.indexOf(allowance);
}
