import { groupBy } from '../../core/group-by.js';
import type { LintResult } from '../../core/runner/results.js';
import { type Finding, ruleNameOf } from '../findings.js';
import type { FormatterContext } from '../formatter.js';
import { escapeMarkup } from '../markup.js';
import { byFolder, foreignSummaryOf, largestFirst, triageOf } from '../triage.js';
import { articleOf, type ReportedFiles } from './finding.js';

/** Every finding, the urgent ones first. What `pretty` would fold is in closed folds. */
export function groupedMarkup(results: readonly LintResult[], files: ReportedFiles, context: FormatterContext): string {
  const { urgent, latent, foreign, foldsLatent } = triageOf(results, context);
  const listed = (findings: readonly Finding[]) =>
    [...groupBy(findings, ({ filePath }) => filePath)].flatMap(([filePath, found]) => [
      `<section><h2>${escapeMarkup(files.nameOf(filePath))}</h2>`,
      ...found.map((finding) => articleOf(finding, files)),
      '</section>',
    ]);
  const folderName = (folder: string) => (folder === context.root ? './' : `${files.nameOf(folder)}/`);
  const byRuleAndFolder = (findings: readonly Finding[]) =>
    largestFirst(groupBy(findings, ruleNameOf)).flatMap(([rule, found]) =>
      fold(
        `${rule} (${found.length})`,
        byFolder(found, context.root).flatMap(([folder, held]) =>
          fold(`${folderName(folder)} (${held.length})`, listed(held)),
        ),
      ),
    );
  const hazards = `${latent.length} warnings of latent hazards; --show-all lists them unfolded`;
  return [
    listed(urgent),
    foldsLatent ? fold(hazards, byRuleAndFolder(latent), true) : listed(latent),
    foreign.length > 0 ? fold(foreignSummaryOf(foreign, context), listed(foreign), context.showAll) : [],
  ]
    .flat()
    .join('\n');
}

function fold(title: string, content: readonly string[], isOpen = false): string[] {
  return [`<details${isOpen ? ' open' : ''}><summary>${escapeMarkup(title)}</summary>`, ...content, '</details>'];
}
