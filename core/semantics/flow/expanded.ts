import { type ExpandedToken, expand } from '../../preprocessor/expand.js';
import { visibleDefinitions } from '../../project/visibility.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { Snippet } from '../../syntax/snippet.js';
import { LIMITS } from '../limits.js';
import { areIdentical } from '../macros/expansion.js';
import { fileOf } from '../types/names.js';

/**
 * A node as the compiler sees it: itself if it uses no macro, or else parsed again with each macro's likeliest
 * definition. It is not complete if that fails, or if a function-like macro has another definition.
 */
export function withMacrosExpanded(node: SyntaxNode): { root: SyntaxNode; isComplete: boolean } {
  return fileOf(node).project.memo(expandNode, node);
}

function expandNode(node: SyntaxNode): { root: SyntaxNode; isComplete: boolean } {
  const file = fileOf(node);
  const tokens: readonly ExpandedToken[] = node.tokens;
  const owner = file.definitionAt(node.start);
  const hidden = owner ? [owner.name, ...(owner.parameters ?? [])] : [];
  const mayExpand = ({ kind, text, origin, painted }: ExpandedToken) =>
    kind === 'word' && !origin && !painted && file.project.has('macro', text);
  if (!tokens.some(mayExpand)) return { root: node, isComplete: true };
  let isComplete = true;
  const lookup = (name: string) => {
    const [first, ...others] = visibleDefinitions(file, name, owner ? undefined : node.start);
    if (first?.parameters && !others.every((other) => areIdentical(first, other))) isComplete = false;
    return first;
  };
  const expanded = expand(tokens, lookup, { hidden, budget: LIMITS.tokens });
  if (expanded?.length === tokens.length && expanded.every(({ text }, index) => text === tokens[index]?.text))
    return { root: node, isComplete: true };
  const snippet = expanded && new Snippet(file, expanded, { expanded: true, parameters: owner?.parameters ?? [] });
  const isCode = snippet && /^(empty|expression|statements)$/.test(snippet.kind);
  return isCode ? { root: snippet.root, isComplete } : { root: node, isComplete: false };
}
