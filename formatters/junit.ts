import { accountOf, type Finding, findingsOf, occurrenceCounter, ruleNameOf, severityOf } from './findings.js';
import type { Formatter } from './formatter.js';
import { attributes, escapeMarkup, xmlDeclaration } from './markup.js';
import { repositoryPath } from './paths.js';

/** A suite for each file. A clean file is one passing case, since some readers fail a report with no tests. */
export const junit: Formatter = (results, { root }) => {
  const nameOf = (filePath: string) => repositoryPath(root, filePath);
  const totals = { tests: 0, failures: 0, errors: 0 };
  const suites = results.flatMap((result) => {
    const file = nameOf(result.filePath);
    const findings = findingsOf([result]);
    const errors = findings.filter(({ fatal }) => fatal).length;
    const counts = { tests: Math.max(1, findings.length), failures: findings.length - errors, errors };
    for (const key of ['tests', 'failures', 'errors'] as const) totals[key] += counts[key];
    const passing = `    <testcase ${attributes({ name: file, classname: file, file })}/>`;
    return [
      `  <testsuite ${attributes({ name: file, ...counts })}>`,
      ...(findings.length > 0 ? failingCases(findings, nameOf) : [passing]),
      '  </testsuite>',
    ];
  });
  const opening = `<testsuites ${attributes({ name: 'cxxlint', ...totals })}>`;
  return [xmlDeclaration, opening, ...suites, '</testsuites>\n'].join('\n');
};

function failingCases(findings: Finding[], nameOf: (filePath: string) => string): string[] {
  const occurrence = occurrenceCounter();
  return findings.flatMap((finding) => {
    const file = nameOf(finding.filePath);
    const title = `${ruleNameOf(finding)} at ${file}:${finding.line}:${finding.column}`;
    // GitLab keeps only one of the cases that share a name.
    const count = occurrence(title);
    const name = count === 1 ? title : `${title} (${count})`;
    const tag = finding.fatal ? 'error' : 'failure';
    const body = accountOf(finding, nameOf).map(escapeMarkup).join('\n');
    return [
      `    <testcase ${attributes({ name, classname: file, file, line: finding.line })}>`,
      `      <${tag} ${attributes({ type: severityOf(finding), message: finding.message })}>${body}</${tag}>`,
      '    </testcase>',
    ];
  });
}
