// Equal machine code settles a doubt about types only if each use had a part in that code.
import type { ProposedFix } from '../../core/fixer/judge.js';
import type { SourceFile } from '../../core/project/source-file.js';
import { definitionEditedBy, type Mark } from './marks.js';
import type { Pass } from './pass.js';
import { outermostUses, spanOfEdit } from './reach.js';
import type { UnitTrials } from './unit-trials.js';

interface Use {
  mark: Mark;
  line: number;
  /** The lines of its statement, where it should give machine code. A declaration need only be compiled. */
  statement?: [first: number, last: number] | undefined;
}

/** The uses of the fixes that wait for a compiler to settle their doubts. */
export class Doubts {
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

  private async isCompiled({ mark, statement }: Use, units: readonly UnitTrials[]): Promise<boolean> {
    for (const trials of units) {
      if (!this.pass.compiles(trials, mark) || !(await this.pass.builds(trials))) continue;
      if (!statement) return true;
      const lines = this.linesWithCode.get(trials) ?? trials.linesWithCode(this.pass.base);
      this.linesWithCode.set(trials, lines);
      if ((await lines).get(mark.path)?.some((line) => statement[0] <= line && line <= statement[1])) return true;
    }
    return false;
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

/** Compilers credit an expression's code to any one of its statement's lines. */
function statementLines({ tokens: { code }, lines }: SourceFile, start: number, end: number): [number, number] {
  const isEdge = (index: number) => [';', '{', '}', ''].includes(code.text(index));
  let first = code.indexAt(start);
  let last = Math.max(first, code.indexAt(end - 1));
  while (first > 0 && !isEdge(first - 1)) first--;
  while (!isEdge(last)) last++;
  return [lines.lineAt(code.start(first)), lines.lineAt(code.start(last))];
}
