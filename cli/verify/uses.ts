// Equal machine code says nothing of a use that had no part in it, such as one in a template that is never instantiated.
import type { ProposedFix } from '../../core/fixer/judge.js';
import type { SourceFile } from '../../core/project/source-file.js';
import { isUnit } from '../../core/project/units.js';
import type { Span } from '../../core/source/span.js';
import type { Region } from '../../core/syntax/outline.js';
import { definitionEditedBy, type Mark } from './marks.js';
import type { Pass } from './pass.js';
import { outermostUses, spanOfEdit } from './reach.js';
import type { UnitTrials } from './unit-trials.js';

type LineRange = readonly [first: number, last: number];

interface Use {
  mark: Mark;
  line: number;
  /** The lines of its statement, where it should give machine code. A declaration need only be compiled. */
  statement?: LineRange | undefined;
}

/** Tells whether the places where a pass's fixes take effect gave machine code. */
export class UseCoverage {
  /** Of the fixes whose doubts are to be settled. */
  private readonly uses: Map<ProposedFix, Use[]>;
  private readonly linesWithCode = new Map<UnitTrials, Promise<Map<string, number[]>>>();

  /** It sets marks, so it must be made before any survey. */
  constructor(private readonly pass: Pass) {
    this.uses = new Map(pass.fixes.filter(({ mustSettle }) => mustSettle).map((fix) => [fix, this.usesOf(fix)]));
  }

  /** The first use of a fix that none of the units compiles. */
  async uncompiledUse(
    fix: ProposedFix,
    units: readonly UnitTrials[],
  ): Promise<{ path: string; line: number } | undefined> {
    const reached = units.filter((trials) => this.pass.reaches(fix, trials));
    for (const use of this.uses.get(fix) ?? []) {
      if (!(await this.isCompiled(use, reached))) return { path: use.mark.path, line: use.line };
    }
    return undefined;
  }

  /** False only if all that a fix changes lies in templates and inline functions for which no unit made code. */
  async givesCode(fix: ProposedFix, units: readonly UnitTrials[]): Promise<boolean> {
    const { project } = this.pass;
    const reached = units.filter((trials) => !trials.failure && this.pass.reaches(fix, trials));
    const functions = fix.fix.edits
      .map(spanOfEdit)
      .flatMap((span): Span[] => {
        const definition = definitionEditedBy(project.file(span.path), span);
        return definition ? outermostUses(definition) : [span];
      })
      .filter(({ path }) => reached.some(({ files }) => files.has(path)))
      .map(({ path, start }) => ({ path, lines: linesOfFunctionMadeOnDemand(project.file(path), start) }));
    if (functions.length === 0 || functions.some(({ lines }) => !lines)) return reached.length > 0;
    for (const trials of reached) {
      for (const { path, lines } of functions) if (lines && (await this.hasCode(trials, path, lines))) return true;
    }
    return false;
  }

  private async isCompiled({ mark, statement }: Use, units: readonly UnitTrials[]): Promise<boolean> {
    for (const trials of units) {
      if (!this.pass.compiles(trials, mark) || !(await this.pass.builds(trials))) continue;
      if (!statement || (await this.hasCode(trials, mark.path, statement))) return true;
    }
    return false;
  }

  private async hasCode(trials: UnitTrials, path: string, [first, last]: LineRange): Promise<boolean> {
    const lines = this.linesWithCode.get(trials) ?? trials.linesWithCode(this.pass.base);
    this.linesWithCode.set(trials, lines);
    return !!(await lines).get(path)?.some((line) => first <= line && line <= last);
  }

  private usesOf({ filePath, message, fix }: ProposedFix): Use[] {
    const { project, marks } = this.pass;
    const reported = project.file(filePath).lines.start(message.line) + message.column - 1;
    const spans = [{ path: filePath, start: reported, end: reported + 1 }, ...fix.edits.map(spanOfEdit)];
    return spans.flatMap((span, index) => {
      const file = project.file(span.path);
      const use = (at: SourceFile, start: number, end: number, givesCode: boolean): Use => ({
        mark: marks.at({ path: at.path, start, end }),
        line: at.lines.lineAt(start),
        statement: givesCode ? statementLines(at, start, end) : undefined,
      });
      const definition = definitionEditedBy(file, span);
      const expansions = definition
        ? outermostUses(definition).map((each) => use(each.file, each.start, each.end, true))
        : [];
      const givesCode = !definition && (index === 0 || isInFunctionBody(file, span.start));
      return [use(file, span.start, span.end, givesCode), ...expansions];
    });
  }
}

function isInFunctionBody(file: SourceFile, offset: number): boolean {
  const { kind, open } = file.regionAt(offset);
  return kind === 'function' && file.tokens.code.start(open) < offset;
}

/** The function around an offset, if it gives code only where it is used. A `constexpr` one may count without any. */
function linesOfFunctionMadeOnDemand(file: SourceFile, offset: number): LineRange | undefined {
  if (file.tokens.directiveAt(offset) || !isInFunctionBody(file, offset)) return undefined;
  const { code } = file.tokens;
  const region = file.regionAt(offset);
  const headHas = ({ from, open }: Region, word: RegExp) => code.slice(from, open).some(({ text }) => word.test(text));
  const isOnDemand = !isUnit(file.path) || region.parent?.kind === 'class' || headHas(region, /^(template|inline)$/);
  if (!isOnDemand || headHas(region, /constexpr|consteval/i)) return undefined;
  return [file.lines.lineAt(code.start(region.from)), file.lines.lineAt(code.start(region.to - 1))];
}

/** Compilers credit an expression's code to any one of its statement's lines. */
function statementLines({ tokens: { code }, lines }: SourceFile, start: number, end: number): LineRange {
  const isEdge = (index: number) => [';', '{', '}', ''].includes(code.text(index));
  let first = code.indexAt(start);
  let last = Math.max(first, code.indexAt(end - 1));
  while (first > 0 && !isEdge(first - 1)) first--;
  while (!isEdge(last)) last++;
  return [lines.lineAt(code.start(first)), lines.lineAt(code.start(last))];
}
