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

it('shows a before and after that is exactly what its command prints', () => {
  const [, args, filter, shown] = /`npx cxxlint ([^`|]+) \| grep '(.+?)'`[^`]*`--fix`[^`]*```diff\n(.*?)\n```/s.exec(
    readme,
  );
  // In the checkout, as for a reader: the other fixtures are part of the project, and can change a fix.
  const patch = cxxlint(ROOT, args.split(' ')).stdout.split('\n');
  assert.deepEqual(
    shown.split('\n'),
    patch.filter((line) => new RegExp(filter).test(line)),
  );
});

it('shows a pattern rule that makes the rewrite it promises', () => {
  const [, before, after, config] = /rewrites `(.+?)` to `(.+?)`:\s+```yaml\n(.*?)```/s.exec(readme);
  const source = (call) => `void f(int n) { ${call}; }\n`;
  const folder = scratch({ '.cxxlintrc.yaml': config });
  assert.equal(cxxlint(folder, ['--stdin', '--fix'], { input: source(before) }).stdout, source(after));
});

it('has a demo that works once it is fixed', needsCompilers, async () => {
  const { files, messages } = await lint(demo, { fix: true });
  assert.deepEqual(messages, []);
  for (const toolchain of TOOLCHAINS)
    assert.deepEqual(buildAndRun(files, toolchain), { warnings: new Set(), status: 0, stdout: '' });
});

it('links, like every page of the manual, only to files and headings that exist', () => {
  const pages = fs.readdirSync(path.join(ROOT, 'docs'), { recursive: true }).filter((name) => name.endsWith('.md'));
  const links = ['README.md', ...pages.map((name) => path.join('docs', name))].flatMap((page) => {
    const prose = read(page).replace(/```.*?```|`[^`]*`/gs, '');
    return [...prose.matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]+))?\)/g)].map(([, target, anchor]) => ({
      page,
      target: target ? path.join(path.dirname(page), target) : page,
      anchor,
    }));
  });
  const anchorsOf = (page) =>
    [...read(page).matchAll(/^#+ (.+)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const exists = ({ target, anchor }) =>
    fs.existsSync(path.join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor));
  assert.notEqual(links.length, 0);
  assert.deepEqual(
    links.filter((link) => !exists(link)),
    [],
  );
});
