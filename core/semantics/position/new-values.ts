// Whether code still builds, with no new warning, once a fix gives an expression another grouping or another value.
// Each operation that changes must be a plain one, and the result must stand in one of the places that are listed here.

import type { SyntaxNode } from '../../syntax/node.js';
import type { Answer } from '../answer.js';
import { callsKnown, libraryNameOf, operandsOfCall } from '../flow/calls.js';
import { consumerOf } from '../flow/consumers.js';
import { isLibraryName } from '../known-names.js';
import { LIMITS } from '../limits.js';
import {
  type Declaration,
  declarationNamedBy,
  hasSpecifier,
  initializerOf,
  templateOf,
} from '../types/declarations.js';
import { typeOfDeclaration } from '../types/declared-types.js';
import { typeOf } from '../types/expressions.js';
import { calleesOf, parameterTypesOf } from '../types/functions.js';
import { resolve } from '../types/lookup.js';
import { isScalar } from '../types/traits.js';
import { decayed, isSameType, UNKNOWN } from '../types/type.js';
import { operatorOf } from './arithmetic.js';
import { isNeededWhileCompiling, mayBeConstant } from './constant-evaluation.js';
import { functionAround } from './enclosing.js';
import { mayDoOtherwise, mentionsOf } from './new-results.js';
import { numberTypeOf, promoted, type Values, valuesWith } from './operand-types.js';
import {
  convertsPlainly,
  isFixed,
  isPlainOperation,
  isPlainOutput,
  isPlainTest,
  operandsIn,
} from './plain-operations.js';
import { parenthesized, unparenthesized } from './statement-expressions.js';

const OPERATION =
  /^(binary|unary|parenthesized|conditional|cast|assignment|update|pointer|field|subscript|sizeof)_expression$/;

/** An expression that is no operand of another, as a fix leaves it. */
interface Changed {
  readonly node: SyntaxNode;
  /** What stands there today. It is `node` itself where only the value of a name in it changes. */
  readonly old: SyntaxNode;
  readonly values: Values;
  /** How many constants have handed the value on. */
  readonly depth: number;
}

/** Whether each operation of an expression that an older one lacks is a plain one. Unknown where a type is. */
export function hasPlainOperations(fixed: SyntaxNode, old: SyntaxNode): Answer {
  const known = new Set(operationsUnder(old).map(groupingOf));
  const operations = operationsUnder(fixed).filter((each) => !known.has(groupingOf(each)));
  if (operations.every((each) => isPlainOperation(each, valuesWith()))) return 'yes';
  const isUntyped = (node: SyntaxNode) => !numberTypeOf(node) && isScalar(typeOf(node).type) === 'unknown';
  const leaves = operationsUnder(fixed)
    .flatMap(operandsIn)
    .filter((node) => !/^(binary|unary|parenthesized|conditional|subscript_argument)_/.test(node.type));
  return leaves.some(isUntyped) ? 'unknown' : 'no';
}

/** Whether a statement takes a new grouping. `fixed` and `written` are parts of one expression, after and before. */
export function takesNewGrouping(fixed: SyntaxNode, written: SyntaxNode): Answer {
  const [node, old] = [outermost(fixed), outermost(written)];
  if (node.parent?.type !== 'array_declarator' && isNeededWhileCompiling(old) !== 'no') return 'no';
  if (!needsNoOrder(node) || !mayDoOtherwise(old)) return 'no';
  const answer = hasPlainOperations(node, old);
  return answer === 'yes' && !isTaken({ node, old, values: valuesWith(), depth: 0 }) ? 'no' : answer;
}

/** Whether the code around an operand takes another value of the same type there. */
export function takesNewValue(operand: SyntaxNode, values: Values, depth = 0): boolean {
  const node = outermost(operand);
  const isChanged = (operation: SyntaxNode) => operation !== operand && operation.contains(operand);
  return (
    depth < LIMITS.calls &&
    mayDoOtherwise(node) &&
    operationsUnder(node).every((each) => !isChanged(each) || isPlainOperation(each, values)) &&
    isTaken({ node, old: node, values, depth })
  );
}

