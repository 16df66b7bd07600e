import type { Tokenized } from '../preprocessor/tokenize.js';
import type { Token } from '../preprocessor/tokens.js';
import { lastAtOrBefore } from '../source/lines.js';
import type { NodeOwner, Source, SyntaxNode } from './node.js';
import { copyTree, parseText } from './parser.js';
import type { View } from './view.js';

/** One parse of a file, or of one declaration inside the heads of its namespaces and classes. */
export class Tree implements NodeOwner {
  readonly root: SyntaxNode;
  readonly comments: readonly SyntaxNode[];

  /** @internal */
  constructor(
    readonly source: Source & { readonly tokens: Tokenized },
    /** @internal */
    readonly view: View,
  ) {
    const inFile = (offset: number) => {
      const piece = Math.max(0, lastAtOrBefore(view.viewStarts, offset));
      return offset - (view.viewStarts[piece] ?? 0) + (view.fileStarts[piece] ?? 0);
    };
    const { root, comments } = copyTree(parseText(view.text), this, (node) => {
      node.start = inFile(node.viewStart);
      node.end = node.viewEnd > node.viewStart ? inFile(node.viewEnd - 1) + 1 : node.start;
    });
    this.root = root;
    this.comments = comments;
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

/** The outermost nodes under `root` that are errors or are missing. */
export function errorsIn(root: SyntaxNode): SyntaxNode[] {
  if (root.isError || root.isMissing) return [root];
  return root.hasError ? root.children.flatMap(errorsIn) : [];
}
