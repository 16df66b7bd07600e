import assert from 'node:assert/strict';
import fs from 'node:fs';
import { describe, it } from 'node:test';
import { builtInRules } from '#dist/rules/index.js';
import { lint } from '#harness/lint.js';

const PAGES = new URL('../docs/rules/', import.meta.url);

function examplesIn(page) {
  return [...page.matchAll(/^```(c|cpp|h) (bad|good|fixed)(?: (.+))?\n([\s\S]*?)^```$/gm)].map(
    ([, language, verdict, options, code]) => ({ file: `main.${language}`, verdict, options, code }),
  );
}

it('has a page for each rule, and no other', () => {
  const pages = fs.readdirSync(PAGES).map((name) => name.replace(/\.md$/, ''));
  assert.deepEqual(pages.sort(), Object.keys(builtInRules).sort());
});

it('lists the clang-tidy names that NOLINT takes, each with the rules that it silences', () => {
  const [, section] = /^## NOLINT\n(.*?)^## /ms.exec(fs.readFileSync(new URL('../suppressions.md', PAGES), 'utf8'));
  const listed = [...section.matchAll(/^\| `([a-z-]+)` \| (.+) \|$/gm)].flatMap(([, check, rules]) =>
    rules.split(', ').map((rule) => `${check} ${rule}`),
  );
  const declared = Object.entries(builtInRules).flatMap(([id, { meta }]) =>
    (meta.docs.clangTidy ?? []).map((check) => `${check} \`${id}\``),
  );
  assert.deepEqual(listed.sort(), declared.sort());
});

for (const [id, { meta }] of Object.entries(builtInRules)) {
  describe(`the page of ${id}`, () => {
    const page = fs.readFileSync(new URL(`${id}.md`, PAGES), 'utf8');
    const examples = examplesIn(page);

    it('starts with the id, the description and an example, and shows bad and good code', () => {
      const start = `# ${id}\n\n${meta.docs.description}.\n\n\`\`\``;
      assert.equal(page.slice(0, start.length), start);
      for (const verdict of ['bad', 'good'])
        assert.ok(
          examples.some((example) => example.verdict === verdict),
          verdict,
        );
    });

    examples.forEach(({ file, verdict, options, code }, index) => {
      if (verdict === 'fixed') return;
      it(`is right that example ${index + 1} is ${verdict}`, async () => {
        const settings = { only: [id], config: { rules: { [id]: options ? ['warn', JSON.parse(options)] : 'warn' } } };
        const { messages } = await lint({ [file]: code }, settings);
        assert.equal(messages.length > 0, verdict === 'bad', messages[0]?.message);
        const next = examples[index + 1];
        if (next?.verdict !== 'fixed') return;
        assert.equal((await lint({ [file]: code }, { ...settings, fix: true })).files[file], next.code);
      });
    });
  });
}
