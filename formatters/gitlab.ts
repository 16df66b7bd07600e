import { createHash } from 'node:crypto';
import { findingsOf, occurrenceCounter, ruleNameOf } from './findings.js';
import type { Formatter } from './formatter.js';
import { jsonText, wellFormed } from './json-text.js';
import { repositoryPath } from './paths.js';
import { sourcesOf } from './sources.js';

export const gitlab: Formatter = (results, context) => {
  const sources = sourcesOf(context);
  const occurrence = occurrenceCounter();
  const issues = findingsOf(results).map((finding) => {
    const path = repositoryPath(context.root, finding.filePath);
    // GitLab compares branches by fingerprint, so it holds the line's text, which outlives the line's number.
    const code = sources(finding.filePath)?.lines.textOf(finding.line).slice(0, 1000).replace(/\s/g, '');
    const identity = JSON.stringify([path, finding.ruleId, finding.messageId, code]);
    return {
      description: wellFormed(finding.message),
      check_name: ruleNameOf(finding),
      fingerprint: createHash('sha256')
        .update(`${identity}${occurrence(identity)}`)
        .digest('hex'),
      severity: finding.fatal ? 'critical' : finding.severity === 2 ? 'major' : 'minor',
      location: { path: wellFormed(path), lines: { begin: finding.line, end: finding.endLine } },
    };
  });
  return jsonText(issues);
};