/** Whether each variable that an inner operation writes to stands nowhere else in the expression. */
function needsNoOrder(expression: SyntaxNode): boolean {
  const names = expression.descendantsOfType('identifier');
  return expression.descendantsOfType(['assignment_expression', 'update_expression']).every((write) => {
    const targets = write.firstNamedChild?.tokens.map(({ text }) => text) ?? [];
    return names.every((name) => write.contains(name) || !targets.includes(name.text));
  });
}

function outermost(node: SyntaxNode): SyntaxNode {
  return node.parent && OPERATION.test(node.parent.type) ? outermost(node.parent) : node;
}

function operationsUnder(expression: SyntaxNode): SyntaxNode[] {
  const node = unparenthesized(expression);
  return OPERATION.test(node.type) ? [node, ...operandsIn(node).flatMap(operationsUnder)] : [];
}

function groupingOf(expression: SyntaxNode): string {
  const node = unparenthesized(expression);
  return OPERATION.test(node.type) ? `(${node.children.map(groupingOf).join(' ')})` : node.text;
}

function isTaken(changed: Changed): boolean {
  const { node, old, values } = changed;
  const { parent } = node;
  const inner = unparenthesized(node);
  const isConstant =
    isFixed(node, values) || (operatorOf(inner) === '?:' && operandsIn(inner).some((each) => isFixed(each, values)));
  const consumer = consumerOf(node);
  if (parent?.type === 'expression_statement') {
    const acts = /^(assignment|update)_expression$/.test(inner.type) || typeOf(inner).type.kind === 'void';
    return (acts || isPlainOutput(inner)) && parent.parent?.parent?.type !== 'parenthesized_expression';
  }
  if (consumer.kind === 'test' && parent?.type !== 'init_declarator')
    return isPlainTest(node) && (!isConstant || parent?.parent?.type === 'if_statement');
  // A compiler knows nothing of a value that is computed at run time, except its type.
  const isComputed = !isConstant && [node, old].every((each) => typeOf(each).category !== 'lvalue');
  const isNoTest = 'types' in consumer && consumer.types.every((to) => to.kind === 'scalar' && to.name !== 'bool');
  if (isComputed && numberTypeOf(node) && hasSameType(changed) && (isNoTest || isPlainTest(node) || !isPlainTest(old)))
    return true;
  switch (parent?.type) {
    case 'init_declarator':
      return initializes(declarationNamedBy(parent), changed);
    case 'initializer_list': {
      const array = parent.parent?.type === 'init_declarator' ? declarationNamedBy(parent.parent) : undefined;
      const { kind, target = UNKNOWN } = array ? typeOfDeclaration(array) : UNKNOWN;
      const isListed =
        kind === 'array' && hasSameType(changed) && (isFixed(node, values) || target.name === numberTypeOf(node));
      const isConstant =
        !array || target.isConst || typeOfDeclaration(array).isConst || hasSpecifier(array, 'constexpr');
      return isListed && !isConstant && convertsPlainly(node, target, values);
    }
    case 'return_statement': {
      const written = functionAround(node)?.childForFieldName('type');
      const isDeduced = !written || written.type === 'placeholder_type_specifier';
      const [to = UNKNOWN] = 'types' in consumer ? consumer.types : [];
      return !isDeduced && convertsPlainly(node, to, values);
    }
    case 'argument_list':
      return parent.parent?.type === 'call_expression' && isTakenByCall(parent.parent, changed);
    case 'subscript_argument_list':
      return numberTypeOf(node) === 'int' && isInBounds(parent.previousNamedSibling ?? parent, values(node));
    case 'new_declarator':
      return values(node) >= 0 && parent.parent?.type === 'new_expression' && !parent.nextNamedSibling?.firstNamedChild;
    case 'array_declarator':
      return values(node) >= values(old) && values(node) < 2 ** 20 && mayGrow(parent);
    default:
      return false;
  }
}

function hasSameType({ node, old }: Changed, adjust = (name: string | undefined) => name): boolean {
  const name = adjust(numberTypeOf(node));
  return name
    ? name === adjust(numberTypeOf(old))
    : typeOf(node).type.kind !== 'scalar' &&
        isSameType(decayed(typeOf(node).type), decayed(typeOf(old).type)) === 'yes';
}

