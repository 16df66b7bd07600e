import type { SourceFile } from '../../project/source-file.js';
import type { Visitor } from '../../runner/rule.js';
import type { Span } from '../../source/span.js';
import type { SyntaxNode } from '../../syntax/node.js';
import type { Bindings } from '../../syntax/pattern-match.js';

export interface Found {
  span: Span;
  /** The node that matched, if a tree has one. */
  node?: SyntaxNode | undefined;
  /** The metavariables of a pattern, or the captures of a query. */
  bindings: Bindings;
  /** What the other names stand for in a template. */
  texts?: Record<string, string>;
}

/** One of the ways in which a custom rule says what to find. */
export interface Finder {
  /** The names that templates may use. */
  names: readonly string[];
  /** False for a file that cannot hold a match. It parses nothing. */
  mayMatch?(file: SourceFile): boolean;
  /** Why it will find less than its author expects. */
  notice?: string | undefined;
  visitor(file: SourceFile, report: (found: Found) => void): Visitor;
}
