// What a file must hold for a query to match in it, so that the other files need no parse.
import type { SourceFile } from '../../project/source-file.js';
import { itemsIn, type QueryItem } from '../../syntax/query-outline.js';

type FileTest = (file: SourceFile) => boolean;

const NAME_TYPE = /^((field_|type_|namespace_|statement_)?identifier|primitive_type)$/;

/** A macro may supply the keyword, but then the node is never captured. */
const KEYWORDS: Partial<Record<string, string>> = {
  catch_clause: 'catch',
  delete_expression: 'delete',
  do_statement: 'do',
  enum_specifier: 'enum',
  for_range_loop: 'for',
  for_statement: 'for',
  goto_statement: 'goto',
  new_expression: 'new',
  switch_statement: 'switch',
  throw_statement: 'throw',
  try_statement: 'try',
  type_definition: 'typedef',
  union_specifier: 'union',
  using_declaration: 'using',
  while_statement: 'while',
};

export function triggerOf(patterns: readonly QueryItem[]): FileTest {
  return anyOf(patterns.map((pattern) => allOf([keywordTest(pattern), ...predicateTests(pattern)])));
}

const always: FileTest = () => true;
const anyOf =
  (tests: readonly FileTest[]): FileTest =>
  (file) =>
    tests.some((test) => test(file));
const allOf =
  (tests: readonly FileTest[]): FileTest =>
  (file) =>
    tests.every((test) => test(file));
const mentions = (word: string): FileTest => (/^[A-Za-z_]\w*$/.test(word) ? (file) => file.mayMention(word) : always);

function keywordTest({ kind, text, children, captures, isOptional }: QueryItem, isCaptured = false): FileTest {
  if (isOptional || kind === 'predicate') return always;
  const isWritten = isCaptured || captures.length > 0;
  if (kind === 'alternatives') return anyOf(children.map((child) => keywordTest(child, isWritten)));
  const word = isWritten && (kind === 'string' ? text : kind === 'node' && KEYWORDS[text]);
  // These name directives too, and the index leaves a directive's name out.
  const own = word && !/^(define|include|if|else)/.test(word) ? mentions(word) : always;
  return allOf([own, ...children.map((child) => keywordTest(child))]);
}

/** A predicate that is not negated fails where its capture is absent, so it binds wherever it stands. */
function predicateTests(pattern: QueryItem): FileTest[] {
  const items = itemsIn(pattern);
  const isName = (item: QueryItem): boolean =>
    item.kind === 'alternatives' ? item.children.every(isName) : item.kind === 'node' && NAME_TYPE.test(item.text);
  return items.flatMap(({ kind, text: operator, children: [subject, ...operands] }) => {
    if (kind !== 'predicate' || operands.some((operand) => operand.kind !== 'string')) return [];
    const captured = items.filter(({ captures }) => captures.includes(subject?.text ?? ''));
    const texts = operands.map(({ text }) => text);
    if (/^#(any-)?match\?$/.test(operator)) return captured.every(isName) ? [hasNameMatching(texts[0] ?? '')] : [];
    if (!/^#((any-)?eq|any-of)\?$/.test(operator)) return [];
    // The text of any other node, such as a comment, may be no token.
    return [anyOf(texts.map((text) => (captured.every(isName) ? mentions(text) : (file) => file.text.includes(text))))];
  });
}

function hasNameMatching(source: string): FileTest {
  const pattern = new RegExp(source);
  return ({ tokens: { code, directiveTokens } }) =>
    [code, directiveTokens].some((list) => {
      for (let index = 0; index < list.length; index++) {
        // Pasted tokens are one name.
        if (list.isWord(index) ? pattern.test(list.text(index)) : list.text(index) === '##') return true;
      }
      return false;
    });
}
