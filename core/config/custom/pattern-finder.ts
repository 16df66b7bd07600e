// A pattern is tried only where one of its own tokens stands, so only the declarations around those are parsed.
import type { TokenList } from '../../preprocessor/tokens.js';
import { useAt } from '../../project/macro-use.js';
import type { SourceFile } from '../../project/source-file.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { Pattern, type PatternPart } from '../../syntax/pattern.js';
import { matchDirective, matchNode } from '../../syntax/pattern-match.js';
import { isKeyword } from '../../syntax/shape/symbols.js';
import { Snippet } from '../../syntax/snippet.js';
import type { Finder, Found } from './finder.js';

const WORD = /^[A-Za-z_]\w*$/;

export function patternFinder(source: string): Finder {
  const pattern = new Pattern(source);
  // The index leaves a directive's name out.
  const words = literalsOf(pattern.parts.slice(pattern.kind === 'directive' ? 2 : 0)).filter((text) => WORD.test(text));
  const search = pattern.kind === 'directive' ? searchDirectives : searchCode;
  return {
    names: [...pattern.names],
    mayMatch: (file) => words.every((word) => file.mayMention(word)),
    visitor(file, report) {
      for (const found of search(pattern, file)) report(found);
      return {};
    },
  };
}

function searchDirectives(pattern: Pattern, { tokens: { directives, directiveTokens } }: SourceFile): Found[] {
  return directives.flatMap(({ from, to }) => matchDirective(pattern, directiveTokens.slice(from, to)) ?? []);
}

function* searchCode(pattern: Pattern, file: SourceFile): Iterable<Found> {
  const callee = calleeOf(pattern);
  const anchor = callee ?? anchorOf(pattern);
  const literals = literalsOf(pattern.parts).filter((text) => text !== ',' && text !== '>');
  const tried = new Set<SyntaxNode>();
  for (const list of [file.tokens.code, file.tokens.directiveTokens]) {
    for (const index of indexesOf(list, anchor)) {
      const close = callee && list.text(index + 1) === '(' ? list.partner(index + 1) : -1;
      if (callee && !holdsInOrder(list, index, close, literals)) continue;
      let isFound = false;
      for (const innermost of nodesAt(file, list, index)) {
        for (let node: SyntaxNode | null = innermost; node && !tried.has(node); node = node.parent) {
          if (callee && node.start < list.start(index)) break;
          const match = matchNode(pattern, node);
          tried.add(node);
          isFound ||= !!match;
          if (match) yield { ...match, node };
        }
      }
      // The trees have no call for a macro that stands for an attribute, a type, a loop or the head of a function.
      if (callee && !isFound && isMacroAt(file, list, index)) {
        const call = snippetAt(file, list, index, close + 1, true).root.firstChild;
        const match = call && matchNode(pattern, call);
        if (match) yield match;
      }
    }
  }
}

function literalsOf(parts: readonly PatternPart[]): string[] {
  return parts.filter(({ kind }) => kind === 'literal').map(({ text }) => text);
}

/** The `NAME` of a pattern that is just `NAME(...)`. */
function calleeOf({ parts, type }: Pattern): string | undefined {
  const [name, open] = parts;
  if (type !== 'call_expression' || open?.text !== '(' || !WORD.test(name?.text ?? '')) return undefined;
  let depth = 0;
  const close = parts.findIndex(({ text }) => (text === '(' ? ++depth : text === ')' ? --depth : -1) === 0);
  return close === parts.length - 1 ? name?.text : undefined;
}

/** The token that is likely to be rarest. One inside braces will not do: the tree around it may lack the other members. */
function anchorOf({ parts }: Pattern): string {
  let depth = 0;
  const outer = parts.filter(({ text }) => (text === '{' ? depth++ : text === '}' ? --depth : depth) === 0);
  const rarity = (text: string) =>
    text === '>' ? 0 : text.length + (WORD.test(text) ? (isKeyword(text) ? 10 : 20) : 0);
  return literalsOf(outer).reduce((best, text) => (rarity(text) > rarity(best) ? text : best));
}

function indexesOf(list: TokenList, text: string): number[] {
  if (WORD.test(text)) return list.indexesOf(text);
  const indexes: number[] = [];
  for (let index = 0; index < list.length; index++) {
    if (!list.isWord(index) && list.text(index).replace(/^>>$/, '>') === text) indexes.push(index);
  }
  return indexes;
}

function holdsInOrder(list: TokenList, from: number, last: number, texts: readonly string[]): boolean {
  let count = 0;
  for (let index = from; index <= last; index++) if (list.text(index) === texts[count]) count++;
  return count === texts.length;
}

/** In a macro body that has no tree, such as `if (old(x)) {} else`, what a pair of brackets holds may have one. */
function nodesAt(file: SourceFile, list: TokenList, index: number): SyntaxNode[] {
  const span = { path: file.path, start: list.start(index), end: list.end(index) };
  const definition = file.definitionAt(span.start);
  if (definition && index < definition.bodyRange.from) return [];
  if (definition?.syntax.kind !== 'fragment') return file.nodesAt(span);
  const stretches: [from: number, to: number][] = [];
  for (let open = definition.bodyRange.from; open < index; open++) {
    if (list.partner(open) > index) stretches.push([open + 1, list.partner(open)]);
  }
  const isMember = /^(\.|->|::|##)$/.test(list.text(index - 1));
  if (list.text(index + 1) === '(' && !isMember) stretches.push([index, list.partner(index + 1) + 1]);
  for (const [from, to] of stretches) {
    const { root } = snippetAt(file, list, from, to, false);
    if (root.firstChild) return [root.namedDescendantForIndex(span.start, span.end)];
  }
  return [];
}

function snippetAt(file: SourceFile, list: TokenList, from: number, to: number, isCall: boolean): Snippet {
  const parameters = file.definitionAt(list.start(from))?.parameters;
  const visible = file.macroKinds();
  const callee = isCall && list.text(from);
  // Not knowing what the callee stands for, the parser reads its use as a call.
  const kinds = (name: string) => (name === callee ? undefined : visible(name));
  return new Snippet(file, list.slice(from, to), { parameters, kinds });
}

function isMacroAt(file: SourceFile, list: TokenList, index: number): boolean {
  const use = !/^(\.|->|::|##)$/.test(list.text(index - 1)) && useAt(file, list, index);
  return !!use && (use.name === use.name.toUpperCase() || use.definitions.length > 0);
}
