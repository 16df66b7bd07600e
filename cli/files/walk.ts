import fs from 'node:fs';
import { isWithin } from '../../core/config/lookup.js';
import { type GitIgnore, type IgnoreScope, isIgnoredIn, NOTHING_IGNORED } from './git-ignore.js';
import { realPath, statOf, withSeparator } from './paths.js';

export interface WalkOptions {
  /** Symbolic links to folders are followed only this far. */
  boundary: string;
  /** Absent when ignore files do not apply. */
  gitIgnore: GitIgnore | undefined;
  wants(name: string): boolean;
  /** Makes the walk a look around: it stays out of other repositories, and ends after this many entries. */
  budget?: number;
}

export interface WalkedFile {
  /** With symbolic links resolved. */
  filePath: string;
  /** The way to it from the start of the walk, with forward slashes. */
  route: string;
}

export interface Walked {
  /** Shallow ones first. */
  files: WalkedFile[];
  /** The folders that could not be listed. */
  unreadable: string[];
  /** The wanted files and the folders that git ignores. A folder ends in a separator. */
  ignored: string[];
}

export const NEVER_ENTERED = new Set(['.git', '.hg', '.svn', 'node_modules']);

/** Lists the wanted files below a folder. */
export function walk(start: string, options: WalkOptions): Walked {
  const { boundary, gitIgnore, wants } = options;
  const files: WalkedFile[] = [];
  const unreadable: string[] = [];
  const ignored: string[] = [];
  const scopeAround = (entry: string, isFolder: boolean) =>
    gitIgnore ? gitIgnore.around(entry, isFolder) : NOTHING_IGNORED;
  const visited = new Set<string>();
  // Linked folders wait until last, so that a file is found by its own name where it can be.
  const starts = [{ folder: start, route: '' }];
  let budget = options.budget ?? Number.POSITIVE_INFINITY;

  const follow = (link: string, name: string, route: string, scope: IgnoreScope) => {
    const stats = statOf(link);
    if (!stats || isIgnoredIn(scope, link, false)) return;
    const target = realPath(link);
    if (stats.isFile()) {
      if (wants(name) && scopeAround(target, false)) files.push({ filePath: target, route });
    } else if (stats.isDirectory() && isWithin(boundary, target) && !isWithin(target, link)) {
      starts.push({ folder: target, route: `${route}/` });
    }
  };

  for (const first of starts) {
    const around = scopeAround(first.folder, true);
    const queue = around ? [{ ...first, outer: around }] : [];
    for (const { folder, route, outer } of queue) {
      if (budget <= 0) break;
      if (visited.has(folder)) continue;
      visited.add(folder);
      const entries = list(folder);
      if (!entries) {
        unreadable.push(folder);
        continue;
      }
      const holds = (name: string) => entries.some((entry) => entry.name === name);
      if (options.budget !== undefined && folder !== start && holds('.git')) continue;
      budget -= entries.length;
      const scope = gitIgnore?.enter(outer, folder, holds) ?? outer;
      const prefix = withSeparator(folder);
      for (const entry of entries) {
        const { name } = entry;
        const filePath = prefix + name;
        if (entry.isFile()) {
          if (!wants(name)) continue;
          if (isIgnoredIn(scope, filePath, false)) ignored.push(filePath);
          else files.push({ filePath, route: route + name });
        } else if (!NEVER_ENTERED.has(name)) {
          if (entry.isSymbolicLink()) follow(filePath, name, route + name, scope);
          else if (entry.isDirectory()) {
            if (isIgnoredIn(scope, filePath, true)) ignored.push(withSeparator(filePath));
            else queue.push({ folder: filePath, route: `${route}${name}/`, outer: scope });
          }
        }
      }
    }
  }
  return { files, unreadable, ignored };
}

function list(folder: string): fs.Dirent[] | undefined {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return undefined;
  }
}
