// How a finding is recognised again after the file around it has changed.
import { createHash } from 'node:crypto';
import { groupBy } from '../../core/group-by.js';
import type { LintMessage } from '../../core/runner/results.js';

/** One recorded finding. Stored files depend on how these fields are computed: a change needs a new version. */
export interface Entry {
  /** From the project root, with forward slashes. */
  file: string;
  rule: string;
  /** The finding's first line. It must match, apart from spacing. */
  code: string;
  /** Hashes of the reported text and of the lines above and below, to choose among findings on equal lines. */
  context: string;
}

/** Counted without spaces, so that reformatting does not move the cut. */
const LEADING_CODE = /^(?: ?[^ ]){0,160}/;

/** The entry that would record each finding. That a file could not be linted is never recorded. */
export function entriesFor(file: string, messages: readonly LintMessage[], text: string): Map<LintMessage, Entry> {
  const lines = text.split(/\r\n?|\n/);
  const codes: string[] = [];
  const codeAt = (index: number) => {
    codes[index] ??= codeOf(lines[index] ?? '');
    return codes[index];
  };
  const neighbour = (index: number, step: number) => {
    let at = index + step;
    while (lines[at] !== undefined && codeAt(at) === '') at += step;
    return lines[at] === undefined ? '' : codeAt(at);
  };

  const entries = new Map<LintMessage, Entry>();
  for (const message of messages) {
    const { ruleId, line, column, endLine, endColumn } = message;
    if (ruleId === null || message.fatal) continue;
    const reported = codeOf((lines[line - 1] ?? '').slice(column - 1, endLine === line ? endColumn - 1 : undefined));
    const context = [reported, neighbour(line - 1, -1), neighbour(line - 1, 1)].map(hash).join('-');
    entries.set(message, { file, rule: ruleId, code: codeAt(line - 1), context });
  }
  return entries;
}

/** Which parts of the context must agree, from the surest match to the loosest. */
const TIERS = [[0, 1, 2], [0, 1], [0, 2], [0], []];

/** Pairs entries of today's findings with recorded ones of the same file. Each recorded entry covers one finding. */
export function pair(found: Iterable<Entry>, recorded: readonly Entry[]): Map<Entry, Entry> {
  const pairs = new Map<Entry, Entry>();
  const unpaired = new Set(found);
  const unused = new Set(recorded);
  for (const parts of TIERS) {
    const keyOf = ({ rule, code, context }: Entry) =>
      [rule, code.replaceAll(' ', ''), ...parts.map((part) => context.split('-')[part])].join('\n');
    const waiting = groupBy(unused, keyOf);
    for (const entry of unpaired) {
      const match = waiting.get(keyOf(entry))?.pop();
      if (!match) continue;
      pairs.set(entry, match);
      unpaired.delete(entry);
      unused.delete(match);
    }
  }
  return pairs;
}

/** A line without what saving it elsewhere may change: spacing, a closing splice, and the encoding. */
function codeOf(line: string): string {
  const plain = line
    .replace(/\s+/g, ' ')
    .replace(/\\ ?$/, '')
    .replace(/[^ -~]+/g, '?')
    .trim();
  return LEADING_CODE.exec(plain)?.[0] ?? '';
}

function hash(code: string): string {
  return createHash('sha256').update(code.replaceAll(' ', '')).digest('hex').slice(0, 4);
}
