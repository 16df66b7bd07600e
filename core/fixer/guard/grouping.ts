import type { Macro } from '../../preprocessor/macro.js';
import type { Token, TokenRange } from '../../preprocessor/tokens.js';
import { LIMITS } from '../../semantics/limits.js';
import { mayNameType } from '../../semantics/macros/expansion.js';
import { operatorOf } from '../../semantics/position/arithmetic.js';
import { type Fit, fitOf, namesType, spellGroupings } from '../../semantics/position/fits.js';
import type { Landing } from '../../semantics/position/landing.js';
import { landingsIn } from '../../semantics/position/landings.js';
import { takesAnyValue } from '../../semantics/position/new-values.js';
import { fileOf } from '../../semantics/types/names.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { blocker, doubt, doubtOnTypes, type Obstacle } from '../obstacles.js';
import type { Comparison, Difference } from './comparison.js';

/** Each new pair of parentheses must hold a node of the old tree, or else mend a split that is wrong or harmless. */
export function* compareGrouping(comparison: Comparison): Generator<Difference | undefined> {
  const { definition, macro, before, after } = comparison;
  const added = addedParentheses(definition, macro);
  for (const [position, first] of before.entries()) {
    const groups = added && groupsIn(first, after[position] as Landing, added);
    if (!groups) return yield blocker('parentheses would change how a use expands', first.use);
    let count = 0;
    for (const landing of first.alike) {
      const ranges = landing === first ? groups : groupsAt(landing, comparison, added);
      if (!ranges || ++count > LIMITS.steps) return yield doubt('a use could not be followed', landing.use);
      const fits = ranges.map((range) => fitOf(landing, range));
      yield* fits.map(differenceOf);
      // Uses of one form differ only where a type or a value decides.
      if (fits.every((fit) => fit.kind !== 'split' && !(fit.kind === 'whole' && typeNameIn(fit.node)))) break;
    }
  }
}

function differenceOf(fit: Fit): Difference | undefined {
  const { use } = fit.landing;
  if (fit.kind === 'whole') return obstacleToEnclosing(fit.node, use);
  if (fit.kind !== 'split') {
    return fit.kind === 'other'
      ? blocker('a use needs something that cannot stand in parentheses', use)
      : doubt('a use does not parse', use);
  }
  const { effect, suitsOperators } = fit;
  const [today, meant] = spellGroupings(fit);
  if (effect === 'chained') return blocker('a use continues a chain of overloaded operators', use);
  if (effect === 'reordered') return doubt(`'${meant}' may round or overflow where '${today}' does not`, use);
  if (effect === 'unknown' || suitsOperators === 'no') return doubt(`a use may rely on being read as '${today}'`, use);
  if (effect === 'wrong' && !takesAnyValue(fit)) return doubt(`the build may rely on the value of '${today}'`, use);
  if (suitsOperators === 'unknown') return doubtOnTypes(`the types in '${meant}' are not known`, use);
  return effect === 'wrong' ? { node: use, message: `it now computes '${meant}', not '${today}'` } : undefined;
}

/** The few places where parentheses around a whole expression change what it means. */
function obstacleToEnclosing(node: SyntaxNode, use: Landing['use']): Obstacle | undefined {
  const { parent, field, type } = node;
  const isName = /identifier$|^template_function$/.test(type);
  const name = typeNameIn(node);
  if (name && namesType(name)) return blocker('in parentheses, the name of a type would read as a cast', use);
  if (
    isName &&
    (field === 'function' ||
      (type !== 'identifier' && parent?.type === 'pointer_expression' && operatorOf(parent) === '&'))
  ) {
    return blocker('parentheses would change what a name means', use);
  }
  const isDeduced = parent?.type === 'decltype' || parent?.type === 'return_statement';
  return (isName || type === 'field_expression') && isDeduced
    ? doubt("parentheses would change what 'decltype' deduces", use)
    : undefined;
}

/** The name that could make a node a type to the compiler, as in `T[4]`, `T * p` and `T() - 1`. */
function typeNameIn(node: SyntaxNode): SyntaxNode | undefined {
  const next = node.nextSibling?.text ?? '';
  const isOpen = node.type === 'call_expression' ? /^([-+*&[(]|$)/.test(next) : /^[[*&]/.test(next);
  return isOpen ? typeNameStarting(node) : undefined;
}

/** `T()` and `T(U())` read as the types of functions too. */
function typeNameStarting(node: SyntaxNode): SyntaxNode | undefined {
  const isCall = node.type === 'call_expression';
  const name = isCall ? node.firstChild : node;
  const isTypeLike = (operand: SyntaxNode) => operand.type === 'call_expression' && typeNameStarting(operand);
  if (!name || (isCall && !node.lastChild?.namedChildren.every(isTypeLike))) return undefined;
  const word = /^(?:\w+ ?:: ?)*(\w+)/.exec(name.text)?.[1] ?? '';
  const mayBeType =
    name.type === 'primitive_type' || /^std ?::/.test(name.text) || mayNameType(fileOf(name).project, word);
  return mayBeType ? name : undefined;
}

/** The new parentheses of a replacement list. Absent if anything else is new, or is gone. */
function addedParentheses({ body: old }: Macro, { body }: Macro): Set<Token> | undefined {
  const added = new Set<Token>();
  const opens: boolean[] = [];
  let at = 0;
  for (const [index, token] of body.entries()) {
    const isNew =
      token.text === '('
        ? old[at]?.text !== '(' || sizeOfGroup(old, at) !== sizeOfGroup(body, index)
        : token.text === ')' && opens.pop();
    if (token.text === '(') opens.push(!!isNew);
    if (isNew) added.add(token);
    else if (old[at++]?.text !== token.text) return undefined;
  }
  return at === old.length ? added : undefined;
}

/** How many tokens other than parentheses lie in the group that opens at an index. */
function sizeOfGroup(tokens: readonly Token[], open: number): number {
  let [depth, size] = [0, 0];
  for (let at = open; at < tokens.length && (at === open || depth > 0); at++) {
    const { text } = tokens[at] as Token;
    if (text === '(' || text === ')') depth += text === '(' ? 1 : -1;
    else size++;
  }
  return size;
}

/** The ranges of the old statement that one expansion's new parentheses enclose. Absent if other tokens differ. */
function groupsIn(before: Landing, after: Landing, added: ReadonlySet<Token>): TokenRange[] | undefined {
  const old = before.statement.expansion.tokens;
  const groups: TokenRange[] = [];
  const opens: number[] = [];
  let at = 0;
  for (const { text, origin, sources } of after.statement.expansion.tokens) {
    if (!origin || !added.has(origin.token)) {
      if (old[at++]?.text !== text) return undefined;
    } else if (sources?.some(({ call, replaced }) => call === after.call && replaced === origin.token)) {
      if (text === '(') opens.push(at);
      else groups.push({ from: opens.pop() ?? at, to: at });
    }
  }
  return at === old.length && opens.length === 0 ? groups : undefined;
}

function groupsAt(
  landing: Landing,
  { definition, macro }: Comparison,
  added: ReadonlySet<Token>,
): TokenRange[] | undefined {
  const { statement } = landing;
  const changed = statement.expansion.redefined(macro);
  const position = landingsIn(definition)(statement).findIndex(
    ({ range }) => range.from === landing.range.from && range.to === landing.range.to,
  );
  const after = changed && landingsIn(definition)({ ...statement, expansion: changed })[position];
  return after && groupsIn(landing, after, added);
}
