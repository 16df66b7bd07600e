// A scratch folder has no node_modules, as after a global install.
import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { cxxlint } from '#harness/cli.js';
import { project } from '#harness/configs.js';
import { placesIn, refusalIn } from '#harness/findings.js';

const CONFIG = { plugins: { acme: './lint/index.mjs' }, rules: { 'acme/r': 'warn' } };
const SOURCES = Object.fromEntries([1, 2, 3, 4].map((n) => [`${n}.c`, `void f${n}() { goto out; }\n`]));
const withRule = (code, more) =>
  project({
    '.cxxlintrc.json': CONFIG,
    'lint/index.mjs': "import r from './r.mjs';\nexport default { rules: { r } };\n",
    'lint/r.mjs': code,
    ...SOURCES,
    ...more,
  });
const NO_GOTO = `import { defineRule } from 'cxxlint';
export default defineRule({
  meta: { messages: { m: 'no goto' } },
  create: ({ report }) => ({ goto_statement: (node) => report({ node, messageId: 'm' }) }),
});`;

test('a plugin and a config can import cxxlint where it is not installed, in workers too', () => {
  assert.equal(placesIn(withRule(NO_GOTO), ['--concurrency', '2']).length, 4);
  const config = `import { defineRule } from "cxxlint";\nexport default { rules: defineRule && {} };`;
  assert.deepEqual(placesIn(project({ 'cxxlint.config.mjs': config, 'a.c': '' })), []);
});

test('--test-rules runs RuleTester there, and fails when a case does', () => {
  const cases = (errors) => `import { RuleTester } from 'cxxlint';
import rule from './r.mjs';
new RuleTester().run('r', rule, { valid: [], invalid: [{ code: 'void f() { goto a; }', errors: ${errors} }] });`;
  const folder = withRule(NO_GOTO, { 'lint/good.mjs': cases(1), 'lint/bad.mjs': cases(2) });
  const env = { ...process.env, NODE_TEST_CONTEXT: undefined };
  const good = cxxlint(folder, ['--test-rules', 'lint/good.mjs'], { env });
  assert.deepEqual([good.status, /pass (\d+)/.exec(good.stdout)?.[1]], [0, '1']);
  assert.equal(cxxlint(folder, ['--test-rules', 'lint/bad.mjs', 'lint/good.mjs'], { env }).status, 1);
});

test('an error while loading names the file and the line that have it', () => {
  for (const code of [
    '// One.\nexport default { a b };',
    '\nexport default missing;',
    "\nimport { x } from 'node:fs';",
  ]) {
    const folder = withRule(`${code}${code.includes('export') ? '' : 'export default 1;'}`);
    assert.ok(refusalIn(folder).endsWith(`(at ${path.join(folder, 'lint/r.mjs')}:2)`), refusalIn(folder));
  }
  const folder = project({ '.cxxlintrc.cjs': "module.exports = require('./base.cjs');", 'base.cjs': '\n\n}' });
  assert.ok(refusalIn(folder).endsWith(`(at ${path.join(folder, 'base.cjs')}:3)`));
});

test('a rule that throws shows its own line once, and json still marks each file', () => {
  const folder = withRule(NO_GOTO.replace("report({ node, messageId: 'm' })", 'node.no[node.path]'));
  const { status, stdout } = cxxlint(folder);
  assert.equal(status, 1);
  assert.equal(stdout.match(/failed/g).length, 1);
  assert.match(
    stdout,
    /^1\.c: error: the rule 'acme\/r' failed on this file and 3 others: .* \(at .*lint.r\.mjs:4\)$/m,
  );
  const counts = JSON.parse(cxxlint(folder, ['-f', 'json']).stdout).map(({ fatalErrorCount }) => fatalErrorCount);
  assert.deepEqual(counts, [1, 1, 1, 1]);
});

test("other linters' keys lead to ours", () => {
  for (const key of ['ignorePatterns', 'exclude']) {
    assert.match(refusalIn(project({ '.cxxlintrc.json': { [key]: [] } })), /did you mean 'ignores'\?/);
  }
});

test("a report may hold its message, as in ESLint, and the rule then needs no 'meta'", () => {
  const handler = "goto_statement: (node) => context.report({ node, message: 'no {{what}}', data: { what: 'goto' } })";
  const { stdout } = cxxlint(withRule(`export default { create: (context) => ({ ${handler} }) };`), ['1.c']);
  assert.match(stdout, /^1\.c:1:13: warning: no goto \[acme\/r\]/);
});

test('a handler that is never called, an async one and a futile query each get one notice, also from the cache', () => {
  const handlers = `preproc_ifdef() {}, async MacroUse() { await 0; throw new Error('late'); },`;
  const query = '(preproc_ifdef (function_definition) @report)';
  const folder = withRule(NO_GOTO.replace('goto_statement:', `${handlers} $&`), {
    '.cxxlintrc.json': { ...CONFIG, customRules: { q: { query, message: 'm' } } },
    'a.h': '#define ONE 1\nint a = ONE;\n',
  });
  for (const flags of [['--cache', '--concurrency', '2'], ['--cache']]) {
    const { status, stdout, stderr } = cxxlint(folder, flags);
    assert.deepEqual([status, stdout.match(/no goto/g).length], [0, 4]);
    assert.deepEqual(stderr.match(/(?<=^cxxlint: the rule )'.*?' \w+ \S+ \S+/gm).sort(), [
      "'acme/r' handles 'preproc_ifdef', which",
      "'acme/r' has an async",
      "'custom/q' has a pattern",
    ]);
  }
});
