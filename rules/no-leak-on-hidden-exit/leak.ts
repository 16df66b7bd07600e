import {
  type Jump,
  jumpsLeaving,
  operandsOf,
  operationOf,
  operationsIn,
  type Pair,
  type SyntaxNode,
  targetOf,
} from '../../core/api.js';
import { type Exit, hiddenExitsIn } from './exits.js';
import { testsValue } from './failure.js';
import { type Held, Resources } from './held.js';
import { isPastRelease } from './labels.js';

export interface Leak {
  readonly exit: Exit;
  readonly held: Held;
  readonly jump: Jump;
}

/** For each hidden exit of a function in turn, each resource whose release all forms of that exit skip. */
export function leaksIn(body: SyntaxNode, configured: readonly Pair[]): Leak[] {
  if (body.hasError) return [];
  const resources = new Resources(body, configured);
  return hiddenExitsIn(body).flatMap((exit) =>
    resources.acquiredBefore(exit.site).flatMap((held) => {
      const jumps = exit.forms().map((form) => skippingJumpOf(form, exit.site, held));
      const [jump] = jumps;
      return jump && jumps.every(Boolean) && resources.isStillHeld(held, exit.site) ? [{ exit, held, jump }] : [];
    }),
  );
}

function skippingJumpOf(form: SyntaxNode, site: SyntaxNode, held: Held): Jump | undefined {
  const { resource, status, isResult, release } = held;
  const tested = isResult ? resource : status;
  if (tested && isTestOf(form, tested, isResult)) return undefined;
  const mayRelease = (node: SyntaxNode, name = operationOf(node) ?? '') =>
    (name === release || /free|delete|destroy|close|release|unlock|clean/i.test(name)) &&
    (!isResult || operandsOf(node).includes(resource));
  if (operationsIn(form).some((node) => mayRelease(node))) return undefined;
  return jumpsLeaving(form).find((jump) => skips(jump, site, held));
}

/** Whether the macro leaves when the acquisition has failed, so that there is nothing to release. */
function isTestOf(form: SyntaxNode, name: string, isResult: boolean): boolean {
  if (!isResult) return form.descendantsOfType('identifier').some(({ text }) => text === name);
  const values = form.descendantsOfType(['condition_clause', 'init_declarator', 'return_statement']);
  return values.some((node) => testsValue(node, name));
}

function skips({ kind, node }: Jump, site: SyntaxNode, held: Held): boolean {
  if (kind === 'return' || kind === 'co_return') return true;
  if (kind === 'goto') return isPastRelease(node.childForFieldName('label')?.text, held);
  const target = targetOf(site, kind);
  if (!target?.contains(held.end)) return false;
  // What is acquired before a loop may be released on a path inside it, and again after it.
  return target.contains(held.site) || (kind === 'break' && !target.precedes(held.lastEnd));
}
