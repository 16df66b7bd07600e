import { diffArrays } from 'diff';
import {
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  type Position,
  TextEdit,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import type { FileChange } from '../../core/fixer/passes.js';
import { fixesThatParse } from '../../core/fixer/verify.js';
import type { SourceFile } from '../../core/project/source-file.js';
import type { Fix, LintMessage } from '../../core/runner/results.js';
import { Lines } from '../../core/source/lines.js';
import { diagnosticOf, rangeOf, type UriOf } from './diagnostics.js';
import type { LiveProject } from './live-project.js';

export const FIX_ALL = `${CodeActionKind.SourceFixAll}.cxxlint`;

export async function actionsFor(
  live: LiveProject,
  path: string,
  { range, context }: CodeActionParams,
  uriOf: UriOf,
): Promise<CodeAction[]> {
  const wants = (kind: string) => context.only?.some((only) => `${kind}.`.startsWith(`${only}.`)) ?? true;
  const messages = live.lint(path);
  const touched = messages.filter((message) => {
    const { start, end } = rangeOf(message);
    return !isBefore(end, range.start) && !isBefore(range.end, start);
  });
  const actions = wants(CodeActionKind.QuickFix)
    ? touched.flatMap((message) => quickFixes(live, path, message, uriOf))
    : [];
  // Editors ask at every move of the cursor, and fixing takes several passes.
  if (wants(FIX_ALL) && (context.only ? messages : touched).some(({ fix }) => fix)) {
    const changes = await live.fixAll(path);
    const edit = { changes: Object.fromEntries(changes.map((change) => [uriOf(change.filePath), lineEdits(change)])) };
    if (changes.length > 0) actions.push({ title: 'Apply all safe cxxlint fixes', kind: FIX_ALL, edit });
  }
  return actions;
}

function isBefore(a: Position, b: Position): boolean {
  return a.line < b.line || (a.line === b.line && a.character < b.character);
}

function quickFixes(live: LiveProject, path: string, message: LintMessage, uriOf: UriOf): CodeAction[] {
  const { ruleId, fix, unsafeFix } = message;
  if (!ruleId) return [];
  const shared = { kind: CodeActionKind.QuickFix, diagnostics: [diagnosticOf(message, live.configs, uriOf)] };
  const parses = (made: Fix) => fixesThatParse(live.project, [{ message, fix: made }]).length > 0;
  const actions: CodeAction[] = [];
  if (fix && parses(fix))
    actions.push({ ...shared, title: `Fix ${ruleId}`, isPreferred: true, edit: workspaceEdit(fix, uriOf) });
  if (unsafeFix && parses(unsafeFix)) {
    actions.push({
      ...shared,
      title: `Fix ${ruleId} (unsafe: ${unsafeFix.reason})`,
      edit: workspaceEdit(unsafeFix, uriOf),
    });
  }
  if (live.configs.rules.has(ruleId)) {
    const edit = { changes: { [uriOf(path)]: [disabling(live.project.file(path), message.line, ruleId)] } };
    actions.push({ ...shared, title: `Disable ${ruleId} for this line`, edit });
  }
  return actions;
}

function workspaceEdit({ edits }: Fix, uriOf: UriOf): WorkspaceEdit {
  const changes: Record<string, TextEdit[]> = {};
  for (const edit of edits) {
    const uri = uriOf(edit.filePath);
    changes[uri] = [...(changes[uri] ?? []), TextEdit.replace(rangeOf(edit), edit.text)];
  }
  return { changes };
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
