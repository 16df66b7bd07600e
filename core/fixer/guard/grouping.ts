import type { Macro } from '../../preprocessor/macro.js';
import type { Token, TokenRange } from '../../preprocessor/tokens.js';
import { isKnownAs } from '../../semantics/known-names.js';
import { LIMITS } from '../../semantics/limits.js';
import { operatorOf } from '../../semantics/position/arithmetic.js';
import { isTypeid } from '../../semantics/position/evaluated.js';
import { type Fit, fitOf, namesType, spellGroupings } from '../../semantics/position/fits.js';
import { type Landing, nodeAt } from '../../semantics/position/landing.js';
import { landingsIn } from '../../semantics/position/landings.js';
import { hasPlainOperations, takesNewGrouping } from '../../semantics/position/new-values.js';
import { numberTypeOf } from '../../semantics/position/operand-types.js';
import { resolve } from '../../semantics/types/lookup.js';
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
      const own = landing === first ? groups : groupsAt(landing, comparison, added);
      if (!own || ++count > LIMITS.steps) return yield doubt('a use could not be followed', landing.use);
      const fits = own.map(({ range }) => fitOf(landing, range));
      for (const [index, fit] of fits.entries()) yield differenceOf(fit, own[index] as Group);
      // Uses of one form differ only where a type or a value decides.
      if (fits.every((fit) => fit.kind !== 'split' && !(fit.kind === 'whole' && typeNameIn(fit.node)))) break;
    }
  }
}

/** One new pair of parentheses. */
interface Group {
  /** What it encloses in the old statement. */
  readonly range: TokenRange;
  /** Its node in the statement that has all the new pairs. That is parsed only for a repair. */
  node(): SyntaxNode | undefined;
}

function differenceOf(fit: Fit, group: Group): Difference | undefined {
  const { use } = fit.landing;
  if (fit.kind === 'whole') return obstacleToEnclosing(fit.node, use);
  if (fit.kind !== 'split') {
    return fit.kind === 'other'
      ? blocker('a use needs something that cannot stand in parentheses', use)
      : doubt('a use does not parse', use);
  }
  const { effect, whole, written, language } = fit;
  const [today, meant] = spellGroupings(fit);
  if (effect === 'chained') return blocker('a use continues a chain of overloaded operators', use);
  if (effect === 'reordered') return doubt(`'${meant}' may round or overflow where '${today}' does not`, use);
  if (effect === 'unknown') return doubt(`a use may rely on being read as '${today}'`, use);
  if (language === 'preprocessor')
    return effect === 'wrong' ? doubt(`'${meant}' may choose another branch than '${today}'`, use) : undefined;
  const isSame = effect === 'harmless' && numberTypeOf(whole) === numberTypeOf(written);
  const fixed = isSame ? whole : group.node();
  const builds = fixed && (isSame ? hasPlainOperations : takesNewGrouping)(fixed, written);
  if (builds === 'unknown') return doubtOnTypes(`the types in '${meant}' are not known`, use);
  if (builds !== 'yes') return doubt(`'${meant}' is not shown to build, with no warning, where '${today}' does`, use);
  return effect === 'wrong' ? { node: use, message: `it now computes '${meant}', not '${today}'` } : undefined;
}

/** The few places where parentheses around a whole expression change what it means. */
function obstacleToEnclosing(node: SyntaxNode, use: Landing['use']): Obstacle | undefined {
  const { parent, field, type } = node;
  const isName = /identifier$|^template_function$/.test(type);
  const name = typeNameIn(node);
  if (name && namesType(name) === 'yes') return blocker('in parentheses, the name of a type would read as a cast', use);
  if (
    isName &&
    (field === 'function' ||
      (type !== 'identifier' && parent?.type === 'pointer_expression' && operatorOf(parent) === '&'))
  ) {
    return blocker('parentheses would change what a name means', use);
  }
  if (mayNameMember(node))
    return doubt(`'${node.text}' may be the name of a member, which cannot stand in parentheses`, use);
  const isDeduced = parent?.type === 'decltype' || parent?.type === 'return_statement';
  if ((isName || type === 'field_expression') && isDeduced)
    return doubt("parentheses would change what 'decltype' deduces", use);
  return name && doubtOnTypes(`'${name.text}' is not declared in the project, and may be a type`, use);
}

