import fs from 'node:fs';
import path from 'node:path';
import { isFile, isRecord, readDataFile } from './data.js';

/** In order of precedence within one folder. */
const CONFIG_NAMES = [
  '.cxxlintrc',
  ...['json', 'jsonc', 'yaml', 'yml', 'js', 'cjs', 'mjs'].map((extension) => `.cxxlintrc.${extension}`),
  ...['js', 'cjs', 'mjs'].map((extension) => `cxxlint.config.${extension}`),
  'package.json',
];

export function hasConfig(folder: string): boolean {
  return configAmong(folder, entryNamesIn(folder)) !== undefined;
}

/** What lies in a folder and above it. */
export interface FolderMarks {
  /** Outermost first. */
  configFiles: readonly string[];
  /** The nearest folder that holds `.git`. */
  repository?: string;
}

/** Lists each folder once, however many files lie below it. */
export class FolderLookup {
  private readonly known = new Map<string, FolderMarks>();

  around(folder: string): FolderMarks {
    let found = this.known.get(folder);
    if (!found) {
      const parent = path.dirname(folder);
      const names = entryNamesIn(folder);
      const configFile = configAmong(folder, names);
      found = parent === folder ? { configFiles: [] } : this.around(parent);
      if (configFile) found = { ...found, configFiles: [...found.configFiles, configFile] };
      if (names.includes('.git')) found = { ...found, repository: folder };
      this.known.set(folder, found);
    }
    return found;
  }
}

/** Whether `inner` is `folder` or lies below it. */
export function isWithin(folder: string, inner: string): boolean {
  return inner === folder || inner.startsWith(folder.endsWith(path.sep) ? folder : folder + path.sep);
}

export function withSlashes(nativePath: string): string {
  return path.sep === '/' ? nativePath : nativePath.replaceAll(path.sep, '/');
}

/** Empty for a folder that cannot be listed. */
export function entryNamesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder);
  } catch {
    // The folder of an unsaved buffer need not exist, and one above the project may be closed to us.
    return [];
  }
}

function configAmong(folder: string, names: readonly string[]): string | undefined {
  return CONFIG_NAMES.filter((name) => names.includes(name))
    .map((name) => path.join(folder, name))
    .find((file) =>
      path.basename(file) === 'package.json' ? isFile(file) && hasOurKey(file) : isFileOrBrokenLink(file),
    );
}

/** A link into a submodule that is not checked out must fail to load: passing over it would drop the `ignores`. */
function isFileOrBrokenLink(listed: string): boolean {
  return isFile(listed) || !fs.existsSync(listed);
}

function hasOurKey(manifestPath: string): boolean {
  let text = '';
  try {
    text = readDataFile(manifestPath);
    const manifest: unknown = text.includes('"cxxlint"') && JSON.parse(text);
    return isRecord(manifest) && 'cxxlint' in manifest;
  } catch {
    // A broken manifest is ours to report only if it seems to hold our config.
    return /"cxxlint"\s*:\s*\{/.test(text);
  }
}
