import {
  consumerOf,
  declarationsIn,
  initializerOf,
  invocationsOf,
  isDereferenceable,
  LIMITS,
  type Local,
  localNamed,
  localsIn,
  operandsOfCall,
  type SyntaxNode,
  treatmentOf,
  typeOf,
  typeOfDeclaration,
  unparenthesized,
} from '../../core/api.js';
import type { EarlyExit } from './find.js';

/** The one value that a macro tests for truth, so that a caller who goes on knows it to be true. */
export interface Tested {
  /** Where it is tested. */
  readonly node: SyntaxNode;
  /** Absent for a parameter. */
  readonly local: Local | undefined;
  /** Whether the way out uses it too, as `return (a)` does. */
  readonly isHandedOn: boolean;
}

const ASSERTION = /assert|expect|verify/i;

/** Absent when there are several, when it is only compared, or when the macro goes on to use the value itself. */
export function testedBy(macro: EarlyExit): Tested | undefined {
  const { body, block, statements, exits } = macro;
  const tests = new Set(exits.map((exit) => statements.find((statement) => statement.contains(exit))));
  const [test] = tests;
  const isOwn = tests.size === 1 && test?.type === 'if_statement' && body.isOwn(test);
  const clause = isOwn ? test.childForFieldName('condition') : null;
  const condition = clause?.childForFieldName('value');
  if (!test || !condition || clause?.childForFieldName('initializer')) return undefined;

  const consequence = test.childForFieldName('consequence');
  const node = operandTrueWhen(condition, !exits.some((exit) => consequence?.contains(exit)));
  const local =
    node &&
    localNamed(
      localsIn(block).filter(({ scope }) => scope === block),
      node,
    );
  if (!node || !(local || body.isParameter(body.tokenOf(node)))) return undefined;
  const mentions = (code: SyntaxNode) => code.descendantsOfType('identifier').filter(({ text }) => text === node.text);
  if (statements.slice(statements.indexOf(test) + 1).some((later) => mentions(later).length > 0)) return undefined;
  return { node, local, isHandedOn: mentions(test).some((each) => !condition.contains(each)) };
}

/** The name that is true when a condition has the given truth, if the condition tests nothing else. */
function operandTrueWhen(condition: SyntaxNode, truth: boolean): SyntaxNode | undefined {
  const node = unparenthesized(condition);
  if (node.type === 'identifier') return truth ? node : undefined;
  if (node.type === 'unary_expression' && node.lastChild && /^(!|not)$/.test(node.firstChild?.type ?? '')) {
    return operandTrueWhen(node.lastChild, !truth);
  }
  const isFlag = node.type === 'conditional_expression' && /\? ?(1 ?: ?0|true ?: ?false)$/.test(node.text);
  const operand = isFlag ? node.firstChild : node.type === 'cast_expression' ? node.lastChild : operandsOfCall(node)[0];
  return operand && consumerOf(operand).kind === 'test' ? operandTrueWhen(operand, truth) : undefined;
}

/** The parameter in `auto held = (parameter);`, or the tested parameter itself. */
export function parameterBehind({ body }: EarlyExit, { node, local }: Tested): string | undefined {
  const source = local ? heldBy(local) : node;
  return source?.type === 'identifier' && body.isParameter(body.tokenOf(source)) ? source.text : undefined;
}

function heldBy({ declaration, name }: Local): SyntaxNode | undefined {
  const declared = declarationsIn(declaration).find(({ nameNode }) => nameNode === name);
  const value = declared && initializerOf(declared);
  return value && unparenthesized(value);
}

/**
 * What a caller would get from the tested value, where some use passes a call. A caller who passes a variable has the
 * value already. A condition or a status that passed the test can only be true, and an assertion keeps nothing.
 */
export function worthOf(macro: EarlyExit, tested: Tested): 'pointer' | 'number' | undefined {
  const { definition } = macro;
  const { local, isHandedOn } = tested;
  const parameter = parameterBehind(macro, tested);
  const { spelledAsWritten, stringified } = treatmentOf(definition, parameter ?? '');
  if (spelledAsWritten || stringified || ASSERTION.test(definition.name)) return undefined;
  let worth: 'number' | undefined;
  const [variable] = local ? declarationsIn(local.declaration) : [];
  const declared = variable && typeOfDeclaration(variable);
  // A sample is enough: to miss a gain does no harm, and a status macro has thousands of uses.
  for (const invocation of invocationsOf(definition).invocations.slice(0, LIMITS.macros)) {
    const source = parameter ? invocation.expressionOf(parameter) : local && heldBy(local);
    if (!source || unparenthesized(source).type !== 'call_expression') continue;
    const type = declared && declared.kind !== 'unknown' ? declared : typeOf(source).type;
    if (isDereferenceable(type)) return 'pointer';
    if (isHandedOn && type.kind === 'scalar' && type.name !== 'bool') worth = 'number';
  }
  return worth;
}
