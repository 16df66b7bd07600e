import type { TextEdit, WorkspaceEdit } from 'vscode-languageserver';
import type { UriOf } from './diagnostics.js';
import type { LiveProject } from './live-project.js';

/** What the editor knows files by. */
export interface Addressee {
  uriOf: UriOf;
  /** Of the open documents, by URI. Absent when the editor takes no versioned edits. */
  versions: ReadonlyMap<string, number> | undefined;
}

/** Takes edits by path. There is none if a closed file no longer holds the text that they were made for. */
export function workspaceEdit(
  edits: ReadonlyMap<string, TextEdit[]>,
  live: LiveProject,
  { uriOf, versions }: Addressee,
): WorkspaceEdit | undefined {
  if (![...edits.keys()].every((path) => live.isCurrent(path))) return undefined;
  const byUri = [...edits].map(([path, own]) => [uriOf(path), own] as const);
  if (!versions) return { changes: Object.fromEntries(byUri) };
  // A null version stands for the file on disk.
  return {
    documentChanges: byUri.map(([uri, own]) => ({
      textDocument: { uri, version: versions.get(uri) ?? null },
      edits: own,
    })),
  };
}
