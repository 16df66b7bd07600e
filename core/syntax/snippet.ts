import type { MacroLookup } from '../preprocessor/macro.js';
import { spell, type Token } from '../preprocessor/tokens.js';
import { lastAtOrBefore } from '../source/lines.js';
import { type NodeOwner, type Source, SyntaxNode } from './node.js';
import { copyTree, parseText } from './parser.js';

/**
 * What a run of tokens is by itself. `declarations` are those that no function could hold, such as members and
 * templates; `int n = 0;` is `statements`. A bare name is an `expression`, though it may name a type.
 */
export type SnippetKind = 'empty' | 'expression' | 'statements' | 'declarations' | 'type' | 'fragment';

export interface SnippetOptions {
  /** The macros that the tokens use, unexpanded. */
  macros?: MacroLookup;
  /** The names of a macro's parameters, which may stand for anything. */
  parameters?: readonly string[];
  /** Set when the tokens are not a stretch of the source, as in an expansion. Nodes then spell their own text. */
  expanded?: boolean;
}

interface Frame {
  kind: SnippetKind;
  before: string;
  after: string;
  /** The node whose named children are the snippet's. */
  container: string;
}

const FRAMES: readonly Frame[] = [
  { kind: 'expression', before: 'int x=(', after: ');', container: 'parenthesized_expression' },
  { kind: 'type', before: 'using x=', after: ';', container: 'alias_declaration' },
  { kind: 'statements', before: 'void f(){', after: '}', container: 'compound_statement' },
  { kind: 'statements', before: 'void f(){', after: ';}', container: 'compound_statement' },
  { kind: 'declarations', before: 'struct x{', after: ';};', container: 'field_declaration_list' },
  { kind: 'declarations', before: 'namespace{', after: ';}', container: 'declaration_list' },
];

/** A replacement list, an argument or an expansion, parsed by itself. */
export class Snippet<T extends Token = Token> implements NodeOwner {
  readonly kind: SnippetKind = 'fragment';
  /** A `snippet` node with no parent. Its children are the expression, the type or the statements; a fragment has none. */
  readonly root: SyntaxNode;
  /** Whether its last statement or declaration lacks the `;`, which the code after it must supply. */
  readonly needsSemicolon: boolean = false;
  /** @internal The text that the parser read. */
  readonly viewText: string = '';
  private starts: number[] = [];

  /** @internal */
  constructor(
    readonly source: Source,
    readonly tokens: readonly T[],
    private readonly options: SnippetOptions = {},
  ) {
    this.root = new SyntaxNode(this, 'snippet', true, 0, Number.MAX_SAFE_INTEGER);
    this.root.start = tokens[0]?.start ?? 0;
    this.root.end = tokens.at(-1)?.end ?? 0;
    if (tokens.length === 0) {
      this.kind = 'empty';
      return;
    }
    const spellings = tokens.map((_, index) => standIn(tokens, index));
    for (const frame of FRAMES) {
      let text = frame.before;
      this.starts = spellings.map((spelling) => {
        text += spelling;
        return text.length - spelling.length;
      });
      const end = text.length;
      text += frame.after;
      const tree = parseText(text);
      if (tree.rootNode.hasError) continue;
      const { root } = copyTree(tree, this, (node) => this.place(node));
      const [container] = root.descendantsOfType(frame.container);
      const nodes = container?.namedChildren.filter(
        (node) => node.viewEnd > frame.before.length && node.viewStart < end,
      );
      if (
        !nodes ||
        root.children.length > 1 ||
        (frame.kind === 'expression' && nodes[0]?.type === 'compound_statement')
      )
        continue;
      if (
        frame.kind === 'statements' &&
        nodes.some((node) => /^(function_definition|template_declaration)$/.test(node.type))
      )
        continue;
      for (const node of nodes) node.parent = this.root;
      this.root.children = nodes;
      this.kind = frame.kind;
      this.viewText = text;
      this.needsSemicolon = nodes.some((node) => node.viewEnd > end);
      return;
    }
  }

  /** The snippet's own tokens that a node of it covers. */
  tokensOf(node: SyntaxNode): T[] {
    return this.tokens.slice(
      Math.max(0, lastAtOrBefore(this.starts, node.viewStart)),
      lastAtOrBefore(this.starts, node.viewEnd - 1) + 1,
    );
  }

  /** @internal */
  textOf(node: SyntaxNode): string {
    return this.options.expanded ? spell(this.tokensOf(node)) : this.source.text.slice(node.start, node.end);
  }

  private place(node: SyntaxNode): void {
    const first = this.tokens[Math.max(0, lastAtOrBefore(this.starts, node.viewStart))] as Token;
    node.start = first.start;
    node.end = (this.tokens[lastAtOrBefore(this.starts, node.viewEnd - 1)] ?? first).end;
  }
}

/** A token's text for the parser, with a blank after it unless it is pasted. */
function standIn(tokens: readonly Token[], index: number): string {
  const { text } = tokens[index] as Token;
  if (text === '##') return '_';
  if (text === '#') return '"';
  if (tokens[index - 1]?.text === '#') return `${text}" `;
  if (text === '.*' || text === '->*') return '* ';
  return tokens[index + 1]?.text === '##' ? text : `${text} `;
}
