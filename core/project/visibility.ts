import { encloses, excludes } from '../preprocessor/directives.js';
import { splitArguments } from '../preprocessor/macro.js';
import { idOf, type Token } from '../preprocessor/tokens.js';
import { partitionPoint } from '../source/search.js';
import { nonMemberId } from './facts.js';
import type { MacroDefinition } from './macro-definition.js';
import { type Project, SETTINGS_PATH } from './project.js';
import type { SourceFile } from './source-file.js';
import { commonIncluderOf, isUnit } from './units.js';

const NONE: readonly MacroDefinition[] = [];

/**
 * The definitions that a name may have at an offset, the likeliest first. With no offset, as for a name in a
 * replacement list, those that it may have anywhere in the file. It errs towards too many, since a fix must survive
 * every use that could reach its macro; `isShownVisible` tells which are more than a possibility.
 */
export function visibleDefinitions(file: SourceFile, name: string, offset?: number): readonly MacroDefinition[] {
  const { project } = file;
  if (!project.has('macro', name)) return NONE;
  return file.definitionsOf(name).length === 0
    ? foreignDefinitions(file, name)
    : definitionsInOwnFile(file, name, offset);
}

function definitionsInOwnFile(file: SourceFile, name: string, offset: number | undefined): readonly MacroDefinition[] {
  const { project } = file;
  // The answer changes only at a directive.
  const key = offset === undefined ? `${name} anywhere` : `${name} ${file.tokens.directiveBefore(offset)}`;
  const isInDirective = offset !== undefined && !!file.tokens.directiveAt(offset);
  return project.memory.recall(file, isInDirective ? `${key} inside` : key, () =>
    withOwnDefinitions(file, name, offset),
  );
}

function withOwnDefinitions(file: SourceFile, name: string, offset: number | undefined): MacroDefinition[] {
  const own = file.definitionsOf(name);
  const configured = file.project.configuredDefinitionsOf(name);
  const foreign = () => foreignDefinitions(file, name).filter(({ path }) => path !== SETTINGS_PATH);
  if (offset === undefined) return [...configured, ...own, ...foreign().filter((other) => isIncluded(file, other))];

  const branch = file.tokens.branchAt(offset);
  const live: MacroDefinition[] = [];
  const before = partitionPoint(own.length, (index) => (own[index] as MacroDefinition).end <= offset);
  for (let index = before - 1; index >= 0; index--) {
    const definition = own[index] as MacroDefinition;
    if (excludes(definition.branch, offset)) continue;
    if (offset < definition.undefinedAt) live.push(definition);
    if (!encloses(definition.branch, branch) || definition.isDefault) continue;
    const later = redefinitionsBetween(definition, offset);
    const isReplaced = later.some(({ isCertain }) => isCertain);
    const definitionsOf = (undefines: boolean) =>
      later.flatMap((each) => (each.undefines === undefines ? each.definition : []));
    const kept = live.reverse().filter((each) => each !== definition || !isReplaced);
    return [...configured, ...new Set([...definitionsOf(true), ...kept, ...definitionsOf(false)])];
  }
  const isOpen = live.every(({ isDefault }) => isDefault);
  return [...configured, ...live.reverse(), ...foreign().filter((other) => isOpen || isIncluded(file, other))];
}

/**
 * The definitions in the headers that a file includes between its own and an offset, the last first. One that
 * `undefines` the name first is meant to win. It `isCertain` to if no condition or include guard can skip it.
 */
function redefinitionsBetween({ file, name, end, undefinedAt }: MacroDefinition, offset: number) {
  const { project, tokens } = file;
  if (project.pathsWith('macro', name).length < 2) return [];
  const includes = project.memoSmall(includesOf, file).filter(({ start }) => end < start && start < offset);
  const isUndone = (start: number) =>
    file
      .undefsOf(name)
      .some((undef) => start < undef.start && undef.start < offset && encloses(undef.branch, tokens.branchAt(offset)));
  return includes.reverse().flatMap(({ start, paths = [] }) => {
    const branch = tokens.branchAt(start);
    if (excludes(branch, offset) || isUndone(start)) return [];
    const isReached = (other: MacroDefinition) => paths.some((path) => project.reaches(project.file(path), other.file));
    const isAlways = paths.length === 1 && encloses(branch, tokens.branchAt(offset));
    return project.definitionsOf(name).flatMap((definition) => {
      if (definition.file === file || !lasts(definition) || !isReached(definition)) return [];
      const undefines = followsUndef(definition) || undefinedAt < start;
      if (definition.isDefault && !undefines) return [];
      const isUnguarded = !definition.branch && !/#\s*pragma\s+once/.test(definition.file.text);
      return [
        { definition, undefines, isCertain: undefines && isAlways && paths[0] === definition.path && isUnguarded },
      ];
    });
  });
}

/** Whether its file undefines the name before it. */
export function followsUndef({ file, name, start }: MacroDefinition): boolean {
  return file.undefsOf(name).some((undef) => undef.start < start);
}

/** As `visibleDefinitions`, for a name in a replacement list, which the files that expand the list may define for it. */
export function definitionsInBody(file: SourceFile, name: string): readonly MacroDefinition[] {
  const { project } = file;
  const visible = visibleDefinitions(file, name);
  const all = project.definitionsOf(name);
  if (visible.length === all.length) return visible;
  return project.memory.recall(file, `${name} in a body`, () => {
    if (visible.some((other) => lasts(other) && isIncluded(file, other))) return visible;
    return [...new Set([...visible, ...all.filter((other) => project.reaches(other.file, file))])];
  });
}

