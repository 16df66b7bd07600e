// Measures cxxlint, with all default rules, against the targets in docs/performance.md.
// Usage: npm run benchmark [-- SECTION...]. It needs Debian's apt-get and a quiet machine.

import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { lintFiles } from '#dist/index.js';
import { Editor } from '#harness/editor.js';
import { scratch } from '#harness/scratch.js';
import { corpus, PACKAGES } from '../corpus.js';
import { generatedProject, projectOfTries, smallFunctions, table } from './generated.js';
import { inTurns, lintCost, lintSeconds, median, timed } from './measure.js';
import { patternRuns } from './pattern.js';
import { astGrep, clangTidy, hasClangTidy } from './rivals.js';
import { committedCopy, sourceCorpus } from './sources.js';

const MOST_MEBIBYTES = 640;

const time = (seconds) => (seconds < 1 ? `${Math.round(seconds * 1000)} ms` : `${seconds.toFixed(1)} s`);
const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);

function compare(measure, ours, what, theirs, limit) {
  const ratio = ours / theirs;
  const missed = ratio > limit;
  if (missed) process.exitCode = 1;
  row(
    measure,
    time(ours),
    `${what}: ${time(theirs)}`,
    ratio.toPrecision(2),
    limit ? `${limit}${missed ? ' (missed)' : ''}` : '',
  );
}

function memory(measure, mebibytes) {
  const missed = mebibytes > MOST_MEBIBYTES;
  if (missed) process.exitCode = 1;
  row(
    `${measure}, peak memory`,
    `${Math.round(mebibytes)} MiB`,
    '',
    '',
    `${MOST_MEBIBYTES} MiB${missed ? ' (missed)' : ''}`,
  );
}

/** Prints a cold run beside ast-grep's, and its memory. Gives its seconds. */
function besideAstGrep(name, folder, limit, rounds) {
  const rival = astGrep();
  const peaks = [];
  const lint = () => {
    const { seconds, mebibytes } = lintCost(folder);
    peaks.push(mebibytes);
    return seconds;
  };
  const [cold, theirs] = inTurns(rounds, lint, () => rival(folder));
  compare(name, cold, 'ast-grep', theirs, limit);
  memory(name, Math.max(...peaks));
  return cold;
}

