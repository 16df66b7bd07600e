import { addonRuntime } from './addon-runtime.js';
import {
  END,
  FIELD,
  FIELD_NAMES,
  IS_MISSING,
  NEXT,
  NODE_KINDS,
  type NodeKind,
  START,
  STRIDE,
  TYPE,
} from './flat-tree.js';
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
  return (freeing ?? parserRuntime()).parse(text);
}

let freeing: ParserRuntime | undefined;

/**
 * Makes `parseText` use WebAssembly, which starts slower but frees each tree at once. The addon frees its trees only
 * between turns of the event loop, and one question about a huge file may parse thousands of functions.
 */
export async function freeTreesAtOnce(): Promise<void> {
  await loadParser();
  freeing ??= await (await import('./wasm-runtime.js')).wasmRuntime();
}

/** Makes nodes of a flat tree. `place` sets each one's offsets in the user's text. */
export function copyTree(
  flat: Int32Array,
  owner: NodeOwner,
  place: (node: SyntaxNode) => void,
): { root: SyntaxNode; comments: SyntaxNode[] } {
  const comments: SyntaxNode[] = [];

  const copy = (at: number, depth: number): SyntaxNode => {
    const { type, isNamed } = NODE_KINDS.get(flat[at + TYPE] as number) as NodeKind;
    const tooDeep = depth === MAX_TREE_DEPTH;
    const start = flat[at + START] as number;
    const end = flat[at + END] as number;
    const node = new SyntaxNode(owner, tooDeep ? 'ERROR' : type, tooDeep || isNamed, start, end);
    node.field = FIELD_NAMES[flat[at + FIELD] as number];
    node.isMissing = flat[at + IS_MISSING] === 1;
    node.hasError = node.isMissing || node.type === 'ERROR';
    place(node);
    // These stand in for operators that the grammar lacks or would misread.
    if (node.type === '%' || node.type === '<=') node.type = /^(?:\.\*|->\*|<)$/.exec(node.text)?.[0] ?? node.type;
    const next = flat[at + NEXT] as number;
    if (tooDeep || next === at + STRIDE) return node;
    let count = 0;
    for (let inner = at + STRIDE; inner < next; inner = flat[inner + NEXT] as number) count++;
    // An array that grows by itself takes room for 17 children, and most nodes have three.
    const children = new Array<SyntaxNode>(count);
    count = 0;
    for (let inner = at + STRIDE; inner < next; inner = flat[inner + NEXT] as number) {
      const child = copy(inner, depth + 1);
      child.parent = node;
      node.hasError ||= child.hasError;
      if (child.type === 'comment') comments.push(child);
      else children[count++] = child;
    }
    if (count < children.length) children.length = count;
    node.children = children;
    if (children[0]?.type === '!' && children[0].text === '__extension__') makeExtension(node);
    return type === 'parenthesized_expression' || type === 'dependent_type' ? unwrapped(node) : node;
  };

  return { root: copy(0, 0), comments };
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
