import type { SyntaxNode } from '../syntax/node.js';
import type { SourceFile } from './source-file.js';

const MAX_TEXT_LENGTH = 60;

/** The trees that rules see, a node a line: the file's for each choice of `#if` branches, then each macro body's. */
export function printedTrees(file: SourceFile): string[] {
  const trees = file.parse();
  const sections = trees.map(({ root, comments }, index) => [
    ...(trees.length > 1 ? [`choice ${index + 1} of ${trees.length} among the #if branches`] : []),
    ...[root, ...comments].flatMap((node) => linesOf(node, '')),
  ]);
  for (const { name, start, syntax } of file.definitions) {
    const kind = syntax.kind === 'fragment' ? 'a fragment, which has no tree' : syntax.kind;
    const heading = `#define ${name} at line ${file.lines.lineAt(start)}: ${kind}`;
    sections.push([heading, ...syntax.root.children.flatMap((node) => linesOf(node, '  '))]);
  }
  return sections.flatMap((lines, index) => (index > 0 ? ['', ...lines] : lines));
}

function linesOf(node: SyntaxNode, indent: string): string[] {
  const { row, column } = node.startPosition;
  const shown = node.children.filter(({ isNamed, field, isMissing }) => isNamed || field || isMissing);
  const parts = [
    node.field && node.parent?.type !== 'snippet' && `${node.field}:`,
    node.isMissing && 'MISSING',
    node.isNamed ? node.type : JSON.stringify(node.type),
    `${row + 1}:${column + 1}`,
    node.isNamed && shown.length === 0 && quoted(node.text),
  ];
  return [indent + parts.filter(Boolean).join(' '), ...shown.flatMap((child) => linesOf(child, `${indent}  `))];
}

function quoted(text: string): string {
  return JSON.stringify(text.length > MAX_TEXT_LENGTH ? `${text.slice(0, MAX_TEXT_LENGTH)}...` : text);
}
