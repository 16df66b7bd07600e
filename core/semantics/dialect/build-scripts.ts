import { isVendoredFolder } from '../../project/origin-signs.js';
import type { Project } from '../../project/project.js';
import { LIMITS } from '../limits.js';

export interface BuildScript {
  readonly path: string;
  /** With its comments blanked, so that offsets stay true. */
  readonly text: string;
}

/** Whether a file is the project's own, or a package's: other people's code says nothing of how this one is built. */
export function isOwnFile(project: Project, path: string, root = project.root): boolean {
  const isInside = path.startsWith(root) && /[\\/]/.test(path.slice(root.length - 1, root.length + 1));
  return isInside && !foldersOf(path.slice(root.length)).some(isVendoredFolder) && !project.isIgnored(path);
}

/** The folder of the vendored package that holds a file, such as `deps/zlib`. */
export function packageOf({ root }: Project, path: string): string | undefined {
  const folders = path.startsWith(root) ? foldersOf(path.slice(root.length)) : [];
  const last = folders.findLastIndex(isVendoredFolder);
  return last < 0 ? undefined : path.slice(0, root.length + folders.slice(0, last + 2).join('/').length);
}

function foldersOf(route: string): string[] {
  return route.split(/[\\/]/).slice(0, -1);
}

/** The project's own build files, the nearest to its root first. */
export function buildScriptsOf(project: Project, root = project.root): readonly BuildScript[] {
  return project.memo(readScripts, root);
}

function readScripts(root: string, project: Project): BuildScript[] {
  const depthOf = (path: string) => path.split(/[\\/]/).length;
  const blank = (comment: string) => ' '.repeat(comment.length);
  return project.buildFiles
    .filter((path) => isOwnFile(project, path, root))
    .sort((a, b) => depthOf(a) - depthOf(b))
    .slice(0, LIMITS.files)
    .map((path) => ({ path, text: project.file(path).text.replace(/#\[(=*)\[[\s\S]*?(\]\1\]|$)|#.*/g, blank) }));
}
