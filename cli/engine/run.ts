import path from 'node:path';
import { confined } from '../../core/fixer/confine.js';
import type { Findings, Fixed } from '../../core/fixer/passes.js';
import { distinctPlaces } from '../../core/runner/lint-file.js';
import { type LintMessage, resultOf } from '../../core/runner/results.js';
import { kindOf } from '../files/kinds.js';
import { BINARY } from '../files/read.js';
import type { RunOutcome, RunRequest } from './request.js';
import { Workspace } from './workspace.js';

/** Lints, and fixes in memory. It writes nothing that lasts but the cache. */
export async function run(request: RunRequest): Promise<RunOutcome> {
  const workspaces: Workspace[] = [];
  const owners = new Map<string, Workspace>();
  const outcome: RunOutcome = {
    results: [],
    changes: [],
    fixed: {},
    hasDatabase: false,
    hidden: [],
    unparsed: [],
    notices: [],
    rulesMeta: {},
    timings: { stages: {}, rules: {} },
    sourceOf(filePath) {
      const workspace = owners.get(filePath) ?? workspaces.find(({ project }) => project.factsOf(filePath));
      try {
        return workspace?.project.file(filePath).text;
      } catch {
        return undefined;
      }
    },
  };
  for (const target of request.targets) {
    const workspace = await Workspace.open(target, request);
    workspaces.push(workspace);
    for (const filePath of workspace.linted) owners.set(filePath, workspace);
    try {
      await lintInto(outcome, workspace, request);
    } finally {
      workspace.close();
    }
  }
  outcome.results.sort((a, b) => (a.filePath < b.filePath ? -1 : 1));
  return outcome;
}

async function lintInto(outcome: RunOutcome, workspace: Workspace, request: RunRequest): Promise<void> {
  const { fix, sift, originOf, since } = request;
  const { project, timings } = workspace;
  const { databases } = workspace.configs;
  const linted = new Set(workspace.linted);
  const scope = since === undefined ? undefined : await (await import('./since.js')).ChangeScope.of(workspace, since);
  const mayApply = (message: LintMessage) => {
    const { fix: safe, unsafeFix } = confined(message, linted, project.root, originOf);
    return !!(safe ?? (unsafeFix && (fix === 'unsafe' || (request.verify && unsafeFix.onlyTypesInDoubt))));
  };
  const relinter = fix && !scope ? new (await import('./relint.js')).Relinter(workspace, mayApply) : undefined;
  let unparsed: RunOutcome['unparsed'] = [];
  let hidden: RunOutcome['hidden'] = [];
  const lint = async (): Promise<Findings> => {
    const files = await (scope ?? relinter ?? workspace).lint();
    unparsed = distinctPlaces(files.flatMap((file) => file.unparsed));
    for (const notice of new Set(files.flatMap((file) => file.notices ?? []))) {
      if (!outcome.notices.includes(notice)) outcome.notices.push(notice);
    }
    hidden = [];
    return new Map(
      files.map(({ path: filePath, messages: all }) => {
        const messages = all.map((message) => confined(message, linted, project.root, originOf));
        const kept = new Set(
          sift?.(resultOf(filePath, messages), () => project.file(filePath).text).messages ?? messages,
        );
        const wanted = scope?.newAmong(filePath, messages) ?? messages;
        for (const message of wanted) if (!kept.has(message)) hidden.push(message);
        return [filePath, wanted.filter((message) => kept.has(message))];
      }),
    );
  };

  let fixed: Fixed | undefined;
  if (fix) {
    const { fixAll } = await import('../../core/fixer/passes.js');
    const started = performance.now();
    const databaseFiles = databases.map(({ file }) => file);
    const verifier =
      request.verify && new (await import('../verify/verifier.js')).Verifier(project, databaseFiles, request);
    try {
      fixed = await fixAll(
        { project, lint, update: async (texts) => (relinter ?? workspace).update(texts), judge: verifier?.judge },
        fix,
      );
      outcome.notices.push(...((await verifier?.conclude()) ?? []));
    } finally {
      await verifier?.close();
    }
    timings.stages.fix = performance.now() - started - (timings.stages.lint ?? 0);
  }
  const outputs = new Map(fixed?.changes.flat().map(({ filePath, after }) => [filePath, after]));
  for (const [filePath, messages] of fixed?.findings ?? (await lint())) {
    // An empty result would pass an unchanged file off as clean.
    if (scope && !scope.isChanged(filePath) && messages.length === 0 && !outputs.has(filePath)) continue;
    const result = resultOf(filePath, messages);
    if (outputs.has(filePath)) result.output = outputs.get(filePath);
    if (fixed?.applied.has(filePath)) result.appliedFixes = fixed.applied.get(filePath);
    outcome.results.push(result);
  }

  outcome.changes = outcome.changes.concat(fixed?.changes ?? []);
  outcome.hasDatabase ||= databases.some(({ problem }) => !problem);
  outcome.hidden = outcome.hidden.concat(hidden);
  outcome.unparsed = outcome.unparsed.concat(unparsed);
  outcome.notices.push(...workspace.notices);
  if (fixed?.unsettled.length) {
    outcome.notices.push(`the fixes of ${fixed.unsettled.join(' and ')} never settle, so none of them was applied`);
  }
  for (const [filePath, problem] of workspace.problems) {
    if (linted.has(filePath) || workspace.configs.isIgnored(filePath)) continue;
    // Colour profiles, precompiled headers and other data share their extensions with fragments of code.
    if (problem === BINARY && kindOf(filePath) !== 'source') continue;
    outcome.notices.push(`uses of macros in ${path.relative(project.root, filePath)} were not checked: ${problem}`);
  }
  for (const [id, { meta }] of workspace.configs.rules) outcome.rulesMeta[id] = meta;
  addTo(outcome.fixed, fixed?.counts ?? {});
  addTo(outcome.timings.stages, timings.stages);
  addTo(outcome.timings.rules, timings.rules);
}

function addTo(totals: Record<string, number>, amounts: Record<string, number>): void {
  for (const [key, amount] of Object.entries(amounts)) totals[key] = (totals[key] ?? 0) + amount;
}
