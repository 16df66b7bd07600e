// Measures precision and damage on Debian source packages that the rules were not tuned on. See --help.
import os from 'node:os';
import { parseArgs } from 'node:util';
import { draw } from './blind-trial/draw.js';
import { fix } from './blind-trial/fix.js';
import { lint } from './blind-trial/lint.js';
import { sample } from './blind-trial/sample.js';
import { table } from './blind-trial/table.js';
import { Trial } from './blind-trial/trial.js';

const USAGE = `Usage: node scripts/blind-trial.js FOLDER [STEP...] [options]

The steps, which all run by default. Each keeps its results in FOLDER, and goes on from where it stopped.
  draw    choose and download the packages, leaving out those in scripts/blind-trial/tried.txt
  lint    run cxxlint on each, with no config
  sample  write FOLDER/sample/RULE.txt to read, and RULE.json with the labels 'true' and 'worthActingOn' to fill in
  fix     run --fix on a copy of each, and compile the units that it reaches, before and after.
          This runs each package's own CMake, configure and make files
  table   print the precision and the damage; exits 1 for a crash or for damage

  --seed TEXT      needed for the first draw
  --among FILE     draw only from the source or binary packages that FILE names, one a line
  --count N        packages (30)
  --min-kb N       the least size of a package's source archives (100)
  --max-kb N       the greatest (3000)
  --project DIR    a project to copy in place of a draw, whether or not it is blind; repeatable
  --cxxlint PATH   a command, or its script, to use in place of this checkout's packed tarball
  --findings N     sampled for each rule (30)
  --units N        compiled for each package (20)
  --jobs N         compilers at a time, and threads of cxxlint (one a core)
  --again          pack, lint and fix afresh, as after a change to cxxlint; labels are kept

It needs a built checkout, git, gcc, g++, CMake and make, and to draw, Debian's apt-get and dpkg-source.`;

const STEPS = { draw, lint, sample, fix, table };
const NUMBERS = { count: 30, 'min-kb': 100, 'max-kb': 3000, findings: 30, units: 20, jobs: os.availableParallelism() };

async function main() {
  const text = { type: 'string' };
  const numbers = Object.fromEntries(Object.keys(NUMBERS).map((name) => [name, text]));
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      ...numbers,
      among: text,
      seed: text,
      project: { ...text, multiple: true },
      cxxlint: text,
      again: { type: 'boolean' },
      help: { type: 'boolean' },
    },
  });
  if (values.help) return console.log(USAGE);
  const [folder, ...named] = positionals;
  if (!folder || Object.hasOwn(STEPS, folder)) throw new Error('name a folder for the results first; see --help');
  const unknown = named.find((name) => !Object.hasOwn(STEPS, name));
  if (unknown) throw new Error(`there is no step '${unknown}'; see --help`);
  for (const name of Object.keys(NUMBERS).filter((each) => each in values)) {
    if (!/^[1-9]\d*$/.test(values[name])) throw new Error(`--${name} needs a whole number above 0`);
    values[name] = Number(values[name]);
  }
  const trial = new Trial(folder, values, NUMBERS);
  for (const [name, step] of Object.entries(STEPS)) if (named.length === 0 || named.includes(name)) await step(trial);
}

await main().catch((error) => {
  console.error(`blind-trial: ${error.message}`);
  process.exitCode = 2;
});
