// Checks that the rules' triggers lose no finding: every rule, with the shortcut on and off.
// Usage: node scripts/check-triggers.js [FOLDER...], with the Debian corpus as the default.
import { lintFiles } from '#dist/index.js';
import { corpus, PACKAGES } from './corpus.js';

async function findings(cwd, triggers) {
  const results = await lintFiles('.', { cwd, triggers, config: { extends: ['cxxlint:all'] } });
  return new Set(
    results.flatMap(({ filePath, messages }) => messages.map((message) => JSON.stringify({ filePath, ...message }))),
  );
}

const folders = process.argv.length > 2 ? process.argv.slice(2) : Object.values(PACKAGES).map(corpus);
for (const folder of folders) {
  const on = await findings(folder, true);
  const off = await findings(folder, false);
  const differences = [
    ...[...on].filter((finding) => !off.has(finding)).map((finding) => `only with triggers: ${finding}`),
    ...[...off].filter((finding) => !on.has(finding)).map((finding) => `only without: ${finding}`),
  ];
  console.log(`${folder}: ${on.size} findings, ${differences.length} differences`);
  for (const difference of differences) console.log(`  ${difference.slice(0, 300)}`);
  if (differences.length > 0) process.exitCode = 1;
}
