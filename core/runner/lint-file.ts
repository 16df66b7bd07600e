import type { FileConfig } from '../config/resolved.js';
import type { MacroDefinition } from '../project/macro-definition.js';
import { usesIn } from '../project/macro-use.js';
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

export function lintFile(
  file: SourceFile,
  config: FileConfig,
  { triggers = true, timings, fixesUnsafely = false }: LintOptions = {},
): FileReport {
  file.project.unparsed.length = 0;
  const runs = config.rules.map((active) => new RuleRun(active, file, config, { triggers, timings, fixesUnsafely }));
  sendMacroEvents(file, runs, triggers);
  walkTrees(file, config, runs, triggers);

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

function sendMacroEvents(file: SourceFile, runs: readonly RuleRun[], triggers: boolean): void {
  for (const run of runs) {
    const handler = run.visitor.MacroDefinition;
    const wants = triggers ? run.active.rule.triggers?.macroDefinition : undefined;
    if (!handler) continue;
    for (const definition of file.definitions) if (!wants || run.call(wants, definition)) run.call(handler, definition);
  }
  const listeners = runs.filter((run) => run.visitor.MacroUse);
  if (listeners.length === 0) return;
  const { code, directiveTokens } = file.tokens;
  const uses = [directiveTokens, code].flatMap((list) => usesIn(file, list, { from: 0, to: list.length }));
  for (const run of listeners) {
    const wants = triggers ? run.active.rule.triggers?.macroUse : undefined;
    run.call(() => {
      for (const use of uses) {
        if (wants && !wants(use, run.active.options)) continue;
        // Without its parentheses, a function-like macro's name does not expand here.
        if (use.definitions.some(({ parameters }) => !parameters || use.closeIndex >= 0))
          run.checkSynchronous(run.visitor.MacroUse?.(use));
      }
    }, undefined);
  }
}

function walkTrees(file: SourceFile, config: FileConfig, runs: readonly RuleRun[], triggers: boolean): void {
  const listeners = runs.filter((run) => run.nodeHandlers.length > 0);
  if (listeners.length === 0) return;
  const everything = !triggers || listeners.some((run) => !run.active.rule.triggers?.tokens);
  const { regions, definitions } = everything
    ? { regions: [], definitions: file.definitions }
    : triggered(file, config, listeners);
  if (!everything && regions.length === 0 && definitions.length === 0) return;

  const walker = new Walker(listeners);
  const walk = ({ root, comments }: Tree) => {
    walker.walk(root);
    for (const comment of comments) walker.walk(comment);
  };
  if (everything) file.parse().forEach(walk);
  for (const region of regions) file.treesOf(region).forEach(walk);
  for (const definition of definitions) for (const node of definition.syntax.root.children) walker.walk(node);
}

function triggered(
  file: SourceFile,
  config: FileConfig,
  listeners: readonly RuleRun[],
): { regions: Region[]; definitions: MacroDefinition[] } {
  let set = triggerSets.get(config);
  if (!set) {
    set = new TriggerSet(config.rules.map(({ rule }) => rule));
    triggerSets.set(config, set);
  }
  const { code, directiveTokens } = file.tokens;
  const regions = new Set<Region>();
  const definitions = new Set<MacroDefinition>();
  for (const list of [code, directiveTokens]) {
    set.search(list, (rule, index) => {
      const when = rule.triggers?.when;
      const run = listeners.find(({ active }) => active.rule === rule);
      if (!run || (when && !run.call(() => when(list, index, file), undefined))) return;
      const definition = list === code ? undefined : file.definitionAt(list.start(index));
      if (definition) definitions.add(definition);
      else if (list === code) regions.add(regionAt(file.outline, index));
    });
  }
  return { regions: [...regions], definitions: [...definitions] };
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
