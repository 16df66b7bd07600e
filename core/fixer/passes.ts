import type { Project } from '../project/project.js';
import type { LintMessage } from '../runner/results.js';
import { applyEdits, editsByFile, groupByFiles } from './edits.js';
import { type Candidate, compatibleFixes } from './select.js';
import { fixesThatParse } from './verify.js';

export type Findings = Map<string, LintMessage[]>;

/** A project in memory, as the fixer needs it. */
export interface Fixable {
  readonly project: Project;
  lint(): Promise<Findings>;
  update(texts: ReadonlyMap<string, string>): Promise<void>;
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
    if (findings)
      return { findings, changes: attempt.changes, counts: attempt.counts, unsettled: [...unsettled].sort() };
    await target.update(attempt.originals);
  }
}

class Attempt {
  readonly originals = new Map<string, string>();
  readonly counts: Record<string, number> = {};
  private readonly links: string[][] = [];

  constructor(
    private readonly target: Fixable,
    private readonly mode: 'safe' | 'unsafe',
    private readonly unsettled: Set<string>,
  ) {}

  /** Gives nothing when the fixes do not settle, having added the rules at fault to `unsettled`. */
  async run(): Promise<Findings | undefined> {
    let fewest = Number.POSITIVE_INFINITY;
    /** The passes since the last one that made progress, each with the edits that it made. */
    let stalled: { edits: string; fixes: Candidate[] }[] = [];
    for (;;) {
      const findings = await this.target.lint();
      const candidates = this.candidatesIn(findings);
      const fixes = this.choose(candidates);
      if (fixes.length === 0) return findings;
      if (candidates.length < fewest) stalled = [];
      fewest = Math.min(fewest, candidates.length);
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

  private candidatesIn(findings: Findings): Candidate[] {
    return [...findings.values()].flat().flatMap((message) => {
      if (this.unsettled.has(message.ruleId as string)) withhold(message, "this rule's fixes do not settle");
      const fix = (this.mode === 'unsafe' && message.unsafeFix) || message.fix;
      return fix ? [{ message, fix }] : [];
    });
  }

  /** A fix that does not parse may have kept others waiting, so the choice is made again without it. */
  private choose(candidates: readonly Candidate[]): Candidate[] {
    const { project } = this.target;
    for (let left = candidates; left.length > 0; ) {
      const compatible = compatibleFixes(project, left);
      const sound = fixesThatParse(project, compatible);
      if (sound.length > 0) return sound;
      const broken = new Set(compatible);
      left = left.flatMap((candidate) => {
        if (!broken.has(candidate)) return [candidate];
        const { message, fix } = candidate;
        if (message.fix && fix !== message.fix) {
          delete message.unsafeFix;
          return [{ message, fix: message.fix }];
        }
        withhold(message, WOULD_NOT_PARSE);
        return [];
      });
    }
    return [];
  }

  private async apply(fixes: readonly Candidate[]): Promise<void> {
    const texts = new Map<string, string>();
    for (const [path, edits] of editsByFile(fixes.flatMap(({ fix }) => fix.edits))) {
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