/** Whether the file has the definition or includes it. For a name in capitals an includer may supply it instead. */
export function isShownVisible(file: SourceFile, definition: MacroDefinition): boolean {
  const { project } = file;
  if (definition.path === SETTINGS_PATH || project.reaches(file, definition.file)) return true;
  if (/[a-z]/.test(definition.name)) return false;
  return project.includersOf(file.path).some((path) => project.reaches(project.file(path), definition.file));
}

function isIncluded(file: SourceFile, definition: MacroDefinition): boolean {
  return file.project.reaches(file, definition.file);
}

function foreignDefinitions(file: SourceFile, name: string): readonly MacroDefinition[] {
  return file.project.memory.recall(file, name, findForeign, file);
}

function findForeign(name: string, file: SourceFile): readonly MacroDefinition[] {
  const { project } = file;
  // The common case needs no look at the includes.
  const sole = project.memoSmall(definitionsInOneHeader, name);
  if (sole && !project.memoSmall(mayBeFunctionToo, name)) return sole[0]?.path === file.path ? NONE : sole;
  return rankForeign(file, name);
}

function mayBeFunctionToo(name: string, project: Project): boolean {
  return (
    project.has('declaration', nonMemberId(idOf(name))) &&
    project.definitionsOf(name).some(({ parameters }) => parameters)
  );
}

function definitionsInOneHeader(name: string, project: Project): readonly MacroDefinition[] | undefined {
  const all = project.definitionsOf(name);
  return all.every((definition) => definition.file === all[0]?.file && isExported(definition)) ? all : undefined;
}

function lasts({ undefinedAt }: MacroDefinition): boolean {
  return undefinedAt === Number.POSITIVE_INFINITY;
}

/** A unity build includes units as if they were headers. */
function isExported(definition: MacroDefinition): boolean {
  const { path, file } = definition;
  return lasts(definition) && (!isUnit(path) || file.project.includersOf(path).length > 0);
}

function rankForeign(file: SourceFile, name: string): MacroDefinition[] {
  const { project } = file;
  const included: MacroDefinition[] = [];
  const including: MacroDefinition[] = [];
  const unrelated: MacroDefinition[] = [];
  for (const definition of project.definitionsOf(name)) {
    if (definition.path === file.path) continue;
    if (definition.path === SETTINGS_PATH) included.unshift(definition);
    else if (lasts(definition) && project.reaches(file, definition.file)) included.push(definition);
    else if (project.reaches(definition.file, file) && isIncludedWhileDefined(file, definition))
      including.push(definition);
    else if (isExported(definition)) unrelated.push(definition);
    else if (!isUnit(file.path) && project.memoSmall(includesWhileDefined, definition).computed)
      unrelated.push(definition);
  }
  const settled = included.some((definition) => !definition.isDefault && definition.path !== SETTINGS_PATH);
  const possible = settled ? [] : unrelated;
  const hasFunction = possible.length > 0 && project.memoSmall(mayBeFunctionToo, name) && seesFunction(file, name);
  const isApart = (definition: MacroDefinition) => hasFunction && !commonIncluderOf(file, definition.file);
  const ordered = included.toSorted((a, b) => rankOf(a) - rankOf(b));
  return [...ordered, ...including, ...possible.filter((definition) => !isApart(definition))];
}

/** The `macros` setting comes first, and then a header that undefines the name to define it anew. */
function rankOf(definition: MacroDefinition): number {
  return definition.path === SETTINGS_PATH ? 0 : followsUndef(definition) ? 1 : 2;
}

/** Whether the file holds or includes the body of a function of that name, which a macro would have broken. */
function seesFunction(file: SourceFile, name: string): boolean {
  const { project } = file;
  const paths = project.reachedAmong(file, project.pathsWith('declaration', nonMemberId(idOf(name))));
  return paths.some((path) => {
    const holder = project.file(path);
    const { code } = holder.tokens;
    const startsDefinition = (index: number) => {
      const close = code.partner(index + 1);
      if (code.text(index + 1) !== '(' || code.text(close + 1) !== '{' || !/^[\w*&]/.test(code.text(index - 1)))
        return false;
      const region = holder.regionAt(code.start(index));
      const isDeclared = ([first, second]: Token[]) => !!second || first?.text === 'void';
      return (
        region.open === close + 1 &&
        region.parent?.kind !== 'class' &&
        splitArguments(code.slice(index + 2, close)).every(isDeclared)
      );
    };
    return holder.undefsOf(name).length === 0 && code.indexesOf(name).some(startsDefinition);
  });
}

/** The X-macro pattern: `#define`, `#include`, `#undef`. */
function isIncludedWhileDefined(target: SourceFile, definition: MacroDefinition): boolean {
  const { project } = target;
  const { computed, paths } = project.memoSmall(includesWhileDefined, definition);
  return computed || paths.some((path) => project.reaches(project.file(path), target));
}

/** `computed` tells of an `#include MACRO`, which may name any file. */
function includesWhileDefined(
  { file, end, undefinedAt }: MacroDefinition,
  project: Project,
): { computed: boolean; paths: string[] } {
  const includes = project.memoSmall(includesOf, file).filter(({ start }) => start > end && start < undefinedAt);
  return { computed: includes.some(({ paths }) => !paths), paths: includes.flatMap(({ paths }) => paths ?? []) };
}

export function includesOf(
  { path, tokens }: SourceFile,
  project: Project,
): { start: number; paths: string[] | undefined }[] {
  const { directives, directiveTokens } = tokens;
  return directives
    .filter(({ name }) => name.startsWith('include'))
    .map(({ start, from }) => {
      const isLiteral = directiveTokens.kind(from + 2) === 'string';
      return { start, paths: isLiteral ? project.resolveInclude(path, directiveTokens.text(from + 2)) : undefined };
    });
}
