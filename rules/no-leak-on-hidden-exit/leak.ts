import {
  type Expansion,
  expansionsOf,
  expressionsAt,
  fileOf,
  functionAround,
  isFunction,
  type Jump,
  jumpsLeaving,
  leadsTo,
  type MacroUse,
  mayComplete,
  nameMayJump,
  operandsOf,
  operationOf,
  operationsIn,
  type Pair,
  type SyntaxNode,
  targetOf,
} from '../../core/api.js';
import { testsValue } from './failure.js';
import { type Held, heldAt } from './held.js';

export interface Leak {
  readonly held: Held;
  readonly jump: Jump;
}

/** A resource that leaks in every tree, whichever definition is in force. */
export function leakAt(use: MacroUse, configured: readonly Pair[], pairs: readonly Pair[]): Leak | undefined {
  let exiting: SyntaxNode[] | undefined;
  const roots = () => {
    exiting ??= exitingExpansionsOf(use).map(({ syntax }) => syntax.root);
    return exiting;
  };
  const leaks = expressionsAt(use).map((site) =>
    isOperandOfExit(site) ? undefined : leakPast(site, roots, configured, pairs),
  );
  return leaks.every((leak) => leak) ? leaks[0] : undefined;
}

/** In `CHECK_OR(ok, FAIL())` the outer macro is the exit. A statement in a block or a lambda stands for itself. */
function isOperandOfExit(site: SyntaxNode): boolean {
  const list = site.closest(['argument_list', 'compound_statement']);
  if (list?.type !== 'argument_list') return false;
  return nameMayJump(fileOf(site).project, list.previousSibling?.text ?? '') || isOperandOfExit(list);
}

/** A resource whose release is skipped by each form that the code at a site may take. */
export function leakPast(
  site: SyntaxNode,
  forms: () => readonly SyntaxNode[],
  configured: readonly Pair[],
  pairs: readonly Pair[],
): Leak | undefined {
  const jumpPast = (held: Held) => {
    const jumps = forms().map((root) => skippingJumpOf(root, site, held, pairs));
    return jumps.every((jump) => jump) ? jumps[0] : undefined;
  };
  const [held] = heldAt(site, configured, pairs, (each) => !!jumpPast(each));
  const jump = held && jumpPast(held);
  return held && jump && { held, jump };
}

/** One `#if` branch that leaves is enough, but definitions in several files must agree. */
function exitingExpansionsOf(use: MacroUse): Expansion[] {
  const expansions = use.shownDefinitions.flatMap((definition) => expansionsOf(use, definition).variants);
  const exiting = expansions.filter(({ syntax }) => jumpsLeaving(syntax.root).length > 0);
  const isInOneFile = new Set(use.shownDefinitions.map(({ path }) => path)).size === 1;
  return isInOneFile || exiting.length === expansions.length ? exiting : [];
}

function skippingJumpOf(root: SyntaxNode, site: SyntaxNode, held: Held, pairs: readonly Pair[]): Jump | undefined {
  const { resource, status, isResult, by } = held;
  const tested = isResult ? resource : status;
  if (tested && isTestOf(root, tested, isResult)) return undefined;
  const isRelease = (name = '') =>
    pairs.some(([acquire, release]) => acquire === by && release === name) ||
    /free|destroy|close|release|unlock|clean/i.test(name);
  if (
    operationsIn(root).some(
      (node) => isRelease(operationOf(node)) && (!isResult || operandsOf(node).includes(resource)),
    )
  )
    return undefined;
  return jumpsLeaving(root).find((jump) => skips(jump, site, held));
}

/** Whether the macro leaves when the acquisition has failed, so that there is nothing to release. */
function isTestOf(root: SyntaxNode, name: string, isResult: boolean): boolean {
  if (!isResult) return root.descendantsOfType('identifier').some(({ text }) => text === name);
  const values = root.descendantsOfType(['condition_clause', 'init_declarator', 'return_statement']);
  return values.some((node) => testsValue(node, name));
}

function skips({ kind, node }: Jump, site: SyntaxNode, { node: acquire, release }: Held): boolean {
  if (kind === 'return' || kind === 'co_return') return true;
  if (kind === 'goto') return isBeyond(node.childForFieldName('label')?.text, release);
  const target = targetOf(site, kind);
  return !!target && target.contains(release) && (kind === 'break' || target.contains(acquire));
}

/** Whether a label lies past a release, and nothing that runs from there on names the resource or jumps back. */
function isBeyond(name: string | undefined, release: SyntaxNode): boolean {
  const body = functionAround(release);
  const labels = body ? fileOf(body).project.memo(labelsIn, body) : undefined;
  const words = operandsOf(release).flatMap((operand) => operand.split(/\W+/));
  const names = new Set([name]);
  for (const each of names) {
    const label = labels?.get(each);
    if (!label || !release.precedes(label)) return false;
    for (const statement of runFrom(label)) {
      if (statement.descendantsOfType('identifier').some(({ text }) => words.includes(text))) return false;
      if (operationsIn(statement).some((node) => isLike(node, release))) return false;
      for (const jump of statement.descendantsOfType('goto_statement'))
        names.add(jump.childForFieldName('label')?.text);
    }
  }
  return true;
}

/** A release with no operand, such as `unlock()`, is known only by its name. A macro may hide any. */
function isLike(operation: SyntaxNode, release: SyntaxNode): boolean {
  const name = operationOf(operation) ?? '';
  if (name === operationOf(release)) return operandsOf(operation)[0] === '';
  const words = operandsOf(release).filter(Boolean);
  return leadsTo(fileOf(release).project, name, (word) => word === 'goto' || words.includes(word));
}

/** The statements from a label on, out through the blocks around it, until one that never ends. */
function* runFrom(label: SyntaxNode): Generator<SyntaxNode> {
  for (let node: SyntaxNode | null = label; node; ) {
    yield node;
    if (!mayComplete(node)) return;
    while (node && !node.nextNamedSibling) node = node.parent && isFunction(node.parent) ? null : node.parent;
    node = node?.nextNamedSibling ?? null;
  }
}

function labelsIn(body: SyntaxNode): Map<string | undefined, SyntaxNode> {
  return new Map(body.descendantsOfType('labeled_statement').map((label) => [label.firstChild?.text, label]));
}
