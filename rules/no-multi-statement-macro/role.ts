import {
  isPrivateHelper,
  looksLikeMacro,
  type MacroDefinition,
  type Placement,
  type SourceFile,
  spellingOf,
  textAt,
  traitsOf,
} from '../../core/api.js';
import { lacksSemicolon, showsOtherRole } from './callers.js';
import { DECLARATION, type Misshapen } from './find.js';

const CUSTOM_USES = 3;

/** Whether a misshapen body is meant as a statement, as far as its uses or else its own code show. */
export function isStatementMacro(
  definition: MacroDefinition,
  found: Misshapen,
  placements: readonly Placement[],
  isMisused: boolean,
): boolean {
  const isUsed = placements.some(({ scope }) => scope);
  if (!isUsed && (found.shape.leaked.length > 0 || isRowOfTable(definition, found))) return false;
  if (isMisused) return true;
  if (placements.some((placement) => showsOtherRole(found, placement))) return false;
  if (isPrivateHelper(definition) || isList(found) || isWholeBody(found, placements)) return false;
  if (isTerminatedByCustom(definition, found, placements)) return false;
  const spelled = spellingOf(definition)?.kind;
  return spelled !== 'pasted' && spelled !== 'stringified' && (isUsed || isEvidentlyCode(found));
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
function isWholeBody({ shape }: Misshapen, placements: readonly Placement[]): boolean {
  const last = shape.statements.at(-1)?.type;
  const isWhole = (placement: Placement) => {
    const head = headOfBlockFilledBy(placement);
    if (head === 'do') return !!placement.use.enclosing;
    if (last === 'break_statement') return textAt(placement.before) === ':';
    return last === 'return_statement' && !!head && !/^(if|else|for|while|constexpr|catch|[;{}:])$/.test(head);
  };
  return new Set(placements.map(({ use }) => use)).size > 1 && placements.every(isWhole);
}

/** The token before a block, or before its parentheses, if the use is all that the block holds. */
function headOfBlockFilledBy({ before, after }: Placement): string | undefined {
  if (!before || !after || textAt(before) !== '{') return undefined;
  const { list, index } = before;
  if (list.partner(index) !== after.index + (textAt(after) === ';' ? 1 : 0)) return undefined;
  return list.text(list.text(index - 1) === ')' ? list.partner(index - 1) - 1 : index - 1);
}

/** A body that ends itself is sound while every caller leaves the `;` out, as those of a table's rows do. */
function isTerminatedByCustom(
  { parameters }: MacroDefinition,
  { flaw, shape }: Misshapen,
  placements: readonly Placement[],
): boolean {
  if ((flaw !== 'block' && flaw !== 'semicolon') || shape.kind === 'do-while') return false;
  return placements.length >= (parameters ? CUSTOM_USES : 2) && placements.every(lacksSemicolon);
}

/** A body that ends itself, and uses a variable of a function that another macro opens. */
function isRowOfTable(definition: MacroDefinition, { shape }: Misshapen): boolean {
  if (shape.ending === 'open') return false;
  const { file } = definition;
  const offered = file.project.memo(declaredByOpeners, file);
  const { declared, mentioned } = traitsOf(definition);
  return mentioned.some((id) => offered.has(id) && !declared.includes(id));
}

function declaredByOpeners(file: SourceFile): Set<number> {
  const list = file.tokens.directiveTokens;
  const leavesBraceOpen = ({ bodyRange: { from, to } }: MacroDefinition) => {
    for (let index = from; index < to; index++) if (list.partner(index) < 0 && list.text(index) === '{') return true;
    return false;
  };
  return new Set(file.definitions.filter(leavesBraceOpen).flatMap((opener) => traitsOf(opener).declared));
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
