import type { ActiveRule } from '../config/resolved.js';
import { type Project, SETTINGS_PATH } from '../project/project.js';
import type { SourceFile } from '../project/source-file.js';
import type { Span } from '../source/span.js';
import { Fixer, type TextEdit } from './fixer.js';
import type { Edit, Fix, LintMessage, Region, RelatedLocation, UnsafeFix } from './results.js';
import type { FixFunction, Report, Rule } from './rule.js';

export function regionOf({ lines }: SourceFile, { start, end }: Pick<Span, 'start' | 'end'>): Region {
  return {
    line: lines.lineAt(start),
    column: lines.columnAt(start),
    endLine: lines.lineAt(end),
    endColumn: lines.columnAt(end),
  };
}

/** The span to mark: a definition or a use can run over many lines, so its name stands for it. */
export function markOf(span: Span): Span {
  if (!Number.isInteger(span?.start) || !Number.isInteger(span.end) || typeof span.path !== 'string') {
    throw new Error("a report's 'node' must be a node, a token, a definition, a use or { path, start, end }");
  }
  return 'nameToken' in span ? (span.nameToken as Span) : span;
}

/** Turns a report into plain data. It throws on one that breaks the rule API. */
export function messageOf({ id, rule, severity }: ActiveRule, report: Report, file: SourceFile): LintMessage {
  const { project } = file;
  const template = templateOf(rule, report);
  const mark = markOf(report.node);
  if (mark.path !== file.path) throw new Error("a report's 'node' must lie in the linted file");
  const message: LintMessage = {
    ruleId: id,
    severity,
    message: template.replace(/\{\{\s*([^{}]+?)\s*\}\}/g, (whole, name) => String(report.data?.[name] ?? whole)),
    ...(report.messageId !== undefined && { messageId: report.messageId }),
    ...regionOf(file, mark),
  };
  if (report.help) message.help = report.help;

  const related = locationsOf(project, report.related);
  if (related.length > 0) message.related = related;

  const fixOf = (make: FixFunction | undefined, uses: Report['repairs']): Fix | undefined => {
    const made = make?.(new Fixer(file.path));
    if (!made) return undefined;
    if (!rule.meta.fixable) throw new Error("a rule with fixes must set meta.fixable to 'code'");
    const edits = checkedEdits(project, Symbol.iterator in made ? [...made] : [made]);
    const repairs = locationsOf(project, uses);
    return edits.length > 0
      ? { edits, ...(repairs.length > 0 && { repairs }), ...(report.waits && { waits: true }) }
      : undefined;
  };
  const doubted = (fix: Fix, reason: string, onlyTypesInDoubt: boolean | undefined): UnsafeFix => ({
    reason,
    ...fix,
    ...(onlyTypesInDoubt === true && { onlyTypesInDoubt }),
  });
  const { unsafe, unsafeFix } = report;
  const fix = fixOf(report.fix, report.repairs);
  const bolder = fixOf(unsafeFix?.fix, unsafeFix?.repairs ?? report.repairs);
  if (fix && unsafe) message.unsafeFix = doubted(fix, unsafe, report.onlyTypesInDoubt);
  else if (fix) message.fix = fix;
  if (bolder && unsafeFix) message.unsafeFix = doubted(bolder, unsafeFix.reason, unsafeFix.onlyTypesInDoubt);
  if (!message.fix && !message.unsafeFix && report.fixWithheld) message.fixWithheld = report.fixWithheld;
  if (report.heldBackByMsvc) message.heldBackByMsvc = true;
  return message;
}

function templateOf({ meta: { messages } }: Rule, { messageId, message }: Report): string {
  if (messageId === undefined) {
    if (typeof message === 'string' && message) return message;
    throw new Error("a report needs a 'message' or a 'messageId'");
  }
  const template = Object.hasOwn(messages, messageId) && messages[messageId];
  if (!template) throw new Error(`'${messageId}' is not in meta.messages`);
  return template;
}

function locationsOf(project: Project, notes: Report['related'] = []): RelatedLocation[] {
  return notes
    .filter(({ node }) => markOf(node).path !== SETTINGS_PATH)
    .map(({ node, message }) => ({ filePath: node.path, message, ...regionOf(project.file(node.path), markOf(node)) }));
}

/** Sorts edits, and joins those that touch. Insertions at one place keep the order in which they were made. */
function checkedEdits(project: Project, made: TextEdit[]): Edit[] {
  const sorted = made.toSorted((a, b) =>
    a.path === b.path ? a.start - b.start || a.end - b.end : a.path < b.path ? -1 : 1,
  );
  const joined: TextEdit[] = [];
  for (const edit of sorted) {
    const { path, start, end, text } = edit;
    const fits = Number.isInteger(start) && Number.isInteger(end) && start >= 0 && start <= end;
    if (!fits || typeof text !== 'string' || end > project.file(path).text.length) {
      throw new Error('an edit needs a text and a range inside its file');
    }
    const last = joined.at(-1);
    if (last?.path !== path || last.end < start) joined.push(edit);
    else if (last.end === start) joined[joined.length - 1] = { path, start: last.start, end, text: last.text + text };
    else throw new Error('the edits of one fix overlap');
  }
  return joined.flatMap((edit): Edit[] => {
    const file = project.file(edit.path);
    const replaced = file.text.slice(edit.start, edit.end);
    if (edit.text === replaced) return [];
    // Where the replaced text mixes line endings, its lines keep theirs in turn.
    const endings = replaced.match(/\r\n?|\n/g) ?? [];
    const ending = file.lines.endingAt(edit.end);
    const text = edit.text.replace(/\r\n?|\n/g, () => endings.shift() ?? ending);
    return [{ filePath: edit.path, range: [edit.start, edit.end], text, ...regionOf(file, edit) }];
  });
}
