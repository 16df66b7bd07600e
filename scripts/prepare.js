// npm runs this to build the package: after an install in the checkout, before packing, and when installing from git.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';

function npm(...args) {
  // Windows cannot spawn npm's .cmd file without a shell. Standard output is left to `npm pack --json`.
  const { status } = spawnSync(['npm', ...args].join(' '), { shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

// A global install from git, which is how pre-commit installs a hook, leaves the clone without its compiler. And
// where an addon neither loads nor compiles, npm removes its package, whose types and grammar the build needs.
if (!['typescript', 'tree-sitter', 'tree-sitter-cpp'].every((name) => fs.existsSync(`node_modules/${name}`))) {
  npm('install --global=false --prefix . --include=dev --include=optional --ignore-scripts --no-save --no-audit');
}

// The compiler never deletes the output of a source that has gone, and it would be packed.
fs.rmSync('dist', { recursive: true, force: true });
npm('run', '--silent', 'build');
