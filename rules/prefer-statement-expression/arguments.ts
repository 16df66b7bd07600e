// What the argument at one use is, as far as a temporary cares.
import {
  declarationsIn,
  type Invocation,
  isLocal,
  isOwner,
  isScalar,
  looksLikeMacro,
  resolve,
  returnTypeOf,
  type SyntaxNode,
  stepsOutFrom,
  type Type,
  typeOf,
  typeOfDescriptor,
  unparenthesized,
  type Value,
} from '../../core/api.js';
import { EFFECTS, type Hoisting } from './hoisting.js';

export interface Argument extends Value {
  readonly invocation: Invocation;
  readonly node: SyntaxNode;
}

const CAST = /^(static|const|reinterpret)_cast\b|^std ?:: ?(move|forward)\b/;

/** Absent when it is no expression. */
export function argumentAt(invocation: Invocation, parameter: string): Argument | undefined {
  const node = invocation.expressionOf(parameter);
  return node && { ...typeOf(node), invocation, node };
}

/** Whether it may do something, as tokens tell: a call, an assignment, `++`. */
export function mayHaveEffect(invocation: Invocation, parameter: string): boolean {
  return invocation.tokensOf(parameter).some(({ text }, index, tokens) => {
    const previous = tokens[index - 1];
    const isCall = text === '(' && (previous?.kind === 'word' || previous?.text === '>') && previous.text !== 'sizeof';
    return isCall || /^(\+\+|--|(<<|>>|[-+*/%&|^])?=|new|co_await)$/.test(text);
  });
}

/** Whether it is seen to be more than a condition or a flag: a pointer or an object. */
export function mayHoldMore(invocation: Invocation, parameter: string): boolean {
  let depth = 0;
  const isCondition = invocation.tokensOf(parameter).some(({ text }) => {
    depth += text === '(' || text === '[' ? 1 : text === ')' || text === ']' ? -1 : 0;
    return depth === 0 && /^([!=<>]=|!|&&|\|\|)$/.test(text);
  });
  return !isCondition && /^(pointer|class)$/.test(argumentAt(invocation, parameter)?.type.kind ?? '');
}

/** A use that may be harmed by a second evaluation. */
export function witnessOf({ parameter }: Hoisting, invocations: readonly Invocation[]): Invocation | undefined {
  return invocations.find((invocation) => mayHaveEffect(invocation, parameter));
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

/** Whether only a statement that names one of its variables could change its value. */
export function readsOnlyLocals({ node }: Argument): boolean {
  if (node.descendantsOfType(['pointer_expression', 'subscript_expression', '->', ...EFFECTS]).length > 0) return false;
  return node.descendantsOfType('identifier').every((name) => {
    const [declaration] = resolve(name).declarations;
    if (!declaration) return looksLikeMacro(name.text);
    return declaration.kind === 'enumerator' || (isLocal(declaration) && !declaration.declarator?.text.includes('&'));
  });
}

/** Whether its value may point into a temporary, which would die as soon as a variable had taken the value. */
export function mayOutliveTemporary({ node, type, category }: Argument): boolean {
  const isSelfContained = type.kind === 'scalar' || type.kind === 'enum' || isOwner(type) === 'yes';
  if (isSelfContained && category === 'prvalue') return false;
  const outermost = unparenthesized(node);
  return outermost.descendantsOfType(['call_expression', 'compound_literal_expression']).some((call) => {
    if (CAST.test(call.text)) return false;
    const made = typeOf(call);
    if (call !== outermost) return made.category !== 'lvalue' && isScalar(made.type) !== 'yes';
    const given = call.childForFieldName('arguments')?.namedChildren ?? [];
    // A reference that comes back may be one that was bound to a temporary, as with `std::max(n, 1)`.
    return !!category && category !== 'prvalue' && given.some((each) => typeOf(each).category !== 'lvalue');
  });
}

/** The return type of the function or lambda around it. */
export function callerResultOf({ node }: Argument): Type {
  const unknown: Type = { kind: 'unknown' };
  const caller = [...stepsOutFrom(node)].find((step) =>
    /^(function_definition|lambda_expression)$/.test(step.node.type),
  );
  if (!caller) return unknown;
  const declarator = caller.node.childForFieldName('declarator');
  const written = declarator?.children.find(({ type }) => type === 'trailing_return_type')?.lastNamedChild;
  if (written) return typeOfDescriptor(written);
  const isDeduced =
    caller.node.childForFieldName('type')?.text === 'auto' && declarator?.type === 'function_declarator';
  if (isDeduced || caller.node.type === 'lambda_expression') return typeOf(node).type;
  const declaration = declarationsIn(caller.node).at(-1);
  return declaration ? returnTypeOf(declaration) : unknown;
}
