import type { SourceFile } from './source-file.js';

const UNIT = /\.(c|cc|cpp|cxx|c\+\+|cu|m|mm)$/i;

/** Whether it is a source file, whose names no other file sees unless it includes it. */
export function isUnit(path: string): boolean {
  return UNIT.test(path);
}

/** The nearest file that is or includes both, directly or not. Nothing is opened. */
export function commonIncluderOf(a: SourceFile, b: SourceFile): SourceFile | undefined {
  const { project } = a;
  const includers = new Set([a.path]);
  for (const path of includers) {
    if (project.reaches(project.entry(path), b)) return project.file(path);
    for (const includer of project.includersOf(path)) includers.add(includer);
  }
  return undefined;
}
