import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { it } from 'node:test';
import { fileURLToPath } from 'node:url';
import { bin } from '#harness/cli.js';
import { needsCompilers } from '#harness/compilers.js';
import { scratch } from '#harness/scratch.js';
import { draw } from './blind-trial/draw.js';
import { Trial } from './blind-trial/trial.js';
import { spreadSample } from './samples.js';

const script = fileURLToPath(new URL('blind-trial.js', import.meta.url));
const trialIn = (cwd, ...args) => spawnSync(process.execPath, [script, 'out', ...args], { cwd, encoding: 'utf8' });
const onLinux = { skip: process.platform !== 'linux' || needsCompilers.skip };

/** A package's name says what it holds. */
function debianWith(names) {
  const unpacked = [];
  const archive = (name) => `\n 0 ${name.includes('huge') ? 9e6 : 2e5} a.orig.tar.gz\n 0 9000000 a.debian.tar.xz`;
  const sources = names.map((name) => ({ Package: name, Version: '1', 'Checksums-Sha256': archive(name) }));
  const binaries = names.map((name) => ({ Package: name, Depends: name.includes('cpp') ? 'libstdc++6' : 'libc6' }));
  return {
    unpacked,
    debianIndexes: () => ({ release: 'Debian', sources, binaries }),
    unpackSource({ name }, folder) {
      unpacked.push(name);
      if (name.includes('gone')) return false;
      fs.mkdirSync(folder);
      fs.writeFileSync(path.join(folder, name.includes('cpp') ? 'a.cpp' : 'a.c'), ';'.repeat(60_000));
      if (name.includes('python')) fs.writeFileSync(path.join(folder, 'a.py'), ';'.repeat(60_000));
      return true;
    },
  };
}

const trialOf = (count) => new Trial(scratch(), { seed: 's', count }, { 'min-kb': 100, 'max-kb': 3000 });

it('draws untried packages of C and C++ within the sizes, a third of them C++, and only once', () => {
  const debian = debianWith([
    'c1',
    'c2',
    'c3',
    'c4',
    'cpp1',
    'cpp-python',
    'cpp-huge',
    'cpp-gone',
    'yaml-cpp',
    'lua5.4',
  ]);
  const trial = trialOf(3);
  draw(trial, debian);
  assert.match(
    trial.drawn.packages
      .map(({ name }) => name)
      .sort()
      .join(),
    /^c\d,c\d,cpp1$/,
  );
  draw(trial, debianWith([]));
  assert.throws(() => draw(trialOf(6), debian), /only 5 packages fit/);
  assert.deepEqual(
    debian.unpacked.filter((name) => /huge|yaml|lua/.test(name)),
    [],
  );
});

it('stops asking a mirror that lacks one package after another', () => {
  const debian = debianWith(Array.from({ length: 9 }, (_, index) => `gone${index}`));
  assert.throws(() => draw(trialOf(3), debian), /lacks 5 packages in a row/);
  assert.equal(debian.unpacked.length, 5);
});

it('spreads a sample over the projects', () => {
  const findings = [...'aaaaaaaaaaaaaaaaaaaabc'].map((project, index) => ({ project, place: `${project}:${index}` }));
  assert.deepEqual(
    spreadSample(findings, 's', 4)
      .map(({ project }) => project)
      .sort(),
    [...'aabc'],
  );
});

it('samples, keeps labels, and counts them', onLinux, () => {
  const cwd = scratch({
    'p/a.h': '#define SQ(x) x * x\n#define SUM(a, b) a + b\n',
    'p/a.c': '#include "a.h"\nint f(int n) { return SQ(n); }\n',
  });
  const first = trialIn(cwd, '--seed', 's', '--project', 'p', '--cxxlint', bin);
  assert.equal(first.status, 0, first.stderr);
  assert.match(first.stdout, /\| 2 \| 1 \| 0 \| 0 \| no damage seen \|/);
  const file = path.join(cwd, 'out/sample/macro-parentheses.json');
  assert.match(fs.readFileSync(file.replace(/json$/, 'txt'), 'utf8'), /> +1 {2}#define SQ/);
  const labels = JSON.parse(fs.readFileSync(file));
  fs.writeFileSync(
    file,
    JSON.stringify(labels.map((label) => ({ ...label, true: label.number === 1, worthActingOn: false }))),
  );
  assert.match(
    trialIn(cwd, 'sample', 'table').stdout,
    /\| warnings \| 2 \| 1 \| 2 \| 2 \| 1 \(50\.0%\) \| 0 \(0\.0%\) \| 50\.0% \|/,
  );
});

it("sees a new error, a new warning and different code, under the Makefile's own flags", onLinux, () => {
  const source = (body) => `int f(void) { ${body} return VALUE; }\n`;
  const cwd = scratch({
    'p/Makefile': 'all: error.o warning.o code.o\nCFLAGS = -DVALUE=1\n',
    ...Object.fromEntries(['error', 'warning', 'code'].map((name) => [`p/${name}.c`, source('')])),
    'damages.cjs': `const fs = require('node:fs');
      const texts = ${JSON.stringify({ error: source('a;'), warning: source('int a;'), code: source('return 2;') })};
      const results = Object.entries(texts).map(([name, output]) => ({ filePath: fs.realpathSync(name + '.c'), output, messages: [] }));
      if (process.argv.includes('--fix')) for (const { filePath, output } of results) fs.writeFileSync(filePath, output);
      console.log(JSON.stringify(results));`,
  });
  const { status, stdout } = trialIn(cwd, '--seed', 's', '--project', 'p', '--cxxlint', 'damages.cjs');
  assert.equal(status, 1);
  assert.match(stdout, /^FAULT p: error\.c: .*'a' undeclared/m);
  assert.match(stdout, /^FAULT p: warning\.c: .*-Wunused-variable/m);
  assert.deepEqual(JSON.parse(fs.readFileSync(path.join(cwd, 'out/fix/p.json'))).differentCode, ['code.c']);
});
