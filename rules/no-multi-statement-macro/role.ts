import {
  isPrivateHelper,
  type Landing,
  looksLikeMacro,
  type MacroDefinition,
  type MacroUse,
  type SyntaxNode,
  spellingOf,
  usesVariableOfOpener,
} from '../../core/api.js';
import { DECLARATION, type Misshapen } from './find.js';

const CUSTOM_USES = 3;

/** Whether a misshapen body is meant as a statement, as far as its uses or else its own code show. */
export function isStatementMacro(
  definition: MacroDefinition,
  found: Misshapen,
  landings: readonly Landing[],
  isMisused: boolean,
): boolean {
  const isUsed = landings.some(({ scope }) => scope);
  if (!isUsed && (found.shape.leaked.length > 0 || isRowOfTable(definition, found))) return false;
  if (isMisused) return true;
  if (landings.some((landing) => showsOtherRole(found, landing))) return false;
  if (isPrivateHelper(definition) || isList(found) || isWholeBody(definition, found)) return false;
  if (isTerminatedByCustom(definition, found, landings)) return false;
  if (found.flaw === 'several' && isUsed && landings.every(endsDeclaration)) return false;
  const spelled = spellingOf(definition)?.kind;
  return spelled !== 'pasted' && spelled !== 'stringified' && (isUsed || isEvidentlyCode(found));
}

/** Whether a use shows that the body is not meant as a statement, or is left open for the caller's `else`. */
function showsOtherRole({ flaw, shape }: Misshapen, landing: Landing): boolean {
  const { lead, scope, directive, elseFollows, after, before } = landing;
  const followsType = !!before && (before.kind === 'word' || before.text === ')');
  const isValue = flaw === 'semicolon' && shape.kind === 'expression' && lead === 'operand' && !followsType;
  if (directive || (scope && scope !== 'block' && !isValue)) return true;
  if (flaw === 'block') return lead === 'operand' || (lead === 'unknown' && after?.text !== ';');
  if (lead === 'operand' && landing.node?.type === 'for_statement') return true;
  return !!elseFollows && (lead === 'statement' || (lead === 'else' && flaw === 'bareIf'));
}

/** `T *p = NEW(T);` with a body that goes on to set `p` up. No wrapper could stand there. */
function endsDeclaration({ before, syntax }: Landing): boolean {
  const isInitialized = (node: SyntaxNode) => syntax.tokensOf(node).some((token) => token === before);
  return before?.text === '=' && syntax.root.descendantsOfType('init_declarator').some(isInitialized);
}

/** Whether a use leans on the body's own `;` or `}`. */
export function lacksSemicolon({ after, lead }: Landing): boolean {
  return !!after && after?.text !== ';' && lead !== 'operand';
}

/** An X-macro, which calls one parameter for each item. */
function isList({ body, shape: { statements } }: Misshapen): boolean {
  const callees = statements.map((statement) =>
    statement.firstNamedChild?.type === 'call_expression' ? statement.firstNamedChild.firstChild : null,
  );
  const [first] = callees;
  if (callees.length < 2 || first?.type !== 'identifier' || !body.isParameter(body.tokenOf(first))) return false;
  return callees.every((callee) => callee?.text === first.text);
}

/** A body that its several users all make the whole of a function, of a `case`, or of their own `do` block. */
function isWholeBody({ uses }: MacroDefinition, { shape }: Misshapen): boolean {
  const last = shape.statements.at(-1)?.type;
  const isWhole = (use: MacroUse) => {
    const statement = use.file.nodesAt(use.nameToken)[0]?.closest('expression_statement');
    const block = statement?.start === use.start ? statement.parent : null;
    if (block?.type === 'case_statement') return last === 'break_statement' && statement?.previousSibling?.type === ':';
    const owner = block?.type === 'compound_statement' && block.namedChildCount === 1 ? block.parent?.type : undefined;
    if (owner === 'do_statement') return !!use.enclosing;
    return last === 'return_statement' && (owner === 'function_definition' || owner === 'lambda_expression');
  };
  const endsInJump = last === 'break_statement' || last === 'return_statement';
  return uses.length > 1 && (endsInJump || uses.every(({ enclosing }) => enclosing)) && uses.every(isWhole);
}

/** A body that ends itself is sound while every caller leaves the `;` out, as those of a table's rows do. */
function isTerminatedByCustom(
  { parameters, uses }: MacroDefinition,
  { flaw, shape }: Misshapen,
  landings: readonly Landing[],
): boolean {
  if ((flaw !== 'block' && flaw !== 'semicolon') || shape.kind === 'do-while') return false;
  return (
    Math.max(uses.length, landings.length) >= (parameters ? CUSTOM_USES : 2) &&
    landings.length > 0 &&
    landings.every(lacksSemicolon)
  );
}

/** A body that ends itself, and uses a variable of a function that another macro opens. */
function isRowOfTable(definition: MacroDefinition, { shape }: Misshapen): boolean {
  return shape.ending !== 'open' && usesVariableOfOpener(definition);
}

/** Whether the body could only stand in a function. A call of a parameter or an unseen macro may be a declaration. */
function isEvidentlyCode({ flaw, body, shape }: Misshapen): boolean {
  const statements = flaw === 'block' ? (shape.block?.namedChildren ?? []) : shape.statements;
  // With no use in sight, a block that ends by returning may well be a function's body.
  if (flaw === 'block' && statements.at(-1)?.type === 'return_statement') return false;
  return statements.some((statement) => {
    if (statement.type !== 'expression_statement') return !DECLARATION.test(statement.type);
    const expression = statement.firstNamedChild;
    const first = expression && body.tokenOf(expression);
    if (!first || !expression) return false;
    // `Type(const Type &) = delete` reads as an assignment to a call.
    if (expression.type === 'assignment_expression') return expression.firstChild?.type !== 'call_expression';
    if (expression.type === 'binary_expression') return expression.child(1)?.type === '<<';
    if (expression.type !== 'call_expression')
      return /^(update|delete|cast|number|parenthesized|string)_/.test(expression.type);
    return (
      expression.firstChild?.type === 'field_expression' ||
      !(body.parametersIn(first).length > 0 || looksLikeMacro(first.text))
    );
  });
}
