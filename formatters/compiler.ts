import type { Region } from '../core/runner/results.js';
import { findingsOf, placeText, severityOf } from './findings.js';
import type { Formatter } from './formatter.js';
import { shownPath } from './paths.js';
import { printable, printableSentence } from './terminal-text.js';

/** Every line has GCC's shape and no colour, because editors and build tools match it with patterns. */
export const compiler: Formatter = (results, { cwd }) => {
  const line = (place: Region & { filePath: string }, kind: string, text: string) =>
    `${placeText(printable(shownPath(cwd, place.filePath)), place)}: ${kind}: ${printableSentence(text)}\n`;
  return findingsOf(results)
    .flatMap((finding) => [
      line(finding, severityOf(finding), finding.ruleId ? `${finding.message} [${finding.ruleId}]` : finding.message),
      ...(finding.help ? [line(finding, 'note', finding.help)] : []),
      ...(finding.related ?? []).map((note) => line(note, 'note', note.message)),
    ])
    .join('');
};
