import {
  calleesOf,
  type Declaration,
  definitionsOfFunction,
  functionBodyOf,
  hasSpecifier,
  initializerOf,
  isConstMethod,
  isLocal,
  isUnevaluatedOperator,
  localNamed,
  localsIn,
  resolve,
  type Span,
  type SyntaxNode,
  typeOf,
} from '../../core/api.js';
import { INPUT_OUTPUT, MUTATING_METHOD } from './hints.js';

/** What an argument does besides giving a value. */
export interface Effect {
  readonly kind: 'operator' | 'function' | 'unknown';
  readonly node: SyntaxNode;
  /** For a function, the place in it that changes something. */
  readonly cause?: Span;
}

const MUTATIONS = ['update_expression', 'assignment_expression'];
const UNEVALUATED = [
  'lambda_expression',
  'sizeof_expression',
  'decltype',
  'alignof_expression',
  'template_argument_list',
];
const MAX_DEPTH = 3;
const MAX_CALLS = 8;

/** An increment or an assignment in an argument itself. */
export function effectOfOperators(expression: SyntaxNode): Effect | undefined {
  const locals = localsIn(expression);
  const mutation = evaluatedIn(expression, MUTATIONS).find((node) => {
    const target = targetOf(node);
    return !(target && localNamed(locals, target)) && !isNamedArgument(node);
  });
  return mutation && { kind: 'operator', node: mutation };
}

/** The surest effect of an argument's calls. It is `unknown` when there is only a call that may have one. */
export function effectOfCalls(expression: SyntaxNode): Effect | undefined {
  let unknown: Effect | undefined;
  for (const node of evaluatedIn(expression, ['call_expression']).slice(0, MAX_CALLS)) {
    const cause = effectOfCall(node, 0);
    if (typeof cause === 'object') return { kind: 'function', node, cause };
    if (cause === 'unknown' && !isConversion(node)) unknown ??= { kind: 'unknown', node };
  }
  return unknown;
}

function evaluatedIn(root: SyntaxNode, types: readonly string[]): SyntaxNode[] {
  return root.descendantsOfType(types).filter((node) => {
    const context = node.closest(UNEVALUATED);
    const isCalledLambda = context?.type === 'lambda_expression' && context.field === 'function';
    return (!context || isCalledLambda || context.viewStart < root.viewStart) && !isInUnevaluatedCall(node);
  });
}

function isInUnevaluatedCall(node: SyntaxNode): boolean {
  const call = node.closest('call_expression');
  return !!call && (isUnevaluatedOperator(call.firstChild?.text ?? '') || isInUnevaluatedCall(call));
}

