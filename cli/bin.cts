#!/usr/bin/env node
// Compiling cxxlint takes longer than linting a small project, so the command is one script that comes with V8's
// compiled code. scripts/bundle.js makes both. Another version of Node refuses that code and compiles as usual.
import fs = require('node:fs');
import path = require('node:path');
import url = require('node:url');
import vm = require('node:vm');

const filename = path.join(__dirname, 'program.cjs');
const cacheFile = path.join(__dirname, 'program.cache');
const cachedData = fs.existsSync(cacheFile) ? fs.readFileSync(cacheFile) : undefined;
const script = new vm.Script(fs.readFileSync(filename, 'utf8'), { filename, cachedData });

// A script has neither a URL nor a way to import a module, so it is handed both.
const { main }: { main(argv: readonly string[]): Promise<number> } = script.runInThisContext()(
  require,
  url.pathToFileURL(filename).href,
  (specifier: string) => import(specifier),
);

if (require.main === module) {
  // Calling process.exit() would cut off output that is still on its way down a pipe.
  void main(process.argv.slice(2)).then((code) => {
    process.exitCode = code;
  });
}

export = { main, saveCompiledCode: () => fs.writeFileSync(cacheFile, script.createCachedData()) };
