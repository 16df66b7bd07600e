import type * as Sarif from 'sarif';
import { editsByFile } from '../../core/fixer/edits.js';
import type { Fix, Region, RelatedLocation } from '../../core/runner/results.js';
import { type Finding, placeText, ruleNameOf, severityOf } from '../findings.js';
import type { FormatterContext } from '../formatter.js';
import { wellFormed } from '../json-text.js';
import { repositoryPath } from '../paths.js';
import { type Sources, sourcesOf } from '../sources.js';
import { lineHashes } from './line-hashes.js';
import { artifactOf, sarifRegionOf } from './locations.js';
import { linkTo, messageText } from './message-text.js';

/** GitHub keeps 100 locations of a result, the primary one among them. */
const maxRelated = 99;
const maxLinks = 10;

export function resultsOf(findings: Finding[], ruleIds: string[], context: FormatterContext): Sarif.Result[] {
  const { root } = context;
  const sources = sourcesOf(context);
  const hashes = hashesByFile(findings, context, sources);
  const indexes = new Map(ruleIds.map((id, index) => [id, index]));
  return findings.map((finding) => {
    const region = sarifRegionOf(firstLineOf(finding, sources));
    const related = distinct(finding.related ?? []).slice(0, maxRelated);
    const hash = hashes.get(finding.filePath)?.[(region.startLine ?? 1) - 1];
    const fixes = [
      fixOf(finding.fix, 'A safe fix, which --fix applies', root),
      fixOf(finding.unsafeFix, `An unsafe fix, which --fix-unsafe applies: ${finding.unsafeFix?.reason}`, root),
    ].filter((fix) => fix !== undefined);
    const relatedLocations = related.map((note, index) => ({
      id: index + 1,
      physicalLocation: { artifactLocation: artifactOf(root, note.filePath), region: sarifRegionOf(note) },
      message: { text: messageText(note.message || 'related') },
    }));
    return {
      ruleId: ruleNameOf(finding),
      ruleIndex: indexes.get(ruleNameOf(finding)),
      level: severityOf(finding),
      message: { text: textOf(finding, related, root) },
      locations: [{ physicalLocation: { artifactLocation: artifactOf(root, finding.filePath), region } }],
      relatedLocations: related.length > 0 ? relatedLocations : undefined,
      partialFingerprints: hash ? { primaryLocationLineHash: hash } : undefined,
      fixes: fixes.length > 0 ? fixes : undefined,
    };
  });
}

function hashesByFile(findings: Finding[], context: FormatterContext, sources: Sources): Map<string, string[]> {
  const lastLines = new Map<string, number>();
  for (const { filePath, line } of findings) lastLines.set(filePath, Math.max(line, lastLines.get(filePath) ?? 1));
  const hashes = new Map<string, string[]>();
  for (const [filePath, lastLine] of lastLines) {
    // The upload action reads every file as UTF-8, whatever it is.
    const bytes = context.bytesOf?.(filePath);
    const text = bytes ? Buffer.from(bytes).toString('utf8') : sources(filePath)?.text;
    if (text !== undefined) hashes.set(filePath, lineHashes(wellFormed(text), lastLine));
  }
  return hashes;
}

/** A pull request shows an alert only if all of its lines are in the diff. */
function firstLineOf(finding: Finding, sources: Sources): Region {
  const { line, column } = finding;
  if (finding.endLine <= line) return finding;
  const length = sources(finding.filePath)?.lines.textOf(line).length ?? column;
  return { line, column, endLine: line, endColumn: length + 1 };
}

function distinct(notes: RelatedLocation[]): RelatedLocation[] {
  return [...new Map(notes.map((note) => [`${placeText(note.filePath, note)}: ${note.message}`, note])).values()];
}

/** GitHub shows a related location only where the message links to it. */
function textOf(finding: Finding, related: RelatedLocation[], root: string): string {
  const notes = related.slice(0, maxLinks).map((note, index) => {
    const link = linkTo(index + 1, `${repositoryPath(root, note.filePath)}:${note.line}`);
    return `note: ${link}: ${messageText(note.message)}`;
  });
  const help = finding.help ? [`help: ${messageText(finding.help)}`] : [];
  return [messageText(finding.message.trim() || ruleNameOf(finding)), ...help, ...notes].join('\n');
}

function fixOf(fix: Fix | undefined, description: string, root: string): Sarif.Fix | undefined {
  // A lone surrogate would have to be replaced, and the fix would then change what it meant to copy.
  if (!fix?.edits.length || fix.edits.some(({ text }) => wellFormed(text) !== text)) return undefined;
  return {
    description: { text: messageText(description) },
    artifactChanges: Array.from(editsByFile(fix.edits), ([filePath, edits]) => ({
      artifactLocation: artifactOf(root, filePath),
      replacements: edits.map((edit) => ({ deletedRegion: sarifRegionOf(edit), insertedContent: { text: edit.text } })),
    })),
  };
}
