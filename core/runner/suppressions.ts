import type { ActiveRule, FileConfig } from '../config/resolved.js';
import type { MacroDefinition } from '../project/macro-definition.js';
import { type MacroUse, usesIn } from '../project/macro-use.js';
import type { SourceFile } from '../project/source-file.js';
import { lastAtOrBefore } from '../source/lines.js';
import type { LintMessage } from './results.js';
import type { Finding } from './rule-run.js';
import { isFor, type Silence, silencesIn } from './silences.js';
import { unusedDirectives } from './unused-directives.js';

/** How many macros to follow from a use when looking for the one that a finding blames. */
const NESTED_LIMIT = 100;

/**
 * The messages of `findings` that no comment silences, and a warning for each directive that silences nothing.
 * `reported` also holds those that a rival finding beat.
 */
export function applySuppressions(
  file: SourceFile,
  config: FileConfig,
  findings: readonly Finding[],
  reported: readonly Finding[],
): LintMessage[] {
  if (reported.length === 0 && !file.mayHold('cxxlint-')) return [];
  const silences = file.project.memo(silencesIn, file.path);
  const usesAround = reported.length > 0 ? useFinder(file) : () => [];
  const used = new Set<Silence>();
  const silenced = new Set<Finding>();
  for (const finding of reported) {
    const rule = config.rules.find(({ id }) => id === finding.message.ruleId) as ActiveRule;
    const { start } = finding.span;
    const inside = file.definitionAt(start);
    const causes = [
      ...silences.all.filter((silence) => silence.start <= start && start < silence.end && isFor(silence, rule, start)),
      ...(inside ? silencesOver(inside, rule) : []),
      ...usesAround(start).flatMap((use) => silencesThrough(use, finding, rule)),
    ];
    for (const silence of causes) used.add(silence);
    if (causes.length > 0) silenced.add(finding);
  }
  const kept = findings.filter((finding) => !silenced.has(finding)).map(({ message }) => message);
  return [...kept, ...unusedDirectives(file, config, silences, used)];
}

function silencesOver(macro: MacroDefinition, rule: ActiveRule): Silence[] {
  const { all } = macro.file.project.memo(silencesIn, macro.path);
  return all.filter((silence) => silence.macros.includes(macro) && isFor(silence, rule, macro.start));
}

/** What the comments of a used macro, and of those that it is built on, say of a finding in that use. */
function silencesThrough(use: MacroUse, { message, span }: Finding, rule: ActiveRule): Silence[] {
  const { project } = use.file;
  const pointedAt = (message.related ?? []).flatMap(({ filePath, line, column }) => {
    const file = project.file(filePath);
    const offset = file.lines.start(line) + column - 1;
    const macro = file.definitionAt(offset);
    return macro ? [{ macro, offset }] : [];
  });
  const reached = pointedAt.length > 0 ? reachedFrom(use) : undefined;
  const blamed = pointedAt.filter(({ macro }) => reached?.has(macro));
  // Of a macro's definitions in several branches, only the one at fault has a say.
  const own = inForce(use).filter(({ name }) => !blamed.some(({ macro }) => macro.name === name));
  const passedTo = blamed.flatMap(({ macro, offset }) =>
    macro.innerUses.filter(({ start, end }) => start <= offset && offset < end).flatMap(inForce),
  );
  const over = (macros: readonly MacroDefinition[]) => withForwardees(macros).flatMap((one) => silencesOver(one, rule));
  // An argument is the caller's own code, which a bare `NOLINT` in the macro was not written for.
  const isNamed = ({ directive }: Silence) => directive.names !== undefined;
  return [
    ...over(blamed.map(({ macro }) => macro)),
    ...over(own).filter((silence) => isNamed(silence) || span.start === use.start || blamed.length > 0),
    ...over(passedTo).filter(isNamed),
  ];
}

function inForce(use: MacroUse): readonly MacroDefinition[] {
  const shown = use.shownDefinitions;
  return shown.length > 0 ? shown : use.definitions;
}

/** A macro whose whole replacement list is one use stands for the macro that it uses. */
function withForwardees(macros: readonly MacroDefinition[]): MacroDefinition[] {
  const found = new Set(macros);
  for (const { body, innerUses } of found) {
    const [first] = innerUses;
    if (!first || first.start !== body[0]?.start || first.end !== body.at(-1)?.end) continue;
    for (const macro of inForce(first)) found.add(macro);
  }
  return [...found];
}

function reachedFrom(use: MacroUse): Set<MacroDefinition> {
  const reached = new Set(use.definitions);
  for (const macro of reached) {
    if (reached.size > NESTED_LIMIT) break;
    for (const inner of macro.innerUses) for (const definition of inner.definitions) reached.add(definition);
  }
  return reached;
}

/** Finds the uses whose name or arguments hold an offset. */
function useFinder(file: SourceFile): (offset: number) => MacroUse[] {
  const { code, directiveTokens } = file.tokens;
  const uses = [code, directiveTokens]
    .flatMap((list) => usesIn(file, list, { from: 0, to: list.length }))
    .sort((a, b) => a.start - b.start);
  const starts = uses.map(({ start }) => start);
  // Where each use may end, told from its parentheses alone: its true end needs its definitions.
  const ends = uses.map((use) => use.list.end(Math.max(use.index, use.closeIndex)));
  const outer: number[] = [];
  const holding = (from: number, offset: number) => {
    let index = from;
    while (index >= 0 && (ends[index] as number) <= offset) index = outer[index] as number;
    return index;
  };
  for (const [index, start] of starts.entries()) outer.push(holding(index - 1, start));
  return (offset) => {
    const found: MacroUse[] = [];
    let index = holding(lastAtOrBefore(starts, offset), offset);
    for (; index >= 0 && found.length < NESTED_LIMIT; index = holding(outer[index] as number, offset)) {
      found.push(uses[index] as MacroUse);
    }
    return found.filter(({ end }) => offset < end);
  };
}
