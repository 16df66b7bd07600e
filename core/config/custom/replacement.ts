// The text of a pattern's fix. Whether a piece needs parentheses is found by parsing it in its new place.
import { tokensOf } from '../../preprocessor/lexer.js';
import { splitArguments } from '../../preprocessor/macro.js';
import { spell } from '../../preprocessor/tokens.js';
import { useAt } from '../../project/macro-use.js';
import type { SourceFile } from '../../project/source-file.js';
import type { Span } from '../../source/span.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { snippetOf } from '../../syntax/pattern.js';
import type { Bindings } from '../../syntax/pattern-match.js';
import { TEMPLATE_NAME } from './templates.js';

/** Stands for a piece that is not in question. */
const OTHER = 'OTHER_';
/** Stands for whatever a macro's caller may pass. */
const ANY_ARGUMENT = 'a ? b : c';
const DELIMITING = /^(argument_list|parenthesized_expression|condition_clause|initializer_list|init_declarator)$/;

/** The template with its metavariables filled in. Each stays one operand, as it was. */
export function filledTemplate(written: string, bindings: Bindings, file: SourceFile): string {
  let template = written;
  for (const [name, { spelling }] of bindings) {
    const empty = `\\{\\{\\s*${name}\\s*\\}\\}`;
    if (spelling === '') template = template.replace(new RegExp(`${empty}\\s*,\\s*|(,\\s*)?${empty}`, 'g'), '');
  }
  const callsMacro = /\b[A-Z][A-Z\d_]+\s*\(/.test(template.replace(TEMPLATE_NAME, ''));
  return template.replace(TEMPLATE_NAME, (whole, name: string, offset: number) => {
    const binding = bindings.get(name);
    if (!binding) return whole;
    const text = file.text.slice(binding.start, binding.end);
    const [node, second] = binding.nodes;
    if (!node || second || !isExpression(node) || node.start > binding.start || node.end < binding.end) return text;
    const [before = '', after = ''] = [template.slice(0, offset), template.slice(offset + whole.length)].map((side) =>
      side.replace(TEMPLATE_NAME, OTHER),
    );
    // The preprocessor splits arguments at the comma of `pair<A, B>()` too.
    const isSplit = callsMacro && splitArguments(node.tokens).length > 1;
    const meant = (!/^\s*\(/.test(after) && hiddenTextOf(node, file)) || text;
    return isSplit || needsParentheses(before, meant, after) ? `(${text})` : text;
  });
}

/** A replacement for a node, made to stay one operand of the code around it. */
export function fittedInto(node: SyntaxNode, replacement: string): string {
  const around = isExpression(node) && surroundingsOf(node);
  const isSplit = around && needsParentheses(around[0], replacement, around[1]);
  return isSplit && !needsParentheses(around[0], node.text, around[1]) ? `(${replacement})` : replacement;
}

/** With a space where it would join a token beside it, as `-x` does after a `-`. */
export function keptApart(text: string, { start, end }: Span, replacement: string): string {
  const gap = (pair: string) => (/^\S\S$/.test(pair) && !/["']/.test(pair) && tokensOf(pair).length < 2 ? ' ' : '');
  if (replacement === '') return gap(text.charAt(start - 1) + text.charAt(end));
  return (
    gap(text.charAt(start - 1) + replacement.charAt(0)) + replacement + gap(replacement.slice(-1) + text.charAt(end))
  );
}

/** Whether a statement is the whole body of an `if` or a loop, and its replacement is not one statement. */
export function leavesItsBody(matched: SyntaxNode, replacement: string): boolean {
  const node = matched.parent?.type === 'expression_statement' ? matched.parent : matched;
  const isBody = node.field === 'body' || node.field === 'consequence' || node.parent?.type === 'else_clause';
  if (!isBody || !/_(statement|loop)$/.test(node.type)) return false;
  const { kind, root } = snippetOf(replacement);
  return (kind === 'empty' && node === matched) || root.children.length > 1;
}

function isExpression({ type }: SyntaxNode): boolean {
  return /_expression$|^(identifier|qualified_identifier|number_literal|template_function)$/.test(type);
}

/** What a macro or a macro's parameter may turn into, where brackets and commas have made that harmless so far. */
function hiddenTextOf(node: SyntaxNode, file: SourceFile): string | undefined {
  if (!DELIMITING.test(node.parent?.type ?? '')) return undefined;
  const definition = file.definitionAt(node.start);
  if (definition?.parameters?.includes(node.text)) return ANY_ARGUMENT;
  const list = definition ? file.tokens.directiveTokens : file.tokens.code;
  const use = useAt(file, list, list.indexAt(node.start));
  const expansion = use?.definitions.length && use.end === node.end && use.expand();
  return expansion ? spell(expansion) : undefined;
}

/** The code before and after a node, as far as it can bind into the node's place. */
function surroundingsOf(node: SyntaxNode): [before: string, after: string] | undefined {
  const { parent } = node;
  if (!parent) return undefined;
  // A whole macro body meets its caller's operators.
  if (parent.type === 'snippet') return ['~', ''];
  if (parent.type === 'parenthesized_expression' || parent.type === 'condition_clause') return undefined;
  if (DELIMITING.test(parent.type)) return ['f(', ')'];
  if (!isExpression(parent)) return undefined;
  const spelt = (nodes: readonly SyntaxNode[]) =>
    nodes.map(({ isNamed, type }) => (!isNamed ? type : /argument_list$/.test(type) ? '()' : OTHER)).join(' ');
  const index = parent.children.indexOf(node);
  return [`${spelt(parent.children.slice(0, index))} `, ` ${spelt(parent.children.slice(index + 1))}`];
}

function needsParentheses(before: string, text: string, after: string): boolean {
  const nodeOf = (piece: string) => {
    const [start, end] = [before.length, before.length + piece.length];
    const node = snippetOf(before + piece + after, [OTHER]).root.namedDescendantForIndex(start, end);
    return node.start === start && node.end === end && node.parent ? node : undefined;
  };
  const bare = text.trim();
  return !/^\w*$/.test(bare) && !nodeOf(bare) && nodeOf(`(${bare})`)?.type === 'parenthesized_expression';
}
