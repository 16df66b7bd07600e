// What the macros around a piece of code may do with it, and which words a macro brings in.
import type { ExpandedToken } from '../../preprocessor/expand.js';
import type { MacroDefinition } from '../../project/macro-definition.js';
import { type MacroUse, usesIn } from '../../project/macro-use.js';
import type { Project } from '../../project/project.js';
import type { SourceFile } from '../../project/source-file.js';
import type { Span } from '../../source/span.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { isKnownAs } from '../known-names.js';
import { LIMITS } from '../limits.js';
import { expansionsOf, looksLikeMacro } from '../macros/expansion.js';
import { holdersOf, isOversized } from '../macros/nesting.js';
import { treatmentOf } from '../macros/reach.js';
import { fileOf } from '../types/names.js';

import { placeOf, tokensWithin } from './mentions.js';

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

/** The name of a call around a node that may be of a macro which is not in sight. Assertions only print their text. */
export function unseenMacroAround(node: SyntaxNode, withAssertions = false): SyntaxNode | undefined {
  const { project } = fileOf(node);
  for (let list = node.closest('argument_list'); list; list = list.closest('argument_list')) {
    const name = list.previousSibling;
    if (!name || name.childCount > 0 || project.has('macro', name.text)) continue;
    const mayBeMacro = !name.text || (looksLikeMacro(name.text) && !project.has('declaration', name.text));
    if (isKnownAs(name.text, 'asserts') ? withAssertions : mayBeMacro) return name;
  }
  return undefined;
}

/** Whether every build of a function holds one of some nodes in it: no `#if` and no macro can take them all out. */
export function isAnyAlwaysCompiled(nodes: readonly SyntaxNode[], around: SyntaxNode): boolean {
  const { project, tokens } = fileOf(around);
  const keepsIt = (each: MacroDefinition) => each.parameters?.every((parameter) => treatmentOf(each, parameter).kept);
  const isKept = (node: SyntaxNode) =>
    !unseenMacroAround(node, true) && usesAround(project, node).every(({ definitions }) => definitions.every(keepsIt));
  const covered = new Set(nodes.filter(isKept).map(({ start }) => tokens.branchAt(start)));
  for (const branch of covered) {
    const { branches = [], parent } = branch?.conditional ?? {};
    if (branches.at(-1)?.condition === 'else' && branches.every((each) => covered.has(each))) covered.add(parent);
  }
  return covered.has(tokens.branchAt(around.start));
}

/** The first macro in a stretch of code whose expansion may supply a name. */
export function macroSupplying(project: Project, name: string, code: Span): string | undefined {
  return tokensWithin(project, code).find(({ kind, text }) => {
    if (kind !== 'word' || !project.has('macro', text)) return false;
    return project.memo(wordsSuppliedBy, text)?.has(name) ?? true;
  })?.text;
}

/** The words, and any `##`, in all definitions of a macro and of those that it uses. Absent when there are too many. */
export function wordsSuppliedBy(name: string, project: Project): Set<string> | undefined {
  const words = new Set<string>();
  const reached = new Set([name]);
  for (const macro of reached) {
    if (reached.size > LIMITS.macros) return undefined;
    for (const { body, parameters } of project.definitionsOf(macro)) {
      for (const { kind, text } of body) {
        if ((kind !== 'word' && text !== '##') || parameters?.includes(text)) continue;
        words.add(text);
        if (project.has('macro', text)) reached.add(text);
      }
    }
  }
  return words;
}

/** The words that `##` makes in a file's code. Absent if a use that pastes is too long to expand. */
export function wordsPastedIn(file: SourceFile, project: Project): Set<string> | undefined {
  const { code } = file.tokens;
  const pastes = (word: string) =>
    project.has('macro', word) && (project.memo(wordsSuppliedBy, word)?.has('##') ?? true);
  const words = new Set<string>();
  for (const use of usesIn(file, code, { from: 0, to: code.length })) {
    if (!code.slice(use.index, Math.max(use.index, use.closeIndex) + 1).some(({ text }) => pastes(text))) continue;
    for (const definition of use.definitions) {
      const { variants } = expansionsOf(use, definition);
      if (variants.length === 0) return undefined;
      for (const token of variants.flatMap(({ tokens }) => tokens)) if (token.madeFrom) words.add(token.text);
    }
  }
  return words;
}
