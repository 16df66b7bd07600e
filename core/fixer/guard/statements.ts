import type { ExpandedToken } from '../../preprocessor/expand.js';
import type { TokenRange } from '../../preprocessor/tokens.js';
import { callsKnown } from '../../semantics/flow/calls.js';
import { hasValueAt } from '../../semantics/flow/initialization.js';
import { jumpsLeaving } from '../../semantics/flow/jumps.js';
import type { Expansion } from '../../semantics/macros/expansion.js';
import { isEmptyStatement, shapeOf } from '../../semantics/macros/shape.js';
import { isNeededWhileCompiling } from '../../semantics/position/constant-evaluation.js';
import { functionAround } from '../../semantics/position/enclosing.js';
import type { Landing } from '../../semantics/position/landing.js';
import { misuseAt } from '../../semantics/position/misuse.js';
import { mayDoOtherwise } from '../../semantics/position/new-results.js';
import { type Declaration, declarationsIn, isClassSpecifier } from '../../semantics/types/declarations.js';
import { returnTypeOf } from '../../semantics/types/functions.js';
import { fileOf } from '../../semantics/types/names.js';
import { isNoreturn } from '../../semantics/types/traits.js';
import type { SyntaxNode } from '../../syntax/node.js';
import type { Snippet } from '../../syntax/snippet.js';
import { blocker, doubt, gravest, type Obstacle } from '../obstacles.js';
import type { Comparison, Difference } from './comparison.js';

/** Each use is a whole statement before and after, and the tree around it differs only where the use goes wrong today. */
export function* compareStatement({ before, after, edits }: Comparison): Generator<Difference | undefined> {
  let isMisused = false;
  for (const [position, landing] of before.entries()) {
    const fixed = after[position] as Landing;
    const { use } = landing;
    const getsSemicolon = edits.some(({ path, start, text }) => path === use.path && start === use.end && text === ';');
    const obstacle = gravest([
      obstacleAtPlace(landing, fixed, getsSemicolon),
      obstacleInBody(landing.alone, fixed.alone, landing.statement.expansion),
    ]);
    if (obstacle) return yield { ...obstacle, at: use };
    const misuse = misuseAt(landing)?.kind;
    isMisused ||= !!misuse;
    const message =
      misuse === 'takes else'
        ? "the 'else' now joins the caller's 'if'"
        : `all of it now belongs to the ${landing.lead === 'loop' ? 'loop' : `'${landing.lead}'`}`;
    for (const { use: node, alone } of misuse ? landing.alike : []) {
      const places = node.file.nodesAt(node.nameToken);
      const obstacle = gravest(places.map((place) => obstacleToRepair(alone, place, misuse === 'takes else')));
      yield obstacle ? { ...obstacle, at: node } : { node, message };
    }
  }
  if (!isMisused) yield differenceAround(before, after, true);
}

/** A repair makes statements conditional that always run today, so nothing after the use may count on them. */
function obstacleToRepair(alone: Snippet, place: SyntaxNode, movesElse: boolean): Obstacle | undefined {
  if (isNeededWhileCompiling(place) !== 'no' || !mayDoOtherwise(place))
    return doubt('the build may rely on what a use does today');
  // An `else` that joins another `if` opens a path on which neither branch runs.
  const mayLeave = movesElse || !shapeOf(alone).statements.slice(1).every(goesOn);
  const code = functionAround(place)?.childForFieldName('body');
  const isNamed = ({ name, nameNode }: Declaration) =>
    alone.tokens.some(({ text }) => text === name) ||
    !!code?.tokens.some(({ text, start }) => text === name && nameNode.start < start && start < place.start);
  const unset = (code ? fileOf(code).project.memoBriefly(declarationNodesIn, code) : [])
    .filter((each) => (each.precedes(place) ? each.parent?.contains(place) : mayLeave))
    .flatMap(declarationsIn)
    .find((variable) => !hasValueAt(variable, place) && (mayLeave || isNamed(variable)));
  if (unset) return doubt(`'${unset.name}' may no longer be set on every path`);
  return mayLeave && !mayRunOn(place)
    ? doubt('control could then run on past a use that may always leave today')
    : undefined;
}

function declarationNodesIn(body: SyntaxNode): SyntaxNode[] {
  return body.descendantsOfType('declaration');
}

