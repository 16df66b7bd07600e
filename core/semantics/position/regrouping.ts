import type { SyntaxNode } from '../../syntax/node.js';
import { looksLikeMacro } from '../macros/expansion.js';
import { typeOf } from '../types/expressions.js';
import { type Arithmetic, constantOf, evaluate, operatorOf } from './arithmetic.js';
import { isPlainConstant, TRUTH_VALUED } from './operand-types.js';
import { parenthesized, unparenthesized } from './statement-expressions.js';

/** The same tokens read in two ways: as written, and with a macro's argument or expansion kept in one piece. */
export interface Regrouping {
  /** The smallest expression that differs, as it is grouped today. */
  readonly written: SyntaxNode;
  /** The same with the parentheses. */
  readonly whole: SyntaxNode;
  /** In `whole`: what the parentheses hold, and the operation that they are an operand of. */
  readonly inner: SyntaxNode;
  readonly outer: SyntaxNode;
  /** Whether a node of either tree is an operand that the other has too. */
  isShared(node: SyntaxNode): boolean;
  /** In a `#if` every operand is an integer, and in C no operator is overloaded. */
  readonly language: 'preprocessor' | 'c' | 'cpp';
  /** Whether the macro also takes the same argument as one value. */
  readonly isValueElsewhere: boolean;
}

/**
 * What a split does today.
 * - `harmless`: both groupings give the same.
 * - `reordered`: they are equal in exact arithmetic, but may round or overflow differently, as `x * 5 / 9` does.
 * - `chained`: it continues a chain on purpose, as a stream does.
 * - `wrong`: it computes something other than what the use shows.
 */
export type SplitEffect = 'harmless' | 'reordered' | 'chained' | 'wrong' | 'unknown';

/** `invalid` is an operation that does not build. `void` counts as a class, since no built-in operator takes either. */
type Kind = 'integer' | 'real' | 'pointer' | 'class' | 'unknown' | 'invalid';

const SAMPLES = [0, 1, 2, 3, 5, 7, 12, 1, 0, 29, 4];
const ALL_BYTES = 0x9e3779b1;
const NEVER_ROUNDS = /^(&&|\|\||!|[=!<>]=|[<>&|^]|\?:|)$/;

export function effectOfSplit(regrouping: Regrouping): SplitEffect {
  const { inner, outer, whole } = regrouping;
  if (isChained(regrouping) || addsCondition(regrouping)) return 'chained';
  if (isNeverRun(regrouping.written)) return 'harmless';
  const isConditional = operatorOf(inner) === '?:';
  if (isCast(outer)) return isConditional ? 'wrong' : 'reordered';
  if (!/^(binary|unary|conditional)_expression$/.test(outer.type))
    return isWrongAccess(regrouping) ? 'wrong' : 'unknown';
  if (kindOf(whole, regrouping) === 'invalid') return 'unknown';
  if (isConditional && !agree(regrouping, 'exact')) return 'wrong';
  const isStreamed = /^(<<|>>)$/.test(operatorOf(outer)) && mayBeOverloaded(outer.firstNamedChild, regrouping);
  if (isStreamed) return /^(<<|>>)$/.test(operatorOf(inner)) ? 'wrong' : 'unknown';
  if (inner.type === 'assignment_expression' || !agree(regrouping, 'exact')) return 'wrong';
  return isHarmless(regrouping) ? 'harmless' : 'reordered';
}

/** For `*`, `&`, `sizeof`, an assignment or a postfix operator, whose split forms are often meant: `*p++`, `&a[1]`. */
function isWrongAccess({ inner, outer, written }: Regrouping): boolean {
  const [operator, innerOperator] = [operatorOf(outer), operatorOf(inner)];
  const { type } = typeOf(inner);
  if (operator === 'sizeof') return true;
  if (outer.type === 'pointer_expression' && operator === '*')
    return (
      type.kind === 'pointer' && /^(scalar|enum)$/.test(type.target?.kind ?? '') && /^([-+]|\?:)$/.test(innerOperator)
    );
  if (outer.type === 'update_expression' && inner.type === 'pointer_expression')
    return (
      parenthesized(written).parent?.type === 'expression_statement' &&
      /scalar|pointer/.test(type.kind) &&
      !type.isConst
    );
  if (innerOperator !== '?:') return false;
  return (
    outer.type === 'assignment_expression' || (/^(\[\]|\.|->)$/.test(operator) && /pointer|class|array/.test(type.kind))
  );
}

/** Whether a node lies in a branch that a constant condition rules out, as constant arguments often make one. */
function isNeverRun({ parent, field }: SyntaxNode): boolean {
  const condition = field === 'consequence' || field === 'alternative' ? parent?.childForFieldName('condition') : null;
  const value = condition && constantOf(condition.childForFieldName('value') ?? condition);
  return (typeof value === 'number' && !value === (field === 'consequence')) || (!!parent && isNeverRun(parent));
}

