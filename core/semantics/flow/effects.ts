// What running a piece of code changes, through the project's own functions.
import type { SyntaxNode } from '../../syntax/node.js';
import type { Answer } from '../answer.js';
import { LIMITS } from '../limits.js';
import { evaluatedIn, isTypeid } from '../position/evaluated.js';
import { typeOf } from '../types/expressions.js';
import { calleesOf, isConstMethod } from '../types/functions.js';
import { isDeclaredVirtual } from '../types/members.js';
import { fileOf, lastNameOf } from '../types/names.js';
import { mayNameAct } from './acting-tokens.js';
import { actionsOf, type Call, type Effect, mayAct } from './actions.js';
import { type Callee, libraryNameOf, memberCalledBy } from './calls.js';
import { withMacrosExpanded } from './expanded.js';
import { guardsOf, weighedInFunction } from './lasting.js';
import { isAutomatic, isReference, type Storage, storageOf } from './storage.js';

export type { Effect };

/** Whether running a node changes anything that outlives it. A macro's parameter counts as a plain name. */
export function hasEffect(node: SyntaxNode): Answer {
  let answer: Answer = 'no';
  for (const { isCertain } of effectsIn(node, new Search(true))) {
    if (isCertain) return 'yes';
    answer = 'unknown';
  }
  return answer;
}

/** All that running a node may change, apart from the variables that it declares itself. */
export function effectsOf(node: SyntaxNode): Effect[] {
  return [...effectsIn(node, new Search(true))];
}

/** The certain effects of a node's increments, assignments and calls. It is quicker than `effectsOf`, as it asks for few types. */
export function certainEffectsOf(node: SyntaxNode): Effect[] {
  return [...effectsIn(node, new Search(false))].filter(({ isCertain }) => isCertain);
}

/** Bounds how deep calls are followed, and into how many functions. A call past the bound is an unknown effect. */
class Search {
  readonly open = new Set<SyntaxNode>();
  left: number = LIMITS.depth;

  constructor(readonly wantsDoubts: boolean) {}

  mayEnter(body: SyntaxNode): boolean {
    return !this.open.has(body) && this.open.size < LIMITS.calls && this.left-- > 0;
  }
}

function* effectsIn(written: SyntaxNode, search: Search): Generator<Effect> {
  const { root, isComplete } = withMacrosExpanded(written);
  if (!isComplete) yield unknownEffect(written);
  for (const effect of effectsUnder(root, search)) {
    const { start, end } = effect.node;
    yield root === written ? effect : { ...effect, node: written.namedDescendantForIndex(start, end) };
  }
}

function* effectsUnder(root: SyntaxNode, search: Search): Generator<Effect> {
  const { project } = fileOf(root);
  if (root.hasError) yield unknownEffect(root);
  for (const node of evaluatedIn(root)) {
    if (!search.wantsDoubts && (!mayAct(node) || (search.open.size === 0 && isNeverCertain(node)))) continue;
    for (const action of mayAct(node) ? project.memo(actionsOf, node) : actionsOf(node)) {
      const isCall = 'callees' in action;
      // What a function calls only under some test, as on an error, is not certain. Nor is what lies too deep.
      const depth = isCall ? search.open.size : 0;
      const isInDoubt = depth >= LIMITS.certainCalls || (depth > 0 && guardsOf(node, root).length > 0);
      if (isInDoubt && !search.wantsDoubts) continue;
      for (const effect of isCall ? effectsOfCall(node, action, search) : [action]) {
        if (effect.target && diesWith(effect.target, root)) continue;
        yield isInDoubt || isUnderTypeid(node) ? { ...effect, isCertain: false } : effect;
      }
    }
  }
}

/** Whether a call is known to have no certain effect before the code of its functions is read. */
function isNeverCertain(node: SyntaxNode): boolean {
  if (node.type !== 'call_expression') return false;
  const file = fileOf(node);
  const name = lastNameOf(memberCalledBy(node)?.lastChild ?? node.firstChild);
  if (file.project.takesShortcuts && name && /^\w+$/.test(name) && !mayNameAct(file, name)) return true;
  return !libraryNameOf(node) && calleesOf(node).some((each) => isDeclaredVirtual(each) || isConstMethod(each));
}

