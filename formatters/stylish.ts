import type { LintMessage } from '../core/runner/results.js';
import { severityOf } from './findings.js';
import type { Formatter } from './formatter.js';
import { closingLines, type Palette, paletteOf } from './palette.js';
import { shownPath } from './paths.js';
import { summaryOf } from './summary.js';
import { printable, printableSentence } from './terminal-text.js';

/** One long message should not push every rule name of its file off the screen. */
const maxPaddedWidth = 100;

export const stylish: Formatter = (results, context) => {
  const palette = paletteOf(context);
  const blocks = results
    .filter(({ messages }) => messages.length > 0)
    .map(({ filePath, messages }) => [
      palette.underline(printable(shownPath(context.cwd, filePath))),
      ...tableOf(messages, palette),
    ]);
  if (blocks.length === 0) return '';
  blocks.push(closingLines(summaryOf(results), palette));
  return `${blocks.map((lines) => lines.join('\n')).join('\n\n')}\n`;
};

function tableOf(messages: LintMessage[], palette: Palette): string[] {
  const rows = messages.map((message) => ({
    place: `${message.line}:${message.column}`,
    severity: severityOf(message),
    text: printableSentence(message.message),
    rule: printable(message.ruleId ?? ''),
  }));
  const widest = (key: 'place' | 'severity' | 'text') =>
    rows.reduce((width, row) => Math.max(width, Math.min(row[key].length, maxPaddedWidth)), 0);
  const [placeWidth, severityWidth, textWidth] = [widest('place'), widest('severity'), widest('text')];
  return rows.map(({ place, severity, text, rule }) => {
    const start = `  ${palette.dim(place.padEnd(placeWidth))}  ${palette[severity](severity.padEnd(severityWidth))}`;
    return rule ? `${start}  ${text.padEnd(textWidth)}  ${palette.dim(rule)}` : `${start}  ${text}`;
  });
}
