import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { it } from 'node:test';
import { fileURLToPath } from 'node:url';
import { builtInRules } from '#dist/rules/index.js';
import { cxxlint } from '#harness/cli.js';
import { buildAndRun, needsCompilers, TOOLCHAINS } from '#harness/compilers.js';
import { lint } from '#harness/lint.js';
import { scratch } from '#harness/scratch.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const read = (name) => fs.readFileSync(path.join(ROOT, name), 'utf8');
const readme = read('README.md');
const demo = Object.fromEntries(
  fs.readdirSync(path.join(ROOT, 'fixtures/demo')).map((name) => [name, read(`fixtures/demo/${name}`)]),
);

it('lists every rule with its default, and whether it fixes', () => {
  const rows = [...readme.matchAll(/^\| \[([a-z-]+)\]\(docs\/rules\/\1\.md\) \| (\w+) \| (yes )?\|/gm)];
  assert.deepEqual(
    rows.map(([, id, level, fixes]) => [id, level, !!fixes]).sort(),
    Object.entries(builtInRules)
      .map(([id, { meta }]) => [id, meta.docs.recommended ?? 'off', !!meta.fixable])
      .sort(),
  );
});

it("shows a before and after that is the demo's", () => {
  const patch = cxxlint(scratch(demo), ['--diff']).stdout.split('\n');
  const shown = /```diff\n(.*?)```/s.exec(readme)[1].split('\n').filter(Boolean);
  assert.notEqual(shown.length, 0);
  assert.deepEqual(
    shown.filter((line) => !patch.includes(line)),
    [],
  );
});

it('has a demo that works once it is fixed', needsCompilers, async () => {
  const { files, messages } = await lint(demo, { fix: true });
  assert.deepEqual(messages, []);
  for (const toolchain of TOOLCHAINS)
    assert.deepEqual(buildAndRun(files, toolchain), { warnings: new Set(), status: 0, stdout: '' });
});

it('links, like every page of the manual, only to files that exist', () => {
  const pages = fs.readdirSync(path.join(ROOT, 'docs'), { recursive: true }).filter((name) => name.endsWith('.md'));
  const links = ['README.md', ...pages.map((name) => path.join('docs', name))].flatMap((page) => {
    const prose = read(page).replace(/```.*?```|`[^`]*`/gs, '');
    return [...prose.matchAll(/\]\((?!\w+:)([^)#]+)/g)].map(([, target]) => path.join(path.dirname(page), target));
  });
  assert.notEqual(links.length, 0);
  assert.deepEqual(
    links.filter((target) => !fs.existsSync(path.join(ROOT, target))),
    [],
  );
});
