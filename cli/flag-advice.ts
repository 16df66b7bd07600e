import { editDistance, nearestSpelling } from '../core/spelling.js';
import type { FlagName } from './flags.js';

/** What ESLint, Ruff, Biome, clang-tidy and ast-grep call our flags. */
const HABITS: Readonly<Partial<Record<FlagName, readonly string[]>>> = {
  fix: ['write', 'apply', 'update-all', 'fix-safe', 'fix-only'],
  'fix-unsafe': ['unsafe-fixes', 'unsafe', 'apply-unsafe'],
  'fix-dry-run': ['dry-run'],
  diff: ['show-fixes', 'export-fixes'],
  only: ['select', 'checks', 'filter'],
  rule: ['extend-select', 'skip', 'enable', 'disable'],
  'list-rules': ['list-checks'],
  'print-config': ['dump-config', 'show-settings'],
  'no-config-lookup': ['no-eslintrc', 'isolated'],
  'ignore-pattern': ['exclude', 'extend-exclude', 'ignore'],
  since: ['changed', 'staged'],
  format: ['output-format', 'reporter', 'json'],
  concurrency: ['jobs', 'threads'],
  'no-baseline': ['show-suppressed', 'no-suppressions'],
  'prune-suppressions': ['prune'],
  'print-ast': ['debug-query', 'dump-ast', 'ast-dump'],
};

const WRITING: readonly string[] = [
  'fix',
  'fix-unsafe',
  'init',
  'suppress-all',
  'prune-suppressions',
  'output-file',
] satisfies FlagName[];

/** The flag that an unknown one most likely means. `--no-fix` is near `--fix`, so only a plain slip leads to a write. */
export function flagMeantBy(word: string, flags: readonly string[]): string | undefined {
  const habit = Object.entries(HABITS).find(([, names]) => names.includes(word))?.[0];
  if (habit || word.length <= 2) return habit;
  return nearestSpelling(
    word,
    flags.filter((flag) => !WRITING.includes(flag) || editDistance(word, flag) <= 1),
  );
}
