import type { Project } from '../project/project.js';
import type { AppliedFix, LintMessage } from '../runner/results.js';
import { applyEdits, editsByFile, groupByFiles } from './edits.js';
import { FixHistory } from './history.js';
import { type Judge, noteRejection, type ProposedFix } from './judge.js';
import { type Candidate, compatibleFixes } from './select.js';
import { fixesThatParse } from './verify.js';

export type Findings = Map<string, LintMessage[]>;

/** A project in memory, as the fixer needs it. */
export interface Fixable {
  readonly project: Project;
  lint(): Promise<Findings>;
  update(texts: ReadonlyMap<string, string>): Promise<void>;
  /** Has the last word on each fix that parses. */
  judge?: Judge | undefined;
}

export interface FileChange {
  filePath: string;
  before: string;
  after: string;
}

export interface Fixed {
  /** What remains. */
  findings: Findings;
  /** Files that share a fix are in one group. */
  changes: FileChange[][];
  /** By the file of the finding. */
  applied: Map<string, AppliedFix[]>;
  /** By rule id. */
  counts: Record<string, number>;
  /** The rules whose fixes went on for ever or undid each other. None of their fixes is applied. */
  unsettled: string[];
}

/** How many passes in a row may fail to lower the number of fixes that wait. */
const PATIENCE = 10;
export const WOULD_NOT_PARSE = 'the fixed code would not parse';

/** Applies fixes and lints again until none is left. */
export async function fixAll(target: Fixable, mode: 'safe' | 'unsafe'): Promise<Fixed> {
  const unsettled = new Set<string>();
  for (;;) {
    const attempt = new Attempt(target, mode, unsettled);
    const findings = await attempt.run();
    if (findings) {
      const { changes, counts, history } = attempt;
      return { findings, changes, applied: history.appliedFixes, counts, unsettled: [...unsettled].sort() };
    }
    await target.update(attempt.originals);
  }
}

class Attempt {
  readonly originals = new Map<string, string>();
  readonly counts: Record<string, number> = {};
  readonly history: FixHistory;
  private readonly links: string[][] = [];

  constructor(
    private readonly target: Fixable,
    private readonly mode: 'safe' | 'unsafe',
    private readonly unsettled: Set<string>,
  ) {
    this.history = new FixHistory(target.project);
  }

  /** Gives nothing when the fixes do not settle, having added the rules at fault to `unsettled`. */
  async run(): Promise<Findings | undefined> {
    let fewest = Number.POSITIVE_INFINITY;
    /** The passes since the last one that made progress, each with the edits that it made. */
    let stalled: { edits: string; fixes: Candidate[] }[] = [];
    for (;;) {
      const findings = await this.target.lint();
      const waiting = this.candidatesIn(findings).length;
      const fixes = await this.choose(findings);
      if (fixes.length === 0) return findings;
      if (waiting < fewest) stalled = [];
      fewest = Math.min(fewest, waiting);
      const edits = JSON.stringify(fixes.map(({ fix }) => fix.edits));
      const repeated = stalled.findIndex((pass) => pass.edits === edits);
      if (repeated >= 0 || stalled.length === PATIENCE) {
        const looping = stalled.slice(repeated >= 0 ? repeated : -2).flatMap((pass) => pass.fixes);
        for (const { message } of looping) this.unsettled.add(message.ruleId as string);
        return undefined;
      }
      stalled.push({ edits, fixes });
      await this.apply(fixes);
    }
  }

  get changes(): FileChange[][] {
    const changeOf = (filePath: string): FileChange => ({
      filePath,
      before: this.originals.get(filePath) as string,
      after: this.target.project.file(filePath).text,
    });
    return groupByFiles(this.links, (files) => files)
      .map((links) =>
        [...new Set(links.flat())]
          .sort()
          .map(changeOf)
          .filter(({ before, after }) => before !== after),
      )
      .filter((group) => group.length > 0);
  }

  private candidatesIn(findings: Findings): ProposedFix[] {
    return [...findings].flatMap(([filePath, messages]) =>
      messages.flatMap((message) => this.candidateOf(filePath, message) ?? []),
    );
  }

  /** The boldest of a message's fixes that this run may apply, and that has not been rejected. */
  private candidateOf(filePath: string, message: LintMessage): ProposedFix | undefined {
    if (this.unsettled.has(message.ruleId as string)) withhold(message, "this rule's fixes do not settle");
    const { fix: safe, unsafeFix } = message;
    const mayBeSettled = this.mode === 'safe' && !!this.target.judge && !!unsafeFix?.onlyTypesInDoubt;
    for (const fix of [this.mode === 'unsafe' || mayBeSettled ? unsafeFix : undefined, safe]) {
      if (!fix) continue;
      const rejection = this.history.rejectionOf(message.ruleId, fix);
      if (!rejection) return { filePath, message, fix, mustSettle: mayBeSettled && fix !== safe };
      noteRejection(message, fix, rejection);
    }
    return undefined;
  }

  /** A fix that does not parse, or is rejected, may have kept others waiting, so the choice is made again without it. */
  private async choose(findings: Findings): Promise<ProposedFix[]> {
    const { project, judge } = this.target;
    for (;;) {
      const compatible = compatibleFixes(project, this.candidatesIn(findings)) as ProposedFix[];
      if (compatible.length === 0) return [];
      const sound = fixesThatParse(project, compatible) as ProposedFix[];
      for (const { message, fix } of sound.length === 0 ? compatible : []) {
        if (message.fix && fix !== message.fix) delete message.unsafeFix;
        else withhold(message, WOULD_NOT_PARSE);
      }
      const rulings = sound.length > 0 ? await judge?.(sound, [...this.originals.keys()]) : undefined;
      const accepted = sound.filter((fix, index) => {
        const ruling = rulings?.[index];
        if (ruling && 'rejection' in ruling) this.history.addRejected(fix, ruling.rejection);
        else this.history.addApplied(fix, ruling?.grade);
        return !ruling || 'grade' in ruling;
      });
      if (accepted.length > 0) return accepted;
    }
  }

  private async apply(fixes: readonly Candidate[]): Promise<void> {
    const texts = new Map<string, string>();
    const byFile = editsByFile(fixes.flatMap(({ fix }) => fix.edits));
    this.history.move(byFile);
    for (const [path, edits] of byFile) {
      const { text } = this.target.project.file(path);
      if (!this.originals.has(path)) this.originals.set(path, text);
      texts.set(path, applyEdits(text, edits));
    }
    for (const { message, fix } of fixes) {
      this.counts[message.ruleId as string] = (this.counts[message.ruleId as string] ?? 0) + 1;
      this.links.push(fix.edits.map(({ filePath }) => filePath));
    }
    await this.target.update(texts);
  }
}

function withhold(message: LintMessage, reason: string): void {
  if (!message.fix && !message.unsafeFix) return;
  delete message.fix;
  delete message.unsafeFix;
  message.fixWithheld = reason;
}
