import type { Fix, LintResult, Region } from '../../core/runner/results.js';
import { frameOf } from '../excerpt.js';
import { type Finding, occurrenceCounter, placeText, ruleNameOf, severityOf } from '../findings.js';
import type { FormatterContext } from '../formatter.js';
import { closingLines, type Paint, type Palette, paletteOf } from '../palette.js';
import { shownPath } from '../paths.js';
import { type Sources, sourcesOf } from '../sources.js';
import { counted, summaryOf } from '../summary.js';
import { printable, printableSentence } from '../terminal-text.js';
import { triageOf } from '../triage.js';
import { foldedForeign, foldedHazards } from './folded.js';
import { diffLines, frameLines } from './listing.js';

/** By this many findings of one rule the reader knows what its fix looks like. */
const inFullPerRule = 20;
const maxNotes = 3;

export async function reportOf(results: readonly LintResult[], context: FormatterContext): Promise<string> {
  const palette = paletteOf(context);
  const printer = new Printer(context.cwd, sourcesOf(context), palette);
  const occurrence = occurrenceCounter();
  const blocks: string[][] = [];
  const { urgent, latent, foreign, foldsLatent } = triageOf(results, context);
  let shortened = false;
  for (const finding of urgent.concat(foldsLatent ? [] : latent, context.showAll ? foreign : [])) {
    const inFull = occurrence(ruleNameOf(finding)) <= inFullPerRule;
    shortened ||= !inFull && Boolean(finding.fix ?? finding.unsafeFix);
    blocks.push(await printer.linesOf(finding, inFull));
  }
  if (foldsLatent) blocks.push(foldedHazards(latent, context, palette));
  if (foreign.length > 0 && !context.showAll) blocks.push([foldedForeign(foreign, context, palette)]);
  const closing = closingLines(summaryOf(results), palette);
  if (shortened) {
    closing.push(
      palette.dim(`only the first ${inFullPerRule} findings of a rule show their fix; --diff shows the rest`),
    );
  }
  return `${[...blocks, closing].map((lines) => lines.join('\n')).join('\n\n')}\n`;
}

class Printer {
  /** Where each diff was shown, since several findings may share one fix. */
  private readonly shownFixes = new Map<string, string>();

  constructor(
    private readonly cwd: string,
    private readonly sources: Sources,
    private readonly palette: Palette,
  ) {}

  async linesOf(finding: Finding, inFull: boolean): Promise<string[]> {
    const { cyan, green, yellow, dim } = this.palette;
    const { fix, unsafeFix, fixWithheld, help } = finding;
    const lines = [this.heading(finding)];
    if (!finding.fatal) lines.push(...this.frame(finding, this.palette[severityOf(finding)]));
    lines.push(...this.notes(finding, inFull));
    if (help) lines.push(labelled('help', cyan, help));
    if (fix) {
      lines.push(labelled('fix', green, 'safe, with --fix'));
      if (inFull) lines.push(...(await this.diff(fix, finding)));
    }
    if (unsafeFix) {
      lines.push(labelled('fix', yellow, `unsafe, with --fix-unsafe: ${unsafeFix.reason}`));
      if (inFull) lines.push(...(await this.diff(unsafeFix, finding)));
    }
    if (fixWithheld) lines.push(labelled(unsafeFix ? 'no safe fix' : 'no fix', dim, fixWithheld));
    return lines;
  }

  private readonly nameOf = (filePath: string) => printable(shownPath(this.cwd, filePath));

  private heading(finding: Finding): string {
    const { bold, dim } = this.palette;
    const name = this.nameOf(finding.filePath);
    const severity = severityOf(finding);
    const message = printableSentence(finding.message);
    const rule = finding.ruleId === null ? '' : ` ${dim(`[${printable(finding.ruleId)}]`)}`;
    const place = finding.fatal ? name : placeText(name, finding);
    return `${bold(`${place}: ${this.palette[severity](`${severity}:`)} ${message}`)}${rule}`;
  }

  private frame(place: Region & { filePath: string }, paint: Paint): string[] {
    const source = this.sources(place.filePath);
    return source ? frameLines(frameOf(source.lines, place), paint, this.palette) : [];
  }

  private notes({ related = [] }: Finding, framed: boolean): string[] {
    const { cyan } = this.palette;
    const lines = related
      .slice(0, maxNotes)
      .flatMap((note) => [
        labelled('note', cyan, `${placeText(this.nameOf(note.filePath), note)}: ${note.message}`),
        ...(framed ? this.frame(note, cyan) : []),
      ]);
    if (related.length <= maxNotes) return lines;
    return [...lines, labelled('note', cyan, `and ${counted(related.length - maxNotes, 'more place')}`)];
  }

  private async diff(fix: Fix, finding: Finding): Promise<string[]> {
    const key = JSON.stringify(fix.edits);
    const earlier = this.shownFixes.get(key);
    if (earlier) return [this.palette.dim(`       the same change as for ${earlier}`)];
    this.shownFixes.set(key, placeText(this.nameOf(finding.filePath), finding));
    const { previewOf } = await import('../fix-preview.js');
    return diffLines(previewOf(fix, this.sources), finding.filePath, this.nameOf, this.palette);
  }
}

function labelled(label: string, paint: Paint, text: string): string {
  return `  ${paint(`${label}:`)} ${printableSentence(text)}`;
}
