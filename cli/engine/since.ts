// --since: a changed file is reported whole, and an unchanged one for the findings that it did not have before.
import path from 'node:path';
import { Tokenized } from '../../core/preprocessor/tokenize.js';
import { reachOfChange } from '../../core/project/change-reach.js';
import { scan } from '../../core/project/facts.js';
import type { LintMessage, Region } from '../../core/runner/results.js';
import { type Changes, changesSince, textsBefore } from '../files/changes.js';
import { kindOf } from '../files/kinds.js';
import type { Workspace } from './workspace.js';

type LintedFiles = Awaited<ReturnType<Workspace['lint']>>;

/** Knows a finding again after fixes have moved its line. */
interface Likeness {
  finding: string;
  /** Its related places in changed files. An old finding that cites a new one has something new to say. */
  cited: string[];
}

export class ChangeScope {
  private readonly earlier = new Map<string, Likeness[]>();
  /** Spares a second lint of the same texts. */
  private unreported: LintedFiles | undefined;

  /** Nothing, with a notice, when the change can reach every file. */
  static async of(workspace: Workspace, ref: string): Promise<ChangeScope | undefined> {
    const { project, configs, problems } = workspace;
    const changes = changesSince(project.root, ref);
    const config = configs.sources.find(
      (source) => changes.has(source) && !configs.databases.some(({ file }) => file === source),
    );
    if (config) {
      workspace.notices.push(`${path.relative(project.root, config)} has changed, so --since reports every file`);
      return undefined;
    }
    const isCode = (filePath: string) => project.factsOf(filePath) || /source|user/.test(kindOf(filePath) ?? '');
    const before = textsBefore(
      changes,
      [...changes.keys()].filter((filePath) => isCode(filePath) && !problems.has(filePath)),
    );
    const facts = new Map(
      [...before].map(([at, text]) => [at, text === undefined ? text : scan(new Tokenized(at, text))]),
    );
    const reach = reachOfChange(project, facts);
    const paths = workspace.linted.filter((filePath) => changes.has(filePath) || reach.has(filePath));
    const scope = new ChangeScope(workspace, changes, paths);
    await scope.recordEarlier(before);
    return scope;
  }

  private constructor(
    private readonly workspace: Workspace,
    private readonly changes: Changes,
    private readonly paths: readonly string[],
  ) {}

  async lint(): Promise<LintedFiles> {
    const files = this.unreported ?? (await this.workspace.lint(this.paths));
    this.unreported = undefined;
    return files.map((file) => ({
      ...file,
      unparsed: file.unparsed.filter(({ filePath }) => this.isChanged(filePath)),
    }));
  }

  isChanged(filePath: string): boolean {
    return this.changes.has(filePath);
  }

  /** Those of a file's findings that are to be reported. Each earlier finding accounts for one. */
  newAmong(filePath: string, messages: readonly LintMessage[]): LintMessage[] {
    const earlier = [...(this.earlier.get(filePath) ?? [])];
    return messages.filter((message) => {
      if (earlier.length === 0) return true;
      const { finding, cited } = this.likenessOf(filePath, message);
      const index = earlier.findIndex((old) => old.finding === finding && cited.every((at) => old.cited.includes(at)));
      if (index >= 0) earlier.splice(index, 1);
      return index < 0;
    });
  }

  private async recordEarlier(before: ReadonlyMap<string, string | undefined>): Promise<void> {
    const { workspace } = this;
    const { project } = workspace;
    this.unreported = await workspace.lint(this.paths);
    const unchanged = this.unreported.filter((file) => !this.isChanged(file.path) && file.messages.length > 0);
    if (unchanged.length === 0) return;
    const now = new Map([...before.keys()].map((at) => [at, project.factsOf(at) && project.file(at).text]));
    workspace.rewind(before);
    for (const { path: filePath, messages } of await workspace.lint(unchanged.map((file) => file.path))) {
      const likenesses = messages.map((message) => this.likenessOf(filePath, message));
      this.earlier.set(filePath, likenesses);
    }
    workspace.update(now);
  }

  private likenessOf(filePath: string, message: LintMessage): Likeness {
    const codeAt = (at: string, { line }: Region) =>
      this.workspace.project.file(at).lines.textOf(line).replace(/\s+/g, '');
    const notes = (message.related ?? []).filter((note) => this.isChanged(note.filePath));
    return {
      finding: JSON.stringify([message.ruleId, message.message, message.fatal || codeAt(filePath, message)]),
      cited: notes.map((note) => `${note.filePath} ${codeAt(note.filePath, note)}`),
    };
  }
}
