// Part of the build. Node takes longer to load several hundred small modules than cxxlint takes to lint a small
// project, so the package runs from a few chunks. Tests import the compiler's own output.
import fs from 'node:fs';
import { buildSync } from 'esbuild';

// Like cli/, it lies two levels below the package's root, which cli/package.ts relies on.
const outdir = 'dist/bundle';
const entries = ['index', 'cli/bin', 'cli/engine/worker', 'core/config/reload-hook'];

fs.rmSync(outdir, { recursive: true, force: true });
buildSync({
  entryPoints: entries.map((entry) => `dist/${entry}.js`),
  entryNames: '[name]',
  outdir,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  packages: 'external',
});
fs.chmodSync(`${outdir}/bin.js`, 0o755);
