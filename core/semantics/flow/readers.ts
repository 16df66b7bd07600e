// Whether any code that a build keeps can see a change.
import type { Token } from '../../preprocessor/tokens.js';
import type { Project } from '../../project/project.js';
import { isKnownAs } from '../known-names.js';
import { LIMITS } from '../limits.js';
import { bracketsAround, type Place } from '../macros/nesting.js';
import { functionAround, loopsAround } from '../position/enclosing.js';
import { fileOf } from '../types/names.js';
import type { Effect } from './actions.js';
import { type Drop, isBuiltWith } from './drops.js';
import { isAutomatic, isReference } from './storage.js';

/**
 * Whether the builds that drop an effect have other code that names what it changes. That is false for a counter
 * that only assertions read, and for a local that nothing names again. It is true of a stream and of the system.
 */
export function isMissedWithout({ node, cause, target }: Effect, drop: Drop): boolean {
  const file = fileOf(node);
  const { project } = file;
  const isKept = ({ path, start }: { path: string; start: number }) =>
    isBuiltWith({ file: project.file(path), start }, drop);
  if (cause !== node && !isKept(cause)) return false;
  const changed = cause.type === 'call_expression' ? undefined : cause.firstNamedChild;
  const field = changed?.type === 'field_expression' && cause === node ? changed.lastChild?.text : undefined;
  const variable = target?.variable;
  if (variable && !isKept(variable.nameNode)) return false;
  const isLocal = !!variable && isAutomatic(variable);
  const isPrivate = isLocal && target?.pointers === 0 && !isReference(variable);
  const name = isPrivate ? variable.name : (field ?? (isLocal || target?.pointers ? undefined : variable?.name));
  if (!name || (!isPrivate && project.pathsWith('mention', name).length > LIMITS.macros)) return true;
  const from = loopsAround(node).at(-1)?.start ?? node.end;
  const to = functionAround(node)?.end ?? Number.POSITIVE_INFINITY;
  const mentions = isPrivate
    ? file.tokens.code.within({ path: file.path, start: from, end: to }).filter(({ text }) => text === name)
    : project.mentionsOf(name);
  const isOwn = ({ path, start }: Token) => path === node.path && node.start <= start && start < node.end;
  const others = mentions.filter(
    (token) => !isOwn(token) && isKept(token) && !isInDroppedCode(placeOf(project, token), drop),
  );
  // One mention of a global or a field is its declaration.
  return others.length > (isPrivate ? 0 : 1) || (isPrivate && !!file.definitionAt(node.start));
}

function placeOf(project: Project, { path, start }: Token): Place {
  const file = project.file(path);
  const list = file.tokens.directiveAt(start) ? file.tokens.directiveTokens : file.tokens.code;
  return { file, list, index: list.indexAt(start) };
}

/** In an assertion or the macro that drops, or in `(void)name`, which is only there to quiet a compiler. */
function isInDroppedCode(place: Place, { definitions }: Drop): boolean {
  const { list, index } = place;
  const drops = (name: string) => isKnownAs(name, 'assertsInDebug') || definitions.some((each) => each.name === name);
  return (
    (list.text(index - 2) === 'void' && list.text(index - 1) === ')') ||
    bracketsAround(place).some((open) => drops(list.text(open - 1)))
  );
}
