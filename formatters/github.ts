import { accountOf, type Finding, findingsOf, ruleNameOf, severityOf } from './findings.js';
import type { Formatter } from './formatter.js';
import { repositoryPath } from './paths.js';
import { printable } from './terminal-text.js';

export const github: Formatter = (results, { root }) =>
  findingsOf(results)
    .map((finding) => commandOf(finding, (filePath) => repositoryPath(root, filePath)))
    .join('');

function commandOf(finding: Finding, nameOf: (filePath: string) => string): string {
  const { line, endLine, column, endColumn } = finding;
  const properties = {
    title: `cxxlint (${ruleNameOf(finding)})`,
    file: nameOf(finding.filePath),
    line,
    endLine,
    // An annotation of several lines may not have columns.
    ...(line === endLine && { col: column, endColumn }),
  };
  const list = Object.entries(properties).map(([key, value]) => `${key}=${escaped(String(value), /[%\r\n:,]/g)}`);
  // The job's log shows only the text, so the text repeats the place.
  const text = escaped(accountOf(finding, nameOf).join('\n'), /[%\r\n]/g);
  return `::${severityOf(finding)} ${list.join(',')}::${text}\n`;
}

function escaped(text: string, special: RegExp): string {
  return printable(text.replace(special, (character) => encodeURIComponent(character)));
}
