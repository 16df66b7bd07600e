import type { SourceFile } from '../../project/source-file.js';
import type { Report } from '../../runner/rule.js';
import { hasEffect } from '../../semantics/flow/effects.js';
import { contains, type Span } from '../../source/span.js';
import { METAVARIABLE } from '../../syntax/pattern.js';
import type { WrittenCustomRule } from '../schema.js';
import type { Found } from './finder.js';
import { filledTemplate, fittedInto, keptApart, leavesItsBody } from './replacement.js';
import { filled, TEMPLATE_NAME } from './templates.js';

export function customReportOf(
  written: WrittenCustomRule,
  found: Found,
  file: SourceFile,
  names: readonly string[],
): Report {
  const { help, fix, pattern } = written;
  const { span, node, bindings } = found;
  const textOf = (part: Span | undefined) => (part ? file.text.slice(part.start, part.end) : '');
  const texts = Object.fromEntries(names.map((name) => [name, found.texts?.[name] ?? textOf(bindings.get(name))]));
  const data = Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, oneLine(text)]));
  const report = { node: span, messageId: 'found', data, help: help && filled(help, data) };
  if (fix === undefined) return report;

  const definition = file.definitionAt(span.start);
  const template = definition ? (pattern ? fix.trimEnd() : fix).replace(/\r?\n/g, ' \\\n') : fix;
  const replacement = pattern ? replacementOf(pattern, template, found, file) : filled(template, texts);
  const withheld = (reason: string) => ({ ...report, fixWithheld: `the fix would ${reason}` });
  if (dropsComment(file, span, replacement)) return withheld('drop a comment');
  const mentions = (text: string) => text.split(/[^\w$]+/).includes(definition?.name ?? ' ');
  if (mentions(replacement) && !mentions(textOf(span))) return withheld(`make '${definition?.name}' refer to itself`);
  if (pattern && node && leavesItsBody(node, replacement)) {
    return withheld("change what an 'if' or a loop governs; add braces first");
  }
  const unsafe = written.unsafe ?? (pattern && repeatedEffectOf(pattern, fix, found, data));
  return { ...report, unsafe, fix: (fixer) => fixer.replaceText(span, replacement) };
}

function replacementOf(pattern: string, template: string, { span, node, bindings }: Found, file: SourceFile): string {
  // A macro's body may lack the pattern's last `;`, and must go on lacking it.
  const lacksEnd = pattern.trimEnd().endsWith(';') && file.text[span.end - 1] !== ';';
  const text = filledTemplate(template.trim().replace(/;$/, lacksEnd ? '' : ';'), bindings, file);
  return keptApart(file.text, span, node ? fittedInto(node, text) : text);
}

function repeatedEffectOf(pattern: string, fix: string, { bindings }: Found, data: Record<string, string>) {
  const countInFix = (name: string) => [...fix.matchAll(TEMPLATE_NAME)].filter(([, used]) => used === name).length;
  const countInPattern = (name: string) =>
    [...pattern.matchAll(METAVARIABLE)].filter(([, many, one]) => (many ?? one) === name).length;
  const repeated = [...bindings].find(
    ([name, { nodes }]) =>
      countInFix(name) > Math.max(1, countInPattern(name)) && nodes.some((node) => hasEffect(node) !== 'no'),
  );
  return repeated && `the fix repeats '${data[repeated[0]]}', which may have a side effect`;
}

function oneLine(text: string): string {
  return text.replace(/\\?[\r\n]/g, ' ').replace(/\s+/g, ' ');
}

/** A rule that captures the comment itself means to change it. */
function dropsComment({ path, text, tokens: { comments } }: SourceFile, span: Span, replacement: string): boolean {
  if (!/\/[/*]/.test(text.slice(span.start + 1, span.end))) return false;
  return comments.some((start, index) => {
    const end = comments[index + 1] as number;
    const isInside = index % 2 === 0 && start > span.start && contains(span, { path, start, end });
    return isInside && !replacement.includes(text.slice(start, end));
  });
}
