import { loadConfigs } from '../../core/config/load.js';
import type { ConfigOptions, Configs } from '../../core/config/resolved.js';
import { confined } from '../../core/fixer/confine.js';
import { type FileChange, fixAll } from '../../core/fixer/passes.js';
import type { Project } from '../../core/project/project.js';
import { lintFile } from '../../core/runner/lint-file.js';
import { type LintMessage, resultOf } from '../../core/runner/results.js';
import { builtInRules } from '../../rules/index.js';
import { baselineSift } from '../baseline/sift.js';
import { searchDepthFor } from '../engine/ignored-search.js';
import type { RunRequest, Target } from '../engine/request.js';
import { indexSettings, Workspace } from '../engine/workspace.js';
import { targetAround } from '../files/discover.js';
import { kindOf } from '../files/kinds.js';
import { originsIn } from '../files/origins.js';
import { readSource, stampOf, textIfReadable } from '../files/read.js';

/** What is worked out afresh whenever the disk may have changed. */
interface State {
  workspace: Workspace;
  configs: Configs;
  sift: NonNullable<RunRequest['sift']>;
  /** The files that may be reported and fixed. */
  editable: Set<string>;
  originOf: NonNullable<RunRequest['originOf']>;
  /** What the index was built with, apart from the files. */
  basis: string;
  configStamps: string;
  gitIgnored: readonly string[];
  notices: readonly string[];
}

/** One project's index, kept in step with the editor's buffers and with the disk. */
export class LiveProject {
  readonly buffers = new Map<string, string>();
  private state: State | undefined;
  /** The buffers' texts that the index has. */
  private readonly laid = new Map<string, string>();
  private diskMayDiffer = true;

  constructor(private readonly options: ConfigOptions) {}

  get project(): Project {
    return this.current.workspace.project;
  }

  get configs(): Configs {
    return this.current.configs;
  }

  /** What went wrong without stopping the work. */
  get notices(): readonly string[] {
    return this.current.notices;
  }

  /** Makes the next `sync` look for new, changed and removed files, configs among them. */
  distrustDisk(): void {
    this.diskMayDiffer = true;
  }

  /** Brings the index up to date. It throws on a broken config, and then tries again at the next call. */
  async sync(): Promise<void> {
    if (this.diskMayDiffer || this.current.configStamps !== stampsOf(this.configs.sources)) await this.readDisk();
    const changed = [...this.buffers].filter(([path, text]) => this.laid.get(path) !== text);
    for (const [path, text] of changed) this.laid.set(path, text);
    if (changed.length > 0) this.current.workspace.update(new Map(changed));
  }

  /** `handsOutFixes` is worth a whole search of what git ignores. */
  lint(path: string, handsOutFixes: boolean): LintMessage[] {
    const { workspace, configs, gitIgnored } = this.current;
    for (;;) {
      const messages = this.lintOnce(path);
      const depth = gitIgnored.length > 0 && searchDepthFor(messages, configs, handsOutFixes);
      if (!depth || !workspace.admitIgnored(gitIgnored, depth)) return messages;
    }
  }

  /** Whether the index has the text that the editor would edit. A stamp can outlast a change, so the text decides. */
  isCurrent(path: string): boolean {
    if (this.buffers.has(path) || textOnDisk(path) === this.project.file(path).text) return true;
    this.current.workspace.stamps.set(path, '');
    this.distrustDisk();
    return false;
  }

  private lintOnce(path: string): LintMessage[] {
    const { project, current } = this;
    if (!current.editable.has(path)) return [];
    const file = project.file(path);
    const { messages } = lintFile(file, current.configs.for(path));
    // To have a file open is to name it.
    const originOf = (edited: string) =>
      this.buffers.has(edited) || this.options.ignore === false ? undefined : current.originOf(edited);
    const result = resultOf(
      path,
      messages.map((message) => confined(message, current.editable, project.root, originOf)),
    );
    return current.sift(result, () => file.text).messages;
  }

  /** What `--fix` would do about one file's findings. The index is left as it was. */
  async fixAll(path: string): Promise<FileChange[]> {
    const { workspace } = this.current;
    const originals = new Map<string, string>();
    const update = async (texts: ReadonlyMap<string, string>) => {
      for (const changed of texts.keys())
        if (!originals.has(changed)) originals.set(changed, this.project.file(changed).text);
      workspace.update(texts);
    };
    try {
      const lint = async () => new Map([[path, this.lint(path, true)]]);
      return (await fixAll({ project: this.project, lint, update }, 'safe')).changes.flat();
    } finally {
      workspace.update(originals);
    }
  }

  private get current(): State {
    if (!this.state) throw new Error('the project has not been read');
    return this.state;
  }

  private async readDisk(): Promise<void> {
    const open = [...this.buffers.keys()];
    const found = await Promise.all(open.map((path) => targetAround(path, this.options)));
    const merged = (part: keyof Omit<Target, 'root'>) =>
      [...new Set(found.flatMap((target) => target[part] ?? []))].sort();
    const target = {
      root: found[0]?.root ?? '',
      linted: merged('linted'),
      indexed: merged('indexed'),
      buildFiles: merged('buildFiles'),
      extensionless: merged('extensionless'),
    };
    const configs = await loadConfigs(open, this.options, builtInRules);
    const linted = target.linted.filter((path) => !configs.isIgnored(path));
    const basis = JSON.stringify([
      linted.length > 0,
      indexSettings(configs, linted),
      configs.databases.map(({ digest }) => digest),
      target.buildFiles,
      stampsOf(target.buildFiles),
    ]);
    const sift = baselineSift([target]);

    let workspace = this.state?.basis === basis ? this.state.workspace : undefined;
    if (workspace) this.catchUp(workspace, target.indexed);
    else {
      workspace = await Workspace.open(target, { config: this.options });
      workspace.close();
      this.laid.clear();
    }
    const sources = target.indexed.filter((path) => kindOf(path) === 'source' && !configs.isIgnored(path));
    const editable = new Set([...sources, ...linted]);
    this.state = {
      workspace,
      configs,
      sift,
      editable,
      originOf: await originsIn([target], [], target.root),
      basis,
      configStamps: stampsOf(configs.sources),
      gitIgnored: merged('gitIgnored'),
      notices: [...merged('notices'), ...configs.databases.flatMap(({ problem }) => problem ?? [])],
    };
    this.diskMayDiffer = false;
  }

  private catchUp(workspace: Workspace, indexed: readonly string[]): void {
    const texts = new Map<string, string | undefined>();
    for (const path of new Set([...workspace.stamps.keys(), ...indexed])) {
      const stamp = stampOf(path) ?? '';
      const wasOpen = !this.buffers.has(path) && this.laid.delete(path);
      if (this.buffers.has(path) || (!wasOpen && stamp === workspace.stamps.get(path))) continue;
      workspace.stamps.set(path, stamp);
      texts.set(path, textOnDisk(path));
    }
    workspace.update(texts);
    workspace.distrustIgnored();
  }
}

function stampsOf(paths: readonly string[]): string {
  return paths.map(stampOf).join();
}

function textOnDisk(path: string): string | undefined {
  return textIfReadable(() => readSource(path));
}
