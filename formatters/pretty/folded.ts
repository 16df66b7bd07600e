// The lines that stand for findings which are not listed.
import path from 'node:path';
import { groupBy } from '../../core/group-by.js';
import { type Finding, ruleNameOf } from '../findings.js';
import type { FormatterContext } from '../formatter.js';
import type { Palette } from '../palette.js';
import { pathWithin } from '../paths.js';
import { printable } from '../terminal-text.js';
import { byFolder, foreignSummaryOf, type Groups, largestFirst } from '../triage.js';

const maxPlaces = 3;

export function foldedHazards(findings: readonly Finding[], context: FormatterContext, palette: Palette): string[] {
  const rules = largestFirst(groupBy(findings, ruleNameOf));
  const countWidth = String(rules[0]?.[1].length).length;
  const ruleWidth = Math.max(...rules.map(([rule]) => printable(rule).length));
  const rows = rules.map(([rule, found]) => {
    const folders = placesOf(byFolder(found, context.root), context.cwd);
    return `  ${String(found.length).padStart(countWidth)}  ${printable(rule).padEnd(ruleWidth)}  ${palette.dim(folders)}`;
  });
  const heading = palette.bold(`${findings.length} warnings of latent hazards`);
  return [`${heading}; --show-all lists them, and a path or --only RULE narrows the list`, ...rows];
}

export function foldedForeign(findings: readonly Finding[], context: FormatterContext, palette: Palette): string {
  const places = groupBy(findings, ({ filePath }) => {
    const place = context.originOf?.(filePath)?.place ?? filePath;
    return place === filePath ? path.dirname(filePath) : place;
  });
  const where = palette.dim(`(${placesOf(largestFirst(places), context.cwd)})`);
  return `${palette.bold(foreignSummaryOf(findings, context))} ${where}; --show-all lists them`;
}

function placesOf(folders: Groups, cwd: string): string {
  const named = folders.slice(0, maxPlaces).map(([folder, { length }]) => {
    const name = pathWithin(cwd, folder) ?? folder;
    return `${length} in ${printable(path.join(name || '.', path.sep))}`;
  });
  const rest = folders.slice(maxPlaces).reduce((sum, [, { length }]) => sum + length, 0);
  return [...named, ...(rest > 0 ? [`${rest} elsewhere`] : [])].join(', ');
}
