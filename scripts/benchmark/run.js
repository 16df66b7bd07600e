// Measures cxxlint, with all default rules, against the targets in docs/performance.md.
// Usage: npm run benchmark [-- SECTION...]. It needs Debian's apt-get and clang-tidy, and a quiet machine.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { Editor } from '#harness/editor.js';
import { scratch } from '#harness/scratch.js';
import { corpus, PACKAGES } from '../corpus.js';
import { generatedProject } from './generated.js';
import { inTurns, lintPeak, lintSeconds, median, timed } from './measure.js';
import { patternRuns } from './pattern.js';
import { astGrep, clangTidy } from './rivals.js';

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

const SECTIONS = {
  boost() {
    const folder = corpus(PACKAGES.Boost);
    const rival = astGrep();
    const [cold, theirs] = inTurns(
      3,
      () => lintSeconds(folder),
      () => rival(folder),
    );
    compare('Boost, cold', cold, 'ast-grep', theirs, 0.5);
    const peak = lintPeak(folder);
    if (peak > 1024) process.exitCode = 1;
    row('Boost, peak memory', `${Math.round(peak)} MiB`, '', '', `1024 MiB${peak > 1024 ? ' (missed)' : ''}`);
    const dropCache = () => fs.rmSync(path.join(folder, '.cxxlint-cache'), { recursive: true, force: true });
    dropCache();
    compare('Boost, filling the cache', lintSeconds(folder, '--cache'), 'cold', cold);
    compare('Boost, warm cache', ...inTurns(3, () => lintSeconds(folder, '--cache')), 'cold', cold, 0.25);
    dropCache();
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

  qt() {
    const folder = corpus(PACKAGES.Qt);
    const rival = astGrep();
    const [cold, theirs] = inTurns(
      9,
      () => lintSeconds(folder),
      () => rival(folder),
    );
    compare('Qt, cold', cold, 'ast-grep', theirs, 1);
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
      ['Ten times the files (2,000)', [200, 1], [2000, 1]],
      ['One file ten times as long (24,000 lines)', [1, 200], [1, 2000]],
    ];
    for (const [measure, ...shapes] of sizes) {
      const folders = shapes.map((shape) => scratch(generatedProject(...shape)));
      const [small, large] = inTurns(3, ...folders.map((folder) => () => lintSeconds(folder)));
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
