import {
  consumerOf,
  type Local,
  localNamed,
  localsIn,
  operandsOfCall,
  type SyntaxNode,
  unparenthesized,
} from '../../core/api.js';
import type { EarlyExit } from './find.js';

/** The one value on which a macro decides to leave. */
export interface Tested {
  readonly name: string;
  /** Absent for a parameter. */
  readonly local: Local | undefined;
  /**
   * What a caller that goes on could learn from it. With `truth` it is true, with `range` it passed a comparison, and
   * with `nothing` it is one known value or the test does not tell.
   */
  readonly tells: 'truth' | 'range' | 'nothing';
}

/** Absent when there are several, or when the macro goes on to use the value itself. */
export function testedBy(macro: EarlyExit): Tested | undefined {
  const { body, block, statements, exits } = macro;
  const tests = new Set(exits.map(({ node }) => statements.find((statement) => statement.contains(node))));
  const [test] = tests;
  const clause = tests.size === 1 && test?.type === 'if_statement' ? test.childForFieldName('condition') : null;
  const condition = clause?.childForFieldName('value');
  if (!test || !condition || clause?.childForFieldName('initializer')) return undefined;

  const locals = localsIn(block).filter(({ scope }) => scope === block);
  const isValue = (node: SyntaxNode) =>
    node.field !== 'function' && (body.isParameter(body.tokenOf(node)) || !!localNamed(locals, node));
  const values = condition.descendantsOfType('identifier').filter(isValue);
  const [value] = values;
  if (!value || values.some(({ text }) => text !== value.text)) return undefined;
  const later = statements.slice(statements.indexOf(test) + 1).flatMap((node) => node.descendantsOfType('identifier'));
  if (later.some(({ text }) => text === value.text)) return undefined;

  const consequence = test.childForFieldName('consequence');
  const leavesWhenTrue = exits.some(({ node }) => consequence?.contains(node));
  return { name: value.text, local: localNamed(locals, value), tells: lessonOf(condition, value, !leavesWhenTrue) };
}

function lessonOf(condition: SyntaxNode, value: SyntaxNode, goesOnWhen: boolean): Tested['tells'] {
  const node = unparenthesized(condition);
  if (node === value) return goesOnWhen ? 'truth' : 'nothing';
  const operator = node.childForFieldName('operator')?.type ?? '';
  const operand = node.childForFieldName('argument');
  if (operand && /^(!|not)$/.test(operator)) return lessonOf(operand, value, !goesOnWhen);
  const inner = conversionOperandOf(node);
  if (inner) return lessonOf(inner, value, goesOnWhen);
  const isCompared = node.type === 'binary_expression' && node.namedChildren.map(unparenthesized).includes(value);
  const leavesMany = /^[<>]=?$/.test(operator) || operator === (goesOnWhen ? '!=' : '==');
  return isCompared && leavesMany ? 'range' : 'nothing';
}

/** The operand of a cast to `bool`, a branch hint, or `x ? 1 : 0`. */
function conversionOperandOf(node: SyntaxNode): SyntaxNode | null | undefined {
  if (node.type === 'conditional_expression' && /\? ?(1 ?: ?0|true ?: ?false)$/.test(node.text)) return node.firstChild;
  const operand = node.type === 'cast_expression' ? node.lastNamedChild : operandsOfCall(node)[0];
  return operand && consumerOf(operand).kind === 'test' ? operand : undefined;
}