/** A constant hands its value on to each place that names it. */
function initializes(variable: Declaration | undefined, changed: Changed): boolean {
  const { node, values, depth } = changed;
  if (!variable) return false;
  const isDeduced = variable.node.childForFieldName('type')?.type === 'placeholder_type_specifier';
  const type = typeOfDeclaration(variable);
  if ((isDeduced && !hasSameType(changed)) || !convertsPlainly(node, type, values)) return false;
  if (!(type.isConst || hasSpecifier(variable, 'constexpr')) || !isFixed(node, values)) return true;
  const handedOn = valuesWith({ name: variable.name, value: values(node) });
  return !!mentionsOf(variable)?.every((each) => takesNewValue(each, handedOn, depth + 1));
}

/** A function of the `printf` family, which needs the old type, or the project's own with one type for that parameter. */
function isTakenByCall(call: SyntaxNode, changed: Changed): boolean {
  const { node, values, depth } = changed;
  if (callsKnown(call, 'prints')) return /printf$/.test(libraryNameOf(call) ?? '') && hasSameType(changed, promoted);
  const position = operandsOfCall(call).indexOf(node);
  const types = calleesOf(call).map((each) =>
    templateOf(each) ? UNKNOWN : (parameterTypesOf(each)[position] ?? UNKNOWN),
  );
  const [first] = types;
  return (
    !!first &&
    types.every((type) => isSameType(type, first) === 'yes' && convertsPlainly(node, type, values)) &&
    (!mayBeConstant(call) || takesNewValue(call, values, depth + 1))
  );
}

/** A compiler checks a constant index of an array, and of nothing else. */
function isInBounds(base: SyntaxNode, index: number): boolean {
  const { kind, name } = typeOf(base).type;
  if (kind === 'pointer' || name === 'std::vector' || name === 'std::string') return index >= 0;
  const [array, other] = kind === 'array' ? resolve(unparenthesized(base)).declarations : [];
  if (!array || other || array.declarator?.firstChild !== array.nameNode) return false;
  const size = array.declarator.childForFieldName('size');
  const elements = initializerOf(array)?.namedChildren ?? [];
  const isCounted =
    isScalar(typeOfDeclaration(array).target ?? UNKNOWN) === 'yes' &&
    elements.every(({ type }) => type !== 'initializer_pair');
  return index >= 0 && index < (size ? valuesWith()(size) : isCounted ? elements.length : 0);
}

/** An array variable with one dimension and no initialiser, which is only indexed, measured or passed as a pointer. */
function mayGrow(declarator: SyntaxNode): boolean {
  const array = declarator.parent?.type === 'declaration' ? declarationNamedBy(declarator) : undefined;
  if (!array || hasSpecifier(array, 'extern') || declarator.firstChild !== array.nameNode) return false;
  const isPassed = (node: SyntaxNode) => {
    const call = node.parent?.type === 'argument_list' ? node.parent.parent : null;
    const consumer = consumerOf(node);
    const takesPointer = 'types' in consumer && consumer.types.every((to) => to.kind === 'pointer' && !to.reference);
    // A compiler weighs the size of what a library function copies from.
    const isFirst = !!call && operandsOfCall(call)[0] === node && isLibraryName(libraryNameOf(call) ?? '');
    return !!call && (calleesOf(call).length > 0 ? takesPointer : isFirst);
  };
  // `memset(row, 0, sizeof row)` may take a larger size, but not a call that reads or writes another object too.
  const fillsOnlyIt = ({ namedChildren: [first, ...rest] }: SyntaxNode) =>
    first?.text === array.name && isPassed(first) && rest.every((each) => !!numberTypeOf(each));
  const isMeasured = (size: SyntaxNode) =>
    isNeededWhileCompiling(size) === 'no' &&
    ((size.parent?.type === 'argument_list' && fillsOnlyIt(size.parent)) || takesNewValue(size, valuesWith()));
  return !!mentionsOf(array)?.every((mention) => {
    const { parent } = parenthesized(mention);
    if (parent?.type === 'sizeof_expression') return isMeasured(parent);
    return parent?.type === 'subscript_expression' || isPassed(mention);
  });
}