/** Whether a name starts `a[1]` or `a.b` as an argument of `offsetof`, or of what may be a macro like it. */
function mayNameMember(name: SyntaxNode): boolean {
  let path = name;
  while (/^[[.]/.test(path.nextSibling?.text ?? '') && path.parent) path = path.parent;
  const callee = path !== name && path.parent?.type === 'argument_list' ? path.parent.previousSibling : null;
  const isUnseen = (node: SyntaxNode) =>
    node.type === 'identifier' && !isParameterAt(node) && resolve(node).declarations.length === 0;
  return !!callee && (isKnownAs(callee.text, 'namesMember') || (isUnseen(callee) && isUnseen(name)));
}

/** The name that could make a node a type to the compiler, as in `sizeof(T[4])`, `T * p;` and `T() - 1`. */
function typeNameIn(node: SyntaxNode): SyntaxNode | undefined {
  let ending = node;
  while (ending.parent?.lastChild === ending && ending.parent.type.endsWith('_expression')) ending = ending.parent;
  const next = ending.nextSibling?.text ?? '';
  const isOpen = node.type === 'call_expression' ? /^[-+*&[(]/.test(next) : /^[[*&]/.test(next) && mayStartType(node);
  return isOpen ? typeNameStarting(node) : undefined;
}

/** Whether a node starts a statement, a parameter or the operand of `sizeof`, so that a type could stand in its place. */
function mayStartType(node: SyntaxNode): boolean {
  const { parent } = node;
  if (!parent) return true;
  if (parent.type === 'parenthesized_expression')
    return /^(sizeof|alignof)_expression$|^decltype$/.test(parent.parent?.type ?? '');
  if (parent.type.endsWith('_expression')) return parent.firstChild === node && mayStartType(parent);
  if (parent.type === 'argument_list') return parent.parent?.type !== 'call_expression' || isTypeid(parent.parent);
  return !/^(init_declarator|return_statement|initializer_list|subscript_argument_list|array_declarator)$/.test(
    parent.type,
  );
}

/** `T()` and `T(U())` read as the types of functions too. */
function typeNameStarting(node: SyntaxNode): SyntaxNode | undefined {
  const isCall = node.type === 'call_expression';
  const name = isCall ? node.firstChild : node;
  const isTypeLike = (operand: SyntaxNode) => operand.type === 'call_expression' && typeNameStarting(operand);
  if (!name || (isCall && !node.lastChild?.namedChildren.every(isTypeLike))) return undefined;
  return namesType(name) === 'no' || isParameterAt(name) ? undefined : name;
}

/** A macro that nothing uses may hand its own parameter on. */
function isParameterAt(name: SyntaxNode): boolean {
  return !!fileOf(name).definitionAt(name.start)?.parameters?.includes(name.text);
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

/** One expansion's new pairs of parentheses. Absent if other tokens differ. */
function groupsIn(before: Landing, after: Landing, added: ReadonlySet<Token>): Group[] | undefined {
  const old = before.statement.expansion.tokens;
  const groups: Group[] = [];
  const opens: [old: number, fixed: number][] = [];
  let at = 0;
  for (const [index, { text, origin, sources }] of after.statement.expansion.tokens.entries()) {
    if (!origin || !added.has(origin.token)) {
      if (old[at++]?.text !== text) return undefined;
    } else if (sources?.some(({ call, replaced }) => call === after.call && replaced === origin.token)) {
      if (text === '(') opens.push([at, index]);
      else {
        const [from, open] = opens.pop() ?? [at, index];
        groups.push({ range: { from, to: at }, node: () => nodeAt(after.syntax, { from: open, to: index + 1 }) });
      }
    }
  }
  return at === old.length && opens.length === 0 ? groups : undefined;
}

function groupsAt(landing: Landing, { definition, macro }: Comparison, added: ReadonlySet<Token>): Group[] | undefined {
  const { statement } = landing;
  const changed = statement.expansion.redefined(macro);
  const position = landingsIn(definition)(statement).findIndex(
    ({ range }) => range.from === landing.range.from && range.to === landing.range.to,
  );
  const after = changed && landingsIn(definition)({ ...statement, expansion: changed })[position];
  return after && groupsIn(landing, after, added);
}
