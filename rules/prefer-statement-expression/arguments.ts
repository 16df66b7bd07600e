// What the argument at one use is, as far as a temporary cares.
import {
  hasEffect,
  type Invocation,
  isEvaluated,
  looksLikeMacro,
  type SyntaxNode,
  typeOf,
  type Value,
} from '../../core/api.js';
import type { Hoisting } from './hoisting.js';

export interface Argument extends Value {
  readonly invocation: Invocation;
  readonly node: SyntaxNode;
  /** Where the expansion evaluates it. */
  readonly readings: readonly SyntaxNode[];
}

/** Absent when it is no expression. */
export function argumentAt(invocation: Invocation, parameter: string): Argument | undefined {
  const node = invocation.expressionOf(parameter);
  if (!node) return undefined;
  const { instance } = invocation;
  const isReading = (each: SyntaxNode) =>
    each.start === node.start && each.text === node.text && isEvaluated(each) !== 'no';
  return { ...typeOf(node), invocation, node, readings: instance.root.descendantsOfType(node.type).filter(isReading) };
}

/** Whether it holds a call, or may do something. */
export function mayAct(invocation: Invocation, parameter: string): boolean {
  const node = invocation.expressionOf(parameter);
  return !!node && (node.descendantsOfType('call_expression').length > 0 || hasEffect(node) !== 'no');
}

/** Whether it is seen to be more than a condition or a flag: a pointer or an object. */
export function mayHoldMore(invocation: Invocation, parameter: string): boolean {
  return /^(pointer|class)$/.test(argumentAt(invocation, parameter)?.type.kind ?? '');
}

/** A use that may be harmed by a second evaluation. */
export function witnessOf({ parameter }: Hoisting, invocations: readonly Invocation[]): Invocation | undefined {
  return invocations.find((invocation) => mayAct(invocation, parameter));
}

export function wordsOf(invocation: Invocation, parameter: string): string[] {
  return invocation
    .tokensOf(parameter)
    .filter(({ kind }, index, tokens) => kind === 'word' && !/^(\.|->)$/.test(tokens[index - 1]?.text ?? ''))
    .map(({ text }) => text);
}

/** Whether a compiler knows its value, and so may let it do what no variable can. */
export function isConstant({ node }: Argument): boolean {
  return node
    .descendantsOfType(['identifier', 'this'])
    .every(
      (name) =>
        name.closest('sizeof_expression') ||
        looksLikeMacro(name.text) ||
        (typeOf(name).category === 'prvalue' && name.type !== 'this'),
    );
}
