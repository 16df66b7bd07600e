// How often a macro evaluates an argument.
import type { MacroDefinition } from '../../project/macro-definition.js';
import type { MacroUse } from '../../project/macro-use.js';
import type { Span } from '../../source/span.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { bodiesOf, type Expansion, expansionsOf, PLACEHOLDER } from '../macros/expansion.js';
import { faultInVariants } from '../macros/in-force.js';
import { parameterAt } from '../macros/nesting.js';
import { type Evaluations, evaluationsIn, evaluationsOf } from './evaluations.js';

/** How an argument is evaluated again. */
export interface Repeat {
  /** On one path; absent when a loop repeats it. */
  readonly times: number | undefined;
  /** Whether only a loop's body or the way to an abort repeats it, where a second call is meant or harmless. */
  readonly sparesCalls: boolean;
  /** The repeated evaluation, where the definition itself shows it. */
  readonly again: Span | undefined;
}

/** Where an alias or variadic arguments lead depends on the use. */
export function dependsOnUse({ parameters, variadic }: MacroDefinition, position: number): boolean {
  return !parameters || (variadic && position >= parameters.length - 1);
}

/** How a use of a definition repeats its argument at a position, unless that is the macro's purpose, as in a retry. */
export function repeatOf(use: MacroUse, definition: MacroDefinition, position: number): Repeat | undefined {
  if (definition.parameters && !use.argumentsFor(definition)) return undefined;
  return dependsOnUse(definition, position)
    ? repeatInUse(use, definition, position)
    : repeatOfParameter(definition, position);
}

export function repeatOfParameter(definition: MacroDefinition, position: number): Repeat | undefined {
  const repeats = definition.file.project.memo(repeatsByParameter, definition);
  return repeats.get(parameterAt(definition, position) ?? '')?.();
}

function repeatsByParameter(definition: MacroDefinition): Map<string, () => Repeat | undefined> {
  const { project } = definition.file;
  const compute = (parameter: string) =>
    faultInVariants(bodiesOf(definition), (body) => {
      const count = body.tokens.filter((token) => token.text === parameter && body.isParameter(token)).length;
      return mayRepeat(body, count) ? repeatIn(body.completed, evaluationsOf(body.completed, parameter)) : undefined;
    });
  return new Map(definition.parameters?.map((name) => [name, () => project.memo(compute, name)]));
}

function repeatInUse(use: MacroUse, definition: MacroDefinition, position: number): Repeat | undefined {
  const repeat = faultInVariants(expansionsOf(use, definition, position), (body) => {
    const counts = ({ text }: { text: string }) => text === PLACEHOLDER;
    return mayRepeat(body, body.tokens.filter(counts).length)
      ? repeatIn(body.completed, evaluationsIn(body.completed, counts))
      : undefined;
  });
  return repeat && { ...repeat, again: undefined };
}

function mayRepeat({ tokens }: Expansion, count: number): boolean {
  return count > 1 || (count === 1 && tokens.some(({ text }) => text === 'for'));
}

function repeatIn(body: Expansion, evaluations: Evaluations | undefined): Repeat | undefined {
  if (!evaluations) return undefined;
  const opaque = new Set(body.unknownMacros);
  // An unseen macro may stringify or drop what it is given.
  const isSeen = (leaf: SyntaxNode) => {
    for (let call = leaf.closest('call_expression'); call; call = call.closest('call_expression')) {
      const callee = body.tokenOf(call);
      if (callee && opaque.has(callee)) return false;
    }
    return true;
  };
  const path = evaluations.longest.filter(isSeen);
  if (path.length > 1 && !path.every(isRunAsStatement) && !isRetried(path, evaluations)) {
    return {
      times: path.length,
      sparesCalls: evaluations.surviving.length < 2,
      again: body.tokenOf(path[1] as SyntaxNode),
    };
  }
  const looped = evaluations.looped.filter((leaf) => isSeen(leaf) && isOperandInCountedLoop(leaf));
  const [first] = looped;
  return first && { times: undefined, sparesCalls: !looped.some(isInLoopHead), again: body.tokenOf(first) };
}

function outermostGroup(leaf: SyntaxNode): SyntaxNode {
  let node = leaf;
  while (
    node.parent?.type === 'parenthesized_expression' ||
    (node.parent?.type === 'cast_expression' && node.parent.child(1)?.text === 'void')
  )
    node = node.parent;
  return node;
}

/** A parameter that is a whole statement is code to run, as often as the macro says. */
export function isRunAsStatement(leaf: SyntaxNode): boolean {
  const { parent } = outermostGroup(leaf);
  return (
    parent?.type === 'expression_statement' ||
    parent?.type === 'snippet' ||
    (parent?.type === 'for_statement' && leaf.field !== 'condition')
  );
}

/** A macro that polls or retries evaluates its argument again on purpose. */
function isRetried(path: readonly SyntaxNode[], { looped }: Evaluations): boolean {
  return path.some((leaf) => looped.includes(leaf) && !isOperandInCountedLoop(leaf));
}

function isOperandInCountedLoop(leaf: SyntaxNode): boolean {
  const { parent, field } = outermostGroup(leaf);
  const isOperand =
    parent?.type === 'binary_expression'
      ? !/^(&&|\|\|)$/.test(parent.child(1)?.type ?? '')
      : parent?.type === 'subscript_expression' ||
        parent?.type === 'field_expression' ||
        (parent?.type === 'assignment_expression' && (field === 'left' || parent.child(1)?.type !== '='));
  return isOperand && !!leaf.closest('for_statement')?.childForFieldName('update');
}

function isInLoopHead(leaf: SyntaxNode): boolean {
  const loop = leaf.closest('for_statement');
  return !!loop && !loop.childForFieldName('body')?.contains(leaf);
}
