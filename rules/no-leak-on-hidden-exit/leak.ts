import type { MacroUse } from '../../core/project/macro-use.js';
import type { SyntaxNode } from '../../core/syntax/node.js';
import { type Expansion, expansionsOf } from '../analysis/macros/expansion.js';
import { type Jump, jumpsLeaving, targetOf } from '../analysis/macros/jumps.js';
import { holds, sitesOf } from '../analysis/statement-expressions/syntax.js';
import { fileOf } from '../analysis/types/index.js';
import { testsValue } from './failure.js';
import { type Held, heldAt } from './held.js';
import { operandsOf, operationOf, operationsIn, type Pair } from './pairs.js';

/** A resource that leaks in every tree, whichever definition is in force. */
export function leakAt(use: MacroUse, configured: readonly Pair[], pairs: readonly Pair[]) {
  let exiting: Expansion[] | undefined;
  const leaks = sitesOf(use).map((site) => {
    const jumpPast = (held: Held) => {
      exiting ??= exitingExpansionsOf(use);
      const jumps = exiting.map((expansion) => skippingJumpOf(expansion, site, held, pairs));
      return jumps.every((jump) => jump) ? jumps[0] : undefined;
    };
    const [held] = heldAt(site, configured, pairs, (each) => !!jumpPast(each));
    const jump = held && jumpPast(held);
    return held && jump && { held, jump };
  });
  return leaks.every((leak) => leak) ? leaks[0] : undefined;
}

/** One `#if` branch that leaves is enough, but definitions in several files must agree. */
function exitingExpansionsOf(use: MacroUse): Expansion[] {
  const expansions = use.shownDefinitions.flatMap((definition) => expansionsOf(use, definition).variants);
  const exiting = expansions.filter(({ syntax }) => jumpsLeaving(syntax.root).length > 0);
  const isInOneFile = new Set(use.shownDefinitions.map(({ path }) => path)).size === 1;
  return isInOneFile || exiting.length === expansions.length ? exiting : [];
}

function skippingJumpOf(expansion: Expansion, site: SyntaxNode, held: Held, pairs: readonly Pair[]): Jump | undefined {
  const { root } = expansion.syntax;
  const { resource, status, isResult, by } = held;
  const tested = isResult ? resource : status;
  if (tested && isTestOf(expansion, tested, isResult)) return undefined;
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
function isTestOf({ syntax }: Expansion, name: string, isResult: boolean): boolean {
  const { root } = syntax;
  if (!isResult) return root.descendantsOfType('identifier').some(({ text }) => text === name);
  const values = root.descendantsOfType(['condition_clause', 'init_declarator', 'return_statement']);
  return values.some((node) => testsValue(node, name));
}

function skips({ kind, node }: Jump, site: SyntaxNode, { node: acquire, release }: Held): boolean {
  if (kind === 'return' || kind === 'co_return') return true;
  if (kind === 'goto') return isBeyond(node.childForFieldName('label')?.text, release);
  const target = targetOf(site, kind);
  return !!target && holds(target, release) && (kind === 'break' || holds(target, acquire));
}

/** Whether a label lies past a release, and the code there neither does as much nor jumps back. */
function isBeyond(name: string | undefined, release: SyntaxNode): boolean {
  const body = release.closest(['function_definition', 'lambda_expression']);
  const labels = body ? fileOf(body).project.memo(labelsIn, body) : [];
  const label = labels.find(({ firstChild }) => firstChild?.text === name);
  if (!label || label.viewStart < release.viewStart) return false;
  const tail = label.parent?.namedChildren.filter(({ viewStart }) => viewStart >= label.viewStart) ?? [];
  const isNamed = ({ type, text }: SyntaxNode) =>
    type === 'goto_statement' || operandsOf(release).some((operand) => operand.split(/\W+/).includes(text));
  return !tail.some((statement) => statement.descendantsOfType(['identifier', 'goto_statement']).some(isNamed));
}

function labelsIn(body: SyntaxNode): SyntaxNode[] {
  return body.descendantsOfType('labeled_statement');
}
