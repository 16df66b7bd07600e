import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { isFile, isRecord, listOf, readDataFile } from './data.js';

/** The file that a path or a package name means from `folder`, with symlinks resolved. */
export function resolveFrom(folder: string, specifier: string): string | undefined {
  const asPath = path.resolve(folder, specifier);
  if (isFile(asPath)) return fs.realpathSync(asPath);
  const { resolve } = createRequire(path.join(folder, 'cxxlint.config.js'));
  try {
    return resolve(specifier);
  } catch {
    return importOnlyEntry(specifier, resolve.paths(specifier) ?? []);
  }
}

/** `require.resolve` refuses a package that exports only for `import`, and `import.meta.resolve` takes no folder. */
function importOnlyEntry(specifier: string, searched: readonly string[]): string | undefined {
  const [, name, subpath = ''] = /^((?:@[^/]+\/)?[^./][^/]*)(\/.*)?$/.exec(specifier) ?? [];
  const manifestPath = name && searched.map((folder) => path.join(folder, name, 'package.json')).find(isFile);
  if (!manifestPath) return undefined;
  const { exports } = JSON.parse(readDataFile(manifestPath)) as { exports?: unknown };
  const hasSubpaths = isRecord(exports) && Object.keys(exports).some((key) => key.startsWith('.'));
  const entry = exportedAs(`.${subpath}`, hasSubpaths ? exports : { '.': exports });
  const file = entry && path.resolve(path.dirname(manifestPath), entry);
  return file && isFile(file) ? fs.realpathSync(file) : undefined;
}

function exportedAs(subpath: string, subpaths: Record<string, unknown>): string | undefined {
  if (subpath in subpaths) return importTarget(subpaths[subpath]);
  for (const [pattern, target] of Object.entries(subpaths)) {
    const [before = '', after] = pattern.split('*');
    if (after === undefined || !subpath.startsWith(before) || !subpath.endsWith(after)) continue;
    return importTarget(target)?.replaceAll('*', subpath.slice(before.length, subpath.length - after.length));
  }
  return undefined;
}

function importTarget(target: unknown): string | undefined {
  if (typeof target === 'string') return target;
  const choices = isRecord(target)
    ? Object.keys(target).flatMap((key) => (['node', 'import', 'default'].includes(key) ? [target[key]] : []))
    : listOf(Array.isArray(target) ? target : undefined);
  return choices.map(importTarget).find(Boolean);
}