const SECTIONS = {
  rocksdb() {
    const folder = sourceCorpus('rocksdb');
    const cold = besideAstGrep('RocksDB', folder, 1, 3);
    compare('RocksDB, `--fix`', lintSeconds(folder, '--fix-dry-run'), 'cold', cold, 1.5);
    const copy = committedCopy(folder);
    lintSeconds(copy, '--cache');
    compare('RocksDB, warm cache', ...inTurns(3, () => lintSeconds(copy, '--cache')), 'cold', cold, 0.25);
    const afterChange = () => {
      fs.appendFileSync(path.join(copy, 'db/flush_job.cc'), '// changed\n');
      return lintSeconds(copy, '--cache', '--since', 'HEAD');
    };
    compare('RocksDB, `--since` with a warm cache and one changed file', ...inTurns(3, afterChange), 'cold', cold, 0.1);
  },

  tries() {
    besideAstGrep('20,000 uses of `TRY`', scratch(projectOfTries(20_000)), 1.5, 5);
  },

  qt() {
    besideAstGrep('Qt', corpus(PACKAGES.Qt), 1, 3);
  },

  boost() {
    besideAstGrep('Boost', corpus(PACKAGES.Boost), 0.4, 1);
  },

  dense() {
    memory('A table of 300,000 uses', lintCost(scratch(table(300_000))).mebibytes);
    memory('A file of 20,000 functions', lintCost(scratch(smallFunctions(20_000))).mebibytes);
  },

  async same() {
    const folders = [
      sourceCorpus('zlib'),
      sourceCorpus('leveldb'),
      scratch({ ...projectOfTries(200), ...generatedProject(5, 2) }),
    ];
    const settings = [{ concurrency: 1 }, { concurrency: 2 }, { triggers: false }];
    let differences = 0;
    for (const cwd of folders) {
      const texts = new Set();
      for (const each of settings) texts.add(JSON.stringify(await lintFiles('.', { cwd, ...each })));
      differences += texts.size - 1;
    }
    if (differences > 0) process.exitCode = 1;
    row(
      'JSON that differs with two threads or no triggers',
      differences,
      '',
      '',
      `0${differences > 0 ? ' (missed)' : ''}`,
    );
  },

  pattern() {
    const [ours, theirs] = patternRuns(corpus(PACKAGES.Boost), 'BOOST_ASSERT($A == $B)');
    compare('Boost, one pattern', ours.seconds, 'ast-grep', theirs.seconds, 0.5);
    compare('Boost, one pattern, CPU time', ours.cpuSeconds, 'ast-grep', theirs.cpuSeconds, 0.5);
    row('Boost, its matches', ours.places.length, `ast-grep: ${theirs.places.length}`, '', '');
    for (const [name, one, other] of [
      ['cxxlint', ours, theirs],
      ['ast-grep', theirs, ours],
    ]) {
      for (const place of one.places.filter((each) => !other.places.includes(each)))
        console.error(`only ${name}: ${place}`);
    }
  },

  start() {
    const folder = scratch({ 'main.cpp': Object.values(generatedProject(1, 1)).join('') });
    const [ours, node] = inTurns(
      21,
      () => lintSeconds(folder),
      () => timed(process.execPath, ['-e', '0']).seconds,
    );
    compare('One file, with findings', ours, '`node -e 0`', node, 5);
  },

  scale() {
    const sizes = [
      ['Ten times the files (2,000)', generatedProject(200, 1), generatedProject(2000, 1)],
      ['One file ten times as long (24,000 lines)', generatedProject(1, 200), generatedProject(1, 2000)],
      ['Ten times the uses of `TRY` (200,000)', projectOfTries(20_000), projectOfTries(200_000)],
      ['Ten times the uses in a table (40,000)', table(4000), table(40_000)],
    ];
    for (const [measure, ...projects] of sizes) {
      const folders = projects.map((files) => scratch(files));
      const [small, large] = inTurns(1, ...folders.map((folder) => () => lintSeconds(folder)));
      compare(measure, large, 'a tenth of it', small, 12);
    }
  },

  async editor() {
    const folder = corpus(PACKAGES.Qt);
    const [cold] = inTurns(5, () => lintSeconds(folder));
    for (const header of ['qwidget.h', 'qglobal.h']) {
      const name = fs.readdirSync(folder, { recursive: true }).find((file) => path.basename(file) === header);
      const editor = await Editor.start(folder);
      await editor.open(name);
      const times = [];
      for (let edit = 0; edit < 21; edit++) {
        const started = performance.now();
        await editor.replace(name, '#include', `#define EDIT_${edit}(x) x * 2\n#include`);
        times.push((performance.now() - started) / 1000);
      }
      await editor.stop();
      compare(`Qt, an edit of ${header} in the editor`, median(times), 'cold', cold, 0.1);
    }
  },

  async tidy() {
    if (!hasClangTidy()) return console.error('clang-tidy is not installed, so it is not compared');
    const folder = corpus(PACKAGES.googletest);
    compare('googletest, cold', ...inTurns(5, () => lintSeconds(folder)), 'clang-tidy', await clangTidy(folder));
  },

  parse() {
    for (const name of ['Qt', 'Boost']) {
      const folder = corpus(PACKAGES[name]);
      const [all, cold] = inTurns(
        1,
        () => lintSeconds(folder, '--parse-report'),
        () => lintSeconds(folder),
      );
      compare(`${name}, a parse of every file`, all, 'cold', cold);
    }
  },
};

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS);
const unknown = wanted.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown) throw new Error(`no section '${unknown}'; there are ${Object.keys(SECTIONS).join(', ')}`);
console.log(`${os.availableParallelism()} cores of ${os.cpus()[0].model}, Node ${process.versions.node}\n`);
row('Measure', 'cxxlint', 'Beside', 'Ratio', 'Target');
row('---', '---', '---', '---', '---');
for (const name of wanted) await SECTIONS[name]();
