// Part of the build. Node takes longer to load several hundred small modules than cxxlint takes to lint a small
// project, so the package runs from bundles. Tests import the compiler's own output.
import fs from 'node:fs';
import { build } from 'esbuild';

// Like cli/, it lies two levels below the package's root, which cli/package.ts relies on.
const outdir = 'dist/bundle';
/** It is only an ES module, which a script cannot require. */
const INLINED = 'get-east-asian-width';

function bundleModules() {
  return build({
    entryPoints: ['index', 'cli/engine/worker', 'core/config/import-hook'].map((entry) => `dist/${entry}.js`),
    entryNames: '[name]',
    outdir,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
  });
}

/**
 * One CommonJS script, which starts quicker than ES modules. V8's compiled code must not be shipped with it: releases
 * of Node that share a version of V8 accept each other's, and then crash.
 */
function bundleCommand() {
  const { dependencies, optionalDependencies } = JSON.parse(fs.readFileSync('package.json', 'utf8'));
  const licence = fs.readFileSync(`node_modules/${INLINED}/license`, 'utf8');
  const opening = "'use strict';\nconst programUrl = require('node:url').pathToFileURL(__filename).href;";
  return build({
    entryPoints: ['dist/cli/bin.js'],
    outfile: `${outdir}/bin.cjs`,
    bundle: true,
    format: 'cjs',
    platform: 'node',
    external: Object.keys({ ...dependencies, ...optionalDependencies }).filter((name) => name !== INLINED),
    define: { 'import.meta.url': 'programUrl' },
    banner: { js: `/* Holds ${INLINED}:\n${licence}*/\n${opening}` },
  });
}

/** For the machines where npm cannot install the grammar's own package. */
function copyGrammar() {
  fs.copyFileSync('node_modules/tree-sitter-cpp/tree-sitter-cpp.wasm', `${outdir}/tree-sitter-cpp.wasm`);
  fs.copyFileSync('node_modules/tree-sitter-cpp/LICENSE', `${outdir}/tree-sitter-cpp.LICENSE`);
}

fs.rmSync(outdir, { recursive: true, force: true });
await Promise.all([bundleModules(), bundleCommand()]);
copyGrammar();
fs.chmodSync(`${outdir}/bin.cjs`, 0o755);
