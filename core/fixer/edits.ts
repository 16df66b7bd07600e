import type { Edit } from '../runner/results.js';

export function sameEdit(a: Edit, b: Edit): boolean {
  return a.range[0] === b.range[0] && a.range[1] === b.range[1] && a.text === b.text;
}

/** Edits by file, sorted. An edit that several fixes share is made once. */
export function editsByFile(edits: readonly Edit[]): Map<string, Edit[]> {
  const byFile = new Map<string, Edit[]>();
  for (const edit of edits.toSorted((a, b) => a.range[0] - b.range[0] || a.range[1] - b.range[1])) {
    const own = byFile.get(edit.filePath);
    if (!own) byFile.set(edit.filePath, [edit]);
    else if (!sameEdit(own.at(-1) as Edit, edit)) own.push(edit);
  }
  return byFile;
}

/** The edits must be sorted and disjoint. */
export function applyEdits(text: string, edits: readonly { range: readonly [number, number]; text: string }[]): string {
  let result = '';
  let at = 0;
  for (const { range, text: inserted } of edits) {
    result += text.slice(at, range[0]) + inserted;
    at = range[1];
  }
  return result + text.slice(at);
}

/** Gathers items that share a file, directly or through other items. */
export function groupByFiles<Item>(items: readonly Item[], filesOf: (item: Item) => readonly string[]): Item[][] {
  const parents = new Map<string, string>();
  const rootOf = (file: string): string => {
    let root = file;
    for (let parent = parents.get(root); parent !== undefined; parent = parents.get(root)) root = parent;
    if (root !== file) parents.set(file, root);
    return root;
  };
  const firstRoot = (item: Item) => rootOf(filesOf(item)[0] as string);
  for (const item of items) {
    const root = firstRoot(item);
    for (const file of filesOf(item)) if (rootOf(file) !== root) parents.set(rootOf(file), root);
  }
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const group = groups.get(firstRoot(item));
    if (group) group.push(item);
    else groups.set(firstRoot(item), [item]);
  }
  return [...groups.values()];
}
