import type { SourceFile } from '../../project/source-file.js';
import type { Report, Rule } from '../../runner/rule.js';
import { contains, type Span } from '../../source/span.js';
import { spellingAdvice } from '../../spelling.js';
import { listOf } from '../data.js';
import { causeOf, type Place } from '../place.js';
import type { WrittenCustomRule } from '../schema.js';
import { type Found, macroFinder, queryFinder } from './finders.js';

const PLACEHOLDER = /\{\{\s*([\w.-]+)\s*\}\}/g;

/** Makes a rule from an entry of `customRules`. */
export function customRule(written: WrittenCustomRule, place: Place): Rule {
  const { query, macro, message, fix, unsafe } = written;
  if ((query === undefined) === (macro === undefined)) throw place.error("give either 'query' or 'macro'");
  if (unsafe && fix === undefined) throw place.error("'unsafe' describes a fix; add 'fix', or remove it");
  let finder: ReturnType<typeof queryFinder>;
  try {
    finder = query === undefined ? macroFinder(listOf(macro)) : queryFinder(query);
  } catch (error) {
    throw place.at(query === undefined ? 'macro' : 'query').error(causeOf(error));
  }
  for (const key of ['message', 'help', 'fix'] as const) {
    for (const [, name = ''] of written[key]?.matchAll(PLACEHOLDER) ?? []) {
      if (finder.names.includes(name)) continue;
      throw place.at(key).error(`there is no capture '${name}'; ${spellingAdvice(name, finder.names)}`);
    }
  }
  return {
    meta: {
      type: 'suggestion',
      docs: {
        description: message.replace(PLACEHOLDER, '...'),
        recommended: written.severity === 'error' || written.severity === 2 ? 'error' : 'warn',
      },
      messages: { found: message },
      ...(fix !== undefined && { fixable: 'code' }),
    },
    create: (context) =>
      finder.visitor(context.file, (found) => context.report(reportOf(written, found, context.file))),
  };
}

function reportOf({ help, fix, unsafe }: WrittenCustomRule, { span, texts }: Found, file: SourceFile): Report {
  const data = Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, oneLine(text)]));
  const report = { node: span, messageId: 'found', data, help: help && filled(help, data) };
  if (fix === undefined) return report;
  const definition = file.definitionAt(span.start);
  const replacement = filled(definition ? fix.replace(/\r?\n/g, ' \\\n') : fix, texts);
  if (dropsComment(file, span, replacement)) return { ...report, fixWithheld: 'the fix would drop a comment' };
  const names = (text: string) => text.split(/[^\w$]+/).includes(definition?.name ?? ' ');
  if (names(replacement) && !names(texts.report ?? '')) {
    return { ...report, fixWithheld: `the fix would make '${definition?.name}' refer to itself` };
  }
  return { ...report, unsafe, fix: (fixer) => fixer.replaceText(span, replacement) };
}

function filled(template: string, texts: Readonly<Record<string, string>>): string {
  return template.replace(PLACEHOLDER, (_, name: string) => texts[name] ?? '');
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
