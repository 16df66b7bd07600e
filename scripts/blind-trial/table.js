import { groupBy } from '#dist/core/group-by.js';
import { findingsByRule, identityOf } from './sample.js';

const sum = (rows, count) => rows.reduce((total, row) => total + count(row), 0);
const percent = (part, whole) => (whole > 0 ? `${((100 * part) / whole).toFixed(1)}%` : '-');

/** Prints Markdown. A finding that has no label yet counts neither way. */
export function table(trial) {
  const { release, seed, packages } = trial.drawn;
  const cpp = packages.filter(({ language }) => language === 'C++').length;
  const kind = release ? `source packages drawn from ${release}` : 'chosen projects';
  console.log(`${packages.length} ${kind}, ${cpp} of them C++, with the seed ${seed}\n`);
  printPrecision(trial);
  printPackages(trial);
}

function printTable(heading, rows) {
  for (const cells of [heading, heading.map(() => '---'), ...rows]) console.log(`| ${cells.join(' | ')} |`);
  console.log();
}

function printPrecision(trial) {
  const rows = [...findingsByRule(trial)].flatMap(([rule, findings]) => {
    const sampled = (trial.read(`sample/${rule}.json`) ?? []).filter(({ number }) => number !== null);
    const odd = sampled.find((label) => ![label.true, label.worthActingOn].every((v) => v === null || v === !!v));
    if (odd) throw new Error(`sample/${rule}.json, number ${odd.number}: a label is true, false or null`);
    return [...groupBy(findings, ({ severity }) => (severity === 2 ? 'error' : 'warning'))].map(([level, found]) => {
      const identities = new Set(found.map(identityOf));
      const labels = sampled.filter((label) => identities.has(identityOf(label)));
      const read = labels.filter((label) => label.true !== null && label.worthActingOn !== null);
      return { rule, level, found, labels, read };
    });
  });
  const counts = (some) => [
    sum(some, ({ found }) => found.length),
    new Set(some.flatMap(({ found }) => found.map(({ project }) => project))).size,
    sum(some, ({ labels }) => labels.length),
    sum(some, ({ read }) => read.length),
    ...['true', 'worthActingOn'].map((label) => {
      const yes = sum(some, ({ read }) => read.filter((each) => each[label]).length);
      return `${yes} (${percent(
        yes,
        sum(some, ({ read }) => read.length),
      )})`;
    }),
  ];
  const heading = ['Findings', 'Packages', 'Sampled', 'Labelled', 'True', 'Worth acting on'];
  printTable(
    ['Rule', 'Level', ...heading],
    rows.map((row) => [`\`${row.rule}\``, row.level, ...counts([row])]),
  );

  // A sample holds as many of a rare rule as of a common one, while a user meets each rule as often as it fires.
  const weighted = (some) => {
    const judged = some.filter(({ read }) => read.length > 0);
    const likelyTrue = ({ found, read }) => (found.length * read.filter((label) => label.true).length) / read.length;
    return percent(
      sum(judged, likelyTrue),
      sum(judged, ({ found }) => found.length),
    );
  };
  const totals = ['error', 'warning'].map((level) => {
    const some = rows.filter((row) => row.level === level);
    return [`${level}s`, ...counts(some), weighted(some)];
  });
  printTable(['Level', ...heading, "True, weighted by each rule's findings"], totals);
}

function printPackages(trial) {
  const faults = [];
  const rows = trial.drawn.packages.map(({ name, language }) => {
    const { results, seconds, status, crashes } = trial.read(`lint/${name}.json`);
    const fixed = trial.read(`fix/${name}.json`);
    faults.push(
      ...[...crashes, ...(fixed?.crashes ?? []), ...(fixed?.damage ?? [])].map((fault) => `${name}: ${fault}`),
    );
    const linting = [results.length, sum(results, ({ messages }) => messages.length), seconds.toFixed(1), status];
    const fixing = fixed
      ? [fixed.fixes, fixed.compiled.length, fixed.unbuilt.length, fixed.differentCode.length, verdictOn(fixed)]
      : ['-', '-', '-', '-', 'not tried'];
    return [name, language, ...linting, ...fixing];
  });
  const linting = ['Files', 'Findings', 'Seconds', 'Exit code'];
  const fixing = ['Fixes', 'Units compared', 'Units that never built', 'Different code', 'Verdict'];
  printTable(['Package', 'Language', ...linting, ...fixing], rows);
  for (const fault of faults) console.log(`FAULT ${fault}`);
  if (faults.length > 0) process.exitCode = 1;
}

/** A fix that no compiler saw is not a fix that did no harm. */
function verdictOn({ crashes, damage, changed, compiled }) {
  if (crashes.length > 0) return 'crashed';
  if (damage.length > 0) return 'DAMAGED';
  if (changed.length === 0) return 'unchanged';
  return compiled.length > 0 ? 'no damage seen' : 'not checked';
}
