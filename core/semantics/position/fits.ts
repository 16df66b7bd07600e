import type { ExpandedToken } from '../../preprocessor/expand.js';
import type { Token, TokenRange } from '../../preprocessor/tokens.js';
import { shortened } from '../../source/shortened.js';
import type { SyntaxNode } from '../../syntax/node.js';
import type { Snippet } from '../../syntax/snippet.js';
import { type Answer, answerOf } from '../answer.js';
import { languageAt } from '../dialect/language.js';
import { isKnownAs } from '../known-names.js';
import { LIMITS } from '../limits.js';
import { resolve } from '../types/lookup.js';
import { foreignType } from '../types/standard-library.js';
import { operatorOf } from './arithmetic.js';
import { type Landing, nodeAround, nodeAt } from './landing.js';
import { effectOfSplit, type Regrouping, type SplitEffect } from './regrouping.js';
import { unparenthesized } from './statement-expressions.js';

/**
 * How an argument, or a whole expansion, sits among the operators around it. `other` is no expression where it
 * stands: a type, a name, a list or a fragment. `unknown` lies in a statement that does not parse.
 */
export type Fit = { readonly landing: Landing; readonly tokens: readonly ExpandedToken[] } & (
  | { readonly kind: 'whole'; readonly node: SyntaxNode }
  | { readonly kind: 'other' | 'unknown' }
  | ({
      readonly kind: 'split';
      readonly operator: string;
      /** The sign of the operator that is split. */
      readonly sign: SyntaxNode;
      readonly effect: SplitEffect;
    } & Regrouping)
);

export type Split = Extract<Fit, { kind: 'split' }>;

const VALUE =
  /_expression$|_literal$|^(identifier|qualified_identifier|template_function|concatenated_string|this|true|false|null)$/;
const NAME_FIELDS = /^(declarator|name|field|scope|type|label|designator)$/;
const HOLDS_NAMES =
  /^(qualified_identifier|concatenated_string|\w*reference_declarator|structured_binding_declarator)$/;

/** The fit of the whole expansion or, given a parameter's token in the replacement list, of each copy of its argument. */
export function fitsIn(landing: Landing, parameter?: Token): Fit[] {
  const ranges = parameter ? landing.rangesOf(parameter) : [landing.range];
  if (ranges.length > 0) return ranges.map((range) => fitOf(landing, range));
  const position = landing.definition.parameters?.indexOf(parameter?.text ?? '') ?? -1;
  return landing.call.arguments[position]?.length ? [] : [{ kind: 'other', landing, tokens: [] }];
}

/**
 * The fits at several landings. What a split does depends on types and values, so it is judged at every use of its
 * form. The list ends once several uses have shown that something other than one value stands there.
 */
export function* fitsAcross(landings: Iterable<Landing>, parameter?: Token): Generator<Fit> {
  let misfits = 0;
  for (const first of landings) {
    for (const landing of first.alike) {
      const fits = fitsIn(landing, parameter);
      yield* fits;
      if (fits.some(isMisfit) && ++misfits > LIMITS.choices) return;
      if (!fits.some((fit) => fit.kind === 'split' && !isMisfit(fit))) break;
    }
  }
}

/** Whether a use passes, or needs, something other than one value. */
export function isMisfit(fit: Fit): boolean {
  return fit.kind === 'other' || (fit.kind === 'split' && fit.effect === 'chained');
}

/** Whether a node is an expression that could stand in parentheses. */
export function isValue({ type, field = '', parent }: SyntaxNode): boolean {
  return VALUE.test(type) && !NAME_FIELDS.test(field) && !HOLDS_NAMES.test(parent?.type ?? '');
}

/** @internal */
export function fitOf(landing: Landing, range: TokenRange): Fit {
  const { project } = landing.definition.file;
  const stretches = project.memo(stretchesOf, landing);
  const key = `${range.from} ${range.to}`;
  const stretch = stretches.get(key) ?? { landing, range };
  stretches.set(key, stretch);
  return project.memo(readFit, stretch);
}

/** A rule and the guard ask about the same ranges. One object for each lets them share the answer. */
function stretchesOf(_: Landing): Map<string, { landing: Landing; range: TokenRange }> {
  return new Map();
}

function readFit({ landing, range }: { landing: Landing; range: TokenRange }): Fit {
  const { syntax, directive } = landing;
  const tokens = syntax.tokens.slice(range.from, range.to);
  if (directive && directive !== 'if' && directive !== 'elif') return { kind: 'other', landing, tokens };
  if (!landing.node) {
    const alone = landing.statement.expansion.parse(tokens);
    return { kind: alone.kind === 'expression' ? 'unknown' : 'other', landing, tokens };
  }
  const node = nodeAt(syntax, range);
  if (node) return isValue(node) ? { kind: 'whole', node, landing, tokens } : { kind: 'other', landing, tokens };
  // The parser is not shown what an attribute or an `asm` holds.
  if (isHidden(syntax, range)) {
    const alone = landing.statement.expansion.parse(tokens);
    const value = alone.kind === 'expression' ? alone.root.firstChild : null;
    const isArgument = /^[(,] [),]$/.test(`${syntax.tokens[range.from - 1]?.text} ${syntax.tokens[range.to]?.text}`);
    if (value && isArgument && value.type !== 'comma_expression')
      return { kind: 'whole', node: value, landing, tokens };
    return { kind: value ? 'unknown' : 'other', landing, tokens };
  }
  const regrouping = tokens.length > 1 && !isSeveral(tokens) ? regroupingOf(landing, range) : undefined;
  if (!regrouping) return { kind: 'other', landing, tokens };
  const operator = operatorOf(regrouping.outer) || 'cast';
  const sign = regrouping.inner.children.find((child) => !child.isNamed) ?? regrouping.inner;
  return {
    kind: 'split',
    landing,
    tokens,
    operator,
    sign,
    ...regrouping,
    effect: effectOfSplit(regrouping),
  };
}