/** Whether a statement is shown to reach its end: it declares, assigns, counts or prints. */
function goesOn({ type, firstChild }: SyntaxNode): boolean {
  if (type !== 'expression_statement' || !firstChild) return type === 'declaration';
  return /^(assignment|update)_expression$/.test(firstChild.type) || callsKnown(firstChild, 'prints');
}

/** Whether control may go on from a place: it is in no `switch`, and no `return` goes missing. */
function mayRunOn(place: SyntaxNode): boolean {
  const owner = functionAround(place);
  const declaration = owner && declarationsIn(owner).at(-1);
  let last = owner?.childForFieldName('body')?.lastNamedChild;
  while (last?.type === 'labeled_statement') last = last.lastNamedChild;
  const needsNone = !!declaration && (declaration.name === 'main' || returnTypeOf(declaration).kind === 'void');
  const returnsAtEnd = last?.type === 'return_statement' && !last.contains(place);
  return !place.closest('switch_statement') && (returnsAtEnd || (needsNone && !isNoreturn(declaration)));
}

export function* compareInside({ before, after }: Comparison): Generator<Difference | undefined> {
  yield differenceAround(before, after, false);
  for (const [position, landing] of before.entries()) {
    const fixed = after[position] as Landing;
    if (loopJumpsOf(landing.alone) !== loopJumpsOf(fixed.alone)) yield blocker(CATCHES_JUMP, landing.use);
  }
}

export function* compareWhole({
  before: [landing],
  after: [fixed],
  edits,
}: Comparison): Generator<Difference | undefined> {
  if (!landing || !fixed) return;
  const { use, syntax, after, isResult } = landing;
  if (!landing.node) return yield doubt('a use does not parse', use);
  if (edits.some(({ path, start }) => path === use.path && start === use.end)) return yield doubt(EDITS_CALLERS, use);
  const lacksSemicolon =
    !!after && !syntax.needsSemicolon && (fixed.syntax.needsSemicolon || fixed.syntax.kind === 'expression');
  const isSame = !after || outlineOf(syntax, []) === outlineOf(fixed.syntax, []);
  if (lacksSemicolon || isResult || !isSame) yield blocker('a use would no longer read as it does', use);
}

/** The statements that reach the code after them only by jumping, or through the names that `doubtOnScope` looks at. */
const ENCLOSABLE =
  /^((expression|compound|if|while|do|for|switch|return|co_return|goto|break|continue|throw|try|labeled)_statement|for_range_loop|type_definition|(alias|static_assert)_declaration|enum_specifier)$/;
const CATCHES_JUMP = "a 'break' or 'continue' would leave another loop";
const EDITS_CALLERS = "a use has no ';' of its own, so the fix must edit callers";

function obstacleAtPlace(landing: Landing, fixed: Landing, getsSemicolon: boolean): Obstacle | undefined {
  const { directive, scope = 'block', lead, after, alone } = landing;
  if (directive || scope !== 'block' || lead === 'operand') return blocker('a use is not a statement in a function');
  if (after && after.text !== ';') {
    const isOpen = (syntax: Snippet) => shapeOf(syntax).ending === 'open';
    if (isOpen(alone)) return blocker('a use goes on where the macro ends');
    if (isOpen(fixed.alone))
      return getsSemicolon && landing.isDirect && !(landing.elseFollows && lead !== 'if')
        ? doubt(EDITS_CALLERS)
        : blocker("a use has no ';' of its own");
  }
  if (!landing.node) return doubt('a use does not parse');
  if (lead === 'unknown') return doubt('what comes before a use is not known');
  if (landing.isResult) return blocker('a use gives a statement expression its value');
  if (!fixed.node) return blocker("the 'else' after a use needs the macro's own 'if'");
  const statement = fixed.firstStatement;
  const end = statement ? fixed.syntax.rangeOf(statement)[1] : fixed.syntax.kind === 'expression' ? fixed.range.to : -1;
  return end >= fixed.range.to && end <= fixed.range.to + 1 ? undefined : blocker('a use would not be one statement');
}

