import { diffArrays } from 'diff';
import { type CodeAction, CodeActionKind, type CodeActionParams, type Position, TextEdit } from 'vscode-languageserver';
import type { FileChange } from '../../core/fixer/passes.js';
import { fixesThatParse } from '../../core/fixer/verify.js';
import type { SourceFile } from '../../core/project/source-file.js';
import type { Fix, LintMessage } from '../../core/runner/results.js';
import { Lines } from '../../core/source/lines.js';
import { diagnosticOf, rangeOf } from './diagnostics.js';
import type { LiveProject } from './live-project.js';
import { type Addressee, workspaceEdit } from './workspace-edit.js';

export const FIX_ALL = `${CodeActionKind.SourceFixAll}.cxxlint`;

export async function actionsFor(
  live: LiveProject,
  path: string,
  { range, context }: CodeActionParams,
  addressee: Addressee,
): Promise<CodeAction[]> {
  const wants = (kind: string) => context.only?.some((only) => `${kind}.`.startsWith(`${only}.`)) ?? true;
  const isTouched = (message: LintMessage) => {
    const { start, end } = rangeOf(message);
    return !isBefore(end, range.start) && !isBefore(range.end, start);
  };
  // Editors ask at every move of the cursor, so the dear steps wait for a finding under it or a request by kind.
  const isAskedFor = (message: LintMessage) => (context.only && wants(FIX_ALL)) || isTouched(message);
  let messages = live.lint(path, false);
  if (messages.some((message) => message.fatal || ((message.fix ?? message.unsafeFix) && isAskedFor(message)))) {
    // A fix rests on other files, and not every editor tells when one changes.
    live.distrustDisk();
    await live.sync();
    messages = live.lint(path, true);
  }
  const actions = wants(CodeActionKind.QuickFix)
    ? messages.filter(isTouched).flatMap((message) => quickFixes(live, path, message, addressee))
    : [];
  if (wants(FIX_ALL) && messages.some((message) => message.fix && isAskedFor(message))) {
    const edits = new Map((await live.fixAll(path)).map((change) => [change.filePath, lineEdits(change)]));
    const edit = edits.size > 0 && workspaceEdit(edits, live, addressee);
    if (edit) actions.push({ title: 'Apply all safe cxxlint fixes', kind: FIX_ALL, edit });
  }
  return actions;
}

function isBefore(a: Position, b: Position): boolean {
  return a.line < b.line || (a.line === b.line && a.character < b.character);
}

function quickFixes(live: LiveProject, path: string, message: LintMessage, addressee: Addressee): CodeAction[] {
  const { ruleId, fix, unsafeFix } = message;
  if (!ruleId) return [];
  const diagnostics = [diagnosticOf(message, live.configs, addressee.uriOf)];
  const parses = (made: Fix) => fixesThatParse(live.project, [{ message, fix: made }]).length > 0;
  const actions: CodeAction[] = [];
  const offer = (action: CodeAction, edits: ReadonlyMap<string, TextEdit[]>) => {
    const edit = workspaceEdit(edits, live, addressee);
    if (edit) actions.push({ ...action, kind: CodeActionKind.QuickFix, diagnostics, edit });
  };
  if (fix && parses(fix)) offer({ title: `Fix ${ruleId}`, isPreferred: true }, editsOf(fix));
  if (unsafeFix && parses(unsafeFix))
    offer({ title: `Fix ${ruleId} (unsafe: ${unsafeFix.reason})` }, editsOf(unsafeFix));
  if (live.configs.rules.has(ruleId)) {
    const edit = disabling(live.project.file(path), message.line, ruleId);
    offer({ title: `Disable ${ruleId} for this line` }, new Map([[path, [edit]]]));
  }
  return actions;
}

function editsOf({ edits }: Fix): Map<string, TextEdit[]> {
  const byPath = new Map<string, TextEdit[]>();
  for (const edit of edits) {
    byPath.set(edit.filePath, [...(byPath.get(edit.filePath) ?? []), TextEdit.replace(rangeOf(edit), edit.text)]);
  }
  return byPath;
}

/** Whole lines, so that the editor keeps its cursor and marks on the others. */
function lineEdits({ before, after }: FileChange): TextEdit[] {
  const split = (text: string) => text.match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g) ?? [];
  const lines = new Lines(before);
  const position = (offset: number) => ({ line: lines.lineAt(offset) - 1, character: lines.columnAt(offset) - 1 });
  const edits: TextEdit[] = [];
  let offset = 0;
  let open: TextEdit | undefined;
  for (const { value, added, removed } of diffArrays(split(before), split(after))) {
    const text = value.join('');
    if (!added && !removed) open = undefined;
    else if (!open) {
      open = TextEdit.insert(position(offset), '');
      edits.push(open);
    }
    if (!added) offset += text.length;
    if (open && added) open.newText += text;
    else if (open) open.range = { start: open.range.start, end: position(offset) };
  }
  return edits;
}

/** A comment above a `#define` covers all of it, and one inside would cut it short. */
function disabling(file: SourceFile, findingLine: number, ruleId: string): TextEdit {
  const { lines } = file;
  const directive = file.tokens.directiveAt(lines.start(findingLine));
  const line = directive ? lines.lineAt(directive.start) : findingLine;
  const existing = line > 1 && /^\s*\/\/\s*cxxlint-disable-next-line\s+(?=\w)/.exec(lines.textOf(line - 1));
  if (existing) return TextEdit.insert({ line: line - 2, character: existing[0].length }, `${ruleId}, `);
  const indent = /^[ \t]*/.exec(lines.textOf(line))?.[0];
  const comment = `${indent}// cxxlint-disable-next-line ${ruleId}${lines.endingAt(lines.start(line))}`;
  return TextEdit.insert({ line: line - 1, character: 0 }, comment);
}
