import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { scratch } from '#harness/scratch.js';
import { HOME } from '../corpus.js';
import { timed } from './measure.js';

const AST_GREP_VERSION = '0.51.3';
const TIDY_CHECKS =
  '-*,bugprone-macro-*,bugprone-multiple-statement-macro,cppcoreguidelines-pro-type-static-cast-downcast';

/** Installs ast-grep beside the corpus. Gives the arguments for `timed` that run one rule on a folder. */
export function astGrepCommand(folder, rule) {
  const prefix = path.join(HOME, `.ast-grep-${AST_GREP_VERSION}`);
  const scope = path.join(prefix, 'node_modules', '@ast-grep');
  if (!fs.existsSync(scope)) {
    execFileSync('npm', ['install', '--prefix', prefix, '--ignore-scripts', `@ast-grep/cli@${AST_GREP_VERSION}`]);
  }
  // The native program itself, so that no Node wrapper counts against it.
  const platform = fs.readdirSync(scope).find((name) => name.startsWith('cli-'));
  const program = path.join(scope, platform, 'ast-grep');
  const cwd = scratch({
    'sgconfig.yml': JSON.stringify({ ruleDirs: ['rules'], languageGlobs: { cpp: ['*.h', '*.ipp', '*.inl'] } }),
    'rules/one.yml': JSON.stringify({ id: 'one', language: 'cpp', rule }),
  });
  return [program, ['scan', '--json=stream', folder], cwd];
}

/** Gives a function that times ast-grep's one trivial rule on a folder. */
export function astGrep() {
  return (folder) => timed(...astGrepCommand(folder, { kind: 'cast_expression' })).seconds;
}

export const hasClangTidy = () => !spawnSync('clang-tidy', ['--version']).error;

/** The seconds that clang-tidy's macro and downcast checks take on googletest's units, one process a core. */
export async function clangTidy(folder) {
  const names = fs.readdirSync(folder, { recursive: true });
  const units = names.filter((name) => name.endsWith('.cc') && !/[-_]all(_test)?\.cc$/.test(name));
  const includes = ['googletest', 'googlemock'].flatMap((part) => [
    `-Isrc/googletest/${part}`,
    `-Isrc/googletest/${part}/include`,
  ]);
  const started = performance.now();
  const work = async () => {
    for (let unit = units.pop(); unit; unit = units.pop()) {
      const args = [`--checks=${TIDY_CHECKS}`, '--header-filter=.*', unit, '--', '-std=c++17', ...includes];
      await once(spawn('clang-tidy', args, { cwd: folder, stdio: 'ignore' }), 'exit');
    }
  };
  await Promise.all(Array.from({ length: os.availableParallelism() }, work));
  return (performance.now() - started) / 1000;
}