/** Whether a `;`, a `,` or an unpaired bracket shows that parentheses would make no operand of some tokens. A table has hundreds. */
function isSeveral(tokens: readonly Token[]): boolean {
  let [depth, hasAngle] = [0, false];
  for (const { text } of tokens) {
    if (text === '(' || text === '[' || text === '{') depth++;
    else if (text === ')' || text === ']' || text === '}') depth--;
    hasAngle ||= text === '<';
    if (depth < 0 || (depth === 0 && (text === ';' || (text === ',' && !hasAngle)))) return true;
  }
  return depth > 0;
}

function isHidden(syntax: Snippet, range: TokenRange): boolean {
  const overlaps = (node: SyntaxNode) => syntax.rangeOf(node)[0] < range.to && range.from < syntax.rangeOf(node)[1];
  return !nodeAround(syntax, range)?.children.some(overlaps);
}

/** A split expression as it is grouped today, and as its use shows it. */
export function spellGroupings({ written, whole, isShared }: Regrouping): [today: string, meant: string] {
  const spell = (node: SyntaxNode, isOperand: boolean): string => {
    const inner = isShared(node) ? node : unparenthesized(node);
    const isOperation = /^(binary|conditional|assignment)_expression$/.test(inner.type);
    const parts =
      isShared(inner) || inner.childCount === 0
        ? [shortened(inner.text)]
        : inner.children.map((child) => spell(child, true));
    const text = parts.join(isOperation ? ' ' : '');
    const isGrouped = isOperation || inner !== node || (!isShared(inner) && /^(unary|pointer|cast)_/.test(inner.type));
    return isOperand && isGrouped ? `(${text})` : text;
  };
  return [spell(written, false), spell(whole, false)];
}

function regroupingOf(landing: Landing, { from, to }: TokenRange): Regrouping | undefined {
  const { syntax, use, definition } = landing;
  const { tokens } = syntax;
  // With two pairs, the grammar cannot take the group for a cast.
  const pair = (text: string, at: number) =>
    [0, 1].map(() => ({ ...(tokens[at] as Token), kind: 'punctuator' as const, text }));
  const grouped = landing.statement.expansion.parse(
    tokens.toSpliced(from, to - from, ...pair('(', from), ...tokens.slice(from, to), ...pair(')', to - 1)),
  );
  const group = nodeAt(grouped, { from, to: to + 4 });
  const isCast = group?.type === 'argument_list' && group.previousSibling?.type === 'parenthesized_expression';
  const outer = isCast ? group : group?.parent;
  const inner = group?.firstNamedChild && unparenthesized(group.firstNamedChild);
  if (!group || !outer || !inner || !isValue(inner) || inner.type === 'comma_expression') return undefined;
  if (!isCast && (group.type !== 'parenthesized_expression' || !isValue(outer))) return undefined;

  const asWritten = (at: number) => (at <= from ? at : at >= to + 4 ? at - 4 : Math.min(Math.max(at - 2, from), to));
  const rangeOf = (node: SyntaxNode): TokenRange => {
    const [first, end] = node.owner === grouped ? grouped.rangeOf(node).map(asWritten) : syntax.rangeOf(node);
    return { from: first as number, to: end as number };
  };
  let whole: SyntaxNode | null = isCast ? group.parent : outer;
  while (whole && isValue(whole) && !nodeAt(syntax, rangeOf(whole))) whole = whole.parent;
  const written = whole && isValue(whole) && nodeAt(syntax, rangeOf(whole));
  if (!whole || !written || !isValue(written)) return undefined;

  const isShared = (node: SyntaxNode) => {
    const range = rangeOf(node);
    if (range.from <= from && to <= range.to) return false;
    if (node.owner === grouped) return !!nodeAt(syntax, range);
    const shift = range.from < from ? 0 : range.from < to ? 2 : 4;
    const other = nodeAround(grouped, { from: range.from + shift, to: range.to + shift });
    return !!other?.parent && rangeOf(other).from === range.from && rangeOf(other).to === range.to;
  };
  const parameter =
    to - from < landing.tokens.length
      ? tokens[from]?.sources?.find(({ call }) => call === landing.call)?.replaced
      : undefined;
  const copies = definition.body.flatMap((token) => (token.text === parameter?.text ? landing.rangesOf(token) : []));
  const isValueElsewhere = copies.some((range) => nodeAt(syntax, range));
  const language = landing.directive ? 'preprocessor' : languageAt(use.file, use.start) === 'c' ? 'c' : 'cpp';
  return { written, whole, inner, outer, isShared, language, isValueElsewhere };
}

/** Whether a node that the grammar took for a value names a type, as `Cell` does in `sizeof(Cell[3])`. */
export function namesType(node: SyntaxNode): Answer {
  if (node.type === 'primitive_type') return 'yes';
  if (!/^(identifier|qualified_identifier|template_function)$/.test(node.type)) return 'no';
  const { declarations, foreignName = '' } = resolve(node);
  if (declarations.length > 0)
    return answerOf(declarations.some(({ kind }) => /^(class|alias|enum|template-parameter)$/.test(kind)));
  if (foreignType(foreignName, []).kind !== 'foreign') return 'yes';
  return isKnownAs(foreignName, 'pure', 'advances', 'returnsFile') ? 'no' : 'unknown';
}
