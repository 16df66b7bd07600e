// A node matches when it has the pattern's tokens, with whole nodes in place of the metavariables. Two trees are never
// compared, since one spelling parses in several ways: as a macro's argument, in its body, or in a class.
import type { Token } from '../preprocessor/tokens.js';
import { partitionPoint } from '../source/search.js';
import type { Span } from '../source/span.js';
import type { SyntaxNode } from './node.js';
import type { Pattern, PatternPart } from './pattern.js';
import { Snippet } from './snippet.js';

export interface Binding extends Span {
  /** Its tokens with one space between them, to compare it with another. */
  readonly spelling?: string;
  /** One for `$A`. In a directive there are none. */
  readonly nodes: readonly SyntaxNode[];
}

export type Bindings = ReadonlyMap<string, Binding>;

export interface PatternMatch {
  span: Span;
  bindings: Bindings;
}

const STATEMENT = /_(statement|declaration|definition|specifier|loop|clause|list)$|^declaration$/;
const CLOSING = new Map(['()', '[]', '{}'].map((pair) => [pair[0], pair[1]]));

/** A name that `known` binds must have the same spelling here. */
export function matchNode(pattern: Pattern, node: SyntaxNode, known: Bindings = new Map()): PatternMatch | undefined {
  const { kind, type, parts } = pattern;
  const [first] = parts;
  if (kind === 'directive' || !node.isNamed || !node.parent || node.isError) return undefined;
  if (type ? node.type !== type : STATEMENT.test(node.type) !== (kind === 'statement') && kind !== 'name')
    return undefined;
  if (first?.kind === 'literal' && !node.owner.source.text.startsWith(first.text, node.start)) return undefined;

  const tokens = tokensOfNode(node);
  const attempt = (wanted: readonly PatternPart[], found: readonly Token[]) =>
    new Matcher(wanted, found, node).match(known);
  const whole = attempt(parts, tokens);
  if (whole || kind !== 'statement') return whole;
  // A pattern may leave out its last `;`, and so may a macro's body.
  const [wantsEnd, hasEnd] = [parts.at(-1)?.text === ';', tokens.at(-1)?.text === ';'];
  if (wantsEnd === hasEnd) return undefined;
  return wantsEnd ? attempt(parts.slice(0, -1), tokens) : attempt(parts, tokens.slice(0, -1));
}

/** A directive has no tree, so `$A` is one token there. */
export function matchDirective({ parts }: Pattern, tokens: readonly Token[]): PatternMatch | undefined {
  // `#define ONE (1)` has no parameters.
  if (parts[1]?.text === 'define' && parts[3]?.text === '(' && tokens[3]?.spaced) return undefined;
  return new Matcher(parts, tokens.flatMap(withoutShift), undefined).match(new Map());
}

class Matcher {
  constructor(
    private readonly parts: readonly PatternPart[],
    private readonly tokens: readonly Token[],
    private readonly node: SyntaxNode | undefined,
  ) {}

  match(known: Bindings): PatternMatch | undefined {
    const bindings = this.tokens.length > 0 && this.from(0, 0, known);
    return bindings ? { span: this.spanOf(0, this.tokens.length), bindings } : undefined;
  }

  private from(index: number, at: number, bindings: Bindings): Bindings | undefined {
    const { parts, tokens } = this;
    const [part, next] = [parts[index], parts[index + 1]];
    if (!part) return at === tokens.length ? bindings : undefined;
    const goOn = (nextIndex: number, { name }: PatternPart, to: number, nodes: readonly SyntaxNode[]) => {
      const following = parts[nextIndex];
      const isAdjacent = following?.kind !== 'literal' || following.text === tokens[to]?.text || following.text === ',';
      if (!isAdjacent || !name) return isAdjacent ? this.from(nextIndex, to, bindings) : undefined;
      const spelling = tokens
        .slice(at, to)
        .map(({ text }) => text)
        .join(' ');
      const earlier = bindings.get(name);
      if (earlier) return earlier.spelling === spelling ? this.from(nextIndex, to, bindings) : undefined;
      return this.from(nextIndex, to, new Map(bindings).set(name, { ...this.spanOf(at, to), spelling, nodes }));
    };

    if (part.kind === 'literal') {
      const found = tokens[at]?.text === part.text ? this.from(index + 1, at + 1, bindings) : undefined;
      // An empty `$$$` takes one comma with it: `f($A, $$$REST)` matches `f(1)`.
      return found ?? (part.text === ',' && next?.kind === 'many' ? goOn(index + 2, next, at, []) : undefined);
    }
    for (const [to, nodes] of part.kind === 'one' ? this.singlesAt(at) : this.runsAt(at)) {
      const found = goOn(index + 1, part, to, nodes);
      if (found) return found;
    }
    return part.kind === 'many' && next?.text === ',' ? goOn(index + 2, part, at, []) : undefined;
  }

