import path from 'node:path';
import type * as Sarif from 'sarif';
import { type Finding, findingsOf, metaOf, ruleNameOf, severityOf } from '../findings.js';
import type { Formatter, FormatterContext } from '../formatter.js';
import { jsonText } from '../json-text.js';
import { repositoryPath } from '../paths.js';
import { withinLimits } from './limits.js';
import { artifactOf, fileUri, rootId } from './locations.js';
import { messageText } from './message-text.js';
import { resultsOf } from './results.js';
import { descriptorOf } from './rules.js';

const schema = 'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json';

export const sarif: Formatter = async (lintResults, context) => {
  const all = findingsOf(lintResults);
  const findings = all.filter(({ ruleId }) => ruleId !== null);
  const failures = all.filter(({ ruleId }) => ruleId === null).map((failure) => notificationOf(failure, context));
  const rules = rulesOf(findings, context);
  const ruleIds = rules.map(({ id }) => id);
  const { text, notice } = await withinLimits(resultsOf(findings, ruleIds, context), (results, notice) => {
    const notices: Sarif.Notification[] = notice ? [{ level: 'warning', message: { text: notice } }] : [];
    return jsonText(logOf(rules, results, [...notices, ...failures], context));
  });
  if (notice) context.warn(notice);
  return text;
};

function rulesOf(findings: Finding[], context: FormatterContext): Sarif.ReportingDescriptor[] {
  const levels = new Map<string, 'error' | 'warning'>();
  for (const finding of findings) {
    if (levels.get(ruleNameOf(finding)) !== 'error') levels.set(ruleNameOf(finding), severityOf(finding));
  }
  const ids = [...new Set([...Object.keys(context.rulesMeta), ...levels.keys()])].sort();
  return ids.map((id) => descriptorOf(id, metaOf(id, context), levels.get(id)));
}

function notificationOf({ filePath, message }: Finding, { root }: FormatterContext): Sarif.Notification {
  return {
    level: 'error',
    message: { text: messageText(`${repositoryPath(root, filePath)}: ${message}`) },
    locations: [{ physicalLocation: { artifactLocation: artifactOf(root, filePath) } }],
  };
}

/** It has no `automationDetails`, which would override the category that the workflow gives. */
function logOf(
  rules: Sarif.ReportingDescriptor[],
  results: Sarif.Result[],
  notifications: Sarif.Notification[],
  { root, version }: FormatterContext,
): Sarif.Log {
  const run: Sarif.Run = {
    tool: { driver: { name: 'cxxlint', version, semanticVersion: version, rules } },
    // GitHub fails the whole analysis of an unsuccessful run, and one unreadable file should not hide the others.
    invocations: [{ executionSuccessful: true, toolExecutionNotifications: notifications }],
    originalUriBaseIds: { [rootId]: { uri: fileUri(path.join(root, path.sep)) } },
    columnKind: 'utf16CodeUnits',
    newlineSequences: ['\r\n', '\n', '\r'],
    results,
  };
  return { $schema: schema, version: '2.1.0', runs: [run] };
}
