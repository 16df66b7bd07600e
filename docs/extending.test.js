import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { project } from '#harness/configs.js';
import { placesIn, textIn } from '#harness/findings.js';

const read = (name) => fs.readFileSync(new URL(name, import.meta.url), 'utf8');
const blocksIn = (page, language) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\`$`, 'gms'))].map(([, code]) => code);

test("the guide shows the example plugin's files as they are", () => {
  const files = fs.readdirSync(new URL('example-plugin', import.meta.url));
  assert.deepEqual(
    blocksIn('writing-rules.md', 'js').sort(),
    files.map((name) => read(`example-plugin/${name}`)).sort(),
  );
});

test("the example plugin runs with the guide's config, in workers too, and fixes across files", () => {
  const config = JSON.parse(blocksIn('writing-rules.md', 'json')[0]);
  const acme = fileURLToPath(new URL('example-plugin/index.js', import.meta.url));
  const names = Array.from({ length: 40 }, (_, index) => `src/${index + 10}.cpp`);
  const folder = project({
    '.cxxlintrc.json': { ...config, plugins: { acme } },
    'a.h': '#define LIMIT 8\n',
    ...Object.fromEntries(names.map((name) => [name, '#include "../a.h"\nint f(void) { return LIMIT; }\n'])),
  });
  const expected = ['a.h:1 acme/macro-prefix', ...names.map((name) => `${name}:2 acme/no-void-parameters`)];
  for (const threads of ['1', '2']) assert.deepEqual(placesIn(folder, ['--concurrency', threads]), expected);
  assert.deepEqual(placesIn(folder, ['--fix']), expected.slice(0, 1));
  assert.deepEqual(placesIn(folder, ['--fix-unsafe', '--concurrency', '2']), []);
  assert.equal(textIn(folder, names[0]), '#include "../a.h"\nint f() { return NET_LIMIT; }\n');
});
