// Whether any code that a build keeps can see a change.
import type { Token } from '../../preprocessor/tokens.js';
import type { Project } from '../../project/project.js';
import type { Span } from '../../source/span.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { isKnownAs } from '../known-names.js';
import { LIMITS } from '../limits.js';
import { bracketsAround, type Place } from '../macros/nesting.js';
import { functionAround, loopsAround } from '../position/enclosing.js';
import { fileOf } from '../types/names.js';
import type { Effect } from './actions.js';
import { type Drop, isBuiltWith } from './drops.js';
import { operationOf } from './resources.js';
import { isAutomatic, isReference } from './storage.js';

/**
 * Whether the builds that drop an effect have other code that names what it changes. That is false for a counter
 * that only assertions read, and for a local that nothing names again. It is true of a stream and of the system.
 */
export function isMissedWithout(effect: Effect, drop: Drop): boolean {
  const { node, cause, target } = effect;
  const { project } = fileOf(node);
  const isKept = ({ path, start }: Span) => isBuiltWith({ file: project.file(path), start }, drop);
  const variable = target?.variable;
  if ((cause !== node && !isKept(cause)) || (variable && !isKept(variable.nameNode))) return false;
  const countsAmong = (mentions: readonly Token[]) =>
    mentions.filter((token) => !covers(node, token) && isKept(token) && !isInDroppedCode(placeOf(project, token), drop))
      .length;
  if (variable && target.pointers === 0 && isAutomatic(variable) && !isReference(variable))
    return !functionAround(node) || countsAmong(laterMentionsOf(variable.name, node)) > 0;
  const name = sharedNameOf(effect);
  // One mention of a global or a field is its declaration.
  return !name || project.pathsWith('mention', name).length > LIMITS.files || countsAmong(project.mentionsOf(name)) > 1;
}

/** The field or the global that an effect changes, or the function that gives access to it. */
function sharedNameOf({ node, cause, target }: Effect): string | undefined {
  const changed = cause === node && cause.type !== 'call_expression' ? cause.firstNamedChild : null;
  if (changed?.type === 'field_expression') return changed.lastChild?.text;
  if (target?.base.type === 'call_expression') return operationOf(target.base);
  return target?.variable && target.pointers === 0 && !isAutomatic(target.variable) ? target.variable.name : undefined;
}

/** Those in its function after a node, or anywhere in a loop around it. */
function laterMentionsOf(name: string, node: SyntaxNode): Token[] {
  const start = loopsAround(node).at(-1)?.start ?? node.end;
  const end = functionAround(node)?.end ?? start;
  return fileOf(node)
    .tokens.code.within({ path: node.path, start, end })
    .filter(({ text }) => text === name);
}

function covers(node: SyntaxNode, { path, start }: Token): boolean {
  return path === node.path && node.start <= start && start < node.end;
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
