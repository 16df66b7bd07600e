// Expansions repeat: many uses of a macro differ only in their names. One parse serves all with the same text.
import { flatten } from './flat-tree.js';
import { parseText } from './parser.js';

/** How many numbers and characters are kept before all are forgotten. */
const CAPACITY = 4 << 20;

const trees = new Map<string, Int32Array | null>();
let size = 0;

/** The flat tree of a text, or nothing if it has an error. */
export function sharedTreeOf(text: string): Int32Array | null {
  let flat = trees.get(text);
  if (flat !== undefined) return flat;
  const tree = parseText(text);
  flat = tree.rootNode.hasError ? null : flatten(tree, text, false).slice();
  if (!flat) tree.delete?.();
  size += text.length + (flat?.length ?? 0);
  if (size > CAPACITY) {
    trees.clear();
    size = 0;
  }
  trees.set(text, flat);
  return flat;
}
