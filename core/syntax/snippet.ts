import type { MacroLookup } from '../preprocessor/macro.js';
import { idOf, spell, type Token } from '../preprocessor/tokens.js';
import { type NodeOwner, type Source, SyntaxNode } from './node.js';
import { copyTree } from './parser.js';
import { type KindLookup, kindsFrom } from './shape/macro-kind.js';
import { streamOf } from './shape/prepare.js';
import { isPrimitiveName, NAME, NUMBER, setOf, symbolOf } from './shape/symbols.js';
import { type TokenEdits, tokenEditsOf } from './shape/token-edits.js';
import type { TokenStream } from './shape/token-stream.js';
import { sharedTreeOf } from './shared-trees.js';
import { type Frame, framesFor } from './snippet-frames.js';
import { SnippetTokens } from './snippet-tokens.js';
import { ambiguousValues } from './value-parameters.js';
import { isCPath } from './view-tokens.js';

/**
 * What a run of tokens is by itself. `declarations` are those that no function could hold, such as members and
 * templates; `int n = 0;` is `statements`. A bare name is an `expression`, though it may name a type.
 */
export type SnippetKind = 'empty' | 'expression' | 'statements' | 'declarations' | 'type' | 'fragment';

export interface SnippetOptions {
  /** The macros that the tokens use, unexpanded. */
  macros?: MacroLookup;
  /** @internal Their kinds, where the caller remembers them. */
  kinds?: KindLookup;
  /** The names of a macro's parameters, which may stand for anything. */
  parameters?: readonly string[];
  /** @internal Other names that are taken for values where the grammar cannot tell, as `a` in `(a) + b`. */
  isValue?: (name: string) => boolean;
  /** Set when the tokens are not a stretch of the source, as in an expansion. Nodes then spell their own text. */
  expanded?: boolean;
}

/** Still a small integer to V8, so that the offsets of all nodes stay unboxed. */
const BEYOND_ANY_VIEW = 2 ** 30 - 1;
const NO_KINDS: KindLookup = () => undefined;
/** Names that the grammar does not take for identifiers. */
const SPECIAL_NAMES = setOf('this true false TRUE FALSE NULL nullptr final override offsetof _alignof');
const PLAIN_NUMBER = /^(0|[1-9]\d*|0[xX][\da-fA-F]+)([uU]?(ll?|LL?)?)$/;

/** A replacement list, an argument or an expansion, parsed by itself. */
export class Snippet<T extends Token = Token> implements NodeOwner {
  readonly kind: SnippetKind = 'fragment';
  /** A `snippet` node with no parent. Its children are the expression, the type or the statements; a fragment has none. */
  readonly root: SyntaxNode;
  /** Whether its last statement or declaration lacks the `;`, which the code after it must supply. */
  readonly needsSemicolon: boolean = false;
  /** @internal What was supplied or dropped on the guess that a name is a macro. */
  readonly guesses: readonly string[] = [];
  /** @internal The text that the parser read. */
  viewText = '';
  /** For each character of that text, the start and the end of the range of tokens that it stands for. */
  private ranges = NO_RANGES;
  /** Where a parameter is written as a number, so that the parser must read it as a value. */
  private disguised = new Set<number>();

  /** @internal */
  constructor(
    readonly source: Source,
    readonly tokens: readonly T[],
    private readonly options: SnippetOptions = {},
  ) {
    this.root = new SyntaxNode(this, 'snippet', true, 0, BEYOND_ANY_VIEW);
    this.root.start = tokens[0]?.start ?? 0;
    this.root.end = tokens.at(-1)?.end ?? 0;
    if (tokens.length === 0) {
      this.kind = 'empty';
      return;
    }
    const { macros, kinds = macros ? kindsFrom(macros) : NO_KINDS, parameters = [], expanded } = options;
    const units = new SnippetTokens(expanded ? '' : source.text, tokens, parameters, kinds, isCPath(source.path));
    const stream = streamOf(units);
    stream.openEnd = stream.length;
    for (const frame of stream.isBalanced ? framesFor(stream) : []) {
      const edits = tokenEditsOf(stream, frame.read);
      const nodes =
        edits &&
        edits.doubts.length + edits.gaps.length === 0 &&
        (this.parse(units, edits, frame, false) ?? (edits.hints.size > 0 && this.parse(units, edits, frame, true)));
      if (!nodes) continue;
      for (const node of nodes) node.parent = this.root;
      this.root.children = nodes;
      this.kind = frame.kind;
      this.guesses = edits.guesses;
      this.needsSemicolon = !!edits.after.get(stream.length - 1)?.includes(';') && !endsInCompleteMacro(stream);
      return;
    }
    this.viewText = '';
  }

  /** The snippet's own tokens that a node of it covers. */
  tokensOf(node: SyntaxNode): T[] {
    return node === this.root ? [...this.tokens] : this.tokens.slice(...this.rangeOf(node));
  }

  /** @internal */
  textOf(node: SyntaxNode): string {
    return this.options.expanded ? spell(this.tokensOf(node)) : this.source.text.slice(node.start, node.end);
  }

  private parse(units: SnippetTokens, edits: TokenEdits, frame: Frame, isHinted: boolean): SyntaxNode[] | undefined {
    const end = this.write(units, edits, frame, isHinted);
    const leaf = frame.kind === 'expression' && units.symbols.length === 1 ? leafType(units, edits) : undefined;
    if (leaf) {
      const node = new SyntaxNode(this, leaf, true, frame.before.length, end - 1);
      this.place(node);
      return [node];
    }
    const tree = sharedTreeOf(this.viewText);
    if (!tree) return undefined;
    const { root } = copyTree(tree, this, (node) => this.place(node));
    const container = containerIn(root, frame.container);
    if (!container || root.hasError || root.namedChildCount > 1) return undefined;
    const nodes = container.namedChildren.filter((node) => node.viewEnd > frame.before.length && node.viewStart < end);
    return nodes.length > 0 && fitsKind(nodes, frame) ? nodes : undefined;
  }

