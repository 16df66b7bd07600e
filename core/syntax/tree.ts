import type { Tokenized } from '../preprocessor/tokenize.js';
import type { Token } from '../preprocessor/tokens.js';
import { partitionPoint } from '../source/search.js';
import { flatten } from './flat-tree.js';
import { type NodeOwner, type Source, SyntaxNode } from './node.js';
import { copyTree } from './parser.js';
import { parseView } from './parser-input.js';
import type { View } from './view.js';
import type { OffsetRange } from './view-buffer.js';

/** One parse of a file, or of one declaration inside the heads of its namespaces and classes. */
export class Tree implements NodeOwner {
  readonly root: SyntaxNode;
  readonly comments: readonly SyntaxNode[];
  /** @internal The text that the parser read: the view with what it supplies. */
  readonly viewText: string;

  /** @internal */
  constructor(
    readonly source: Source & { readonly tokens: Tokenized },
    /** @internal */
    readonly view: View,
  ) {
    const { input, parsed, gaps } = parseView(view);
    this.viewText = input.text;
    const { root, comments } = copyTree(flatten(parsed, input.text, parsed.rootNode.hasError), this, (node) => {
      node.start = input.startInFile(node.viewStart);
      node.end = node.viewEnd > node.viewStart ? input.endInFile(node.viewEnd) : node.start;
    });
    this.root = root;
    this.comments = comments;
    addGaps(root, [...view.gaps, ...gaps]);
  }

  /** @internal */
  textOf(node: SyntaxNode): string {
    return this.source.text.slice(node.start, node.end);
  }

  /** @internal */
  tokensOf(node: SyntaxNode): Token[] {
    const { code } = this.source.tokens;
    const first = code.indexAt(node.start);
    return code.within(node).filter((_, index) => this.view.takes(first + index));
  }
}

/** Puts an `ERROR` for each gap under the smallest node around it. */
function addGaps(root: SyntaxNode, gaps: readonly OffsetRange[]): void {
  const added = new Map<SyntaxNode, SyntaxNode[]>();
  for (const { start, end } of gaps) {
    root.start = Math.min(root.start, start);
    root.end = Math.max(root.end, end);
    let parent = root;
    for (let node: SyntaxNode | undefined = root; node?.children.length || node === root; ) {
      parent = node;
      parent.hasError = true;
      node = childAround(parent, start, end);
    }
    const viewStart = parent.children[lastStartingBy(parent, start)]?.viewEnd ?? parent.viewStart;
    const error = new SyntaxNode(root.owner, 'ERROR', true, viewStart, viewStart);
    Object.assign(error, { start, end, parent, hasError: true });
    const errors = added.get(parent) ?? [];
    errors.push(error);
    added.set(parent, errors);
  }
  for (const [parent, errors] of added)
    parent.children = parent.children.concat(errors).sort((a, b) => a.start - b.start);
}

function childAround(parent: SyntaxNode, start: number, end: number): SyntaxNode | undefined {
  const child = parent.children[lastStartingBy(parent, start)];
  return child && end <= child.end ? child : undefined;
}

function lastStartingBy({ children }: SyntaxNode, offset: number): number {
  return partitionPoint(children.length, (index) => (children[index] as SyntaxNode).start <= offset) - 1;
}

/** The outermost nodes under `root` that are errors or are missing. */
export function errorsIn(root: SyntaxNode): SyntaxNode[] {
  if (root.isError || root.isMissing) return [root];
  return root.hasError ? root.children.flatMap(errorsIn) : [];
}
