// What a person should read first. The machine formats keep the order of the files.
import path from 'node:path';
import { groupBy } from '../core/group-by.js';
import type { LintResult } from '../core/runner/results.js';
import { type Finding, findingsOf, metaOf, ruleNameOf } from './findings.js';
import type { FormatterContext } from './formatter.js';
import { counted } from './summary.js';

/** Past this many, latent hazards would bury what is wrong today. */
const MAX_LISTED_HAZARDS = 36;

export interface Triage {
  /** The project's errors, then its wrong uses, then the errors in other people's code. */
  urgent: Finding[];
  /** The project's other warnings. */
  latent: Finding[];
  /** The warnings in vendored and generated files. */
  foreign: Finding[];
  foldsLatent: boolean;
}

export function triageOf(results: readonly LintResult[], context: FormatterContext): Triage {
  const groups: Record<'errors' | 'wrongUses' | 'foreignErrors' | 'latent' | 'foreign', Finding[]> = {
    errors: [],
    wrongUses: [],
    foreignErrors: [],
    latent: [],
    foreign: [],
  };
  for (const finding of findingsOf(results)) {
    const isError = finding.severity === 2;
    if (context.originOf?.(finding.filePath)) groups[isError ? 'foreignErrors' : 'foreign'].push(finding);
    else if (isError) groups.errors.push(finding);
    else groups[metaOf(ruleNameOf(finding), context)?.wrongToday ? 'wrongUses' : 'latent'].push(finding);
  }
  const { errors, wrongUses, foreignErrors, latent, foreign } = groups;
  const foldsLatent = !context.showAll && latent.length > MAX_LISTED_HAZARDS;
  return { urgent: [...errors, ...wrongUses, ...foreignErrors], latent, foreign, foldsLatent };
}

export type Groups = [key: string, findings: Finding[]][];

export function largestFirst(groups: Iterable<Groups[number]>): Groups {
  return [...groups].sort(([, a], [, b]) => b.length - a.length);
}

/** By the folders just below `folder`. One that holds most of the findings says little, so it is split in turn. */
export function byFolder(findings: readonly Finding[], folder: string, total = findings.length): Groups {
  const groups = groupBy(findings, ({ filePath }) => {
    const [first = ''] = path.relative(folder, path.dirname(filePath)).split(path.sep);
    return first === '..' || path.isAbsolute(first) ? path.dirname(filePath) : path.join(folder, first);
  });
  return largestFirst(
    [...groups].flatMap(([inner, held]): Groups => {
      const isSplit = inner !== folder && held.length > total / 2;
      return isSplit ? byFolder(held, inner, total) : [[inner, held]];
    }),
  );
}

/** Such as "12 warnings in 3 vendored files". */
export function foreignSummaryOf(findings: readonly Finding[], { originOf }: FormatterContext): string {
  const files = [...new Set(findings.map(({ filePath }) => filePath))];
  const kinds = [...new Set(files.map((filePath) => originOf?.(filePath)?.kind))].sort().reverse();
  return `${counted(findings.length, 'warning')} in ${counted(files.length, `${kinds.join(' or ')} file`)}`;
}
