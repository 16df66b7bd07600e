import { groupBy } from '../group-by.js';
import { type FileFacts, NAME_ROLES, ROLE_BITS, ROLE_MASK } from './facts.js';
import type { Project } from './project.js';

/**
 * The files whose findings a change can alter: all of each translation unit that holds a changed file, and those that
 * share a macro or a class with one. `earlier` has each changed file's old facts, if it had any. Nothing is opened.
 */
export function reachOfChange(project: Project, earlier: ReadonlyMap<string, FileFacts | undefined>): Set<string> {
  const edges = project.allPaths.flatMap((to) => project.includersOf(to).map((from) => ({ from, to })));
  const edgesFrom = groupBy(edges, ({ from }) => from);
  const reached = new Set(earlier.keys());
  for (const path of reached) for (const includer of project.includersOf(path)) reached.add(includer);
  for (const [path, facts] of earlier) {
    for (const include of facts?.includes ?? [])
      for (const to of project.resolveInclude(path, include)) reached.add(to);
  }
  for (const path of reached) for (const { to } of edgesFrom.get(path) ?? []) reached.add(to);

  const keys = [...earlier].flatMap(([path, facts]) => [
    ...(facts?.keys ?? []),
    ...(project.factsOf(path)?.keys ?? []),
  ]);
  for (const key of new Set(keys)) for (const path of sharersOf(project, key)) reached.add(path);
  return reached;
}

function sharersOf(project: Project, key: number): readonly string[] {
  const [name, role] = [key >> ROLE_BITS, key & ROLE_MASK];
  if (role === NAME_ROLES.macro || role === NAME_ROLES.class) return project.pathsWith('mention', name);
  if (role !== NAME_ROLES.mention) return [];
  // Whether any file constructs a subclass decides whether the casts to it are valid.
  return project.pathsWith(project.has('subclass', name) ? 'mention' : 'macro', name);
}