  /** Sets the text for the parser, and gives the offset at which the snippet ends in it. */
  private write(tokens: SnippetTokens, edits: TokenEdits, frame: Frame, isHinted: boolean): number {
    const { units } = tokens;
    const values = ambiguousValues(tokens, this.options.isValue);
    this.disguised = new Set();
    const parts: string[] = [];
    let length = 0;
    const add = (part: string | undefined, from: number, to: number) => {
      if (!part) return;
      if (2 * (length + part.length) > draft.length) draft = grown(draft, 4 * (length + part.length));
      for (let count = part.length; count > 0; count--, length++) {
        draft[2 * length] = from;
        draft[2 * length + 1] = to;
      }
      parts.push(part);
    };
    add(frame.before, 0, 0);
    const isPlain = edits.before.size + edits.after.size + edits.standIns.size + values.size === 0 && !isHinted;
    units.forEach(({ text: own, first, last }, at) => {
      const spelling = this.options.expanded ? anonymous(own, tokens.symbols[at]) : own;
      if (isPlain && own && own !== '[' && own !== ']' && own !== '>') {
        add(spelling, first, last + 1);
        add(' ', first, last + 1);
        return;
      }
      add(edits.before.get(at), first, first);
      if (isHinted) add(edits.hints.get(at), first, first);
      const isDisguised = values.has(at) && !edits.standIns.has(at);
      if (isDisguised) this.disguised.add(length);
      const standIn = isDisguised ? '0' : (edits.standIns.get(at) ?? (spelling || '>'));
      const next = units[at + 1]?.text;
      // The grammar has the double brackets of an attribute as single tokens.
      const isGlued = next === '' || (next === standIn && (next === '[' || next === ']'));
      add(standIn && (isGlued ? standIn : `${standIn} `), first, (units[edits.lasts.get(at) ?? at]?.last ?? last) + 1);
      // With its blank, a `;` that is supplied reads as one that is written, and the two share a parse.
      const after = edits.after.get(at);
      add(after && `${after} `, last + 1, last + 1);
    });
    const end = length;
    add(frame.after, this.tokens.length, this.tokens.length);
    this.ranges = draft.slice(0, 2 * length);
    this.viewText = parts.join('');
    return end;
  }

  /** @internal The indexes in `tokens` that a node other than the root covers. */
  rangeOf(node: SyntaxNode): [from: number, to: number] {
    const from = this.firstOf(node);
    return [from, Math.max(from, this.endOf(node))];
  }

  private firstOf({ viewStart }: SyntaxNode): number {
    return this.ranges[Math.min(2 * viewStart, this.ranges.length - 2)] ?? 0;
  }

  private endOf({ viewEnd }: SyntaxNode): number {
    return this.ranges[Math.min(2 * viewEnd, this.ranges.length) - 1] ?? 0;
  }

  private place(node: SyntaxNode): void {
    if (node.type === 'number_literal' && this.disguised.has(node.viewStart)) node.type = 'identifier';
    const from = this.firstOf(node);
    const to = this.endOf(node);
    node.start = from < this.tokens.length ? (this.tokens[from] as Token).start : this.root.end;
    node.end = to > from ? (this.tokens[to - 1] as Token).end : node.start;
  }
}

const NO_RANGES = new Int32Array(0);
/** Where each snippet's ranges are gathered. */
let draft = new Int32Array(1 << 12);

function grown(numbers: Int32Array, length: number): Int32Array<ArrayBuffer> {
  const longer = new Int32Array(length);
  longer.set(numbers);
  return longer;
}

/** One spelling for all names and numbers that the grammar treats alike, so that more expansions share a parse. */
function anonymous(text: string, symbol: string | undefined): string {
  if (symbol === NUMBER) return PLAIN_NUMBER.test(text) ? '1' : text;
  return symbol === NAME && !SPECIAL_NAMES.has(text) && !isPrimitiveName(text) && symbolOf(idOf(text)) === NAME
    ? 'x'
    : text;
}

/** The type of the node for a snippet of one token, where no parser is needed to tell. */
function leafType(units: SnippetTokens, edits: TokenEdits): string | undefined {
  const text = units.text(0);
  if (edits.standIns.size > 0) return undefined;
  if (units.symbols[0] !== NAME) return PLAIN_NUMBER.test(text) ? 'number_literal' : undefined;
  return /^\w+$/.test(text) && !SPECIAL_NAMES.has(text) ? 'identifier' : undefined;
}

function containerIn(node: SyntaxNode, type: string): SyntaxNode | undefined {
  if (node.type === type) return node;
  for (const child of node.children) {
    const found = containerIn(child, type);
    if (found) return found;
  }
  return undefined;
}

function fitsKind(nodes: readonly SyntaxNode[], { kind }: Frame): boolean {
  if (kind === 'statements')
    return !nodes.some(({ type }) => /^(function_definition|linkage_specification)$/.test(type));
  return kind !== 'declarations' || !nodes.some(({ type }) => /^(?!expression)\w+_statement$|^for_/.test(type));
}

function endsInCompleteMacro(stream: TokenStream): boolean {
  const last = stream.length - 1;
  return stream.role(stream.at(last) === ')' ? (stream.partners[last] as number) - 1 : last) === 'complete';
}
