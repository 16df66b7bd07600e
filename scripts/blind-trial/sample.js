import fs from 'node:fs';
import { groupBy } from '#dist/core/group-by.js';
import { describeFinding, findingsOfProject, spreadSample } from '../samples.js';

/** By rule, the findings of all packages. */
export function findingsByRule(trial) {
  const findings = trial.drawn.packages.flatMap(({ name }) => {
    const linted = trial.read(`lint/${name}.json`);
    if (!linted) throw new Error(`${name} has not been linted; run the step 'lint'`);
    return findingsOfProject(trial.at('packages', name), linted.results).filter(({ fatal }) => !fatal);
  });
  return new Map([...groupBy(findings, ({ ruleId }) => ruleId)].sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** A label belongs to a finding as it was worded. */
export const identityOf = ({ place, message }) => `${place} ${message}`;

/** Labels are costly, so one whose finding has left the sample is kept, with no `number`. */
export function sample(trial) {
  for (const [rule, findings] of findingsByRule(trial)) {
    const chosen = spreadSample(findings, trial.drawn.seed, trial.options.findings);
    const earlier = groupBy(trial.read(`sample/${rule}.json`) ?? [], identityOf);
    const labels = chosen.map(({ place, message }, index) => {
      const blank = { number: null, place, message, true: null, worthActingOn: null, why: '' };
      return { ...blank, ...earlier.get(identityOf(blank))?.shift(), number: index + 1 };
    });
    const left = [...earlier.values()].flat().filter((label) => label.true !== null || label.worthActingOn !== null);
    trial.write(`sample/${rule}.json`, [...labels, ...left.map((label) => ({ ...label, number: null }))]);
    const entries = chosen.map((finding, index) => `${index + 1}. ${describeFinding(finding)}\n`);
    fs.writeFileSync(trial.at(`sample/${rule}.txt`), entries.join('\n'));
    console.error(`sample: ${chosen.length} of the ${findings.length} findings of ${rule}`);
  }
}
