// Runs the test files that start no process, since compilers and runs of the command take most of the suite's time.
// Arguments go to `node --test`.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path/posix';

/** Its tests skip themselves in a quick run, so the other tests of their files can stay. */
const COMPILERS = 'fixtures/harness/compilers.js';

/** Follows imports through the harness and the scripts. */
function startsProcesses(testFile) {
  const files = new Set([testFile]);
  for (const file of files) {
    const text = file === COMPILERS ? '' : fs.readFileSync(file, 'utf8');
    for (const [, name] of text.matchAll(/^(?:import .*|\}) from '(.+)';$/gm)) {
      if (name === 'node:child_process') return true;
      if (name.startsWith('#harness/')) files.add(name.replace('#', 'fixtures/'));
      else if (name.startsWith('.')) files.add(path.join(path.dirname(file), name));
    }
  }
  return false;
}

const listing = ['ls-files', '-z', '--cached', '--others', '--exclude-standard', '*.test.js'];
const all = execFileSync('git', listing, { encoding: 'utf8' }).split('\0').filter(fs.existsSync);
const quick = all.filter((file) => !startsProcesses(file));
console.log(`${quick.length} of ${all.length} test files; npm test runs them all`);
const options = [`--test-concurrency=${os.availableParallelism()}`, ...process.argv.slice(2)];
const env = { ...process.env, CXXLINT_QUICK_TESTS: '1' };
process.exitCode = spawnSync(process.execPath, ['--test', ...options, ...quick], { env, stdio: 'inherit' }).status ?? 1;
