import os from 'node:os';
import path from 'node:path';
import { hasConfig, isWithin } from '../../core/config/lookup.js';
import { repositoryOf } from './git-ignore.js';
import { BASELINE_NAME } from './kinds.js';
import { realPath, statOf, upwards } from './paths.js';
import type { Selection } from './selection.js';

export interface SelectedProject {
  root: string;
  /** What marks the root. With no mark, the project is just the folders that were named. */
  mark: 'repository' | 'config' | undefined;
  selections: Selection[];
}

/** Sorts the arguments into projects, outer ones first. */
export function projectsOf(selections: readonly Selection[]): SelectedProject[] {
  const marked = new Map<string, SelectedProject>();
  const roots = new Map<string, Omit<SelectedProject, 'selections'> | undefined>();
  const loose: Selection[] = [];
  for (const selection of selections) {
    if (!roots.has(selection.folder)) roots.set(selection.folder, markedRoot(selection.folder));
    const found = roots.get(selection.folder);
    if (!found) {
      loose.push(selection);
      continue;
    }
    const project = marked.get(found.root) ?? { ...found, selections: [] };
    marked.set(found.root, project);
    project.selections.push(selection);
  }

  const projects = [...marked.values()];
  // `cxxlint src include` is one project: apart, a macro in one would be fixed without its uses in the other.
  const [first] = loose;
  if (first) {
    const common = upwards(first.folder).find((above) => loose.every(({ folder }) => isWithin(above, folder)));
    projects.push({ root: common ?? first.folder, mark: undefined, selections: loose });
  }
  return projects.sort((a, b) => (a.root < b.root ? -1 : 1));
}

/** Whether a folder is one where unrelated things pile up. */
export function isCommonGround(folder: string): boolean {
  return folder === path.dirname(folder) || [os.homedir(), os.tmpdir()].some((place) => realPath(place) === folder);
}

function markedRoot(folder: string): Omit<SelectedProject, 'selections'> | undefined {
  const repository = repositoryOf(folder);
  if (repository) return { root: repository, mark: 'repository' };
  const root = upwards(folder).find((above) => hasConfig(above) || statOf(path.join(above, BASELINE_NAME)));
  return root ? { root, mark: 'config' } : undefined;
}
