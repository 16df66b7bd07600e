import type { LintMessage, LintResult, Region } from '../core/runner/results.js';
import type { RuleMeta } from '../core/runner/rule-meta.js';
import type { FormatterContext } from './formatter.js';

export interface Finding extends LintMessage {
  filePath: string;
}

export function findingsOf(results: readonly LintResult[]): Finding[] {
  return results.flatMap(({ filePath, messages }) => messages.map((message) => ({ ...message, filePath })));
}

export function severityOf({ severity }: LintMessage): 'error' | 'warning' {
  return severity === 2 ? 'error' : 'warning';
}

/** For formats in which every entry needs a rule, a file that could not be linted too. */
export function ruleNameOf({ ruleId }: LintMessage): string {
  return ruleId ?? 'not-linted';
}

export function metaOf(ruleId: string, { rulesMeta }: FormatterContext): RuleMeta | undefined {
  return Object.hasOwn(rulesMeta, ruleId) ? rulesMeta[ruleId] : undefined;
}

export function placeText(name: string, { line, column }: Region): string {
  return `${name}:${line}:${column}`;
}

/** A finding as lines of plain text, for formats that have one field for all of it. */
export function accountOf(finding: Finding, nameOf: (filePath: string) => string): string[] {
  return [
    `${placeText(nameOf(finding.filePath), finding)}: ${finding.message}`,
    ...(finding.help ? [`help: ${finding.help}`] : []),
    ...(finding.related ?? []).map((note) => `note: ${placeText(nameOf(note.filePath), note)}: ${note.message}`),
  ];
}

/** Returns a function that says how often it has been given a key, this time included. */
export function occurrenceCounter(): (key: string) => number {
  const counts = new Map<string, number>();
  return (key) => {
    const count = (counts.get(key) ?? 0) + 1;
    counts.set(key, count);
    return count;
  };
}
