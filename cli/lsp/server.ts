import { Console } from 'node:console';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import {
  CodeActionKind,
  type Connection,
  createConnection,
  DidChangeWatchedFilesNotification,
  MessageType,
  ShowMessageNotification,
  TextDocumentSyncKind,
  TextDocuments,
} from 'vscode-languageserver/node.js';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { ConfigOptions } from '../../core/config/resolved.js';
import { realPath } from '../files/paths.js';
import { projectsOf } from '../files/projects.js';
import type { Command } from '../invocation.js';
import { version } from '../package.js';
import { actionsFor, FIX_ALL } from './actions.js';
import { diagnosticOf } from './diagnostics.js';
import { hoverAt } from './hover.js';
import { LiveProject } from './live-project.js';

/** The connection ends the process when the editor says so. */
export const command: Command = async ({ config }) => {
  // Standard output carries the protocol, and a plugin may log.
  globalThis.console = new Console(process.stderr);
  new Server(createConnection(process.stdin, process.stdout), config).listen();
};

interface OpenFile {
  path: string;
  live: LiveProject;
}

class Server {
  private readonly documents = new TextDocuments(TextDocument);
  private readonly projects = new Map<string, LiveProject>();
  /** By URI. */
  private readonly files = new Map<string, OpenFile>();
  /** The documents whose diagnostics are out of date, the most urgent first. */
  private stale: string[] = [];
  private readonly shownProblems = new Map<LiveProject, string>();
  private readonly shownNotices = new Set<string>();
  private lastTask: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly connection: Connection,
    private readonly options: ConfigOptions,
  ) {}

  listen(): void {
    const { connection, documents } = this;
    let canWatch = false;
    let takesVersions = false;
    connection.onInitialize(({ capabilities }) => {
      canWatch = !!capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration;
      takesVersions = !!capabilities.workspace?.workspaceEdit?.documentChanges;
      return {
        serverInfo: { name: 'cxxlint', version: version() },
        capabilities: {
          textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
          codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, FIX_ALL] },
          hoverProvider: true,
        },
      };
    });
    connection.onInitialized(() => {
      if (!canWatch) return;
      // An editor may refuse all the same, and is then served like one that has no watcher.
      connection.client
        .register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: '**/*' }] })
        .catch(() => {});
    });
    connection.onDidChangeWatchedFiles(({ changes }) => {
      if (changes.some(({ uri }) => !IRRELEVANT.test(uri))) this.diskChanged();
    });
    documents.onDidSave(() => this.diskChanged());
    documents.onDidChangeContent(({ document }) => this.edited(document));
    documents.onDidClose(({ document }) => this.closed(document.uri));
    connection.onCodeAction((request) => {
      // If a document changes while the request waits, the editor refuses the edit rather than misplacing it.
      const versions = takesVersions ? new Map(documents.all().map(({ uri, version }) => [uri, version])) : undefined;
      const addressee = { uriOf: this.uriOf, versions };
      return this.withFile(request.textDocument.uri, ({ path, live }) => actionsFor(live, path, request, addressee));
    });
    connection.onHover(({ textDocument, position }) =>
      this.withFile(textDocument.uri, ({ path, live }) => hoverAt(live.project.file(path), position)),
    );
    documents.listen(connection);
    connection.listen();
  }

  private readonly uriOf = (filePath: string): string =>
    [...this.files].find(([, file]) => file.path === filePath)?.[0] ?? pathToFileURL(filePath).href;

  private edited(document: TextDocument): void {
    const { uri } = document;
    const file = this.files.get(uri) ?? this.opened(document);
    file.live.buffers.set(file.path, document.getText());
    this.refresh([uri, ...this.documentsOf(file.live)]);
  }

  private opened({ uri, languageId }: TextDocument): OpenFile {
    const unnamed = `${encodeURIComponent(uri)}.${languageId === 'c' ? 'c' : 'cpp'}`;
    const filePath = realPath(uri.startsWith('file:') ? fileURLToPath(uri) : path.join(this.options.cwd, unnamed));
    const folder = path.dirname(filePath);
    const root = projectsOf([{ argument: filePath, folder, file: filePath }])[0]?.root ?? folder;
    const live = this.projects.get(root) ?? new LiveProject(this.options);
    this.projects.set(root, live);
    live.distrustDisk();
    const file = { path: filePath, live };
    this.files.set(uri, file);
    return file;
  }

  private closed(uri: string): void {
    const file = this.files.get(uri);
    if (!file) return;
    this.files.delete(uri);
    file.live.buffers.delete(file.path);
    file.live.distrustDisk();
    void this.connection.sendDiagnostics({ uri, diagnostics: [] });
    this.refresh(this.documentsOf(file.live));
  }

  private diskChanged(): void {
    for (const live of this.projects.values()) live.distrustDisk();
    this.refresh([...this.files.keys()]);
  }

  private documentsOf(live: LiveProject): string[] {
    return [...this.files].filter(([, file]) => file.live === live).map(([uri]) => uri);
  }

  private refresh(uris: readonly string[]): void {
    const idle = this.stale.length === 0;
    this.stale = [...new Set([...uris, ...this.stale])];
    if (idle) this.publishSoon();
  }

  /** One document a turn, so that edits which arrive meanwhile are taken in before more work is done. */
  private publishSoon(): void {
    setImmediate(async () => {
      const uri = this.stale.shift();
      if (uri === undefined) return;
      await this.withFile(uri, (file) => this.publish(uri, file));
      if (this.stale.length > 0) this.publishSoon();
    });
  }

  private async publish(uri: string, { path, live }: OpenFile): Promise<void> {
    let messages = live.lint(path, false);
    if (messages.some(({ fatal }) => fatal)) {
      // The likeliest cause is a file that changed on disk, of which not every editor tells.
      live.distrustDisk();
      await live.sync();
      messages = live.lint(path, false);
    }
    const document = this.documents.get(uri);
    if (!document || document.getText() !== live.project.file(path).text) return;
    const diagnostics = messages.map((message) => diagnosticOf(message, live.configs, this.uriOf));
    await this.connection.sendDiagnostics({ uri, version: document.version, diagnostics });
  }

  /** Works on an up-to-date index, one task at a time. A failure is shown once, and the server goes on. */
  private withFile<Result>(uri: string, work: (file: OpenFile) => Result | Promise<Result>): Promise<Result | null> {
    const task = this.lastTask.then(async () => {
      const file = this.files.get(uri);
      if (!file) return null;
      try {
        await file.live.sync();
        for (const notice of file.live.notices) this.warnOnce(notice);
        const result = await work(file);
        this.shownProblems.delete(file.live);
        return result;
      } catch (error) {
        file.live.distrustDisk();
        this.show(file.live, error instanceof Error ? error.message : String(error));
        await this.connection.sendDiagnostics({ uri, diagnostics: [] });
        return null;
      }
    });
    this.lastTask = task;
    return task;
  }

  private warnOnce(notice: string): void {
    if (!this.shownNotices.has(notice)) this.tell(MessageType.Warning, notice);
    this.shownNotices.add(notice);
  }

  private show(live: LiveProject, problem: string): void {
    if (this.shownProblems.get(live) === problem) return;
    this.shownProblems.set(live, problem);
    this.tell(MessageType.Error, problem);
  }

  private tell(type: MessageType, text: string): void {
    void this.connection.sendNotification(ShowMessageNotification.type, { type, message: `cxxlint: ${text}` });
  }
}

/** What git and builds write all the time. */
const IRRELEVANT = /\/\.git\/|\.(?:o|obj|d|a|so|lib|dll|pdb|log|tmp|swp)$/;
