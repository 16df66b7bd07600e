// Part of the build. Node takes longer to load several hundred small modules than cxxlint takes to lint a small
// project, so the package runs from bundles. Tests import the compiler's own output.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { build } from 'esbuild';

// Like cli/, it lies two levels below the package's root, which cli/package.ts relies on.
const outdir = 'dist/bundle';
/** It is only an ES module, which a script cannot require. */
const INLINED = 'get-east-asian-width';

function bundleModules() {
  return build({
    entryPoints: ['index', 'cli/engine/worker', 'core/config/reload-hook'].map((entry) => `dist/${entry}.js`),
    entryNames: '[name]',
    outdir,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
  });
}

/** A script whose value is a function, for cli/bin.cts to call. */
function bundleCommand() {
  const { dependencies } = JSON.parse(fs.readFileSync('package.json', 'utf8'));
  const licence = fs.readFileSync(`node_modules/${INLINED}/license`, 'utf8');
  const opening = "(function (require, programUrl, importModule) {\n'use strict';";
  const contents = 'export const nativeImport = importModule;';
  return build({
    entryPoints: ['dist/cli/main.js'],
    outfile: `${outdir}/program.cjs`,
    bundle: true,
    format: 'iife',
    globalName: 'program',
    platform: 'node',
    external: Object.keys(dependencies).filter((name) => name !== INLINED),
    define: { 'import.meta.url': 'programUrl' },
    supported: { 'dynamic-import': false },
    banner: { js: `/* Holds ${INLINED}:\n${licence}*/\n${opening}` },
    footer: { js: 'return program;\n})' },
    plugins: [
      { name: 'native-import', setup: ({ onLoad }) => onLoad({ filter: /native-import\.js$/ }, () => ({ contents })) },
    ],
  });
}

/** V8 compiles a function at its first call, so the code is saved after a run that calls most of them. */
async function compileCommand() {
  const { main, saveCompiledCode } = createRequire(import.meta.url)(path.resolve(outdir, 'bin.cjs'));
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'cxxlint-build-'));
  try {
    fs.cpSync('fixtures/demo', folder, { recursive: true });
    fs.mkdirSync(path.join(folder, '.git'));
    if ((await main([folder, '-o', path.join(folder, 'report')])) === 2)
      throw new Error('the bundled command does not run');
    saveCompiledCode();
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

fs.rmSync(outdir, { recursive: true, force: true });
await Promise.all([bundleModules(), bundleCommand()]);
fs.copyFileSync('dist/cli/bin.cjs', `${outdir}/bin.cjs`);
fs.chmodSync(`${outdir}/bin.cjs`, 0o755);
await compileCommand();
