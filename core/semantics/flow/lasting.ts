// Which of a function's effects a caller can count on, as against caches, set-up and what the function undoes.
import type { SyntaxNode } from '../../syntax/node.js';
import { isKnownAs } from '../known-names.js';
import { unparenthesized } from '../position/statement-expressions.js';
import { hasSpecifier, initializerOf } from '../types/declarations.js';
import { isConstMethod } from '../types/functions.js';
import { resolve } from '../types/lookup.js';
import type { Effect } from './actions.js';
import { type Callee, libraryNameOf } from './calls.js';
import { isBranch } from './jumps.js';
import { isAutomatic } from './storage.js';

const NAMES = ['identifier', 'field_identifier'];

/** The effects in a function's body, each weighed against the others. `body` is the tree that they lie in. */
export function weighedInFunction(effects: readonly Effect[], body: SyntaxNode, callee: Callee): Effect[] {
  const overwrites = effects.filter(({ kind }) => kind === 'overwrite');
  const flags = new Set(overwrites.map(changedNameOf));
  return effects.map((effect) => {
    if (!effect.isCertain) return effect;
    const guards = guardsOf(effect.node, body);
    const tested = guards.flatMap(namesTestedBy);
    // `if (done) return; done = true;` and `if (!cache) cache = ...`
    const runsOnce = tested.some((name) => flags.has(name)) || isInStaticInitializer(effect.node);
    if (runsOnce || !isPartOfJob(effect, tested, guards.length > 0, callee)) return { ...effect, isCertain: false };
    const others = effects.filter((other) => other !== effect && changeSameThing(effect, other));
    if (others.some((other) => areOpposites(effect.cause, other.cause))) return { ...effect, isCertain: false };
    // `text.clear(); text += name;` starts afresh on each call, and `at++; at = saved;` ends where it began.
    const isReset = others.some(
      ({ kind, node }) => kind === 'overwrite' && guardsOf(node, body).every((each) => guards.includes(each)),
    );
    return isReset ? { ...effect, kind: 'overwrite' } : effect;
  });
}

function isPartOfJob(effect: Effect, tested: readonly string[], isGuarded: boolean, { declaration }: Callee): boolean {
  const { node, kind, target } = effect;
  // A function that locks or opens something most often undoes that before it returns.
  if (kind === 'system') return false;
  // What a const method changes is a cache or a statistic.
  if (isConstMethod(declaration)) return false;
  // A list of arguments ends with the call that it belongs to.
  if (node.type === 'call_expression' && isKnownAs(libraryNameOf(node), 'takesNextArgument')) return false;
  // `if (size == capacity) capacity *= 2;` only makes room.
  if (/^(\*|<<)=$/.test(node.child(1)?.type ?? '') && tested.includes(changedNameOf(effect) ?? '')) return false;
  if (kind === 'update' && node.type !== 'call_expression') return true;
  if (!isGuarded) return true;
  if (kind === 'update') return !!target && !tested.includes(changedNameOf(effect) ?? '');
  const written = node.type === 'assignment_expression' ? node.firstChild : null;
  const isResult =
    target?.variable?.kind === 'parameter' && written?.descendantsOfType('field_identifier').length === 0;
  return kind === 'overwrite' && isResult;
}

/** The conditions that decide whether a node of a function's body runs: those around it, and those of earlier returns. */
export function guardsOf(node: SyntaxNode, body: SyntaxNode): SyntaxNode[] {
  const exits = body.descendantsOfType(['return_statement', 'goto_statement']).filter((exit) => exit.precedes(node));
  return [node, ...exits].flatMap((start) => {
    const guards: SyntaxNode[] = [];
    for (let child = start; child !== body && child.parent; child = child.parent) {
      const { parent } = child;
      const test = parent.type === 'binary_expression' ? parent.firstChild : parent.childForFieldName('condition');
      const isLoopAround = start === node && /^(for|while|do)_/.test(parent.type);
      if (test && !isLoopAround && isBranch(child, parent)) guards.push(test);
    }
    return guards;
  });
}

/** The names in a condition, and in the initialisers of the locals among them. */
function namesTestedBy(condition: SyntaxNode): string[] {
  return condition.descendantsOfType(NAMES).flatMap((name) => {
    const [declaration] = name.type === 'identifier' ? resolve(name).declarations : [];
    if (declaration?.kind !== 'variable' || !isAutomatic(declaration)) return name.text;
    return (
      initializerOf(declaration)
        ?.descendantsOfType(NAMES)
        .map(({ text }) => text) ?? []
    );
  });
}

function isInStaticInitializer(node: SyntaxNode): boolean {
  const declaration = node.closest('declaration');
  return !!declaration && ['static', 'thread_local'].some((word) => hasSpecifier({ node: declaration }, word));
}

/** The expression that an operator, a library's function or a method changes. */
function changedBy({ cause }: Effect): SyntaxNode | undefined {
  const callee = cause.type === 'call_expression' ? cause.firstChild : null;
  const holder = !callee ? cause : callee.type === 'field_expression' ? callee : cause.lastChild;
  return holder?.firstNamedChild ? unparenthesized(holder.firstNamedChild) : undefined;
}

/** The variable or field that is changed: `cells` for `table->cells[i] = 0`. Absent for a bare `*out`. */
function changedNameOf(effect: Effect): string | undefined {
  let node = changedBy(effect);
  while (node?.type === 'subscript_expression') node = node.firstChild ?? undefined;
  return node?.type === 'pointer_expression' ? undefined : node?.descendantsOfType(NAMES).at(-1)?.text;
}

function changeSameThing(a: Effect, b: Effect): boolean {
  const spelling = (effect: Effect) => changedNameOf(effect) ?? changedBy(effect)?.text;
  return !!a.target && a.target.base.text === b.target?.base.text && spelling(a) === spelling(b);
}

/** `++depth` and `--depth`, or a push and a pop. */
function areOpposites(a: SyntaxNode, b: SyntaxNode): boolean {
  const direction = (node: SyntaxNode) => {
    const word =
      node.type === 'call_expression' ? node.firstChild?.lastChild?.text : node.childForFieldName('operator')?.type;
    return /^(\+[+=]|push|emplace_|fetch_add)/.test(word ?? '')
      ? 1
      : /^(-[-=]|pop|fetch_sub)/.test(word ?? '')
        ? -1
        : 0;
  };
  return direction(a) * direction(b) < 0;
}
