// The parser's own recovery may take a whole namespace for one bad statement. This finds the statement, and leaves it out.
import { partitionPoint } from '../source/search.js';
import { parseText } from './parser.js';
import type { ParsedTree } from './runtime.js';
import type { ItemScope } from './shape/token-edits.js';
import type { OffsetRange } from './view-buffer.js';

/** A declaration or a statement. Those inside its braces are items too. */
export interface Item extends OffsetRange {
  readonly scope: ItemScope;
}

/** How many times a text's length may be parsed in the search. */
const MOST_PARSES = 12;
const FRAMES: Record<ItemScope, [string, string]> = {
  file: ['', ''],
  class: ['struct _{', '\n};'],
  block: ['void _(){', '\n}'],
  'value block': ['void _(){', '\n}'],
};

/** The outermost errors and missing nodes, in order. */
export function errorRangesOf({ rootNode }: ParsedTree): OffsetRange[] {
  const faulty = rootNode.hasError ? [rootNode] : [];
  const errors: OffsetRange[] = [];
  for (const node of faulty) {
    if (node.isError || node.isMissing) errors.push({ start: node.startIndex, end: node.endIndex });
    else for (const child of node.children) if (child.hasError) faulty.push(child);
  }
  return errors.sort((a, b) => a.start - b.start);
}

/**
 * Blanks the innermost items that fail by themselves, if an error runs on into another item.
 * `items` are in the order of their starts.
 */
export function blankFailingItems<Each extends Item>(
  original: string,
  items: readonly Each[],
  errors: readonly OffsetRange[],
): { text: string; blanked: Each[] } {
  const firstAfter = (offset: number) =>
    partitionPoint(items.length, (index) => (items[index] as Item).start <= offset);
  const spreads = ({ start, end }: OffsetRange) => (items[firstAfter(start)]?.start ?? end) < end;
  const touchesError = ({ start, end }: Item) =>
    (errors[partitionPoint(errors.length, (index) => (errors[index] as OffsetRange).end < start)]?.start ?? end) < end;
  let text = original;
  let allowance = MOST_PARSES * text.length;
  const blanked: Each[] = [];

  const fails = ({ start, end, scope }: Item): boolean => {
    allowance -= end - start;
    if (allowance < 0) return false;
    const parsed = parseText(FRAMES[scope].join(text.slice(start, end)));
    const { hasError } = parsed.rootNode;
    parsed.delete?.();
    return hasError;
  };
  const search = (from: number, end: number): void => {
    for (let index = from, item = items[index]; item && item.start < end; item = items[index]) {
      const inner = index + 1;
      index = Math.max(inner, firstAfter(item.end - 1));
      if (!touchesError(item)) continue;
      const before = blanked.length;
      if (index > inner && !fails(item)) continue;
      search(inner, item.end);
      // Blanking a function whose head is bad would also lose those of its statements that do parse.
      if (!fails(item) || items.slice(inner, index).some((each) => !touchesError(each))) continue;
      text = text.slice(0, item.start) + ' '.repeat(item.end - item.start) + text.slice(item.end);
      blanked.splice(before, blanked.length, item);
    }
  };
  if (errors.some(spreads)) search(0, text.length);
  return { text, blanked };
}
