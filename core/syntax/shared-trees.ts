// Expansions repeat: many uses of a macro differ only in their names. One parse serves all with the same text, and
// reading it again from an array costs a fraction of the calls into the parser.
import { parseText } from './parser.js';
import type { ParsedCursor, ParsedTree } from './runtime.js';

/** A node is these numbers. Nodes stand in source order, so a first child comes right after its parent. */
const [TYPE, START, END, FIELD, DEPTH, STRIDE] = [0, 1, 2, 3, 4, 5];
/** How many numbers are kept before all are forgotten. */
const CAPACITY = 4 << 20;

const trees = new Map<string, Int32Array | undefined>();
const types = new Map<number, { name: string; isNamed: boolean }>();
const fields = new Map<number, string>();
let size = 0;

/** The tree of a text, or nothing if it has an error. */
export function sharedTreeOf(text: string): Pick<ParsedTree, 'walk'> | undefined {
  if (!trees.has(text)) {
    const recorded = record(parseText(text));
    size += text.length + (recorded?.length ?? 0);
    if (size > CAPACITY) {
      trees.clear();
      size = 0;
    }
    trees.set(text, recorded);
  }
  const nodes = trees.get(text);
  return nodes && { walk: () => new Replay(nodes) };
}

function record(tree: ParsedTree): Int32Array | undefined {
  const cursor = tree.rootNode.hasError ? undefined : tree.walk();
  const nodes: number[] = [];
  for (let depth = 0; cursor && depth >= 0; ) {
    const { nodeTypeId: type, currentFieldId: field } = cursor;
    if (!types.has(type)) types.set(type, { name: cursor.nodeType, isNamed: cursor.nodeIsNamed });
    if (field && !fields.has(field)) fields.set(field, cursor.currentFieldName);
    nodes.push(type, cursor.startIndex, cursor.endIndex, field || 0, depth);
    if (types.get(type)?.isNamed && cursor.gotoFirstChild()) depth++;
    else while (!cursor.gotoNextSibling() && depth-- > 0) cursor.gotoParent();
  }
  cursor?.delete?.();
  tree.delete?.();
  return cursor && Int32Array.from(nodes);
}

/** A cursor for one walk in source order. */
class Replay implements ParsedCursor {
  readonly nodeIsMissing = false;
  private at = 0;
  private depth = 0;

  constructor(private readonly nodes: Int32Array) {}

  get nodeTypeId(): number {
    return this.nodes[this.at + TYPE] as number;
  }

  get nodeType(): string {
    return types.get(this.nodeTypeId)?.name as string;
  }

  get nodeIsNamed(): boolean {
    return !!types.get(this.nodeTypeId)?.isNamed;
  }

  get startIndex(): number {
    return this.nodes[this.at + START] as number;
  }

  get endIndex(): number {
    return this.nodes[this.at + END] as number;
  }

  get currentFieldId(): number {
    return this.nodes[this.at + FIELD] as number;
  }

  get currentFieldName(): string {
    return fields.get(this.currentFieldId) as string;
  }

  gotoFirstChild(): boolean {
    if (this.nodes[this.at + STRIDE + DEPTH] !== this.depth + 1) return false;
    this.at += STRIDE;
    this.depth++;
    return true;
  }

  gotoNextSibling(): boolean {
    let next = this.at + STRIDE;
    while ((this.nodes[next + DEPTH] ?? -1) > this.depth) next += STRIDE;
    if (this.nodes[next + DEPTH] !== this.depth) return false;
    this.at = next;
    return true;
  }

  /** The parent has been read already, so only the depth goes back. */
  gotoParent(): boolean {
    return this.depth-- > 0;
  }
}
