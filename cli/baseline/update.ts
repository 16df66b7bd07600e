import path from 'node:path';
import { loadConfigs } from '../../core/config/load.js';
import { groupBy } from '../../core/group-by.js';
import { shownPath } from '../../formatters/paths.js';
import { counted } from '../../formatters/summary.js';
import { builtInRules } from '../../rules/index.js';
import type { RunOutcome, Target } from '../engine/request.js';
import { statOf } from '../files/paths.js';
import { covers, selectAll } from '../files/selection.js';
import type { Invocation } from '../invocation.js';
import { type Entry, entriesFor, pair } from './entries.js';
import { baselineSift } from './sift.js';
import { Baseline } from './store.js';

/** Carries out --suppress-all or --prune-suppressions on a run's unsifted findings, and gives what is left to report. */
export async function updateBaselines(
  outcome: RunOutcome,
  targets: readonly Target[],
  invocation: Invocation,
): Promise<RunOutcome> {
  const recording = invocation.flags['suppress-all'];
  const textOf = (filePath: string) => outcome.sourceOf(filePath) ?? '';
  const wasChecked = await scopeOf(outcome, invocation);
  const notices = [...outcome.notices];

  for (const { root, linted } of targets) {
    const baseline = new Baseline(root);
    const shownName = shownPath(invocation.cwd, baseline.filePath);
    if (!recording && !baseline.exists) {
      notices.push(`there is no ${shownName} to prune`);
      continue;
    }
    const recorded = groupBy(baseline.entries, ({ file }) => file);
    const ours = new Set(linted);
    const matched = new Set<Entry>();
    const added: Entry[] = [];
    for (const { filePath, messages } of outcome.results) {
      if (!ours.has(filePath) || messages.length === 0) continue;
      const file = baseline.nameOf(filePath);
      const found = [...entriesFor(file, messages, textOf(filePath)).values()];
      const pairs = pair(found, recorded.get(file) ?? []);
      for (const entry of found) {
        const match = pairs.get(entry);
        if (match) matched.add(match);
        else if (recording) added.push(entry);
      }
    }
    const kept = baseline.entries.filter(
      (entry) => matched.has(entry) || !wasChecked(path.join(root, entry.file), entry.rule),
    );
    await baseline.save([...kept, ...added]);
    const dropped = `dropped ${baseline.entries.length - kept.length}`;
    const changes = recording ? `added ${added.length}, ${dropped}` : dropped;
    notices.push(`${shownName} holds ${counted(kept.length + added.length, 'finding')} (${changes})`);
  }

  const sift = baselineSift(targets);
  return { ...outcome, notices, results: outcome.results.map((result) => sift(result, () => textOf(result.filePath))) };
}

/** Makes the test of whether this run would have seen a rule's finding in a file, were there one. */
async function scopeOf({ results }: RunOutcome, { cwd, paths, config }: Invocation) {
  const linted = results.filter(({ fatalErrorCount }) => fatalErrorCount === 0).map(({ filePath }) => filePath);
  const configs = await loadConfigs(linted, config, builtInRules);
  const complete = new Set(linted);
  const selections = await selectAll(paths, cwd);

  return (filePath: string, rule: string): boolean => {
    if (!complete.has(filePath)) {
      const last = selections.findLast((selection) => covers(selection, filePath));
      return !!last && !last.negated && !statOf(filePath);
    }
    if (configs.for(filePath).rules.some(({ id }) => id === rule)) return true;
    // What remains is a rule that is off, a plugin's that is not loaded, or a check that no config lists.
    return !config.only && !configs.rules.has(rule) && !rule.includes('/');
  };
}
