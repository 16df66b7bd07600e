import path from 'node:path';

/** Nothing for a file outside the folder. */
export function pathWithin(folder: string, filePath: string, paths = path): string | undefined {
  const relative = paths.relative(folder, filePath);
  const outside = relative === '..' || relative.startsWith(`..${paths.sep}`) || paths.isAbsolute(relative);
  return outside ? undefined : relative;
}

/** For a person or an editor: short where it can be, and absolute where `..` would depend on who reads it. */
export function shownPath(cwd: string, filePath: string): string {
  return pathWithin(cwd, filePath) || filePath;
}

/** For a hosting service, which knows files from the repository's root and with forward slashes. */
export function repositoryPath(root: string, filePath: string, paths = path): string {
  return (pathWithin(root, filePath, paths) || filePath).replaceAll(paths.sep, '/');
}
