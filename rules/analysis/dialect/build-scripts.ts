import type { Project } from '../../../core/project/project.js';

export interface BuildScript {
  readonly path: string;
  /** With its comments blanked, so that offsets stay true. */
  readonly text: string;
}

const VENDORED = /[\\/](third[-_]?party|3rd[-_]?party|vendor(ed)?|extern(als?)?|_?deps|subprojects|node_modules)[\\/]/i;
const MOST_SCRIPTS = 400;

/** Whether a file is the project's own: other people's code says nothing of how this project is built. */
export function isOwnFile(project: Project, path: string): boolean {
  return path.startsWith(project.root) && !VENDORED.test(path.slice(project.root.length)) && !project.isIgnored(path);
}

/** The project's own build files, the nearest to its root first. */
export function buildScriptsOf(project: Project): readonly BuildScript[] {
  return project.memo(readScripts, undefined);
}

function readScripts(_: undefined, project: Project): BuildScript[] {
  const depthOf = (path: string) => path.split(/[\\/]/).length;
  const blank = (comment: string) => ' '.repeat(comment.length);
  return project.buildFiles
    .filter((path) => isOwnFile(project, path))
    .sort((a, b) => depthOf(a) - depthOf(b))
    .slice(0, MOST_SCRIPTS)
    .map((path) => ({ path, text: project.file(path).text.replace(/#\[(=*)\[[\s\S]*?(\]\1\]|$)|#.*/g, blank) }));
}
