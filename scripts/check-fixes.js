// Fixes copies of Debian's libraries, compiles what compiled before, and runs googletest's own tests.
// Usage: node scripts/check-fixes.js [NAME...]. It needs apt-get, g++, clang++, CMake and make.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { cxxlint } from '#harness/cli.js';
import { scratch } from '#harness/scratch.js';
import { corpus, PACKAGES } from './corpus.js';
import { inParallel, run } from './processes.js';
import { inSeededOrder } from './samples.js';

/** Every changed header is compiled, up to `changed` of them, and `others` more, which may use what was changed. */
const LIBRARIES = {
  googletest: {
    includes: ['googletest', 'googlemock'].flatMap((part) => [
      `src/googletest/${part}/include`,
      `src/googletest/${part}`,
    ]),
    others: 10,
  },
  Abseil: { includes: ['include'], others: 40 },
  protobuf: { includes: ['include'], others: 30 },
  Linux: { includes: ['include', 'include/x86_64-linux-gnu'], others: 1000, language: 'c' },
  Boost: { includes: ['include'], others: 120, changed: 300 },
};

const sample = (files, count) => inSeededOrder(files, 1).slice(0, count);

function fixCopy(original) {
  const copy = scratch({}, { git: false });
  fs.cpSync(original, copy, { recursive: true, verbatimSymlinks: true });
  const args = ['--fix', '--compilers', 'gcc,clang', '-f', 'json'];
  const { stdout, stderr, status } = cxxlint(copy, args);
  if (status === 2) throw new Error(stderr);
  const changedIn = (json) => JSON.parse(json).filter(({ output }) => output !== undefined);
  const changed = changedIn(stdout).map(({ filePath }) => path.relative(copy, filePath));
  const all = JSON.parse(stdout).map(({ filePath }) => path.relative(copy, filePath));
  return {
    copy,
    all,
    changed,
    summary: /applied .*/.exec(stderr)?.[0] ?? 'fixed nothing',
    again: changedIn(cxxlint(copy, args).stdout).length,
  };
}

/** What is wrong with a header after fixing that was not before; null if it never compiled by itself. */
async function compileFault(header, compiler, { includes, language = 'c++' }, original, copy) {
  const unit = path.join(scratch({ unit: `#include "${header}"\n` }, { git: false }), 'unit');
  const standard = language === 'c' ? '-std=gnu11' : '-std=c++17';
  const args = [
    '-x',
    language,
    standard,
    '-fsyntax-only',
    '-Wall',
    '-Wextra',
    '-iquote.',
    ...includes.map((folder) => `-I${folder}`),
    unit,
  ];
  const warningsIn = ({ stderr }) => new Set(stderr.match(/\[-W[^\]]+\]/g));
  const after = await run(compiler, args, { cwd: copy });
  if (after.ok && warningsIn(after).size === 0) return undefined;
  const before = await run(compiler, args, { cwd: original });
  if (!before.ok) return null;
  if (!after.ok) return /.*error.*/.exec(after.stderr)?.[0] ?? after.stderr;
  return [...warningsIn(after)].find((warning) => !warningsIn(before).has(warning));
}

async function googletestFaults(copy) {
  const build = scratch({}, { git: false });
  const jobs = String(os.availableParallelism());
  const steps = [
    [
      'cmake',
      path.join(copy, 'src/googletest'),
      '-Dgtest_build_tests=ON',
      '-Dgmock_build_tests=ON',
      '-DCMAKE_CXX_FLAGS=-O0',
    ],
    ['cmake', '--build', '.', '-j', jobs],
    ['ctest', '-j', jobs],
  ];
  for (const [command, ...args] of steps) {
    const { ok, stdout, stderr } = await run(command, args, { cwd: build });
    if (!ok) return [`${command}: ${(stdout + stderr).slice(-3000)}`];
    if (command === 'ctest') console.log(`  ${/\d+% tests passed.*/.exec(stdout)?.[0]}`);
  }
  return [];
}

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(LIBRARIES)) {
  const library = LIBRARIES[name];
  if (!library) throw new Error(`no library '${name}'; there are ${Object.keys(LIBRARIES).join(', ')}`);
  const original = corpus(PACKAGES[name]);
  const { copy, all, changed, summary, again } = fixCopy(original);
  const isHeader = (file) => /\.(h|hpp)$/.test(file);
  const headers = [
    ...sample(changed.filter(isHeader), library.changed ?? changed.length),
    ...sample(
      all.filter((file) => isHeader(file) && !changed.includes(file)),
      library.others,
    ),
  ];
  const faults = again > 0 ? [`a second --fix changed ${again} files`] : [];
  let compiled = 0;
  await inParallel(
    headers.flatMap((header) => [
      [header, 'g++'],
      [header, 'clang++'],
    ]),
    async ([header, compiler]) => {
      const fault = await compileFault(header, compiler, library, original, copy);
      if (fault !== null) compiled++;
      if (fault) faults.push(`${header} with ${compiler}: ${fault}`);
    },
  );
  console.log(`${name}: ${summary}; ${compiled} compilations of ${headers.length} headers`);
  if (name === 'googletest') faults.push(...(await googletestFaults(copy)));
  for (const fault of faults) console.log(`  FAULT ${fault}`);
  if (faults.length > 0 || compiled === 0) process.exitCode = 1;
}
