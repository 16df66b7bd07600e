import { groupBy } from '../../core/group-by.js';
import { resultOf } from '../../core/runner/results.js';
import type { RunRequest, Target } from '../engine/request.js';
import { type Entry, entriesFor, pair } from './entries.js';
import { Baseline } from './store.js';

/** Takes out of each result the findings that its project's baseline records. */
export function baselineSift(targets: readonly Target[]): NonNullable<RunRequest['sift']> {
  const recorded = new Map<string, Entry[]>();
  for (const { root, linted } of targets) {
    const baseline = new Baseline(root);
    const byFile = groupBy(baseline.entries, ({ file }) => file);
    for (const filePath of byFile.size > 0 ? linted : []) {
      const entries = byFile.get(baseline.nameOf(filePath));
      if (entries) recorded.set(filePath, entries);
    }
  }

  return (result, text) => {
    const entries = recorded.get(result.filePath);
    if (!entries?.[0] || result.messages.length === 0) return result;
    const found = entriesFor(entries[0].file, result.messages, text());
    const pairs = pair(found.values(), entries);
    const remaining = result.messages.filter((message) => {
      const entry = found.get(message);
      return !entry || !pairs.has(entry);
    });
    return { ...result, ...resultOf(result.filePath, remaining) };
  };
}
