// Leads from a name to the nodes that spell it, in every `#if` branch and through the macros that it is passed to.
import type { ExpandedToken } from '../../preprocessor/expand.js';
import type { Token } from '../../preprocessor/tokens.js';
import type { MacroUse } from '../../project/macro-use.js';
import type { Project } from '../../project/project.js';
import type { SourceFile } from '../../project/source-file.js';
import type { Span } from '../../source/span.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { LIMITS } from '../limits.js';
import { expansionsOf } from '../macros/expansion.js';
import { holdersOf, isOversized, type Place } from '../macros/nesting.js';
import { fileOf } from '../types/index.js';

/** A span's first token, in the file's code or among its directives. */
export function placeOf(file: SourceFile, { start }: Span): Place {
  const list = file.tokens.directiveAt(start) ? file.tokens.directiveTokens : file.tokens.code;
  return { file, list, index: list.indexAt(start) };
}

/** The tokens of a span, in every `#if` branch. */
export function tokensWithin(project: Project, span: Span): Token[] {
  return placeOf(project.file(span.path), span).list.within(span);
}

/** Where a name stands in a file's code and in its macros. */
export function mentionsIn(file: SourceFile, name: string): Token[] {
  const { code, directiveTokens } = file.tokens;
  const [inCode = [], inDirectives = []] = [code, directiveTokens].map((list) =>
    list.indexesOf(name).map((index) => list.at(index) as Token),
  );
  return [...inCode, ...inDirectives.filter(({ start }) => file.definitionAt(start))];
}

/** The leaf that spells a word. Absent where the parser could not read it, or was not shown it. */
export function leafAt(project: Project, word: Token): SyntaxNode | undefined {
  return project
    .file(word.path)
    .nodesAt(word)
    .find((node) => node.text === word.text && !node.isError && !node.parent?.isError && node.type !== 'snippet');
}

/** A word with the qualifiers before it and the template arguments after it: `ns::Box<int>` for `Box`. */
export function wholeNameOf(word: SyntaxNode): SyntaxNode {
  const { parent, field } = word;
  const isPart =
    field === 'name' && /^(qualified_identifier|template_(type|function|method))$/.test(parent?.type ?? '');
  return parent && (isPart || /^dependent_(name|type)$/.test(parent.type)) ? wholeNameOf(parent) : word;
}

/** The uses of the project's macros whose arguments hold a span, from the inside out. */
export function usesAround(project: Project, span: Span): MacroUse[] {
  return holdersOf(placeOf(project.file(span.path), span)).map(({ use }) => use);
}

/**
 * The leaves that a token in a use's arguments becomes, under every definition. There are none if the macro drops or
 * stringifies it. The result is absent if an expansion that holds it has no tree.
 */
export function copiesOf(token: Span, use: MacroUse): SyntaxNode[] | undefined {
  if (isOversized(use) || use.definitions.length > LIMITS.choices) return undefined;
  const isCopy = (each: ExpandedToken | undefined) =>
    !!each && !each.origin && !each.madeFrom && each.start === token.start;
  const copies: SyntaxNode[] = [];
  for (const definition of use.definitions) {
    const { variants, complete } = expansionsOf(use, definition);
    if (!complete) return undefined;
    for (const { completed } of variants) {
      const count = completed.tokens.filter(isCopy).length;
      const leaves =
        count === 0 ? [] : leavesOf(completed.syntax.root).filter((leaf) => isCopy(completed.tokenOf(leaf)));
      if (leaves.length < count) return undefined;
      copies.push(...leaves);
    }
  }
  return copies;
}

function leavesOf(node: SyntaxNode): SyntaxNode[] {
  if (node.childCount > 0) return node.children.flatMap(leavesOf);
  return node.type !== 'snippet' && node.text ? [node] : [];
}

/** The first macro in a stretch of code whose expansion may supply a name. */
export function macroSupplying(name: string, code: SyntaxNode): string | undefined {
  const { project } = fileOf(code);
  return tokensWithin(project, code).find(({ kind, text }) => {
    if (kind !== 'word' || !project.has('macro', text)) return false;
    return project.memo(wordsSuppliedBy, text)?.has(name) ?? true;
  })?.text;
}

/** Absent when the macro leads to too many others. */
function wordsSuppliedBy(name: string, project: Project): Set<string> | undefined {
  const words = new Set<string>();
  const reached = new Set([name]);
  for (const macro of reached) {
    if (reached.size > LIMITS.macros) return undefined;
    for (const { body, parameters } of project.definitionsOf(macro)) {
      for (const { kind, text } of body) {
        if (kind !== 'word' || parameters?.includes(text)) continue;
        words.add(text);
        if (project.has('macro', text)) reached.add(text);
      }
    }
  }
  return words;
}
