import type { Visitor } from '../../runner/rule.js';
import { spanning } from '../../source/span.js';
import { SyntaxNode } from '../../syntax/node.js';
import type { Binding } from '../../syntax/pattern-match.js';
import { Query } from '../../syntax/query.js';
import { outlineOfQuery } from '../../syntax/query-outline.js';
import type { Match } from '../../syntax/query-predicates.js';
import type { Finder } from './finder.js';
import { checkPredicates, futilityOf } from './query-checks.js';
import { triggerOf } from './query-triggers.js';

export function queryFinder(source: string): Finder {
  const query = new Query(source);
  const names = [...query.captureNames];
  if (!names.includes('report')) throw new Error("nothing is captured as '@report'; put it after the node to report");
  const patterns = outlineOfQuery(source);
  checkPredicates(patterns, source);
  const futility = futilityOf(patterns);
  return {
    names,
    mayMatch: triggerOf(patterns),
    notice: futility && `has a pattern that can never match: ${futility}`,
    visitor(file, report) {
      const reportMatch = (match: Match) => {
        const bindings = new Map<string, Binding>();
        for (const [name, captures] of match) {
          const [first, last] = [captures[0], captures.at(-1)];
          const nodes = captures.filter((capture) => capture instanceof SyntaxNode);
          if (first && last) bindings.set(name, { ...spanning(first, last), nodes });
        }
        const span = bindings.get('report');
        if (span) report({ span, node: span.nodes[0], bindings });
      };
      const search = (node: SyntaxNode) => {
        if (!node.parent) query.matchesIn(node).forEach(reportMatch);
      };
      query.matchesInDirectives(file).forEach(reportMatch);
      const visitor: Visitor = { translation_unit: search, MacroDefinition: ({ syntax }) => search(syntax.root) };
      // When recovery fails at the top level, the root is an error with sound nodes below it.
      return Object.assign(visitor, { ERROR: search });
    },
  };
}