/** What keeps statements from meaning the same inside a new block or loop. */
export function obstacleInBody(
  before: Snippet<ExpandedToken>,
  after: Snippet,
  { unknownMacros }: Expansion,
): Obstacle | undefined {
  const { root, kind, tokens } = before;
  if (kind !== 'statements' && kind !== 'expression')
    return blocker('it is not statements with every argument and definition');
  if (loopJumpsOf(before) !== loopJumpsOf(after)) return blocker(CATCHES_JUMP);
  const [guess] = before.guesses.filter((each) => /^\w/.test(each));
  if (guess) return doubt('it parses only if a name in it is a macro that is not in sight');
  const attribute = tokens.find(({ text }) => /^(_Pragma|__pragma|(__)?fallthrough(__)?)$/.test(text));
  if (attribute) return doubt(`'${attribute.text}' may apply to the code around it`);
  if (root.descendantsOfType('case_statement').some((node) => !node.closest('switch_statement')))
    return doubt("it holds a 'case' of the caller's 'switch'");

  const loopsIn = (syntax: Snippet) => syntax.root.descendantsOfType('do_statement').length;
  const addsLoop = loopsIn(after) > loopsIn(before);
  const { statements } = shapeOf(before);
  const odd = kind === 'statements' && statements.find((each) => !isEnclosable(each));
  if (odd) return doubt(`the caller may rely on its '${odd.tokens[0]?.text}'`);
  for (const statement of addsLoop ? [...statements, ...root.descendantsOfType('expression_statement')] : statements) {
    const own = before.tokensOf(statement);
    const [first] = own;
    const expression = statement.type === 'expression_statement' ? statement.firstNamedChild : statement;
    // A name by itself does nothing as a statement, so it is a macro or waits for its caller's arguments.
    const isUnseen =
      !!first &&
      (unknownMacros.includes(first) ||
        (expression?.type === 'identifier' && !first.painted && !isResultOf(statement)));
    if (isUnseen || (expression?.type === 'call_expression' && callsKnown(expression, 'opensOrClosesBlock'))) {
      return doubt(`'${first?.text}' may be a macro that jumps, declares or opens a block`);
    }
  }
  return undefined;
}

/** The members of a class with no name may be names of the scope around it. */
function isEnclosable(statement: SyntaxNode): boolean {
  if (statement.type === 'declaration') return !!statement.childForFieldName('declarator');
  return ENCLOSABLE.test(statement.type) || (isClassSpecifier(statement) && !!statement.childForFieldName('name'));
}

function isResultOf(statement: SyntaxNode): boolean {
  return statement.parent?.parent?.type === 'parenthesized_expression';
}

function loopJumpsOf({ root }: Snippet): string {
  return jumpsLeaving(root)
    .map(({ kind }) => kind)
    .filter((kind) => kind === 'break' || kind === 'continue')
    .sort()
    .join();
}

function differenceAround(
  before: readonly Landing[],
  after: readonly Landing[],
  takesSemicolon: boolean,
): Obstacle | undefined {
  const [first] = before as [Landing];
  if (!first.node) return doubt('a use does not parse', first.use);
  const [old, fixed] = [before, after].map((landings) => {
    const holes = landings.map(({ range: { from, to }, after }) => ({
      from,
      to: to + Number(takesSemicolon && after?.text === ';'),
    }));
    return outlineOf((landings[0] as Landing).syntax, holes);
  });
  return old === fixed ? undefined : blocker('the code around a use would read differently', first.use);
}

/** A tree as text, without empty statements, and with one mark for each run of nodes that lie in a hole. */
function outlineOf(syntax: Snippet, holes: readonly TokenRange[]): string {
  // A label in a block only marks a place, though the grammar makes it the parent of a statement.
  const withoutLabel = (node: SyntaxNode): readonly SyntaxNode[] =>
    node.type === 'labeled_statement' && !node.field ? node.children.flatMap(withoutLabel) : [node];
  const spell = (node: SyntaxNode): string => {
    const [from, to] = node.parent ? syntax.rangeOf(node) : [-1, -1];
    if (holes.some((hole) => hole.from <= from && to <= hole.to)) return '@';
    if (node.childCount === 0) return node.parent ? node.text : '';
    const isStray = (child: SyntaxNode) =>
      !child.field &&
      node.type !== 'else_clause' &&
      (isEmptyStatement(child) || (child.type === ';' && /_list$|^snippet$/.test(node.type)));
    const parts = node.children
      .flatMap(withoutLabel)
      .filter((child) => !isStray(child))
      .map(spell);
    return `${node.type}(${parts.filter((part, at) => part !== '@' || parts[at - 1] !== '@').join(' ')})`;
  };
  return spell(syntax.root);
}