/** The many uses of a macro each call the functions that it names. From the same state a search gives the same. */
function effectsOfFunction(callee: Callee, search: Search): Effect[] {
  if (search.open.size > 0) return searchFunction(callee, search);
  const { effects, left } = fileOf(callee.body).project.memory.recall(
    callee.body,
    `effects ${search.wantsDoubts} ${search.left}`,
    () => ({ effects: searchFunction(callee, search), left: search.left }),
  );
  search.left = left;
  return effects;
}

function searchFunction(callee: Callee, search: Search): Effect[] {
  const { body } = callee;
  if (!search.mayEnter(body)) return [unknownEffect(body)];
  const { root, isComplete } = withMacrosExpanded(body);
  search.open.add(body);
  const effects = weighedInFunction([...effectsUnder(root, search)], root, callee);
  search.open.delete(body);
  return isComplete ? effects : [...effects, unknownEffect(body)];
}

function unknownEffect(node: SyntaxNode): Effect {
  return { node, cause: node, target: undefined, kind: 'unknown', isCertain: false };
}

function isUnderTypeid(node: SyntaxNode): boolean {
  const call = node.closest('call_expression');
  return !!call && (isTypeid(call) || isUnderTypeid(call));
}

function diesWith({ variable, pointers }: Storage, root: SyntaxNode): boolean {
  return (
    !!variable && pointers === 0 && root.contains(variable.node) && isAutomatic(variable) && !isReference(variable)
  );
}

/** An effect is certain only if each function that the call may reach has a certain one. */
function effectsOfCall(node: SyntaxNode, call: Call, search: Search): Effect[] {
  const lists = call.callees.map((callee) =>
    effectsOfFunction(callee, search).flatMap((effect) => seenFromCaller(effect, callee, call) ?? []),
  );
  const mayBeOverridden = [...calleesOf(node), ...call.callees.map(({ declaration }) => declaration)].some(
    isDeclaredVirtual,
  );
  const areAgreed = !mayBeOverridden && lists.every((effects) => effects.some(({ isCertain }) => isCertain));
  const effects = lists.flat().map((effect) => ({ ...effect, node, isCertain: areAgreed && effect.isCertain }));
  return mayBeOverridden ? [...effects, unknownEffect(node)] : effects;
}

/** A function's effect on a parameter or on its object, as one on what the caller passed. */
function seenFromCaller(effect: Effect, { parameters, body }: Callee, { object, operands }: Call): Effect | undefined {
  const { target } = effect;
  if (!target) return effect;
  const { base, variable, pointers } = target;
  const on = (node: SyntaxNode | undefined, more: number): Effect | undefined => {
    if (!node) return { ...effect, target: undefined, isCertain: false };
    const storage = storageOf(node, more);
    const isTemporary = storage.pointers === 0 && !storage.variable && typeOf(storage.base).category === 'prvalue';
    if (isTemporary && storage.base.type !== 'this') return undefined;
    // What a temporary or a call's result points to may be made anew each time.
    const isNamed = !!storage.variable || /^(identifier|this)$/.test(storage.base.type);
    return { ...effect, target: storage, isCertain: effect.isCertain && isNamed };
  };
  if (base.type === 'this' || variable?.kind === 'field') {
    return object ? on(object.node, object.pointers + pointers - Number(base.type === 'this')) : effect;
  }
  const position = variable ? parameters.indexOf(variable.node) : -1;
  if (variable && position >= 0)
    return pointers > 0 || isReference(variable) ? on(operands[position], pointers) : undefined;
  const isOwn =
    !!variable && isAutomatic(variable) && variable.node.path === body.path && variable.node.start >= body.start;
  return variable && !isOwn ? effect : { ...effect, target: undefined, isCertain: false };
}
