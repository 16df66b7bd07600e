import type { Formatter } from '../formatter.js';

/** A clean run, the common one, loads nothing more than this. */
export const pretty: Formatter = async (results, context) => {
  if (results.every(({ messages }) => messages.length === 0)) return '';
  const { reportOf } = await import('./report.js');
  return reportOf(results, context);
};
