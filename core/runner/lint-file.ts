import type { FileConfig } from '../config/resolved.js';
import { MacroDefinition } from '../project/macro-definition.js';
import { type MacroUse, usesIn } from '../project/macro-use.js';
import type { Project } from '../project/project.js';
import type { SourceFile } from '../project/source-file.js';
import { type Region, regionAt } from '../syntax/outline.js';
import type { Tree } from '../syntax/tree.js';
import type { LintMessage } from './results.js';
import { type Finding, RuleRun } from './rule-run.js';
import { applySuppressions } from './suppressions.js';
import { TriggerSet } from './triggers.js';
import { UNUSED_DIRECTIVE } from './unused-directives.js';
import { Walker } from './walk.js';

export interface LintOptions {
  /** False parses everything, whatever the rules' triggers say. */
  triggers?: boolean;
  /** Milliseconds by rule id, to add to. */
  timings?: Record<string, number>;
  fixesUnsafely?: boolean;
}

export interface FileReport {
  messages: LintMessage[];
  /** Places, in any file, that a rule needed and the parser could not read. */
  unparsed: Project['unparsed'];
  /** About the rules themselves. */
  notices?: string[];
}

const triggerSets = new WeakMap<FileConfig, TriggerSet>();

export function lintFile(file: SourceFile, config: FileConfig, options?: LintOptions): FileReport {
  const steps = lintInSteps(file, config, options);
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Pauses after each macro, use or declaration that a rule wanted, so that a caller can free memory inside a long file. */
export function* lintInSteps(
  file: SourceFile,
  config: FileConfig,
  { triggers = true, timings, fixesUnsafely = false }: LintOptions = {},
): Generator<void, FileReport> {
  file.project.unparsed.length = 0;
  file.project.takesShortcuts = triggers;
  const runs = config.rules.map((active) => new RuleRun(active, file, config, { triggers, timings, fixesUnsafely }));
  yield* sendDefinitions(file, runs, triggers);
  yield* sendUses(file, runs, triggers);
  yield* walkTrees(file, config, runs, triggers);

  const all = runs.flatMap((run) => run.found);
  const failures = runs.flatMap((run) => run.failure ?? []);
  const winners = withoutBeatenRivals(all);
  // What a failed rule would have found is unknown, and so is whether a directive is needed.
  const kept = applySuppressions(file, config, winners, all);
  const messages = [...failures, ...kept.filter(({ ruleId }) => failures.length === 0 || ruleId !== UNUSED_DIRECTIVE)];
  messages.sort(
    (a, b) =>
      a.line - b.line ||
      a.column - b.column ||
      compare(a.ruleId ?? '', b.ruleId ?? '') ||
      compare(a.message, b.message),
  );
  const notices = runs.flatMap((run) => [...run.notices]);
  return { messages, unparsed: distinctPlaces(file.project.unparsed), ...(notices.length > 0 && { notices }) };
}

export function distinctPlaces(places: FileReport['unparsed']): FileReport['unparsed'] {
  const byName = new Map(places.map((place) => [`${place.line} ${place.filePath}`, place]));
  return [...byName.values()].sort((a, b) => compare(a.filePath, b.filePath) || a.line - b.line);
}

function compare(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

function* sendDefinitions(file: SourceFile, runs: readonly RuleRun[], triggers: boolean): Generator<void> {
  const listeners = runs.filter((run) => run.visitor.MacroDefinition);
  for (const definition of listeners.length > 0 ? file.definitions : []) {
    const wanting = listeners.filter((run) => {
      const wants = triggers ? run.active.rule.triggers?.macroDefinition : undefined;
      return !wants || run.call(wants, definition);
    });
    for (const run of wanting) if (run.visitor.MacroDefinition) run.call(run.visitor.MacroDefinition, definition);
    if (wanting.length > 0) yield;
  }
}

/** A rule's time is taken for so many uses at once, since reading the clock costs more than most triggers. */
const USES_IN_A_STEP = 64;

function* sendUses(file: SourceFile, runs: readonly RuleRun[], triggers: boolean): Generator<void> {
  const listeners = runs.filter((run) => run.visitor.MacroUse);
  if (listeners.length === 0) return;
  const { code, directiveTokens } = file.tokens;
  const all = [directiveTokens, code].flatMap((list) => usesIn(file, list, { from: 0, to: list.length }));
  for (let from = 0; from < all.length; from += USES_IN_A_STEP) {
    const uses = all.slice(from, from + USES_IN_A_STEP);
    for (const run of listeners) run.call(() => sendTo(run, uses, triggers), undefined);
    yield;
  }
}

function sendTo(run: RuleRun, uses: readonly MacroUse[], triggers: boolean): void {
  const wants = triggers ? run.active.rule.triggers?.macroUse : undefined;
  for (const use of uses) {
    if (wants && !wants(use, run.active.options)) continue;
    // Without its parentheses, a function-like macro's name does not expand here.
    if (use.definitions.some(({ parameters }) => !parameters || use.closeIndex >= 0))
      run.checkSynchronous(run.visitor.MacroUse?.(use));
  }
}

function* walkTrees(
  file: SourceFile,
  config: FileConfig,
  runs: readonly RuleRun[],
  triggers: boolean,
): Generator<void> {
  const listeners = runs.filter((run) => run.nodeHandlers.length > 0);
  const narrowed = triggers
    ? listeners.filter(({ active: { rule } }) => rule.triggers?.tokens ?? rule.triggers?.places)
    : [];
  const others = listeners.filter((run) => !narrowed.includes(run));
  const walk = (walker: Walker, { root, comments }: Tree, offsets?: readonly number[]) => {
    walker.walk(root, offsets);
    for (const comment of comments) walker.walk(comment);
  };
  if (others.length > 0) {
    const walker = new Walker(others);
    for (const tree of file.parse()) walk(walker, tree);
    for (const definition of file.definitions) for (const node of definition.syntax.root.children) walker.walk(node);
  }
  const walkers = new Map<RuleRun, Walker>();
  for (const [place, matches] of narrowed.length > 0 ? triggered(file, config, narrowed) : []) {
    for (const [run, all] of matches) {
      const walker = walkers.get(run) ?? new Walker([run]);
      walkers.set(run, walker);
      const offsets = run.active.rule.triggers?.onlyAtMatches ? all.sort((a, b) => a - b) : undefined;
      if (place instanceof MacroDefinition) for (const node of place.syntax.root.children) walker.walk(node, offsets);
      else for (const tree of file.treesOf(place)) walk(walker, tree, offsets);
    }
    yield;
  }
}

/** For each declaration or replacement list, the rules whose triggers it holds, and the offsets of those. */
type Matches = Map<Region | MacroDefinition, Map<RuleRun, number[]>>;

function triggered(file: SourceFile, config: FileConfig, listeners: readonly RuleRun[]): Matches {
  let set = triggerSets.get(config);
  if (!set) {
    set = new TriggerSet(config.rules.map(({ rule }) => rule));
    triggerSets.set(config, set);
  }
  const { code, directiveTokens } = file.tokens;
  const matches: Matches = new Map();
  const runs = new Map(listeners.map((run) => [run.active.rule, run]));
  for (const list of [code, directiveTokens]) {
    const add = (run: RuleRun, first: number, last: number) => {
      const place = list === code ? regionAt(file.outline, first) : file.definitionAt(list.start(first));
      if (!place) return;
      const byRun = matches.get(place) ?? new Map<RuleRun, number[]>();
      const offsets = byRun.get(run) ?? [];
      offsets.push(list.start(first), list.start(last));
      matches.set(place, byRun.set(run, offsets));
    };
    for (const [{ triggers }, run] of runs) {
      const places = run.call(() => triggers?.places?.(list, file, run.active.options), undefined);
      for (const index of places ?? []) add(run, index, index);
    }
    set.search(list, (rule, first, last) => {
      const [run, when] = [runs.get(rule), rule.triggers?.when];
      if (run && (!when || run.call(() => when(list, first, file, run.active.options), undefined)))
        add(run, first, last);
    });
  }
  return matches;
}

function withoutBeatenRivals(findings: readonly Finding[]): Finding[] {
  const keyOf = ({ span, rivalry }: Finding) => `${span.start} ${span.end} ${rivalry?.topic}`;
  const best = new Map<string, Finding>();
  for (const finding of findings) {
    const rival = finding.rivalry && best.get(keyOf(finding))?.rivalry;
    if (finding.rivalry && (!rival || finding.rivalry.rank > rival.rank)) best.set(keyOf(finding), finding);
  }
  return findings.filter((finding) => !finding.rivalry || best.get(keyOf(finding)) === finding);
}
