import path from 'node:path';
import type { MacroDefinition } from '../project/macro-definition.js';
import type { MacroUse } from '../project/macro-use.js';
import type { Project } from '../project/project.js';
import type { FixFunction, Report } from '../runner/rule.js';
import { pastedPieceOf } from '../semantics/macros/pasting.js';
import { reachOf, spellingOf } from '../semantics/macros/reach.js';
import { twinOf } from '../semantics/macros/twins.js';
import { landingsOf } from '../semantics/position/landings.js';
import type { Span } from '../source/span.js';

/** What stands in the way of a fix. A `certain` one withholds it, and any other makes it unsafe. */
export interface Obstacle {
  readonly certain: boolean;
  readonly reason: string;
  /** The use that it comes from, where `reason` does not say. See `located`. */
  readonly at?: Span | undefined;
}

export const blocker = (reason: string, at?: Span): Obstacle => ({ certain: true, reason, at });
export const doubt = (reason: string, at?: Span): Obstacle => ({ certain: false, reason, at });

/** The first certain obstacle, else the first doubt. Nothing past a certain one is asked for. */
export function gravest(obstacles: Iterable<Obstacle | undefined>): Obstacle | undefined {
  let first: Obstacle | undefined;
  for (const obstacle of obstacles) {
    if (obstacle?.certain) return obstacle;
    first ??= obstacle;
  }
  return first;
}

/** The obstacle with its place added to its reason. */
export function located(project: Project, obstacle: Obstacle | undefined): Obstacle | undefined {
  return obstacle?.at ? { ...obstacle, reason: `${obstacle.reason} (${whereIs(project, obstacle.at)})` } : obstacle;
}

/** The part of a report that offers a fix, as far as an obstacle allows. */
export function offer(
  fix: FixFunction,
  obstacle: Obstacle | undefined,
): Pick<Report, 'fix' | 'unsafe' | 'fixWithheld'> {
  return obstacle?.certain ? { fixWithheld: obstacle.reason } : { fix, unsafe: obstacle?.reason };
}

/** A place as `src/file.c:12`. */
export function whereIs(project: Project, span: Span): string {
  const relative = path.isAbsolute(span.path) ? path.relative(project.root, span.path) : span.path;
  return `${relative.replaceAll(path.sep, '/')}:${project.file(span.path).lines.lineAt(span.start)}`;
}

/** What stands in the way of any change to a replacement list, whatever the change is. */
export function obstacleToRewriting(definition: MacroDefinition): Obstacle | undefined {
  const at = (span: Span) => whereIs(definition.file.project, span);
  const twin = twinOf(definition);
  if (twin) return blocker(`it must stay identical to the definition at ${at(twin)}`);
  const spelling = spellingOf(definition);
  if (spelling?.kind === 'pasted' || spelling?.kind === 'stringified') {
    return blocker(`its expansion is ${spelling.kind} at ${at(spelling.use)}`);
  }
  if (spelling) {
    const verb = spelling.kind === 'message' ? 'is also' : 'may be';
    return doubt(`its expansion ${verb} turned into text at ${at(spelling.use)}`);
  }
  const { lost } = landingsOf(definition);
  if (lost) return doubt(`the use at ${at(lost)} could not be followed`);
  if (!reachOf(definition).complete) return doubt('too many macros expand to it to check them all');
  // A macro that starts or ends with this one passes its own neighbours on to it.
  const isAtEdge = (use: MacroUse) =>
    !!use.enclosing && (use.enclosing.bodyRange.from === use.index || use.enclosing.bodyRange.to === use.lastIndex + 1);
  for (const macro of new Set([
    definition,
    ...definition.uses.filter(isAtEdge).flatMap(({ enclosing }) => enclosing ?? []),
  ])) {
    const piece = pastedPieceOf(macro.file.project, macro.name);
    const place = typeof piece === 'object' ? ` at ${at(piece)}` : '';
    if (piece) return doubt(`'##' may build the name '${macro.name}'${place}, so some uses may be unseen`);
  }
  return undefined;
}
