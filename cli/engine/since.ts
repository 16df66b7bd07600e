// --since: a changed file is reported whole, and an unchanged one for the findings that it did not have before.
import path from 'node:path';
import { Tokenized } from '../../core/preprocessor/tokenize.js';
import { reachOfChange } from '../../core/project/change-reach.js';
import { type FileFacts, scan } from '../../core/project/facts.js';
import type { Project } from '../../core/project/project.js';
import type { LintMessage, Region } from '../../core/runner/results.js';
import { type Changes, changesSince, textsBefore } from '../files/changes.js';
import { kindOf } from '../files/kinds.js';
import { dirtyKeys } from './cache.js';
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
    await scope.recordEarlier(before, dirtyKeysOf(project, facts));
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

  private async recordEarlier(before: ReadonlyMap<string, string | undefined>, dirty: Set<number>): Promise<void> {
    const { workspace } = this;
    const { project } = workspace;
    const record = ({ path: filePath, messages }: LintedFiles[number]) =>
      this.earlier.set(
        filePath,
        messages.map((message) => this.likenessOf(filePath, message)),
      );
    this.unreported = await workspace.lint(this.paths);
    const doubtful: string[] = [];
    for (const file of this.unreported) {
      if (this.isChanged(file.path) || file.messages.length === 0) continue;
      // With --cache, a result knows what it depended on.
      if (file.dependencies?.every((key) => !dirty.has(key))) record(file);
      else doubtful.push(file.path);
    }
    if (doubtful.length === 0) return;
    const now = new Map([...before.keys()].map((at) => [at, project.factsOf(at) && project.file(at).text]));
    workspace.update(before);
    for (const file of await workspace.lint(doubtful)) record(file);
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

function dirtyKeysOf(project: Project, earlier: ReadonlyMap<string, FileFacts | undefined>): Set<number> {
  const now = project.allPaths.map((at) => ({ ...(project.factsOf(at) as FileFacts), path: at, digest: 'now' }));
  const then = new Map(now.map((file) => [file.path, file]));
  for (const [at, facts] of earlier) {
    if (facts) then.set(at, { ...facts, path: at, digest: 'then' });
    else then.delete(at);
  }
  return dirtyKeys(then, now);
}
