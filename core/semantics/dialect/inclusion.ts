// What the `#include`s of a file are sure to bring in. A header name that fits several files is not followed.
import { basename } from 'node:path';
import type { Project } from '../../project/project.js';
import type { SourceFile } from '../../project/source-file.js';
import { includesOf, visibleDefinitions } from '../../project/visibility.js';
import type { Span } from '../../source/span.js';
import { LIMITS } from '../limits.js';
import { canHoldTogether, implies } from './branches.js';

interface Include extends Span {
  readonly file: SourceFile;
}

/** Whether any file has an `#undef` of a name. */
function isUndefinedSomewhere(name: string, project: Project): boolean {
  return project.filesWith('mention', name).some((file) => file.undefsOf(name).length > 0);
}

/** Whether every build that compiles a place has defined a name by then, in the same file or one that it includes. */
export function isAlwaysDefined(place: { file: SourceFile; start: number }, name: string): boolean {
  const { file, start } = place;
  if (file.project.memo(isUndefinedSomewhere, name)) return false;
  const admits = (include: Include) =>
    (include.file !== file || include.start < start) && implies([place], [[include]]);
  const definitions = visibleDefinitions(file, name, start);
  const reached = new Set(definitions.map((each) => each.file).filter((each) => firstChain(file, each, admits)));
  const alternatives = definitions.filter((each) => reached.has(each.file)).map((each) => [each]);
  return implies([place], alternatives, name);
}

/** An `#include` that leads to `header`, and that no build reaches before `earlier` has defined the guard `name`. */
export function includeAfter(header: SourceFile, earlier: SourceFile, name: string): Span | undefined {
  const { project } = header;
  if (project.memo(isUndefinedSomewhere, name)) return undefined;
  const includers = new Set(project.includersOf(header.path));
  let tried = 0;
  for (const path of includers) {
    if (includers.size > LIMITS.files || tried > LIMITS.choices) return undefined;
    for (const includer of project.includersOf(path)) includers.add(includer);
    const top = project.file(path);
    if (!project.reaches(top, earlier)) continue;
    tried++;
    const chain = firstChain(top, header, () => true);
    if (!chain || canHoldTogether(...chain) !== 'yes') continue;
    const other = firstChain(top, earlier, (include) => implies(chain, [[include]]));
    const fork = other?.findIndex((include, depth) => include.start !== chain[depth]?.start) ?? -1;
    const isBefore = fork < 0 || (other?.[fork]?.start ?? 0) < (chain[fork]?.start ?? 0);
    if (other && isBefore) return chain[fork] ?? chain.at(-1);
  }
  return undefined;
}

/** The `#include`s by which the preprocessor first gets from one file to another. */
function firstChain(
  from: SourceFile,
  to: SourceFile,
  admits: (include: Include) => boolean,
  seen = new Set([from]),
): Include[] | undefined {
  if (from === to) return [];
  for (const { include, target } of from.project.memo(certainIncludesOf, from)) {
    const next = from.project.file(target);
    if (seen.has(next) || seen.size > LIMITS.macros || !from.project.reaches(next, to) || !admits(include)) continue;
    const rest = firstChain(next, to, admits, seen.add(next));
    if (rest) return [include, ...rest];
  }
  return undefined;
}

function certainIncludesOf(file: SourceFile, project: Project): { include: Include; target: string }[] {
  return project.memo(includesOf, file).flatMap(({ start, paths: [target, ...others] = [] }) => {
    const end = file.tokens.directiveAt(start)?.end ?? start;
    // `ui_form.h` may be a generated header that is not in sight, and not the project's `Ui_form.h`.
    const isSpelled = target && file.text.slice(start, end).includes(basename(target));
    return isSpelled && others.length === 0 ? [{ include: { file, path: file.path, start, end }, target }] : [];
  });
}
