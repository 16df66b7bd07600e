import type { Token } from '../../preprocessor/tokens.js';
import type { MacroDefinition } from '../../project/macro-definition.js';
import type { MacroUse } from '../../project/macro-use.js';
import { LIMITS } from '../limits.js';
import { localNamed, localsIn } from './locals.js';
import { bracketsAround, macroAt, type Place } from './nesting.js';
import { pastedPieceOf } from './pasting.js';
import { reachOf } from './reach.js';

/**
 * A place where a caller may rely on a name that the macro declares in its scope: after a use and in the same block,
 * or in a macro that is used there. A name that comes from a parameter is the caller's by design; do not ask.
 */
export function callerUsing(definition: MacroDefinition, name: string): Token | 'unknown' | undefined {
  const { uses, macros, complete } = reachOf(definition);
  if (!complete) return 'unknown';
  // The macros that declare the name do not rely on it.
  const seen = new Set(macros);
  const mentions = (place: Place): boolean => {
    const { list, index } = place;
    if (!list.isWord(index) || !isFree(list.text(index - 1))) return false;
    if (list.text(index) === name) return true;
    return !!macroAt(place)?.definitions.some((inner) => {
      if (seen.has(inner) || seen.size > LIMITS.steps || inner.parameters?.includes(name)) return false;
      seen.add(inner);
      const { file, bodyRange } = inner;
      return inner.body.some(
        ({ text, start }, at) =>
          mentions({ file, list: file.tokens.directiveTokens, index: bodyRange.from + at }) &&
          !(text === name && isOwnLocal(inner, start)),
      );
    });
  };
  const searched = new Map<string, number>();
  let includesFile = false;
  for (const use of uses) {
    const { file, list, lastIndex } = use;
    const end = endOfBlock(use);
    includesFile ||= includesBetween(use, end);
    const block = `${use.path} ${use.directive} ${end}`;
    const stop = searched.get(block) ?? end;
    searched.set(block, Math.min(stop, lastIndex + 1));
    for (let index = lastIndex + 1; index < stop; index++) {
      const isParameter = use.enclosing?.parameters?.includes(list.text(index));
      if (!isParameter && mentions({ file, list, index })) return list.at(index);
    }
  }
  const pastes = [...seen].some((each) => !macros.includes(each) && each.body.some(({ text }) => text === '##'));
  const mayBePasted = pastes && !!pastedPieceOf(definition.file.project, name);
  return seen.size > LIMITS.steps || includesFile || mayBePasted ? 'unknown' : undefined;
}

/** Whether an `#include` stands between a use and the end of the block around it. */
function includesBetween({ file: { tokens }, list, start, directive }: MacroUse, end: number): boolean {
  if (directive || end < 0 || end >= list.length) return false;
  const between = tokens.directives.slice(
    tokens.directiveBefore(start) + 1,
    tokens.directiveBefore(list.start(end)) + 1,
  );
  return between.some(({ name }) => name === 'include');
}

function isOwnLocal({ syntax: { root } }: MacroDefinition, offset: number): boolean {
  return !!localNamed(localsIn(root), root.namedDescendantForIndex(offset));
}

function isFree(previous: string): boolean {
  return previous !== '.' && previous !== '->' && previous !== '::';
}

function endOfBlock(use: MacroUse): number {
  const { list, enclosing } = use;
  const open = bracketsAround(use).find((index) => list.text(index) === '{');
  return open === undefined ? (enclosing?.bodyRange.to ?? list.length) : list.partner(open);
}

/**
 * A name for a local of a macro, made from `stem`. No macro has it or holds it, and no file that uses the macro,
 * however indirectly, mentions it. It is never a reserved name.
 */
export function freshName(definition: MacroDefinition, stem: string, taken: readonly string[] = []): string {
  const { project } = definition.file;
  const base = stem
    .replace(/^_+|_+$/g, '')
    .replace(/__+/g, '_')
    .replace(/^(?=\d|$)/, 'value');
  const prefix = definition.name
    .toLowerCase()
    .replace(/^[_\d]+|_+$/g, '')
    .replace(/__+/g, '_');
  const { uses, complete } = reachOf(definition);
  const near = new Set([definition.path, ...uses.map(({ path }) => path)]);
  const isFresh = (name: string) => {
    const paths = project.pathsWith('mention', name);
    if (
      taken.includes(name) ||
      project.has('declaration', name) ||
      (paths.length > 0 && (!complete || paths.length > LIMITS.macros))
    )
      return false;
    return paths.every(
      (path) => !near.has(path) && project.file(path).tokens.directiveTokens.indexesOf(name).length === 0,
    );
  };
  for (let turn = 0; ; turn++) {
    const name = turn === 0 ? `${base}_` : turn === 1 && prefix ? `${prefix}_${base}_` : `${base}${turn}_`;
    if (isFresh(name)) return name;
  }
}
