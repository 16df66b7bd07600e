// What would mean something else, or not build, inside a lambda.
import {
  blocker,
  doubt,
  isEvaluated,
  isKnownAs,
  isLocal,
  isNodiscard,
  jumpsLeaving,
  layersOf,
  looksLikeMacro,
  lookup,
  mayComplete,
  type Obstacle,
  parenthesized,
  resolve,
  type SyntaxNode,
  typeOf,
  yieldedBy,
} from '../../core/api.js';

/** Whether it needs to be part of the function around it, and so is no candidate at all. */
export function leavesOrSuspends(block: SyntaxNode): boolean {
  const isOwn = (node: SyntaxNode) => node.closest('lambda_expression') === block.closest('lambda_expression');
  return (
    jumpsLeaving(block).length > 0 || block.descendantsOfType(['co_await_expression', 'co_yield_statement']).some(isOwn)
  );
}

/** The block must be expanded, with the names in it resolving as they do in code. */
export function* changesIn(block: SyntaxNode, year: number | undefined): Generator<Obstacle> {
  const { tokens } = block;
  for (const [index, { text, kind }] of tokens.entries()) {
    if (kind !== 'word') continue;
    if (isKnownAs(text, 'namesFunction')) yield blocker(`'${text}' would name the lambda`);
    else if (isKnownAs(text, 'needsFrame')) yield blocker(`'${text}' would act on the lambda's frame`);
    else if (text === 'assert') yield doubt("a failing 'assert' would name the lambda");
    else if (
      looksLikeMacro(text) &&
      tokens[index + 1]?.text === '(' &&
      /^([;{})]|else)$/.test(tokens[index - 1]?.text ?? '')
    ) {
      yield doubt(`'${text}' may be a macro that returns or names its function`);
    }
  }
  const result = yieldedBy(block);
  const misread = result?.type === 'declaration' ? result : undefined;
  for (const name of block.descendantsOfType(misread ? ['identifier', 'type_identifier'] : 'identifier')) {
    const [declaration] = (misread?.contains(name) ? lookup(name.text, misread) : resolve(name)).declarations;
    if (!declaration || block.contains(declaration.node) || !isLocal(declaration)) continue;
    // Clang refuses this until version 16, even in C++20.
    if (declaration.kind === 'binding')
      yield ((year ?? 0) >= 2020 ? doubt : blocker)(`a lambda cannot capture the structured binding '${name.text}'`);
    else if (isVariableArray(layersOf(declaration.declarator)))
      yield doubt(`'${name.text}' may be an array of variable length`);
    else if (declaration.kind === 'field')
      yield blocker(`a lambda cannot capture '${name.text}', a member of an anonymous union`);
  }
  if (isEvaluated(block) !== 'yes') yield blocker('a lambda cannot stand in an unevaluated operand');
  if (!mayComplete(block)) yield doubt('a compiler would no longer see that it never ends');
  const decltype = block
    .descendantsOfType('decltype')
    .find((node) => node.firstNamedChild?.type === 'parenthesized_expression');
  if (decltype) yield doubt(`'${decltype.text}' may name another type in a lambda`);
}

/** A lambda's result is a call's, which GCC does not let a statement drop when the type is `[[nodiscard]]`. */
export function discardObstacle(block: SyntaxNode): Obstacle | undefined {
  const result = yieldedBy(block);
  const { type } = result ? typeOf(result) : { type: undefined };
  return type && isNodiscard(type) !== 'no'
    ? doubt('the value is discarded, and its type may be [[nodiscard]]')
    : undefined;
}

export function isDiscarded(block: SyntaxNode): boolean {
  return parenthesized(block).parent?.type === 'expression_statement';
}

function isVariableArray(layers: readonly SyntaxNode[]): boolean {
  const names = layers.flatMap((layer) => layer.childForFieldName('size')?.descendantsOfType('identifier') ?? []);
  return names.some((name) => {
    const { category, type } = typeOf(name);
    return category === 'lvalue' && !type.isConst;
  });
}
