import type { LintMessage } from '../core/runner/results.js';
import { ruleNameOf, severityOf } from './findings.js';
import type { Formatter } from './formatter.js';
import { attributes, xmlDeclaration } from './markup.js';

export const checkstyle: Formatter = (results) => {
  const files = results.flatMap(({ filePath, messages }) => [
    `  <file ${attributes({ name: filePath })}>`,
    ...messages.map(errorOf),
    '  </file>',
  ]);
  return [xmlDeclaration, '<checkstyle version="4.3">', ...files, '</checkstyle>\n'].join('\n');
};

function errorOf(finding: LintMessage): string {
  const { line, column, message } = finding;
  const source = `cxxlint.${ruleNameOf(finding)}`;
  return `    <error ${attributes({ line, column, severity: severityOf(finding), message, source })}/>`;
}
