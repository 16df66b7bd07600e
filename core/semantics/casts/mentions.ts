import type { Token } from '../../preprocessor/tokens.js';
import type { Project } from '../../project/project.js';
import type { SourceFile } from '../../project/source-file.js';
import type { Span } from '../../source/span.js';
import type { SyntaxNode } from '../../syntax/node.js';
import type { Place } from '../macros/nesting.js';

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
