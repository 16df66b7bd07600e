// A parsed tree as an array of numbers. Each question to the parser's cursor costs about as much as a sixth of the
// parse, so offsets that the text itself shows are not asked for.
import type { ParsedCursor, ParsedTree } from './runtime.js';

/** A node is these numbers. Nodes stand in source order, and `NEXT` is the place of the first one that is not under it. */
export const [TYPE, START, END, FIELD, IS_MISSING, NEXT, STRIDE] = [0, 1, 2, 3, 4, 5, 6];

export interface NodeKind {
  readonly type: string;
  readonly isNamed: boolean;
  readonly isWord: boolean;
}

// Strings from the addon are slow to make, so each is asked for once.
export const NODE_KINDS = new Map<number, NodeKind>();
export const FIELD_NAMES: (string | undefined)[] = [];

const WORD_TYPE = /^((type_|field_|namespace_|statement_)?identifier|primitive_type)$/;
const IS_IN_WORD = Uint8Array.from({ length: 128 }, (_, code) => Number(/\w/.test(String.fromCharCode(code))));
const [SPACE, DOLLAR, BACKSLASH] = [32, 36, 92];

let nodes = new Int32Array(STRIDE << 10);

/** Reads the tree of a text, and frees it. The result lasts only until the next call. */
export function flatten(tree: ParsedTree, text: string, hasError: boolean): Int32Array {
  const cursor = tree.walk();
  const open: number[] = [];
  let size = 0;
  let offset = 0;
  for (let isDone = false; !isDone; ) {
    const node = size;
    size += STRIDE;
    const kind = begin(cursor, node);
    const isAsked = hasError || node === 0;
    if (isAsked) ask(cursor, node);
    if (kind.isNamed && (hasError || !kind.isWord) && cursor.gotoFirstChild()) {
      open.push(node);
      continue;
    }
    if (!isAsked && !placeInText(text, offset, kind, node)) ask(cursor, node);
    offset = nodes[node + END] as number;
    nodes[node + NEXT] = size;
    while (!isDone && !cursor.gotoNextSibling()) {
      const parent = open.pop() ?? 0;
      nodes[parent + NEXT] = size;
      isDone = parent === 0;
      if (isDone) break;
      cursor.gotoParent();
      if (hasError) continue;
      nodes[parent + START] = nodes[parent + STRIDE + START] as number;
      nodes[parent + END] = offset;
    }
  }
  cursor.delete?.();
  tree.delete?.();
  return nodes.subarray(0, size);
}

function begin(cursor: ParsedCursor, node: number): NodeKind {
  if (node === nodes.length) {
    const grown = new Int32Array(2 * node);
    grown.set(nodes);
    nodes = grown;
  }
  const id = cursor.nodeTypeId;
  let kind = NODE_KINDS.get(id);
  if (!kind) {
    const { nodeType: type, nodeIsNamed: isNamed } = cursor;
    // A property key is interned, so that comparing it with a literal compares two addresses.
    kind = { type: Object.keys({ [type]: true })[0] as string, isNamed, isWord: WORD_TYPE.test(type) };
    NODE_KINDS.set(id, kind);
  }
  const field = cursor.currentFieldId || 0;
  if (field) FIELD_NAMES[field] ??= Object.keys({ [cursor.currentFieldName]: true })[0];
  nodes[node + TYPE] = id;
  nodes[node + FIELD] = field;
  nodes[node + IS_MISSING] = 0;
  return kind;
}

function ask(cursor: ParsedCursor, node: number): void {
  const { startIndex, endIndex } = cursor;
  nodes[node + START] = startIndex;
  nodes[node + END] = endIndex;
  nodes[node + IS_MISSING] = Number(startIndex === endIndex && cursor.nodeIsMissing);
}

/** In a tree with no error, a keyword, a punctuator or a plain name comes right after the blanks that follow the last leaf. */
function placeInText(text: string, offset: number, { type, isNamed, isWord }: NodeKind, node: number): boolean {
  let start = offset;
  while (start < text.length && text.charCodeAt(start) <= SPACE) start++;
  let end = start;
  if (isWord) {
    while (end < text.length && IS_IN_WORD[text.charCodeAt(end) & 127] === 1 && text.charCodeAt(end) < 128) end++;
    const next = end < text.length ? text.charCodeAt(end) : 0;
    if (next > 127 || next === DOLLAR || next === BACKSLASH) return false;
  } else if (!isNamed && text.startsWith(type, start)) end += type.length;
  nodes[node + START] = start;
  nodes[node + END] = end;
  return end > start;
}
