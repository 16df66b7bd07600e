// What cxxlint needs of tree-sitter, which both its addon and its WebAssembly build provide. Offsets are in the text
// that was parsed.

export interface ParsedNode {
  readonly type: string;
  readonly startIndex: number;
  readonly endIndex: number;
  readonly hasError: boolean;
  readonly isError: boolean;
  readonly isMissing: boolean;
  readonly parent: ParsedNode | null;
  readonly children: readonly ParsedNode[];
  descendantForIndex(start: number, end: number): ParsedNode;
}

export interface ParsedCursor {
  readonly nodeTypeId: number;
  readonly nodeType: string;
  readonly nodeIsNamed: boolean;
  readonly nodeIsMissing: boolean;
  readonly startIndex: number;
  readonly endIndex: number;
  readonly currentFieldId: number;
  readonly currentFieldName: string;
  gotoFirstChild(): boolean;
  gotoNextSibling(): boolean;
  gotoParent(): boolean;
  delete?(): void;
}

export interface ParsedTree {
  readonly rootNode: ParsedNode;
  walk(): ParsedCursor;
  /** Whoever parses must call it: no garbage collector frees WebAssembly's memory. */
  delete?(): void;
}

/** Such as `#eq? @name "text"`, without its `#`. */
export interface WrittenPredicate {
  operator: string;
  operands: { isCapture: boolean; text: string }[];
}

export interface CompiledQuery {
  /** For each pattern. `matches` does not apply them. */
  predicates: WrittenPredicate[][];
  matches(start: ParsedNode): { pattern: number; captures: { name: string; node: ParsedNode }[] }[];
}

/** tree-sitter refused a query at an offset in its source. */
export class QueryFault extends Error {
  constructor(
    readonly kind: 'NodeType' | 'Field' | 'Capture' | 'Structure' | 'Syntax',
    readonly offset: number,
  ) {
    super(kind);
  }
}

export interface ParserRuntime {
  /** The types that a named node can have. */
  nodeTypes: ReadonlySet<string>;
  parse(text: string): ParsedTree;
  /** Throws a QueryFault, or the library's own error for a malformed predicate. */
  compile(query: string): CompiledQuery;
}
