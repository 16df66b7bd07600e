import fs from 'node:fs';
import path from 'node:path';

export { withSlashes } from '../../core/config/lookup.js';

export function withSeparator(folder: string): string {
  return folder.endsWith(path.sep) ? folder : folder + path.sep;
}

/** The folder and those above it, nearest first. */
export function upwards(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...upwards(parent)];
}

/** Resolves the symbolic links in as much of an absolute path as exists. */
export function realPath(absolute: string): string {
  try {
    return fs.realpathSync.native(absolute);
  } catch {
    const parent = path.dirname(absolute);
    return parent === absolute ? absolute : path.join(realPath(parent), path.basename(absolute));
  }
}

/** What a path leads to, through any links. Undefined when it leads nowhere. */
export function statOf(absolute: string): fs.Stats | undefined {
  try {
    return fs.statSync(absolute, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
