// Enforces the table in docs/architecture.md.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path/posix';
import { it } from 'node:test';
import { fileURLToPath } from 'node:url';
import { scratch } from '#harness/scratch.js';

const ROOT = new URL('../', import.meta.url);

/** Each source file's imports, as paths from the root or as package names. */
const imports = ['core', 'rules', 'formatters', 'cli'].flatMap((folder) =>
  fs
    .readdirSync(new URL(folder, ROOT), { recursive: true })
    .map((name) => `${folder}/${name.replaceAll('\\', '/')}`)
    .filter((file) => file.endsWith('.ts'))
    .flatMap((file) => {
      const text = fs.readFileSync(new URL(file, ROOT), 'utf8');
      const found = text.matchAll(
        /^(?:import|export) (type )?[^;=]*?from '([^']+)'|\b(?:import|require)\('([^']+)'\)/gm,
      );
      return [...found].map(([, isType, plain, dynamic]) => {
        const name = plain ?? dynamic;
        return {
          file,
          isType: !!isType,
          isLazy: !plain,
          target: name.startsWith('.') ? path.join(path.dirname(file), name).replace(/\.js$/, '.ts') : name,
        };
      });
    }),
);

function assertNone(from, isForbidden) {
  const considered = imports.filter(({ file }) => from.test(file));
  assert.notEqual(considered.length, 0);
  assert.deepEqual(
    considered.filter(isForbidden).map(({ file, target }) => `${file} -> ${target}`),
    [],
  );
}

const OUTSIDE_WORLD = /^(node:(fs|child_process|worker_threads|tty|readline|process)|picocolors)/;

it('keeps core from knowing rules, formatters and the terminal', () => {
  assertNone(/^core\//, ({ target }) => /^(rules|formatters|cli)\/|^picocolors|^node:(tty|readline)/.test(target));
});

it('lets only the config stage of core read files', () => {
  assertNone(/^core\/(?!config\/)/, ({ target }) => OUTSIDE_WORLD.test(target));
});

it("runs the imports of core's stages one way", () => {
  const stages = ['source', 'preprocessor', 'syntax', 'project', 'semantics', 'runner', 'fixer', 'config', 'testing'];
  const rank = (file) => stages.indexOf(file.split('/')[1]);
  // The runner is handed a resolved config, whose shape holds the runner's own types.
  assertNone(
    /^core\/\w+\//,
    ({ file, target }) =>
      target.startsWith('core/') && rank(target) > rank(file) && !/^core\/config\/resolved\.ts/.test(target),
  );
});

it('keeps rules from knowing files, output and each other', () => {
  const ruleOf = (file) => file.split('/')[1].replace(/\.ts$/, '');
  assertNone(/^rules\//, ({ target }) => OUTSIDE_WORLD.test(target) || /^(formatters|cli)\//.test(target));
  assertNone(
    /^rules\/(?!index\.ts)/,
    ({ file, target }) => target.startsWith('rules/') && ruleOf(file) !== ruleOf(target),
  );
});

it('gives rules one module of the engine', () => {
  assertNone(/^rules\//, ({ target }) => target.startsWith('core/') && target !== 'core/api.ts');
});

it('lets no rule use an internal member', () => {
  // The build strips internal members from its declaration files, so the rules are type-checked against those.
  const folder = scratch();
  const copy = (from, to, filter) => fs.cpSync(new URL(from, ROOT), `${folder}/${to}`, { recursive: true, filter });
  copy('dist/core', 'core', (file) => !file.endsWith('.js'));
  for (const name of ['rules', 'package.json', 'tsconfig.json']) copy(name, name);
  fs.symlinkSync(fileURLToPath(new URL('node_modules', ROOT)), `${folder}/node_modules`, 'junction');
  const compiler = `${folder}/node_modules/typescript/bin/tsc`;
  const { status, stdout } = spawnSync(process.execPath, [compiler, '--noEmit'], { cwd: folder, encoding: 'utf8' });
  assert.deepEqual({ status, stdout }, { status: 0, stdout: '' });
});

it('keeps formatters from knowing files and syntax trees', () => {
  assertNone(/^formatters\//, ({ target }) =>
    /^(cli|rules)\/|^node:fs|^tree-sitter|^core\/(?!source\/|group-by\.ts|fixer\/edits\.ts|runner\/(results|rule-meta)\.ts)/.test(
      target,
    ),
  );
});

it('loads the language server only for --lsp', () => {
  assertNone(/^(?!cli\/lsp\/)/, ({ target, isLazy }) => /^vscode-|^cli\/lsp\//.test(target) && !isLazy);
});

it('has no circle of imports, but where the subject is recursive', () => {
  // A grammar, the types of expressions, and the index with its files and macros.
  const RECURSIVE = ['core/syntax/shape', 'core/semantics/types', 'core/project'];
  const partOf = (file) => RECURSIVE.find((folder) => folder === path.dirname(file)) ?? file;
  const targets = new Map();
  for (const { file, target, isType } of imports) {
    if (!isType) targets.set(file, [...(targets.get(file) ?? []), target]);
  }
  const leadsTo = (from, to) => {
    const reached = new Set([from]);
    for (const file of reached) for (const target of targets.get(file) ?? []) reached.add(target);
    return reached.has(to);
  };
  assertNone(/./, ({ file, target, isType }) => !isType && partOf(file) !== partOf(target) && leadsTo(target, file));
});