/** The grammar reads `(Name)(x)` as a call. */
function isCast(node: SyntaxNode): boolean {
  return node.type === 'cast_expression' || node.type === 'argument_list';
}

/** `EXPECT(f(), 0 && errno == 0)` goes on with the macro's comparison. Nobody means `0 && errno == 0` as one value. */
function addsCondition({ inner, outer }: Regrouping): boolean {
  const isLogical = (node: SyntaxNode) => /^(&&|\|\|)$/.test(operatorOf(node));
  if (!isLogical(inner) || !/^([=!<>]=|[<>])$/.test(operatorOf(outer))) return false;
  const comesFirst = !!outer.firstNamedChild?.contains(inner);
  let compared: SyntaxNode | null = inner;
  while (compared && isLogical(compared)) compared = comesFirst ? compared.lastNamedChild : compared.firstNamedChild;
  if (!compared) return false;
  const mayBeConstant = compared.type === 'identifier' && looksLikeMacro(compared.text);
  return mayBeConstant || compared.type === 'null' || constantOf(compared) !== undefined;
}

function isChained(regrouping: Regrouping): boolean {
  const { inner, outer, isValueElsewhere } = regrouping;
  const [left, right] = outer.namedChildren;
  if (outer.type !== 'binary_expression' || !left || !right) return false;
  const [operator, innerOperator] = [operatorOf(outer), operatorOf(inner)];
  const comesFirst = left.contains(inner);
  // `ok ? (void)0 : Voidify() & stream()` leaves its last branch open for `<< message`.
  if (innerOperator === '?:')
    return comesFirst && /^(<<|%)$/.test(operator) && mayBeOverloaded(inner.lastNamedChild, regrouping);
  if (comesFirst) {
    const last = inner.lastNamedChild ?? inner;
    if (operator !== '<<' || !mayBeOverloaded(last, regrouping))
      return /^(<<|>>|%)$/.test(operator) && kindOf(last, regrouping) === 'class';
    return (
      inner.type === 'assignment_expression' ||
      isTemporary(last) ||
      kindOf(last, regrouping) === 'class' ||
      kindOf(right, regrouping) !== 'integer'
    );
  }
  if (!mayBeOverloaded(left, regrouping)) return false;
  if (operator === '<<' && innerOperator === '<<') {
    const isShift = (isValueElsewhere && kindOf(inner, regrouping) === 'integer') || constantOf(inner) !== undefined;
    return !isShift;
  }
  // A class with `*`, `+` or `-` is a number of some kind, and its operators group as those of numbers do.
  const isArithmetic = /^[-+*]$/.test(operator) && operator !== innerOperator;
  if (kindOf(left, regrouping) === 'class' || isTemporary(left)) return !isArithmetic;
  return (
    operator === innerOperator &&
    /^(>>|[+/%|])$/.test(operator) &&
    !sharedIn(regrouping).some((node) => node.type === 'number_literal')
  );
}

function mayBeOverloaded(operand: SyntaxNode | null, regrouping: Regrouping): boolean {
  return regrouping.language === 'cpp' && !!operand && /class|unknown/.test(kindOf(operand, regrouping));
}

/** Test frameworks take a comparison apart on purpose, with `Decomposer() <= a == b`. */
function isTemporary(node: SyntaxNode): boolean {
  const callee = node.type === 'call_expression' ? node.firstChild?.text : undefined;
  return node.type === 'compound_literal_expression' || /(^|::) ?[A-Z]\w*[a-z]\w*$/.test(callee ?? '');
}

function isHarmless(regrouping: Regrouping): boolean {
  const { inner, whole, written } = regrouping;
  const operations = [whole, written].flatMap((root) => operationsIn(root, regrouping));
  if (!agree(regrouping, 'integer') || operations.some(isCast)) return false;
  // A negative operand of a bitwise operator spreads its sign only as far as the other's type reaches.
  const variables = inner.namedChildren.filter((node) => constantOf(node) === undefined);
  const mixesTypes =
    /^[&|^]$/.test(operatorOf(inner)) && new Set(variables.map((node) => typeOf(node).type.name)).size > 1;
  if (operations.every((node) => NEVER_ROUNDS.test(operatorOf(node)))) return !mixesTypes;
  return isPlainConstant(inner) && !sharedIn(regrouping).some((node) => kindOf(node, regrouping) === 'real');
}

