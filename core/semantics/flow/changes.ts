// Whether other code can change the value of an expression.
import type { SyntaxNode } from '../../syntax/node.js';
import { type Answer, anyOf } from '../answer.js';
import { runsOnce } from '../macros/shape.js';
import { isLoop } from '../position/enclosing.js';
import { evaluatedIn } from '../position/evaluated.js';
import { type Declaration, hasSpecifier, isSameDeclaration } from '../types/declarations.js';
import { typeOfDeclaration } from '../types/declared-types.js';
import { typeOf } from '../types/expressions.js';
import { resolve } from '../types/lookup.js';
import { fileOf } from '../types/names.js';
import { isScalar } from '../types/traits.js';
import { callsKnown } from './calls.js';
import { type Effect, effectsOf } from './effects.js';
import { addressEscapes } from './escapes.js';
import { withMacrosExpanded } from './expanded.js';
import { isAutomatic, isReference, storageOf } from './storage.js';

/** What the value of an expression depends on. */
interface Inputs {
  readonly variables: readonly Declaration[];
  /** Whether it also reads through a pointer, calls a function, or names something that is not in sight. */
  readonly isOpen: boolean;
  readonly readsErrno: boolean;
}

/** Whether running some code changes the value of an expression. The two may lie in different trees. */
export function changesValue(code: SyntaxNode, expression: SyntaxNode): Answer {
  return changedBy(effectsOf(code), expression);
}

/**
 * Whether anything between two readings of one expression, in one tree, changes its value. Their own effects are left
 * out: ask `hasEffect`. What has no set order against either reading counts, and so does a loop around the second.
 */
export function changesBetween(first: SyntaxNode, second: SyntaxNode): Answer {
  let common = first;
  while (common.parent && !common.contains(second)) common = common.parent;
  let last = second;
  for (let node = second.parent; node && node !== common; node = node.parent)
    if (isLoop(node) && !runsOnce(node)) last = node;
  const [from, to] = [fullExpressionOf(first), fullExpressionOf(last)];
  const isBetween = ({ node }: Effect) =>
    !node.precedes(from) &&
    !to.precedes(node) &&
    !first.contains(node) &&
    !second.contains(node) &&
    !(last === second && node.contains(second) && node.parent);
  // The readings' own statements declare nothing that the expression reads, so no effect on it is left out.
  return changedBy(effectsOf(fullExpressionOf(common)).filter(isBetween), first);
}

function fullExpressionOf(node: SyntaxNode): SyntaxNode {
  const isPart = /(_expression|_list)$/.test(node.parent?.type ?? '') && node.type !== 'compound_statement';
  return isPart && node.parent ? fullExpressionOf(node.parent) : node;
}

function changedBy(effects: readonly Effect[], expression: SyntaxNode): Answer {
  if (effects.length === 0) return 'no';
  const { variables, isOpen, readsErrno } = inputsOf(expression);
  const isRead = (variable: Declaration | undefined) =>
    !!variable && variables.some((each) => isSameDeclaration(each, variable));
  const isShared = () => isOpen || !variables.every(isPrivate);
  return anyOf(
    effects.map((effect): Answer => {
      const { kind, target, isCertain } = effect;
      if (kind === 'output') return readsErrno ? 'unknown' : 'no';
      if (target?.pointers === 0 && isRead(target.variable)) return isCertain ? 'yes' : 'unknown';
      if (target?.pointers === 0 && target.variable && isPrivate(target.variable)) return 'no';
      // A call that is not followed may change a local through the address that it is given, and keep nothing.
      const isLent = !target && lentTo(effect.node).some(isRead);
      return isLent || isShared() ? 'unknown' : 'no';
    }),
  );
}

/** The variables that an operation may get hold of, other than as a copy. */
function lentTo(node: SyntaxNode): (Declaration | undefined)[] {
  const isCopy = (name: SyntaxNode) =>
    node.type === 'call_expression' &&
    name.parent?.type === 'argument_list' &&
    isScalar(typeOf(name).type) === 'yes' &&
    !callsKnown(node, 'advances') &&
    !mayTakeReference(name.parent.parent);
  const isFollowed = (name: SyntaxNode) => name.nextSibling?.type === '->' && typeOf(name).type.kind === 'pointer';
  const lent = node.descendantsOfType('identifier').filter((name) => !isCopy(name) && !isFollowed(name));
  return lent.map((name) => storageOf(name).variable);
}

function mayTakeReference(call: SyntaxNode | null): boolean {
  const declarations = call?.firstChild ? resolve(call.firstChild).declarations : [];
  return declarations.some(
    ({ declarator }) =>
      !!declarator?.descendantsOfType(['reference_declarator', 'abstract_reference_declarator']).length,
  );
}

/** Whether only code that names a variable can change it. */
function isPrivate(variable: Declaration): boolean {
  return (
    isAutomatic(variable) &&
    !isReference(variable) &&
    fileOf(variable.node).project.memo(addressEscapes, variable) === 'no'
  );
}

function inputsOf(expression: SyntaxNode): Inputs {
  const { root, isComplete } = withMacrosExpanded(expression);
  const variables: Declaration[] = [];
  let isOpen = !isComplete;
  let readsErrno = false;
  for (const node of evaluatedIn(root)) {
    if (
      /^(qualified_)?identifier$/.test(node.type) &&
      node.field !== 'function' &&
      node.parent?.type !== 'qualified_identifier'
    ) {
      const { declarations } = resolve(node);
      readsErrno ||= node.text === 'errno';
      isOpen ||= declarations.length === 0;
      variables.push(...declarations.filter(isChangeable));
    } else if (node.type === 'call_expression')
      isOpen ||= node.firstChild?.type !== 'primitive_type' && !callsKnown(node, 'passesOperandOn');
    else if (/^(pointer|field|subscript)_expression$/.test(node.type)) isOpen ||= storageOf(node).pointers > 0;
  }
  return { variables, isOpen, readsErrno };
}

function isChangeable(declaration: Declaration): boolean {
  if (!/^(variable|parameter|field|binding)$/.test(declaration.kind) || hasSpecifier(declaration, 'constexpr'))
    return false;
  const type = typeOfDeclaration(declaration);
  return !(type.isConst && !type.reference && !type.isVolatile && isScalar(type) === 'yes');
}
