import fs from 'node:fs';
import path from 'node:path';
import { textOrEmpty } from '#dist/cli/files/read.js';
import { digestOf } from '#dist/core/digest.js';
import { groupBy } from '#dist/core/group-by.js';
import { inParallel, run } from '../processes.js';
import { inSeededOrder } from '../samples.js';
import { unitsIn } from './units.js';

const MAX_SECONDS = 120;
/** Units are preprocessed to learn whether a fix reaches them. So many are tried for each one that is wanted. */
const TRIES_PER_UNIT = 10;
/** The date fixes `__DATE__` and `__TIME__`. */
const ENV = { ...process.env, LC_ALL: 'C', SOURCE_DATE_EPOCH: '0' };

/** Keeps what a compiler says of each package's fixes, and the fixes themselves as `fix/NAME.patch`. */
export function fix(trial) {
  return trial.forEachPackage('fix', async (name) => {
    const scratch = trial.at('scratch');
    fs.rmSync(scratch, { recursive: true, force: true });
    try {
      return await tryFixes(trial, name, scratch);
    } finally {
      fs.rmSync(scratch, { recursive: true, force: true });
    }
  });
}

async function tryFixes(trial, name, scratch) {
  const original = trial.at('packages', name);
  const root = path.join(scratch, 'package', name);
  fs.cpSync(original, root, { recursive: true, verbatimSymlinks: true, preserveTimestamps: true });
  const { results, crashes, stderr, seconds } = await trial.cxxlint(root, ['--fix']);
  const changed = results.filter(({ output }) => output !== undefined).map(({ filePath }) => filePath);
  const outcome = {
    seconds,
    stderr,
    crashes,
    fixes: results.flatMap(({ appliedFixes = [] }) => appliedFixes).length,
    changed: changed.map((file) => path.relative(root, file)),
    compiled: [],
    unbuilt: [],
    differentCode: [],
    damage: [],
  };
  await run('git', ['diff', '--no-ext-diff', `--output=${trial.at(`fix/${name}.patch`)}`], { cwd: root });
  if (changed.length === 0) return outcome;

  // Both versions are compiled in one place, so that paths make no difference between them.
  const versionIn = (folder) => outcome.changed.map((file) => fs.readFileSync(path.join(folder, file)));
  const [before, after] = [versionIn(original), versionIn(root)];
  const lay = (version) => {
    for (const [index, file] of changed.entries()) fs.writeFileSync(file, version[index]);
  };
  const inVersion = (version, units, work) => {
    lay(version);
    return inParallel(units, work, trial.options.jobs);
  };
  lay(before);
  const units = await unitsIn(
    root,
    results.map(({ filePath }) => filePath),
    scratch,
  );
  const wanted = trial.options.units;
  const waiting = likeliestFirst(units, changed, trial.drawn.seed, root).slice(0, wanted * TRIES_PER_UNIT);

  while (waiting.length > 0 && outcome.compiled.length < wanted) {
    const batch = waiting.splice(0, wanted - outcome.compiled.length);
    const nameOf = ({ file }) => path.relative(root, file);
    const expandedBefore = await inVersion(before, batch, preprocess);
    const expandedAfter = await inVersion(after, batch, preprocess);
    const reached = batch.filter((unit, index) => {
      const { error, digest } = expandedBefore[index];
      if (error) outcome.unbuilt.push(`${nameOf(unit)}: ${error}`);
      return !error && digest !== expandedAfter[index].digest;
    });
    const build = (unit) => compile(unit, path.join(scratch, `${reached.indexOf(unit)}.o`));
    const [builtBefore, builtAfter] = [await inVersion(before, reached, build), await inVersion(after, reached, build)];
    for (const [index, unit] of reached.entries()) {
      const [old, fresh] = [builtBefore[index], builtAfter[index]];
      if (old.error) {
        outcome.unbuilt.push(`${nameOf(unit)}: ${old.error}`);
        continue;
      }
      outcome.compiled.push(nameOf(unit) + (unit.isGuessed ? ' (guessed flags)' : ''));
      const faults = fresh.error ? [fresh.error] : newWarnings(old.warnings, fresh.warnings);
      outcome.damage.push(...faults.map((fault) => `${nameOf(unit)}: ${fault}`));
      // A repaired bug, `__LINE__` or an assertion's text changes the code too, so this is for a person to read.
      if (!fresh.error && old.digest !== fresh.digest) outcome.differentCode.push(nameOf(unit));
    }
  }
  return outcome;
}

/** The changed sources, then those that name a changed file, then the rest. */
function likeliestFirst(units, changed, seed, root) {
  const names = changed.map((file) => path.basename(file));
  const distanceOf = ({ file }) => {
    if (changed.includes(file)) return 0;
    const text = textOrEmpty(file);
    return names.some((name) => text.includes(name)) ? 1 : 2;
  };
  const ordered = inSeededOrder(units, seed, ({ file }) => path.relative(root, file));
  const groups = groupBy(ordered, distanceOf);
  return [0, 1, 2].flatMap((distance) => groups.get(distance) ?? []);
}

async function runCompiler({ program: [compiler, ...words], flags, source, directory }, extra) {
  const kept = flags.filter((flag) => !/^-(w|Werror.*|pedantic-errors)$/.test(flag));
  const options = { cwd: directory, env: ENV, seconds: MAX_SECONDS };
  const { ok, status, stdout, stderr } = await run(compiler, [...words, ...kept, ...extra, source], options);
  const error = ok ? undefined : (/^\S.*\berror: .*/m.exec(stderr)?.[0] ?? `the compiler ended with ${status}`);
  return { error, stdout, warnings: stderr.match(/^\S.*: warning: .*/gm) ?? [] };
}

async function preprocess(unit) {
  const { error, stdout } = await runCompiler(unit, ['-O1', '-E', '-P']);
  return { error, digest: error ? undefined : digestOf(stdout) };
}

/** Optimising a little brings out the warnings about flow, and hides the difference that a `do { } while (0)` makes. */
async function compile(unit, object) {
  const { error, warnings } = await runCompiler(unit, ['-O1', '-g0', '-Wall', '-Wextra', '-c', '-o', object]);
  return { error, warnings, digest: error ? undefined : digestOf(fs.readFileSync(object)) };
}

/** One of each kind that has become more frequent. Fixes move lines, so places cannot be compared. */
function newWarnings(before, after) {
  const wordingOf = (warning) => warning.replace(/.*?: warning: /, '');
  const kindOf = (warning) => /\[-W.*\]$/.exec(warning)?.[0] ?? wordingOf(warning).replace(/'.*'|".*"/g, '');
  const known = groupBy(before, kindOf);
  return [...groupBy(after, kindOf)].flatMap(([kind, warnings]) => {
    const earlier = (known.get(kind) ?? []).map(wordingOf);
    if (warnings.length <= earlier.length) return [];
    return [warnings.find((warning) => !earlier.includes(wordingOf(warning))) ?? warnings[0]];
  });
}