function agree(regrouping: Regrouping, arithmetic: Arithmetic): boolean {
  const { written, whole, isShared } = regrouping;
  const texts = [...new Set(sharedIn(regrouping).map(({ text }) => text))];
  const isTest = isTested(written, regrouping);
  // Small samples would all pass through a mask such as `0xff`.
  const isBitwise = operationsIn(whole, regrouping).every((node) => NEVER_ROUNDS.test(operatorOf(node)));
  let wasDefined = false;
  let isDefined = false;
  const readFacts = (node: SyntaxNode) =>
    isShared(node) && { constant: constantOf(node), isTruth: isTruthValue(node), position: texts.indexOf(node.text) };
  const known = new Map<SyntaxNode, ReturnType<typeof readFacts>>();
  for (let turn = 0; turn < SAMPLES.length ** 2; turn++) {
    const operands = (node: SyntaxNode) => {
      const facts = known.get(node) ?? readFacts(node);
      known.set(node, facts);
      if (!facts) return undefined;
      const { position } = facts;
      const sample =
        SAMPLES[(turn + position * Math.floor(turn / SAMPLES.length) + position ** 2 * (turn % 3)) % SAMPLES.length] ??
        0;
      return facts.constant ?? (facts.isTruth ? sample % 2 : isBitwise && turn % 2 ? sample * ALL_BYTES : sample);
    };
    const [a, b] = [written, whole].map((root) => evaluate(root, arithmetic, operands)) as [number, number];
    wasDefined ||= Number.isFinite(a);
    if (!Number.isFinite(a) || !Number.isFinite(b)) continue;
    isDefined = true;
    if (isTest ? !a !== !b : Math.abs(a - b) > 1e-12 * Math.abs(a)) return false;
  }
  return isDefined || !wasDefined;
}

function isTruthValue(node: SyntaxNode): boolean {
  return TRUTH_VALUED.test(operatorOf(unparenthesized(node))) || typeOf(node).type.name === 'bool';
}

/** Whether only the truth of an expression counts. */
function isTested({ parent, field }: SyntaxNode, regrouping: Regrouping): boolean {
  if (!parent || field === 'condition') return !!parent;
  if (parent.type === 'parenthesized_expression') return isTested(parent, regrouping);
  if (parent.type === 'condition_clause') return parent.parent?.type !== 'switch_statement';
  return parent.type === 'snippet' ? regrouping.language === 'preprocessor' : /^(!|&&|\|\|)$/.test(operatorOf(parent));
}

function operationsIn(node: SyntaxNode, regrouping: Regrouping): SyntaxNode[] {
  return regrouping.isShared(node)
    ? []
    : [node, ...node.namedChildren.flatMap((child) => operationsIn(child, regrouping))];
}

function sharedIn(regrouping: Regrouping): SyntaxNode[] {
  return operationsIn(regrouping.whole, regrouping).flatMap((node) => node.namedChildren.filter(regrouping.isShared));
}

function kindOf(node: SyntaxNode, regrouping: Regrouping): Kind {
  if (regrouping.language === 'preprocessor') return 'integer';
  const operator = operatorOf(node);
  const isOperation = /^(binary|unary|conditional|parenthesized)_expression$/.test(node.type);
  if (!isOperation || (regrouping.isShared(node) && TRUTH_VALUED.test(operator))) {
    const { kind, name = '' } = typeOf(node).type;
    if (kind === 'scalar') return /float|double/.test(name) ? 'real' : name === 'nullptr_t' ? 'pointer' : 'integer';
    if (kind === 'void') return 'class';
    return kind === 'enum'
      ? 'integer'
      : kind === 'pointer' || kind === 'array'
        ? 'pointer'
        : kind === 'class'
          ? kind
          : 'unknown';
  }
  const kinds = node.namedChildren.map((child) => kindOf(child, regrouping));
  const open = (['invalid', 'class', 'unknown'] as const).find((kind) =>
    (operator === '?:' ? kinds.slice(1) : kinds).includes(kind),
  );
  if (open)
    return open === 'unknown' && regrouping.language === 'c' && /^(!|&&|\|\|)$/.test(operator) ? 'integer' : open;
  const pointers = kinds.filter((kind) => kind === 'pointer').length;
  if (operator === '' || operator === '?:')
    return (operator ? kinds.slice(1) : kinds).find((kind) => kind !== 'integer') ?? 'integer';
  if (/^(!|&&|\|\|)$/.test(operator)) return 'integer';
  if (TRUTH_VALUED.test(operator))
    return pointers === 1 && !node.namedChildren.some((child) => constantOf(child) === 0) ? 'invalid' : 'integer';
  if (pointers === 0) return !kinds.includes('real') ? 'integer' : /^[-+*/]$/.test(operator) ? 'real' : 'invalid';
  if (pointers === 2) return operator === '-' ? 'integer' : 'invalid';
  return kinds.includes('integer') && (operator === '+' || (operator === '-' && kinds[0] === 'pointer'))
    ? 'pointer'
    : 'invalid';
}
