import path from 'node:path';
import type { Project } from '../project/project.js';
import type { FixFunction, Report } from '../runner/rule.js';
import type { Span } from '../source/span.js';

/** What stands in the way of a fix. A `certain` one withholds it, and any other makes it unsafe. */
export interface Obstacle {
  readonly certain: boolean;
  readonly reason: string;
  /** The use that it comes from, where `reason` does not say. See `located`. */
  readonly at?: Span | undefined;
  /** It is a doubt about a type or a declaration that is not in sight, which a compiler can settle. */
  readonly isAboutTypes?: boolean;
}

export const blocker = (reason: string, at?: Span): Obstacle => ({ certain: true, reason, at });
export const doubt = (reason: string, at?: Span): Obstacle => ({ certain: false, reason, at });
export const doubtOnTypes = (reason: string, at?: Span): Obstacle => ({ ...doubt(reason, at), isAboutTypes: true });

/** The first certain obstacle, else the first doubt that no compiler can settle, else any. Nothing past a certain one is asked for. */
export function gravest(obstacles: Iterable<Obstacle | undefined>): Obstacle | undefined {
  let first: Obstacle | undefined;
  for (const obstacle of obstacles) {
    if (obstacle?.certain) return obstacle;
    if (!first || (first.isAboutTypes && obstacle && !obstacle.isAboutTypes)) first = obstacle;
  }
  return first;
}

/** The obstacle with its place added to its reason. */
export function located(project: Project, obstacle: Obstacle | undefined): Obstacle | undefined {
  return obstacle?.at
    ? { ...obstacle, reason: `${obstacle.reason} (${whereIs(project, obstacle.at)})`, at: undefined }
    : obstacle;
}

/** The part of a report that offers a fix, as far as an obstacle allows. */
export function offer(
  fix: FixFunction,
  obstacle: Obstacle | undefined,
): Pick<Report, 'fix' | 'unsafe' | 'onlyTypesInDoubt' | 'fixWithheld'> {
  return obstacle?.certain
    ? { fixWithheld: obstacle.reason }
    : { fix, unsafe: obstacle?.reason, onlyTypesInDoubt: obstacle?.isAboutTypes };
}

/** A place as `src/file.c:12`. */
export function whereIs(project: Project, span: Span): string {
  const relative = path.isAbsolute(span.path) ? path.relative(project.root, span.path) : span.path;
  return `${relative.replaceAll(path.sep, '/')}:${project.file(span.path).lines.lineAt(span.start)}`;
}
