// The safe shape for moving a block into a lambda that captures by reference and is called at once.

import { mayCompleteThroughCalls } from '../semantics/flow/completion.js';
import { withMacrosExpanded } from '../semantics/flow/expanded.js';
import { jumpsLeaving } from '../semantics/flow/jumps.js';
import { isAutomatic } from '../semantics/flow/storage.js';
import { isKnownAs, isLibraryName } from '../semantics/known-names.js';
import { isConstantEvaluated } from '../semantics/position/constant-evaluation.js';
import { isEvaluated } from '../semantics/position/evaluated.js';
import { enteredLabelOf, yieldedBy } from '../semantics/position/statement-expressions.js';
import { type Declaration, declarationsIn, hasSpecifier, layersOf } from '../semantics/types/declarations.js';
import { typeOfDeclaration } from '../semantics/types/declared-types.js';
import { typeOf } from '../semantics/types/expressions.js';
import { calleesOf, parametersOf, parameterTypesOf } from '../semantics/types/functions.js';
import { lookup, resolve } from '../semantics/types/lookup.js';
import { fileOf } from '../semantics/types/names.js';
import { constructorsOf } from '../semantics/types/traits.js';
import type { Type } from '../semantics/types/type.js';
import type { SyntaxNode } from '../syntax/node.js';
import { blocker, doubt, type Obstacle } from './obstacles.js';

/** The statements that mean the same in any function. Labels, `asm` and attributes are not among them. */
const STATEMENT =
  /^((compound|expression|if|while|do|for|switch|case|break|continue|try|throw|return)_statement|init_statement)$/;

/** Whether a block needs to be part of the function around it: it jumps out, or suspends a coroutine. */
export function leavesOrSuspends(block: SyntaxNode): boolean {
  const isOwn = (node: SyntaxNode) => node.closest('lambda_expression') === block.closest('lambda_expression');
  return (
    jumpsLeaving(block).length > 0 || block.descendantsOfType(['co_await_expression', 'co_yield_statement']).some(isOwn)
  );
}

/** What is not shown to mean the same in a lambda. The block's macros must be expanded. `year` is the standard's. */
export function* obstaclesToLambda(block: SyntaxNode, year = 0): Generator<Obstacle> {
  if (isEvaluated(block) !== 'yes') yield blocker('a lambda cannot stand in an unevaluated operand');
  if (enteredLabelOf(block)) yield blocker('a jump from outside enters it');
  for (const { text } of block.tokens) {
    if (isKnownAs(text, 'namesFunction')) yield blocker(`'${text}' would name the lambda`);
    if (isKnownAs(text, 'needsFrame')) yield blocker(`'${text}' would act on the lambda's frame`);
  }
  yield* obstaclesUnder(block, block, year);
  if (!mayCompleteThroughCalls(block)) yield doubt('a compiler would no longer see that it never ends');
  const isInMacro = !!fileOf(block).definitionAt(block.start);
  if (year < 2017 && !isInMacro && isConstantEvaluated(block) !== 'no') {
    yield doubt('a lambda is a constant expression only from C++17');
  }
}

function* obstaclesUnder(node: SyntaxNode, block: SyntaxNode, year: number): Generator<Obstacle> {
  const isOddStatement = node.type.endsWith('_statement') && !STATEMENT.test(node.type);
  const readsReference = node.type === 'decltype' && node.firstNamedChild?.type === 'parenthesized_expression';
  if (node.isError || isOddStatement || readsReference || node.type === 'gnu_asm_expression') {
    yield doubt(`'${node.tokens[0]?.text}' may mean something else in a lambda`);
  }
  const told = functionsRunBy(node).find(takesCallersName);
  if (told) yield blocker(`'${told.name}' would be told the lambda's name`);
  // The grammar reads a last statement such as `a * b;` as a declaration.
  const result = yieldedBy(block);
  const isMisread = result?.type === 'declaration' && result.contains(node);
  const isName = /^(qualified_)?identifier$/.test(node.type) || (isMisread && node.type === 'type_identifier');
  if (!isName) for (const child of node.namedChildren) yield* obstaclesUnder(child, block, year);
  else if (isMisread) yield* obstaclesAtName(node, lookup(node.text, result), block, year);
  else if (node.field !== 'declarator') yield* obstaclesAtName(node, resolve(node), block, year);
}

function* obstaclesAtName(
  name: SyntaxNode,
  { declarations, foreignName }: ReturnType<typeof resolve>,
  block: SyntaxNode,
  year: number,
): Generator<Obstacle> {
  const { text } = name;
  // A macro's parameter is judged at each use.
  if (declarations.length === 0 && !fileOf(name).definitionAt(name.start)?.parameters?.includes(text)) {
    const isFunction = name.type === 'qualified_identifier' || (isLibraryName(foreignName ?? '') && text !== 'assert');
    if (!isFunction)
      yield doubt(`'${text}' is not declared in the project, and may be a macro that needs its function`);
  }
  for (const declaration of declarations.filter(({ node }) => !block.contains(node))) {
    const { kind, node } = declaration;
    // Clang refuses this until version 16, even in C++20.
    if (kind === 'binding')
      yield (year >= 2020 ? doubt : blocker)(`a lambda cannot capture the structured binding '${text}'`);
    else if (kind === 'field' && isOfLocalUnion(node)) {
      yield blocker(`a lambda cannot capture '${text}', a member of an anonymous union`);
    } else if (isAutomatic(declaration) && !isPlainVariable(declaration))
      yield doubt(`a lambda may not be able to capture '${text}'`);
  }
}

function isOfLocalUnion(field: SyntaxNode): boolean {
  const owner = field.parent?.parent;
  return !owner?.childForFieldName('name') && !!owner?.closest(['compound_statement', 'snippet']);
}

/** What a node calls by itself: a function, and the constructors of its parameters or of the object that it makes. */
function functionsRunBy(node: SyntaxNode): Declaration[] {
  const callees = node.type === 'call_expression' ? calleesOf(node) : [];
  const isMade = callees.length === 0 && /^(call|compound_literal|new|cast)_expression$/.test(node.type);
  const made: Type[] = [
    ...callees.flatMap((callee) => parameterTypesOf(callee)),
    ...(node.type === 'declaration' ? declarationsIn(node).map((each) => typeOfDeclaration(each)) : []),
    ...(isMade ? [typeOf(node).type] : []),
  ];
  const classes = made.flatMap((type) => (type.target ?? type).definition ?? []);
  return [...callees, ...classes.flatMap(constructorsOf)];
}

function takesCallersName(callee: Declaration): boolean {
  return parametersOf(callee).some(({ tokens }) => tokens.some(({ text }) => isKnownAs(text, 'namesFunction')));
}

/** Neither `register` nor an array of variable length. */
function isPlainVariable(variable: Declaration): boolean {
  const sizes = layersOf(variable.declarator).flatMap((layer) => layer.childrenForFieldName('size'));
  return !hasSpecifier(variable, 'register') && sizes.every(isMadeOfConstants);
}

function isMadeOfConstants(size: SyntaxNode): boolean {
  const isConstant = (each: Declaration) => each.kind === 'enumerator' || hasSpecifier(each, 'constexpr');
  const { root } = withMacrosExpanded(size);
  return root.descendantsOfType('identifier').every((name) => resolve(name).declarations.some(isConstant));
}
