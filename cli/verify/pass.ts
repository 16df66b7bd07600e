import { applyEdits, editsByFile } from '../../core/fixer/edits.js';
import type { ProposedFix } from '../../core/fixer/judge.js';
import type { Project } from '../../core/project/project.js';
import type { Overlay } from './compilers.js';
import { newWarning } from './diagnostics.js';
import { withOldLineNumbers } from './line-numbers.js';
import { type Mark, Marks, marksIn, marksInCode } from './marks.js';
import { spanOfEdit } from './reach.js';
import type { CodeDifference, UnitTrials } from './unit-trials.js';

/** What adding some fixes does to a unit. */
export type Effect = CodeDifference | { kind: 'error' | 'warning'; message: string };

/** How hard to look for an innocent cause of different code. */
export type Scrutiny = 'none' | 'usual' | 'thorough';

/** Two ways to write one thing now and then give other instructions at one level, and seldom at both. */
const LEVELS: Record<Scrutiny, readonly string[]> = { none: [], usual: ['-O1'], thorough: ['-O1', '-O2'] };

/** The fixes of one pass, which do not touch each other, so that any choice of them can be tried on a unit. */
export class Pass {
  readonly marks: Marks;
  /** The files that earlier passes have changed. */
  readonly base: Overlay;
  private readonly editMarks: Map<ProposedFix, Mark[]>;
  private readonly sightings = new Map<UnitTrials, { anywhere: Set<number>; inCode: Set<number> }>();
  private readonly effects = new Map<UnitTrials, Map<string, Promise<Effect>>>();
  private readonly numbers: Map<ProposedFix, number>;
  private markedFiles: Overlay | undefined;
  private fixedFiles: Overlay | undefined;

  constructor(
    readonly project: Project,
    readonly fixes: readonly ProposedFix[],
    changedPaths: readonly string[],
  ) {
    this.marks = new Marks(project);
    this.base = new Map(changedPaths.map((path) => [path, project.file(path).text]));
    this.editMarks = new Map(
      fixes.map((each) => [each, each.fix.edits.map((edit) => this.marks.at(spanOfEdit(edit)))]),
    );
    this.numbers = new Map(fixes.map((fix, index) => [fix, index]));
  }

  /** Learns which files a unit reads, and which marks it compiles. All marks must have been set. */
  async survey(trials: UnitTrials): Promise<void> {
    this.markedFiles ??= new Map([...this.base, ...this.marks.texts()]);
    let output = await trials.preprocess(this.markedFiles);
    // A mark breaks a macro that an #if or an #include uses. The message then quotes its line.
    const quoted = output.error ? marksIn(output.stderr) : new Set<number>();
    if (output.error) {
      trials.failure = output.leak ?? (await trials.expansion(this.base)).error;
      if (trials.failure) return;
      if (quoted.size > 0) output = await trials.preprocess(new Map([...this.base, ...this.marks.texts(quoted)]));
    }
    this.sightings.set(trials, {
      anywhere: new Set([...quoted, ...marksIn(output.text)]),
      inCode: marksInCode(output.text),
    });
    // A fix may make it read a file that another fix changes.
    this.fixedFiles ??= this.overlayOf(this.fixes);
    if (this.fixesFor(trials).length > 0) await trials.expansion(this.fixedFiles);
  }

  /** Those that edit a file that the unit reads. */
  fixesFor({ files }: UnitTrials): ProposedFix[] {
    return this.fixes.filter(({ fix }) => fix.edits.some(({ filePath }) => files.has(filePath)));
  }

  reaches(fix: ProposedFix, trials: UnitTrials): boolean {
    return !!this.editMarks.get(fix)?.some(({ id }) => this.sightings.get(trials)?.anywhere.has(id));
  }

  compiles(trials: UnitTrials, { id }: Mark): boolean {
    return !!this.sightings.get(trials)?.inCode.has(id);
  }

  /** Whether the unit builds without this pass's fixes. */
  async builds(trials: UnitTrials): Promise<boolean> {
    trials.failure ??= (await trials.build(this.overlayOf([], trials))).error;
    return !trials.failure;
  }

  /** What `added` does to a unit that has `kept` already. To one that never built, it does nothing. */
  effectOf(
    trials: UnitTrials,
    kept: readonly ProposedFix[],
    added: readonly ProposedFix[],
    scrutiny: Scrutiny,
  ): Promise<Effect> {
    const known = this.effects.get(trials) ?? new Map<string, Promise<Effect>>();
    const key = [kept, added].map((fixes) => fixes.map((fix) => this.numbers.get(fix)).sort()).join(` ${scrutiny} `);
    const effect = known.get(key) ?? this.measure(trials, kept, added, scrutiny);
    this.effects.set(trials, known.set(key, effect));
    return effect;
  }

  private async measure(
    trials: UnitTrials,
    kept: readonly ProposedFix[],
    added: readonly ProposedFix[],
    scrutiny: Scrutiny,
  ): Promise<Effect> {
    const [before, after] = [this.overlayOf(kept, trials), this.overlayOf([...kept, ...added], trials)];
    if (!added.some((fix) => this.reaches(fix, trials))) {
      const [old, fresh] = await Promise.all([trials.expansion(before), trials.expansion(after)]);
      if (old.digest === fresh.digest && !fresh.error && !newWarning(old, fresh)) return { kind: 'none' };
    }
    const [builds, fresh] = await Promise.all([this.builds(trials), trials.build(after)]);
    if (!builds) return { kind: 'none' };
    trials.isCounted = true;
    if (fresh.error) return { kind: 'error', message: fresh.error };
    const warning = newWarning(await trials.build(this.overlayOf([], trials)), fresh);
    if (warning) return { kind: 'warning', message: warning };

    const symbol = trials.differingSymbol(await trials.build(before), fresh);
    if (!symbol) return { kind: 'none' };
    let first: CodeDifference | undefined;
    for (const level of LEVELS[scrutiny]) {
      const difference = await trials.differenceAt(level, this.renumbered(before), this.renumbered(after));
      if (difference && difference.kind !== 'code') return difference;
      first ??= difference;
    }
    return first ?? { kind: 'code', symbol };
  }

  /** With a unit, only the files that it reads. */
  private overlayOf(fixes: readonly ProposedFix[], trials?: UnitTrials): Overlay {
    const isRead = ([path]: readonly [string, unknown]) => trials?.files.has(path) ?? true;
    const overlay = new Map([...this.base].filter(isRead));
    for (const [path, edits] of [...editsByFile(fixes.flatMap(({ fix }) => fix.edits))].filter(isRead)) {
      overlay.set(path, applyEdits(this.project.file(path).text, edits));
    }
    return overlay;
  }

  private renumbered(overlay: Overlay): Overlay {
    return new Map([...overlay].map(([path, text]) => [path, withOldLineNumbers(this.project.file(path).text, text)]));
  }
}
