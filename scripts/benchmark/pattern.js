import path from 'node:path';
import { bin } from '#harness/cli.js';
import { scratch } from '#harness/scratch.js';
import { withCpuTime } from './measure.js';
import { astGrepCommand } from './rivals.js';

/** Runs one pattern with cxxlint and with ast-grep. Gives each one's times, and its matches as `file:line`. */
export function patternRuns(folder, pattern) {
  const config = JSON.stringify({ extends: 'cxxlint:none', customRules: { one: { pattern, message: 'found' } } });
  const configFile = path.join(scratch({ 'config.json': config }), 'config.json');
  const ours = withCpuTime(process.execPath, [bin, '-c', configFile, '-f', 'compiler'], folder);
  const theirs = withCpuTime(...astGrepCommand(folder, { pattern }));
  const placeOf = ({ file, range }) => `${path.relative(folder, file)}:${range.start.line + 1}`;
  return [
    { ...ours, places: ours.stdout.match(/^.*?:\d+(?=:\d+: warning)/gm) ?? [] },
    { ...theirs, places: (theirs.stdout.match(/.+/g) ?? []).map((line) => placeOf(JSON.parse(line))) },
  ];
}
