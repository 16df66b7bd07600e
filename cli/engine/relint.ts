import path from 'node:path';
import { reachOfFixes } from '../../core/project/fix-reach.js';
import type { LintMessage } from '../../core/runner/results.js';
import type { LintedFile } from './jobs.js';
import type { Workspace } from './workspace.js';

/** Lints a workspace between the passes of `--fix`: whole at first, and then only what the edits can affect. */
export class Relinter {
  private readonly results = new Map<string, LintedFile>();
  /** The texts that the results in hand were found in, for the files that have changed since. */
  private readonly earlier = new Map<string, string>();

  /** `mayApply` tells the findings whose fixes this run wants. Those are never taken from an earlier pass. */
  constructor(
    private readonly workspace: Workspace,
    private readonly mayApply: (message: LintMessage) => boolean,
  ) {}

  update(texts: ReadonlyMap<string, string>): void {
    for (const edited of texts.keys()) {
      if (!this.earlier.has(edited)) this.earlier.set(edited, this.workspace.project.file(edited).text);
    }
    this.workspace.update(texts);
  }

  async lint(): Promise<LintedFile[]> {
    const { workspace, earlier, results } = this;
    const reach = reachOfFixes(workspace.project, earlier);
    const isOutdated = (message: LintMessage) => this.mayApply(message) || this.citesEdit(message);
    const paths = workspace.linted.filter(
      (each) => reach.has(each) || (results.get(each)?.messages.some(isOutdated) ?? true),
    );
    for (const result of await workspace.lint(paths)) results.set(result.path, result);
    earlier.clear();
    return workspace.linted.map((each) => results.get(each) as LintedFile);
  }

  /** A place that it gives, in a note, a reason or an edit, may have moved. */
  private citesEdit(message: LintMessage): boolean {
    const text = JSON.stringify(message);
    return [...this.earlier.keys()].some((edited) => text.includes(JSON.stringify(path.basename(edited)).slice(1, -1)));
  }
}