  /** Each named node that starts at a token, with the index after it. Of those with one extent, the innermost. */
  private singlesAt(at: number): Iterable<[to: number, nodes: SyntaxNode[]]> {
    const { tokens } = this;
    const singles = new Map<number, SyntaxNode[]>();
    const start = tokens[at]?.start;
    if (start === undefined) return singles;
    if (!this.node) return singles.set(at + 1, []);
    for (let node = childAt(this.node, start); node; node = childAt(node, start)) {
      if (node.start !== start || !node.isNamed || node.isError) continue;
      const end = endOf(node);
      const to = partitionPoint(tokens.length, (index) => (tokens[index] as Token).end <= end);
      if (tokens[to - 1]?.end === end && to > at) singles.set(to, [node]);
    }
    return singles;
  }

  /** Each run of siblings that starts at a token, the shortest first. */
  private *runsAt(at: number): Iterable<[to: number, nodes: SyntaxNode[]]> {
    yield [at, []];
    for (let to = at, depth = 0; to < this.tokens.length; ) {
      const { text } = this.tokens[to++] as Token;
      depth += CLOSING.has(text) ? 1 : /^[)\]}]$/.test(text) ? -1 : 0;
      if (depth < 0) return;
      const nodes = depth === 0 && this.siblingsIn(at, to);
      if (nodes) yield [to, nodes];
    }
  }

  private siblingsIn(from: number, to: number): SyntaxNode[] | undefined {
    const { node, tokens } = this;
    if (!node) return [];
    const { start, end } = this.spanOf(from, to);
    const [before, after] = [tokens[from - 1], tokens[to]];
    const parent = before && after ? node.namedDescendantForIndex(before.start, after.end) : node;
    const isSplitAt = (offset: number) => {
      const child = childAt(parent, offset);
      return child && child.start < offset && offset < endOf(child);
    };
    // All that two brackets hold is a run, whatever the parser made of it.
    const isBracketed = after && CLOSING.get(before?.text) === after.text;
    if (!isBracketed && (isSplitAt(start) || isSplitAt(end))) return undefined;
    return parent.namedChildren.filter((child) => child.start >= start && endOf(child) <= end);
  }

  private spanOf(from: number, to: number): Span {
    const { path, start, end } = (this.tokens[from] ?? this.tokens.at(-1)) as Token;
    const place = from < this.tokens.length ? start : end;
    return { path, start: place, end: to > from ? (this.tokens[to - 1] as Token).end : place };
  }
}

function childAt({ children }: SyntaxNode, offset: number): SyntaxNode | undefined {
  const child = children[partitionPoint(children.length, (index) => (children[index] as SyntaxNode).end <= offset)];
  return child && child.start <= offset ? child : undefined;
}

/** `>>` may close two lists of template arguments, so it is always read as two tokens. */
function withoutShift(token: Token): Token[] {
  if (token.text !== '>>') return [token];
  const { path, start, end, kind, spaced } = token;
  return [start, end - 1].map((at) => ({ path, kind, spaced, text: '>', start: at, end: at + 1 }));
}

/** In a snippet, a node that ends in the first half of `>>` covers the whole token. */
function endOf(node: SyntaxNode): number {
  const { owner, end } = node;
  const isHalf = owner instanceof Snippet && owner.viewText.startsWith('>>', node.viewEnd - 1);
  return isHalf ? end - 1 : end;
}

function tokensOfNode(node: SyntaxNode): Token[] {
  const { path } = node;
  const end = endOf(node);
  const tokens = node.tokens.flatMap(withoutShift).filter((token) => token.end <= end);
  const lacksHalf = tokens.at(-1)?.end !== end && node.owner.source.text.startsWith('>>', end - 1);
  return lacksHalf ? [...tokens, { path, kind: 'punctuator', spaced: false, text: '>', start: end - 1, end }] : tokens;
}
