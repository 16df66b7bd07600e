import type { Fix, Region } from '../../core/runner/results.js';
import { excerptOf, type FrameRow, frameOf } from '../excerpt.js';
import { type Finding, placeText, ruleNameOf, severityOf } from '../findings.js';
import { type DiffRow, previewOf } from '../fix-preview.js';
import { attributes, escapeMarkup } from '../markup.js';
import type { Sources } from '../sources.js';
import { counted } from '../summary.js';

const maxFramedNotes = 5;

export interface ReportedFiles {
  sources: Sources;
  nameOf(filePath: string): string;
}

export function articleOf(finding: Finding, files: ReportedFiles): string {
  const { fatal, help, fix, unsafeFix, fixWithheld, related = [] } = finding;
  const severity = severityOf(finding);
  const rule = ruleNameOf(finding);
  const place = fatal ? '' : `${placeMarkup(finding, files)} · `;
  const parts = [
    `<h3><span class="${severity}">${severity}:</span> ${escapeMarkup(finding.message)}</h3>`,
    `<p class="faint">${place}${escapeMarkup(rule)}</p>`,
    fatal ? '' : frameMarkup(finding, 2, files),
    ...related.map(
      (note, index) =>
        `<p><b>note:</b> ${placeMarkup(note, files)}: ${escapeMarkup(note.message)}</p>` +
        (index < maxFramedNotes ? frameMarkup(note, 0, files) : ''),
    ),
  ];
  if (help) parts.push(labelled('help', help));
  if (fix) parts.push(labelled('fix', 'safe, with --fix'), diffMarkup(fix, finding, files));
  if (unsafeFix) {
    parts.push(
      labelled('fix', `unsafe, with --fix-unsafe: ${unsafeFix.reason}`),
      diffMarkup(unsafeFix, finding, files),
    );
  }
  if (fixWithheld) parts.push(labelled(unsafeFix ? 'no safe fix' : 'no fix', fixWithheld));
  return `<article ${attributes({ 'data-rule': rule, 'data-severity': severity })}>${parts.join('')}</article>`;
}

function labelled(label: string, text: string): string {
  return `<p><b>${label}:</b> ${escapeMarkup(text)}</p>`;
}

function placeMarkup(place: Region & { filePath: string }, { nameOf }: ReportedFiles): string {
  return `<span class="place">${escapeMarkup(placeText(nameOf(place.filePath), place))}</span>`;
}

function frameMarkup(place: Region & { filePath: string }, margin: number, { sources }: ReportedFiles): string {
  const source = sources(place.filePath);
  const rows = source ? frameOf(source.lines, place, margin) : [];
  return rows.length > 0 ? `<pre>${rows.map(frameRowMarkup).join('')}</pre>` : '';
}

function frameRowMarkup(row: FrameRow): string {
  if ('skipped' in row) return `<span class="faint">… ${counted(row.skipped, 'more line')}</span>`;
  const marked = row.inRegion ? `<mark>${escapeMarkup(row.marked)}</mark>` : '';
  return `<span data-line="${row.line}">${escapeMarkup(row.before)}${marked}${escapeMarkup(row.after)}</span>`;
}

function diffMarkup(fix: Fix, finding: Finding, { sources, nameOf }: ReportedFiles): string {
  let current = finding.filePath;
  const hunks = previewOf(fix, sources).map(({ filePath, rows }, index) => {
    const heading = filePath !== current ? `in ${escapeMarkup(nameOf(filePath))}` : index > 0 ? '…' : '';
    current = filePath;
    return (heading && `<span class="faint">${heading}</span>`) + rows.map(diffRowMarkup).join('');
  });
  return hunks.length > 0 ? `<pre>${hunks.join('')}</pre>` : '';
}

function diffRowMarkup({ sign, line, text, focus }: DiffRow): string {
  const tag = { '-': 'del', '+': 'ins', ' ': 'span' }[sign];
  const { before, after } = excerptOf(text, focus);
  return `<${tag} data-line="${line}">${sign} ${escapeMarkup(before + after)}</${tag}>`;
}
