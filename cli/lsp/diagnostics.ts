import { type Diagnostic, DiagnosticSeverity, type Range } from 'vscode-languageserver';
import type { Configs } from '../../core/config/resolved.js';
import type { LintMessage, Region } from '../../core/runner/results.js';
import { builtInRules } from '../../rules/index.js';
import { packagedUrl } from '../package.js';

export type UriOf = (filePath: string) => string;

/** The protocol counts columns in UTF-16 units, as we do, but from 0. */
export function rangeOf({ line, column, endLine, endColumn }: Region): Range {
  return { start: { line: line - 1, character: column - 1 }, end: { line: endLine - 1, character: endColumn - 1 } };
}

export function diagnosticOf(message: LintMessage, configs: Configs, uriOf: UriOf): Diagnostic {
  const { ruleId, help, related, fixWithheld } = message;
  const page = ruleId && Object.hasOwn(builtInRules, ruleId) ? packagedUrl(`docs/rules/${ruleId}.md`).href : undefined;
  const href = configs.rules.get(ruleId ?? '')?.meta.docs?.url ?? page;
  return {
    range: rangeOf(message),
    severity: message.severity === 2 ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    source: 'cxxlint',
    code: ruleId ?? undefined,
    codeDescription: href ? { href } : undefined,
    message: [message.message, help && `help: ${help}`, fixWithheld && `no fix: ${fixWithheld}`]
      .filter(Boolean)
      .join('\n'),
    relatedInformation: related?.map((place) => ({
      location: { uri: uriOf(place.filePath), range: rangeOf(place) },
      message: place.message,
    })),
  };
}
