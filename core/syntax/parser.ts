import { addonRuntime } from './addon-runtime.js';
import { type NodeOwner, SyntaxNode } from './node.js';
import type { ParsedTree, ParserRuntime } from './runtime.js';

/** Deeper nodes become one `ERROR`, so that code which walks a tree may recurse. */
const MAX_TREE_DEPTH = 600;

let runtime: ParserRuntime | undefined;
let loading: Promise<void> | undefined;

/** Loads the addon or, where that fails, WebAssembly. The latter cannot be loaded in the midst of a parse. */
export function loadParser(): Promise<void> {
  loading ??= (async () => {
    try {
      parserRuntime();
    } catch {
      runtime = await (await import('./wasm-runtime.js')).wasmRuntime();
    }
  })();
  return loading;
}

/** Without `loadParser` it can only be the addon. */
export function parserRuntime(): ParserRuntime {
  runtime ??= addonRuntime();
  return runtime;
}

export function parseText(text: string): ParsedTree {
  return parserRuntime().parse(text);
}

const WRAPPERS = new Set(['parenthesized_expression', 'dependent_type']);

// Strings from the addon are slow to make, so each is asked for once.
const types = new Map<number, { type: string; isNamed: boolean }>();
const fields: (string | undefined)[] = [];

/** Copies a tree, and frees it. `place` sets each node's offsets in the user's text. */
export function copyTree(
  tree: Pick<ParsedTree, 'walk' | 'delete'>,
  owner: NodeOwner,
  place: (node: SyntaxNode) => void,
): { root: SyntaxNode; comments: SyntaxNode[] } {
  const cursor = tree.walk();
  const comments: SyntaxNode[] = [];

  const copy = (depth: number): SyntaxNode => {
    const id = cursor.nodeTypeId;
    let kind = types.get(id);
    if (!kind) {
      kind = { type: cursor.nodeType, isNamed: cursor.nodeIsNamed };
      types.set(id, kind);
    }
    const tooDeep = depth === MAX_TREE_DEPTH;
    const node = new SyntaxNode(
      owner,
      tooDeep ? 'ERROR' : kind.type,
      tooDeep || kind.isNamed,
      cursor.startIndex,
      cursor.endIndex,
    );
    const field = cursor.currentFieldId;
    if (field) node.field = fields[field] ??= cursor.currentFieldName;
    node.isMissing = node.viewStart === node.viewEnd && cursor.nodeIsMissing;
    node.hasError = node.isMissing || node.isError;
    place(node);
    // These stand in for operators that the grammar lacks or would misread.
    if (node.type === '%' || node.type === '<=') node.type = /^(?:\.\*|->\*|<)$/.exec(node.text)?.[0] ?? node.type;
    if (kind.isNamed && !tooDeep && cursor.gotoFirstChild()) {
      const children: SyntaxNode[] = [];
      do {
        const child = copy(depth + 1);
        child.parent = node;
        node.hasError ||= child.hasError;
        (child.type === 'comment' ? comments : children).push(child);
      } while (cursor.gotoNextSibling());
      cursor.gotoParent();
      node.children = children;
      if (children[0]?.type === '!' && children[0].text === '__extension__') makeExtension(node);
    }
    return WRAPPERS.has(node.type) ? unwrapped(node) : node;
  };

  const root = copy(0);
  cursor.delete?.();
  tree.delete?.();
  return { root, comments };
}

/** Gives the `!` that stood in for `__extension__` the grammar's own node. */
function makeExtension(node: SyntaxNode): void {
  node.type = 'extension_expression';
  for (const child of node.children) {
    child.field = undefined;
    if (!child.isNamed) child.type = '__extension__';
  }
}

/** Parentheses or a `typename` that a view supplied are the parser's business alone. */
function unwrapped(node: SyntaxNode): SyntaxNode {
  const [first, inner] = node.children;
  if (!first || !inner?.isNamed || first.end > first.start || node.hasError) return node;
  inner.field = node.field;
  return inner;
}
