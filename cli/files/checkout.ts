import path from 'node:path';
import { isWithin } from '../../core/config/lookup.js';
import { gitFoldersOf, repositoryOf } from './git-ignore.js';
import { textOrEmpty } from './read.js';

/** The top of the checkout that a folder lies in, past any submodules. With no repository it is the folder itself. */
export function checkoutOf(folder: string): string {
  const repository = repositoryOf(folder);
  if (!repository) return folder;
  const outer = repositoryOf(path.dirname(repository));
  return outer && outer !== repository && isSubmodule(repository, outer) ? checkoutOf(outer) : repository;
}

/** One that was added from an existing clone keeps its own `.git` folder, and only `.gitmodules` tells of it. */
function isSubmodule(inner: string, outer: string): boolean {
  if (isWithin(path.join(gitFoldersOf(outer).own, 'modules'), gitFoldersOf(inner).own)) return true;
  return submodulesOf(outer).has(inner);
}

/** The folders that a repository's `.gitmodules` lists. */
export function submodulesOf(repository: string): Set<string> {
  const paths = textOrEmpty(path.join(repository, '.gitmodules')).matchAll(/^\s*path\s*=\s*"?(.*?)"?\s*$/gm);
  return new Set(Array.from(paths, ([, route = '']) => path.resolve(repository, route)));
}
