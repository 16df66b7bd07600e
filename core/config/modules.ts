import fs from 'node:fs';
import nodeModule from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { digestOf } from '../digest.js';
import { UsageError } from '../usage-error.js';
import { isFile, isRecord } from './data.js';
import { resolveFrom } from './module-path.js';
import { causeOf } from './place.js';

type Namespace = Record<string, unknown>;

/** The digest of each file that a load has read, by path. */
export type FileDigests = Map<string, string>;

const RELATIVE_NAME = /['"`](\.{1,2}\/[^'"`\n]*)['"`]/g;
const OWN_IMPORT = /\b(?:from|import)[\s(]*['"]cxxlint['"]/;
const SCRIPT = /\.[cm]?js$/;

/** Node keeps a module for good, so these tell when what it keeps has gone stale. */
const importedDigests: FileDigests = new Map();
let generation = 0;
let hasHook = false;

/** Imports a path or a package as `folder` sees it, afresh if its code has changed, and returns its namespace. */
export async function importFrom(folder: string, specifier: string, sources?: FileDigests): Promise<Namespace> {
  const file = locate(folder, specifier);
  try {
    return await importFile(file, sources);
  } catch (error) {
    throw new UsageError(`cannot load '${specifier}': ${causeOf(error)}`, { cause: error });
  }
}

export function locate(folder: string, specifier: string): string {
  const file = resolveFrom(folder, specifier);
  if (file && path.isAbsolute(file)) return file;
  const step = /^\.|\.\w+$/.test(specifier) || path.isAbsolute(specifier) ? 'check the path' : 'install the package';
  throw new UsageError(`cannot find '${specifier}' from ${folder}; ${step}`);
}

export async function importFile(file: string, sources?: FileDigests): Promise<Namespace> {
  const digests = codeOf(file, new Map());
  if ([...digests].some(([name, digest]) => (importedDigests.get(name) ?? digest) !== digest)) forgetImports();
  for (const [name, digest] of digests) {
    importedDigests.set(name, digest);
    sources?.set(name, digest);
  }
  if (file.endsWith('.json')) return { default: JSON.parse(fs.readFileSync(file, 'utf8')) };
  const scripts = [...digests.keys()].filter((name) => SCRIPT.test(name));
  if (scripts.some(lacksCxxlint)) registerHook();
  try {
    return await import(pathToFileURL(file).href + (generation > 0 ? `?cxxlint=${generation}` : ''));
  } catch (error) {
    // Node keeps failures too, and the cure may be outside these files, such as installing a package.
    importedDigests.set(file, 'failed');
    const { describeLoadFailure } = await import('./load-failure.js');
    throw new Error(describeLoadFailure(error, scripts), { cause: error });
  }
}

/** Sees through the wrapper that transpilers put around the default export of CommonJS. */
export function defaultExport(namespace: Namespace): unknown {
  const exported = namespace.default;
  return isRecord(exported) && exported.__esModule && 'default' in exported ? exported.default : exported;
}

/** Follows every quoted relative name, which finds imports of both kinds and most data files. */
function codeOf(file: string, digests: FileDigests): FileDigests {
  if (digests.has(file)) return digests;
  const bytes = fs.readFileSync(file);
  digests.set(file, digestOf(bytes));
  if (!SCRIPT.test(file)) return digests;
  for (const [, name = ''] of bytes.toString().matchAll(RELATIVE_NAME)) {
    const stem = path.resolve(path.dirname(file), name);
    const named = ['', '.js', '.json', `${path.sep}index.js`].map((ending) => stem + ending).find(isFile);
    if (named) codeOf(fs.realpathSync(named), digests);
  }
  return digests;
}

/** Whether a script imports cxxlint from a folder in which it is not installed, as after a global install. */
function lacksCxxlint(script: string): boolean {
  return OWN_IMPORT.test(fs.readFileSync(script, 'utf8')) && !resolveFrom(path.dirname(script), 'cxxlint');
}

/** The hook costs a thread, so only a process that needs it pays. Node has hooks from 20.6. */
function registerHook(): void {
  if (!hasHook) nodeModule.register?.('./import-hook.js', import.meta.url);
  hasHook = true;
}

function forgetImports(): void {
  generation++;
  registerHook();
  const { cache } = nodeModule.createRequire(import.meta.url);
  for (const file of importedDigests.keys()) delete cache[file];
  importedDigests.clear();
}
