// Slips that tree-sitter accepts in a query.
import { absenceOf } from '../../syntax/absent-types.js';
import { placeIn } from '../../syntax/pattern.js';
import { itemsIn, type QueryItem } from '../../syntax/query-outline.js';

/** What the line of a directive can hold. */
const IN_DIRECTIVES =
  /^(preproc_\w+|_|identifier|comment|argument_list|\w+_literal|system_lib_string|string_content|(binary|unary|call|parenthesized)_expression)$/;

/** A predicate that tests nothing lets every node through, and a fix would then rewrite them all. */
export function checkPredicates(patterns: readonly QueryItem[], source: string): void {
  for (const items of patterns.map(itemsIn)) {
    const captured = new Set(items.flatMap(({ captures }) => captures));
    for (const { kind, text, start, children } of items) {
      if (kind !== 'predicate' || children.every((each) => each.kind !== 'capture' || captured.has(each.text)))
        continue;
      throw new Error(
        `'${text}' stands outside the pattern that it should test (at ${placeIn(source, start)}); ` +
          `put both in one pair of parentheses: ((node) @report (${text} ...))`,
      );
    }
  }
}

/** Why a pattern of the query can never match. */
export function futilityOf(patterns: readonly QueryItem[]): string | undefined {
  const nodesIn = (item: QueryItem) => itemsIn(item).filter(({ kind }) => kind === 'node');
  const isCode = ({ text }: QueryItem) => !IN_DIRECTIVES.test(text) && text !== 'translation_unit';
  const isConditional = ({ text }: QueryItem) => absenceOf(text) === 'conditional';
  for (const node of patterns.flatMap(nodesIn)) {
    if (absenceOf(node.text) === 'blanked') return `no tree has a '${node.text}'`;
    const below = nodesIn(node).slice(1);
    const conditional = isConditional(node) ? below.some(isCode) && node : isCode(node) && below.find(isConditional);
    if (conditional) return `a '${conditional.text}' is only the directive's own line, with no code in or around it`;
  }
  return undefined;
}
