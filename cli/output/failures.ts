import { groupBy } from '../../core/group-by.js';
import { type LintResult, resultOf } from '../../core/runner/results.js';
import { counted } from '../../formatters/summary.js';

const FAILURE = /^(the rule '.*?' failed on this file): (?:.*( \(at .*\))|.*)$/s;

/** A rule that throws at one place tends to do so for every file. A person needs to read that once. */
export function withFailuresOnce(results: readonly LintResult[]): readonly LintResult[] {
  const failures = results.flatMap(({ messages }) => messages.filter((m) => m.fatal && FAILURE.test(m.message)));
  const groups = [...groupBy(failures, ({ message }) => message.replace(FAILURE, '$1$2')).values()];
  const repeats = new Set(groups.flatMap((group) => group.slice(1)));
  if (repeats.size === 0) return results;
  const others = new Map(groups.map((group) => [group[0], group.length - 1]));
  return results.map((result) => {
    const messages = result.messages.flatMap((message) => {
      const count = others.get(message);
      if (!count) return repeats.has(message) ? [] : [message];
      return [{ ...message, message: message.message.replace('this file', `$& and ${counted(count, 'other')}`) }];
    });
    return { ...result, ...resultOf(result.filePath, messages) };
  });
}
