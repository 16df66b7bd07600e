import { createRequire } from 'node:module';
import type Parser from 'tree-sitter';
import { type NodeOwner, SyntaxNode } from './node.js';

/** Deeper nodes become one `ERROR`, so that code which walks a tree may recurse. */
const MAX_TREE_DEPTH = 600;

interface Native {
  parser: Parser;
  /** The `tree-sitter` module, and the grammar as it wants it. */
  library: typeof Parser;
  language: unknown;
  /** The types that a named node can have. */
  nodeTypes: ReadonlySet<string>;
}

interface Grammar {
  language: unknown;
  nodeTypeInfo: { type: string; named: boolean; subtypes?: unknown }[];
}

let loaded: Native | undefined;

/** Loads the addons at the first parse: many runs need none. */
export function native(): Native {
  if (!loaded) {
    const require = createRequire(import.meta.url);
    const library: typeof Parser = require('tree-sitter');
    const grammar: Grammar = require('tree-sitter-cpp');
    // Without `nodeTypeInfo` the library does not generate a class for each node type, which we would not use.
    const language = { name: 'cpp', language: grammar.language };
    const parser = new library();
    parser.setLanguage(language);
    const concrete = grammar.nodeTypeInfo.filter(({ named, subtypes }) => named && !subtypes);
    loaded = { parser, library, language, nodeTypes: new Set(['ERROR', ...concrete.map(({ type }) => type)]) };
  }
  return loaded;
}

export function parseText(text: string): Parser.Tree {
  // tree-sitter 0.21 throws on a text longer than its buffer.
  return native().parser.parse(text, undefined, { bufferSize: text.length + 2 });
}

interface Cursor extends Parser.TreeCursor {
  readonly nodeTypeId: number;
  readonly currentFieldId: number;
}

const WRAPPERS = new Set(['parenthesized_expression', 'dependent_type']);

// Strings from the addon are slow to make, so each is asked for once.
const types = new Map<number, { type: string; isNamed: boolean }>();
const fields: (string | undefined)[] = [];

/** Copies a native tree. `place` sets each node's offsets in the user's text. */
export function copyTree(
  tree: Parser.Tree,
  owner: NodeOwner,
  place: (node: SyntaxNode) => void,
): { root: SyntaxNode; comments: SyntaxNode[] } {
  const cursor = tree.walk() as Cursor;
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
    }
    return WRAPPERS.has(node.type) ? unwrapped(node) : node;
  };

  return { root: copy(0), comments };
}

/** Parentheses or a `typename` that a view supplied are the parser's business alone. */
function unwrapped(node: SyntaxNode): SyntaxNode {
  const [first, inner] = node.children;
  if (!first || !inner?.isNamed || first.end > first.start || node.hasError) return node;
  inner.field = node.field;
  return inner;
}
