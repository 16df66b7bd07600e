import { createHash } from 'node:crypto';
import { groupBy } from '../../core/group-by.js';
import type { LintResult } from '../../core/runner/results.js';
import { findingsOf, metaOf, ruleNameOf } from '../findings.js';
import type { Formatter, FormatterContext } from '../formatter.js';
import { attributes, escapeMarkup } from '../markup.js';
import { repositoryPath } from '../paths.js';
import { sourcesOf } from '../sources.js';
import { counted, summaryOf } from '../summary.js';
import { printable } from '../terminal-text.js';
import { largestFirst } from '../triage.js';
import { script, style } from './assets.js';

type RuleCounts = [rule: string, count: number][];

/** The findings are in the markup and the script only hides some, so the page reads where scripts are blocked. */
export const html: Formatter = async (results, context) => {
  const faulty = results.filter(({ messages }) => messages.length > 0);
  const body =
    faulty.length > 0 ? await reportOf(faulty, context) : `<p>No problems in ${counted(results.length, 'file')}.</p>`;
  const policy = `default-src 'none'; style-src ${digestOf(style)}; script-src ${digestOf(script)}`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>cxxlint report</title>
<style>${style}</style>
</head>
<body>
<h1>cxxlint report</h1>
${body}
<footer>cxxlint ${escapeMarkup(context.version)}</footer>
</body>
</html>
`;
};

function digestOf(text: string): string {
  return `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
}

async function reportOf(results: LintResult[], context: FormatterContext): Promise<string> {
  const { groupedMarkup } = await import('./groups.js');
  const files = {
    sources: sourcesOf(context),
    nameOf: (filePath: string) => printable(repositoryPath(context.root, filePath)),
  };
  const { problems, fixable } = summaryOf(results);
  const rules = ruleCountsOf(results);
  const names = results.map(({ filePath }) => files.nameOf(filePath));
  return [
    `<p>${problems}${fixable && `; ${fixable}`}</p>`,
    ...rules.map(([rule, count]) => ruleMarkup(rule, count, context)),
    filtersOf(rules, names),
    '<main>',
    groupedMarkup(results, files, context),
    '</main>',
    `<script>${script}</script>`,
  ].join('\n');
}

/** The most frequent first. */
function ruleCountsOf(results: LintResult[]): RuleCounts {
  return largestFirst(groupBy(findingsOf(results), ruleNameOf)).map(([rule, { length }]) => [rule, length]);
}

function ruleMarkup(rule: string, count: number, context: FormatterContext): string {
  const docs = metaOf(rule, context)?.docs;
  const description = escapeMarkup(docs?.description ?? '');
  const title = `<b>${escapeMarkup(rule)}</b> (${count}) <span class="faint">${description}</span>`;
  if (!docs?.details) return `<div>${title}</div>`;
  const details = escapeMarkup(docs.details).replace(/(?<!`)`([^`]+)`(?!`)/g, '<code>$1</code>');
  return `<details><summary>${title}</summary><p>${details}</p></details>`;
}

function filtersOf(rules: RuleCounts, names: string[]): string {
  const option = (value: string, label = '') => `<option ${attributes({ value })}>${escapeMarkup(label)}</option>`;
  const ruleOptions = rules.map(([rule, count]) => option(rule, `${rule} (${count})`));
  const severityOptions = [option('', 'all'), option('error', 'errors'), option('warning', 'warnings')];
  return `<form hidden>
<label>Rule <select name="rule">${option('', 'all')}${ruleOptions.join('')}</select></label>
<label>Severity <select name="severity">${severityOptions.join('')}</select></label>
<label>File <input name="file" type="search" list="files" placeholder="part of a path"></label>
<datalist id="files">${names.map((name) => option(name)).join('')}</datalist>
<output name="shown"></output>
</form>`;
}
