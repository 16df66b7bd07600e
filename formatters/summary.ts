import type { LintMessage, LintResult } from '../core/runner/results.js';

export interface Summary {
  hasErrors: boolean;
  problems: string;
  /** Empty when nothing can be fixed. */
  fixable: string;
}

export function counted(count: number, noun: string, many = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : many}`;
}

export function summaryOf(results: readonly LintResult[]): Summary {
  const messages = results.flatMap((result) => result.messages);
  const count = (test: (message: LintMessage) => unknown) => messages.filter(test).length;
  const errors = count(({ severity }) => severity === 2);
  const safe = count(({ fix }) => fix);
  const unsafe = count(({ fix, unsafeFix }) => unsafeFix && !fix);
  const kinds = `${counted(errors, 'error')}, ${counted(messages.length - errors, 'warning')}`;
  const files = counted(results.filter((result) => result.messages.length > 0).length, 'file');
  const fixable = [];
  if (safe > 0) fixable.push(`${safe} fixable with --fix`);
  if (unsafe > 0) fixable.push(`${unsafe} ${safe > 0 ? 'more' : 'fixable'} with --fix-unsafe`);
  return {
    hasErrors: errors > 0,
    problems: `${counted(messages.length, 'problem')} (${kinds}) in ${files}`,
    fixable: fixable.join(', '),
  };
}