/** `arg("x") = 1`, `_1 += 2` and an assignment to a constant keyword object build a value, and change nothing. */
function isNamedArgument({ type, firstChild: target }: SyntaxNode): boolean {
  if (type !== 'assignment_expression' || !target) return false;
  if (target.type === 'user_defined_literal' || /^_\d$|\barg ?\(|\bkeywords ?::/.test(target.text)) return true;
  const { kind, isConst } = typeOf(target).type;
  return !!isConst && kind !== 'pointer';
}

function isConversion(call: SyntaxNode): boolean {
  const callee = call.firstChild;
  if (!callee || callee.type === 'primitive_type' || /^\w+_cast\b|^(std ?:: ?)?(move|forward)\b/.test(callee.text))
    return true;
  return (
    isUnevaluatedOperator(callee.text) ||
    resolve(callee).declarations.some(({ kind }) => /^(class|alias|enum)$/.test(kind))
  );
}

function targetOf(mutation: SyntaxNode): SyntaxNode | null {
  return mutation.childForFieldName(mutation.type === 'update_expression' ? 'argument' : 'left');
}

/** Where a call changes something, if every function that it may reach does. */
function effectOfCall(call: SyntaxNode, depth: number): Span | 'none' | 'unknown' {
  const callees = calleesOf(call);
  const bodies = callees.length > 0 ? callees.map(definitionsOfFunction) : [lambdasCalledBy(call)];
  if (bodies.some((definitions) => definitions.length === 0)) return 'unknown';
  const causes = bodies.flat().map((definition) => effectOfFunction(definition, depth));
  if (causes.every((cause) => cause === 'none')) return 'none';
  return causes.every((cause) => typeof cause === 'object') ? (causes[0] as Span) : 'unknown';
}

function lambdasCalledBy(call: SyntaxNode): Declaration[] {
  const { declarations } = call.firstChild ? resolve(call.firstChild) : { declarations: [] };
  return declarations.filter((declaration) => initializerOf(declaration)?.type === 'lambda_expression');
}

function effectOfFunction(definition: Declaration, depth: number): Span | 'none' | 'unknown' {
  const body = functionBodyOf(definition) ?? initializerOf(definition)?.childForFieldName('body');
  if (!body || hasSpecifier(definition, 'virtual')) return 'unknown';
  // What a const method changes is a cache.
  const isCache = (node: SyntaxNode) =>
    node.child(1)?.type === '=' && (isConstMethod(definition) || isConditional(node, body)) && !feedsItself(node);
  const mutation = evaluatedIn(body, MUTATIONS).find((node) => outlivesCall(targetOf(node), body) && !isCache(node));
  if (mutation) return mutation;
  let result: 'none' | 'unknown' = 'none';
  for (const call of evaluatedIn(body, ['call_expression']).slice(0, MAX_CALLS)) {
    const callee = call.firstChild;
    const object = callee?.type === 'field_expression' ? callee : undefined;
    const isMutator = object && MUTATING_METHOD.test(object.lastChild?.text ?? '') && outlivesCall(object, body);
    if (isConditional(call, body)) result = 'unknown';
    else if (isMutator || INPUT_OUTPUT.test(callee?.text ?? '')) return call;
    else if (!isConversion(call)) {
      // A callee may change only what its caller lent it.
      const lendsLocal =
        (object && !outlivesCall(object, body)) ||
        call.lastChild?.descendantsOfType('identifier').some((name) => isOwnVariable(name, body));
      const cause = depth < MAX_DEPTH && !lendsLocal ? effectOfCall(call, depth + 1) : 'unknown';
      if (typeof cause === 'object') return cause;
      if (cause === 'unknown') result = cause;
    }
  }
  return result;
}

/** Whether a test decides if a node runs, as it does for what is initialised once. */
function isConditional(node: SyntaxNode, body: SyntaxNode): boolean {
  const branch = node.closest(['if_statement', 'switch_statement', 'conditional_expression']);
  if (branch && branch.viewStart > body.viewStart) return true;
  const declaration = node.closest('declaration');
  if (declaration && hasSpecifier({ node: declaration }, 'static')) return true;
  return body.descendantsOfType('return_statement').some((exit) => exit.viewEnd <= node.viewStart);
}

/** `n = n + 1` and `head = head->next`. */
function feedsItself(assignment: SyntaxNode): boolean {
  const target = assignment.firstChild;
  return !!target && !!assignment.lastChild?.descendantsOfType(target.type).some(({ text }) => text === target.text);
}

function isOwnVariable(name: SyntaxNode, body: SyntaxNode): boolean {
  const [declaration] = resolve(name).declarations;
  return (
    !!declaration &&
    isLocal(declaration) &&
    !hasSpecifier(declaration, 'static') &&
    declaration.node.start >= (body.parent?.start ?? 0) &&
    !isReference(declaration)
  );
}

function isReference({ declarator }: Declaration): boolean {
  return declarator?.type === 'reference_declarator';
}

/** Whether what an lvalue names is still there once the function returns. */
function outlivesCall(target: SyntaxNode | null, body: SyntaxNode): boolean {
  let throughPointer = false;
  let node = target;
  while (node && node.type !== 'identifier' && node.type !== 'qualified_identifier' && node.type !== 'this') {
    if (!/^(field|subscript|pointer|parenthesized|update)_expression$/.test(node.type)) return false;
    const object = node.firstNamedChild;
    const isIndirect =
      node.type === 'subscript_expression'
        ? !!object && typeOf(object).type.kind === 'pointer'
        : node.type === 'pointer_expression' || node.child(1)?.type === '->';
    throughPointer ||= isIndirect;
    node = object;
  }
  if (!node || node.type === 'this') return !!node;
  const [declaration] = resolve(node).declarations;
  if (!declaration) return false;
  if (
    !isLocal(declaration) ||
    hasSpecifier(declaration, 'static') ||
    declaration.node.start < (body.parent?.start ?? 0)
  )
    return true;
  return declaration.kind === 'parameter' && (throughPointer || isReference(declaration));
}
