// Whether the code around a split still builds, with no new warning, once parentheses change its value.

import type { MacroUse } from '../../project/macro-use.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { callsKnown } from '../flow/calls.js';
import { consumerOf } from '../flow/consumers.js';
import { declarationNamedBy, hasSpecifier } from '../types/declarations.js';
import { typeOf } from '../types/expressions.js';
import { constantOf, operatorOf } from './arithmetic.js';
import { isNeededWhileCompiling, mayBeConstant } from './constant-evaluation.js';
import type { Split } from './fits.js';
import { isNarrow } from './operand-types.js';

const OPERATION = /^(binary|unary|parenthesized|conditional|cast)_expression$/;

/** Whether a split's new value builds as the old one does: it is computed at run time, or its place takes that constant. */
export function takesAnyValue({ written, whole, language, landing: { use } }: Split): boolean {
  if (language === 'preprocessor') return !decidesOnError(use);
  const dividesByZero = outermost(whole, () => true)
    .descendantsOfType('binary_expression')
    .some((node) => /^[/%]$/.test(operatorOf(node)) && constantOf(node.lastChild ?? node) === 0);
  const [old, fixed] = [written, whole].map((node) => outermost(node, (outer) => mayBeConstant(outer))) as [
    SyntaxNode,
    SyntaxNode,
  ];
  const [before = Number.NaN, after = Number.NaN] = [constantOf(old), constantOf(fixed)];
  if (dividesByZero || (Math.abs(before) < 2 ** 31 && !(Math.abs(after) < 2 ** 31))) return false;
  const { parent } = outermost(written, () => true);
  if (parent?.type === 'array_declarator') return (after >= before || !mayBeConstant(fixed)) && mayGrow(parent, use);
  return isNeededWhileCompiling(old) === 'no' && (!mayBeConstant(fixed) || takesConstant(fixed, before, after));
}

function outermost(node: SyntaxNode, accepts: (outer: SyntaxNode) => boolean): SyntaxNode {
  const { parent } = node;
  return parent && OPERATION.test(parent.type) && accepts(parent) ? outermost(parent, accepts) : node;
}

/** Compilers check a constant that is an index, a buffer's size or a shift count, or meets a narrow type. A value that is not known is NaN. */
function takesConstant(constant: SyntaxNode, before: number, after: number): boolean {
  const { parent, field } = constant;
  const consumer = consumerOf(constant);
  const isWithin = (limit: number) => after >= 0 && after <= Math.max(before, limit);
  const isSize = !!parent?.parent && callsKnown(parent.parent, 'overwritesFirst', 'updatesFirst', 'advances');
  if (isSize || parent?.type === 'subscript_designator') return isWithin(0);
  if (parent?.type === 'subscript_argument_list')
    return /^(pointer|class)$/.test(typeOf(parent.previousNamedSibling ?? parent).type.kind) || isWithin(0);
  if (parent && field === 'right' && /^(<<|>>)=?$/.test(operatorOf(parent)) && typeOf(parent).type.kind === 'scalar')
    return isWithin(31);
  const other = consumer.kind === 'operator' && /^[=!<>]=?$/.test(consumer.operator) ? consumer.other : undefined;
  const place = other ?? (parent?.type === 'assignment_expression' ? parent.firstChild : null);
  if (place && typeOf(place).isBitField === 'yes') return isWithin(0);
  if (parent && field === 'right' && /^[/%]=$/.test(operatorOf(parent))) return after !== 0;
  if (parent?.type === 'new_declarator') return after >= 0;
  const types = 'types' in consumer ? consumer.types : other ? [typeOf(other).type] : [];
  // A `const` variable hands its value on to places that are not looked at.
  const isHandedOn =
    !!parent?.parent && parent.type === 'init_declarator' && hasSpecifier({ node: parent.parent }, 'const');
  const isChecked = isHandedOn || types.some(isNarrow) || parent?.type === 'initializer_list';
  return !isChecked || fitsWherever(after, before);
}

/** Whether every integer type that holds one value holds another. */
function fitsWherever(value: number, known: number): boolean {
  const holds = (number: number, bits: number) => -(2 ** bits) <= number && number < 2 ** bits;
  return (value >= 0 || known < 0) && [7, 8, 15, 16, 31, 32].every((bits) => holds(value, bits) || !holds(known, bits));
}

/** Whether an array is a variable's, with one dimension and no initialiser, and no code relies on its exact type. */
function mayGrow(declarator: SyntaxNode, { file, nameToken }: MacroUse): boolean {
  const array = declarator.parent?.type === 'declaration' ? declarationNamedBy(declarator) : undefined;
  if (!array || hasSpecifier(array, 'extern') || declarator.firstChild !== array.nameNode) return false;
  // Only the file's own trees show the class around a use.
  const isInClass = (place: SyntaxNode) =>
    place.closest(['field_declaration', 'compound_statement'])?.type === 'field_declaration';
  const needsType = (mention: SyntaxNode) => {
    const consumer = consumerOf(mention);
    if (isNeededWhileCompiling(mention) !== 'no' || (consumer.kind === 'operator' && consumer.operator === '&'))
      return true;
    return 'types' in consumer && consumer.types.some(({ kind, reference }) => reference && kind === 'array');
  };
  const { code } = file.tokens;
  const mentions = code.indexesOf(array.name).flatMap((index) => file.nodesAt(code.at(index) ?? nameToken));
  return !file.nodesAt(nameToken).some(isInClass) && !mentions.some(needsType);
}

/** Whether the conditional that a use stands in has an `#error` in some branch. */
function decidesOnError({ file: { tokens }, start }: MacroUse): boolean {
  const branches = tokens.branchAt(start)?.conditional.branches ?? [];
  const isInside = (offset: number) => branches.some((branch) => branch.start <= offset && offset < branch.end);
  return tokens.directives.some((each) => /^(error|warning)$/.test(each.name) && isInside(each.start));
}
