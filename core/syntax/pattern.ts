// A line of C++ with metavariables in it, as ast-grep spells them.
import { Tokenized } from '../preprocessor/tokenize.js';
import type { Token, TokenList } from '../preprocessor/tokens.js';
import { Lines } from '../source/lines.js';
import type { SyntaxNode } from './node.js';
import { parseText } from './parser.js';
import type { ParsedNode } from './runtime.js';
import { Snippet } from './snippet.js';

/** `$A` is one node, and `$$$A` any number. */
export const METAVARIABLE = /(?<![\w$])(?:\$\$\$([A-Z_][A-Z\d_]*)?|\$([A-Z_][A-Z\d_]*))(?![\w$])/g;

export interface PatternPart {
  readonly text: string;
  readonly kind: 'literal' | 'one' | 'many';
  /** What a metavariable binds. `$$$`, `$_` and other names that start with `_` bind nothing. */
  readonly name?: string;
}

export class Pattern {
  readonly parts: readonly PatternPart[];
  readonly names: ReadonlySet<string>;
  /** A `name` is also a type. Without types, the parser cannot tell `Box<T>` from a value. */
  readonly kind: 'expression' | 'name' | 'statement' | 'directive';
  /** The type that a matching node must have, where the same tokens could be something else. */
  readonly type: string | undefined;

  /** Throws an error that says what is wrong with the source, and where. */
  constructor(source: string) {
    const { code, directiveTokens, directives } = new Tokenized(PATH, source);
    const list = directives.length > 0 ? directiveTokens : code;
    const tokens = list.slice(0, list.length);
    const fault = (problem: string, offset: number) => new Error(`${problem} (at ${placeIn(source, offset)})`);
    const misspelt = tokens.find(({ text }) => text.startsWith('$') && partOf(text).kind === 'literal');
    if (misspelt)
      throw fault(`'${misspelt.text}' is no metavariable; write '$NAME' or '$$$NAME' in capitals`, misspelt.start);
    this.parts = tokens.flatMap(({ text }) => (text === '>>' ? ['>', '>'] : [text])).map(partOf);
    this.names = new Set(this.parts.flatMap(({ name }) => name ?? []));
    if (this.parts.every(({ kind }) => kind !== 'literal')) throw fault('there is no code beside the metavariables', 0);

    if (directives.length > 0) {
      const second = code.at(0) ?? directives[1];
      if (second) throw fault('a directive must be the whole pattern', second.start);
      this.kind = 'directive';
      return;
    }
    const unpaired = unpairedIn(code);
    if (unpaired) throw fault(`this '${unpaired.text}' has no partner`, unpaired.start);
    const [root, second] =
      spellingsOf(tokens)
        .map(nodesOf)
        .find(({ length }) => length > 0) ?? [];
    if (!root) throw fault('this does not parse as C++', errorOffsetIn(source));
    if (second && root.type !== 'try_statement' && !/_specifier$/.test(root.type)) {
      throw fault("a pattern is one expression, statement or declaration; put several in '{ }'", 0);
    }
    this.kind = kindOf(root, tokens);
    const isCallStatement = root.type === 'expression_statement' && root.firstChild?.type === 'call_expression';
    this.type = this.kind === 'expression' || isCallStatement ? root.type : undefined;
  }
}

/** Such as "column 7" or "line 2, column 7". */
export function placeIn(source: string, offset: number): string {
  const lines = new Lines(source.trimEnd());
  return `${lines.count > 1 ? `line ${lines.lineAt(offset)}, ` : ''}column ${lines.columnAt(offset)}`;
}

const PATH = '<pattern>.cpp';

/** A text that is no part of a file, parsed by itself. */
export function snippetOf(text: string, parameters: readonly string[] = []): Snippet {
  const { code } = new Tokenized(PATH, text);
  return new Snippet({ path: PATH, text, lines: new Lines(text) }, code.slice(0, code.length), { parameters });
}

function partOf(text: string): PatternPart {
  const [whole, many, one] = [...text.matchAll(METAVARIABLE)][0] ?? [];
  if (whole !== text) return { text, kind: 'literal' };
  const name = many ?? one;
  return { text, kind: one ? 'one' : 'many', ...(name && !name.startsWith('_') && { name }) };
}

function unpairedIn(code: TokenList): Token | undefined {
  return code.slice(0, code.length).find(({ text }, index) => /^[()[\]{}]$/.test(text) && code.partner(index) < 0);
}

/** Ordinary C++ that the pattern could stand for: with nothing for each `$$$`, or else with one name. */
function spellingsOf(tokens: readonly Token[]): string[] {
  const words = tokens.map(({ text }) => ({ literal: text, one: 'ONE_', many: '\0' })[partOf(text).kind]);
  const text = words
    .join(' ')
    .replace(/^catch /, 'try { } $&')
    .replace(/\bfor \( \0 \)/g, 'for ( ; ; )');
  return [text.replace(/\0 , |(, )?\0/g, ''), text.replaceAll('\0', 'ONE_')];
}

function nodesOf(text: string): readonly SyntaxNode[] {
  return snippetOf(text, ['ONE_']).root.children;
}

function kindOf(root: SyntaxNode, tokens: readonly Token[]): Pattern['kind'] {
  if (/^(identifier|qualified_identifier|template_function|type_descriptor|null|true|false)$/.test(root.type))
    return 'name';
  return (root.owner as Snippet).kind === 'expression' && tokens[0]?.text !== '{' ? 'expression' : 'statement';
}

/** Where tree-sitter's own recovery gives up, with names of the same length for the metavariables. */
function errorOffsetIn(source: string): number {
  const opening = 'void f(){';
  const tree = parseText(`${opening}${source.replaceAll('$', '_')}\n;}`);
  const firstIn = (node: ParsedNode): ParsedNode => {
    const faulty = node.children.find((child) => child.hasError || child.isMissing);
    return faulty ? firstIn(faulty) : node;
  };
  const offset = firstIn(tree.rootNode).startIndex - opening.length;
  tree.delete?.();
  return Math.max(0, Math.min(offset, source.trimEnd().length));
}
