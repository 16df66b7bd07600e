import type { Token } from '../preprocessor/tokens.js';
import type { Lines } from '../source/lines.js';
import type { Span } from '../source/span.js';

/** Counted from 0, as tree-sitter does. */
export interface Point {
  row: number;
  column: number;
}

/** The user's text that a tree's offsets refer to. */
export interface Source {
  readonly path: string;
  readonly text: string;
  readonly lines: Lines;
}

/** What a node knows of the tree that it is in. */
export interface NodeOwner {
  readonly source: Source;
  /** @internal */
  textOf(node: SyntaxNode): string;
  /** @internal */
  tokensOf(node: SyntaxNode): Token[];
}

const NO_CHILDREN: readonly SyntaxNode[] = [];

/**
 * A node, with tree-sitter's names for its members. It is a plain copy: reading a native node costs a call into the
 * addon each time, and gives the view's text and offsets rather than the user's. Comments are no one's children.
 */
export class SyntaxNode implements Span {
  parent: SyntaxNode | null = null;
  children: readonly SyntaxNode[] = NO_CHILDREN;
  /** The field that it fills in its parent. */
  field: string | undefined = undefined;
  isMissing = false;
  /** Whether it or a descendant is an `ERROR` or is missing. */
  hasError = false;
  start = 0;
  end = 0;

  /** @internal */
  constructor(
    /** @internal */
    readonly owner: NodeOwner,
    public type: string,
    readonly isNamed: boolean,
    /** @internal Where it lies in the text that the parser read. */
    readonly viewStart: number,
    /** @internal */
    readonly viewEnd: number,
  ) {}

  get path(): string {
    return this.owner.source.path;
  }

  /** The user's text, never the view's. */
  get text(): string {
    return this.owner.textOf(this);
  }

  /** Its tokens, without those of `#if` branches that its tree does not take. */
  get tokens(): Token[] {
    return this.owner.tokensOf(this);
  }

  get startIndex(): number {
    return this.start;
  }

  get endIndex(): number {
    return this.end;
  }

  get startPosition(): Point {
    return this.pointAt(this.start);
  }

  get endPosition(): Point {
    return this.pointAt(this.end);
  }

  get isError(): boolean {
    return this.type === 'ERROR';
  }

  get namedChildren(): SyntaxNode[] {
    return this.children.filter((child) => child.isNamed);
  }

  get childCount(): number {
    return this.children.length;
  }

  get namedChildCount(): number {
    return this.namedChildren.length;
  }

  get firstChild(): SyntaxNode | null {
    return this.child(0);
  }

  get lastChild(): SyntaxNode | null {
    return this.children.at(-1) ?? null;
  }

  get firstNamedChild(): SyntaxNode | null {
    return this.children.find((child) => child.isNamed) ?? null;
  }

  get lastNamedChild(): SyntaxNode | null {
    return this.children.findLast((child) => child.isNamed) ?? null;
  }

  get nextSibling(): SyntaxNode | null {
    return this.sibling(1, false);
  }

  get previousSibling(): SyntaxNode | null {
    return this.sibling(-1, false);
  }

  get nextNamedSibling(): SyntaxNode | null {
    return this.sibling(1, true);
  }

  get previousNamedSibling(): SyntaxNode | null {
    return this.sibling(-1, true);
  }

  child(index: number): SyntaxNode | null {
    return this.children[index] ?? null;
  }

  namedChild(index: number): SyntaxNode | null {
    return this.namedChildren[index] ?? null;
  }

  childForFieldName(field: string): SyntaxNode | null {
    return this.children.find((child) => child.field === field) ?? null;
  }

  childrenForFieldName(field: string): SyntaxNode[] {
    return this.children.filter((child) => child.field === field);
  }

  /** Whether another node of its tree is this one or lies under it. */
  contains(other: SyntaxNode): boolean {
    let node: SyntaxNode | null = other;
    while (node && node !== this) node = node.parent;
    return !!node;
  }

  /** Whether it ends before another node of its tree starts. In an expansion, `start` and `end` cannot tell. */
  precedes(other: SyntaxNode): boolean {
    return this.viewEnd <= other.viewStart;
  }

  /** The nearest ancestor of one of these types. */
  closest(types: string | readonly string[]): SyntaxNode | null {
    let node = this.parent;
    while (node && !isOneOf(node, types)) node = node.parent;
    return node;
  }

  /** In source order, itself included. */
  descendantsOfType(types: string | readonly string[]): SyntaxNode[] {
    const found: SyntaxNode[] = [];
    const visit = (node: SyntaxNode) => {
      if (isOneOf(node, types)) found.push(node);
      for (const child of node.children) visit(child);
    };
    visit(this);
    return found;
  }

  /** The smallest named node that covers the offsets; itself if no descendant does. */
  namedDescendantForIndex(start: number, end = start + 1): SyntaxNode {
    for (const child of this.children) {
      if (child.start <= start && end <= child.end && child.isNamed) return child.namedDescendantForIndex(start, end);
    }
    return this;
  }

  toString(): string {
    const parts = this.namedChildren.map((child) => (child.field ? ` ${child.field}: ${child}` : ` ${child}`));
    return `(${this.type}${parts.join('')})`;
  }

  private pointAt(offset: number): Point {
    const { lines } = this.owner.source;
    return { row: lines.lineAt(offset) - 1, column: lines.columnAt(offset) - 1 };
  }

  private sibling(step: number, named: boolean): SyntaxNode | null {
    const siblings = this.parent?.children ?? NO_CHILDREN;
    let at = siblings.indexOf(this) + step;
    while (named && siblings[at]?.isNamed === false) at += step;
    return siblings[at] ?? null;
  }
}

function isOneOf(node: SyntaxNode, types: string | readonly string[]): boolean {
  return typeof types === 'string' ? node.type === types : types.includes(node.type);
}
