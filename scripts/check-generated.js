// Fixes seeded programs of macros and accessor classes, and lets g++ and clang++ judge the result.
// Usage: node scripts/check-generated.js [FIRST_SEED [LAST_SEED]]. Odd seeds fix as if MSVC built the project too.
import { tryGeneratedFixes } from '#harness/generated-fixes.js';

const [first = 1, last = first + 49] = process.argv.slice(2).map(Number);
const CASES = 120;
for (let seed = first; seed <= last; seed++) {
  const { kept, changed, worse } = await tryGeneratedFixes(seed, CASES, { withMsvc: seed % 2 === 1 });
  console.log(`seed ${seed}: ${kept} cases build, ${changed} were fixed, ${worse.length} got worse`);
  for (const description of worse) console.log(description);
  if (worse.length > 0) process.exitCode = 1;
}
