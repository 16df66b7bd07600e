import { encloses, excludes } from '../preprocessor/directives.js';
import type { MacroDefinition } from './macro-definition.js';
import { type Project, SETTINGS_PATH } from './project.js';
import type { SourceFile } from './source-file.js';

const UNIT = /\.(c|cc|cpp|cxx|c\+\+|cu|m|mm)$/i;
const NONE: readonly MacroDefinition[] = [];

/**
 * The definitions that a name may have at an offset, the likeliest first. With no offset, as for a name in a
 * replacement list, those that it may have anywhere in the file. It errs towards too many, since a fix must survive
 * every use that could reach its macro; `isShownVisible` tells which are more than a possibility.
 */
export function visibleDefinitions(file: SourceFile, name: string, offset?: number): readonly MacroDefinition[] {
  const { project } = file;
  if (!project.has('macro', name)) return NONE;
  const own = file.definitionsOf(name);
  const foreign = () => project.memo(foreignTable, file)(name);
  if (own.length === 0) return foreign();
  const configured = project.definitionsOf(name).filter(({ path }) => path === SETTINGS_PATH);
  if (offset === undefined) return [...configured, ...own, ...foreign().filter((other) => isIncluded(file, other))];

  const branch = file.tokens.branchAt(offset);
  const live: MacroDefinition[] = [];
  for (let index = lastBefore(own, offset); index >= 0; index--) {
    const definition = own[index] as MacroDefinition;
    if (excludes(definition.branch, offset)) continue;
    if (offset < definition.undefinedAt) live.unshift(definition);
    if (encloses(definition.branch, branch) && !definition.isDefault) return [...configured, ...live];
  }
  const others = foreign().filter((other) => live.every(({ isDefault }) => isDefault) || isIncluded(file, other));
  return [...configured, ...live, ...others.filter(({ path }) => path !== SETTINGS_PATH)];
}

/** Whether the file has the definition or includes it. For a name in capitals an includer may supply it instead. */
export function isShownVisible(file: SourceFile, definition: MacroDefinition): boolean {
  const { project } = file;
  if (definition.path === SETTINGS_PATH || project.reaches(file, definition.file)) return true;
  if (/[a-z]/.test(definition.name)) return false;
  return project.includersOf(file.path).some((path) => project.reaches(project.file(path), definition.file));
}

function lastBefore(definitions: readonly MacroDefinition[], offset: number): number {
  let low = 0;
  let high = definitions.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((definitions[middle] as MacroDefinition).end <= offset) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

function isIncluded(file: SourceFile, definition: MacroDefinition): boolean {
  return file.project.reaches(file, definition.file);
}

function foreignTable(file: SourceFile, project: Project): (name: string) => readonly MacroDefinition[] {
  const compute = (name: string) => foreignDefinitions(file, name);
  return (name) => {
    const all = project.definitionsOf(name);
    // The common case needs no look at the includes.
    return project.memo(isInOneHeader, all) && all[0]?.path !== file.path ? all : project.memo(compute, name);
  };
}

function isInOneHeader(definitions: readonly MacroDefinition[]): boolean {
  return definitions.every((definition) => definition.file === definitions[0]?.file && isExported(definition));
}

function isExported({ path, undefinedAt }: MacroDefinition): boolean {
  return undefinedAt === Number.POSITIVE_INFINITY && !UNIT.test(path);
}

function foreignDefinitions(file: SourceFile, name: string): MacroDefinition[] {
  const { project } = file;
  const included: MacroDefinition[] = [];
  const including: MacroDefinition[] = [];
  const unrelated: MacroDefinition[] = [];
  for (const definition of project.definitionsOf(name)) {
    if (definition.path === file.path) continue;
    const lasts = definition.undefinedAt === Number.POSITIVE_INFINITY;
    if (definition.path === SETTINGS_PATH) included.unshift(definition);
    else if (lasts && project.reaches(file, definition.file)) included.push(definition);
    else if (project.reaches(definition.file, file) && includesWhileDefined(definition, file))
      including.push(definition);
    else if (isExported(definition)) unrelated.push(definition);
  }
  const settled = included.some((definition) => !definition.isDefault && definition.path !== SETTINGS_PATH);
  return settled ? [...included, ...including] : [...included, ...including, ...unrelated];
}

/** The X-macro pattern: `#define`, `#include`, `#undef`. */
function includesWhileDefined({ file, end, undefinedAt }: MacroDefinition, target: SourceFile): boolean {
  const { project, tokens } = file;
  for (let index = tokens.directiveBefore(end) + 1; ; index++) {
    const directive = tokens.directives[index];
    if (!directive || directive.start >= undefinedAt) return false;
    if (!directive.name.startsWith('include')) continue;
    if (tokens.directiveTokens.kind(directive.from + 2) !== 'string') return true;
    const paths = project.resolveInclude(file.path, tokens.directiveTokens.text(directive.from + 2));
    if (paths.some((path) => project.reaches(project.file(path), target))) return true;
  }
}
