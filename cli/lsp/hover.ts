import { type Hover, MarkupKind, type Position } from 'vscode-languageserver';
import type { Token } from '../../core/preprocessor/tokens.js';
import type { MacroDefinition } from '../../core/project/macro-definition.js';
import { type MacroUse, useAt } from '../../core/project/macro-use.js';
import type { SourceFile } from '../../core/project/source-file.js';
import { regionOf } from '../../core/runner/messages.js';
import { type Exits, exitsOfUse } from '../../core/semantics/flow/uses.js';
import { expansionsOf } from '../../core/semantics/macros/expansion.js';
import { rangeOf } from './diagnostics.js';

const SHOWN_TOKENS = 1000;

/** On a macro use: its expansion, and whether it can leave the caller. */
export function hoverAt(file: SourceFile, { line, character }: Position): Hover | null {
  const offset = file.lines.start(line + 1) + character;
  const list = file.tokens.directiveAt(offset) ? file.tokens.directiveTokens : file.tokens.code;
  const index = list.indexAt(offset);
  const use = list.isWord(index) && list.start(index) <= offset ? useAt(file, list, index) : undefined;
  const definition = use?.definitions.find((each) => use.argumentsFor(each));
  if (!use || !definition) return null;
  const value = [...expansionText(use, definition), exitText(exitsOfUse(use))].join('\n\n');
  return { contents: { kind: MarkupKind.Markdown, value }, range: rangeOf(regionOf(file, use.nameToken)) };
}

function expansionText(use: MacroUse, definition: MacroDefinition): string[] {
  const { variants } = expansionsOf(use, definition);
  const tokens = variants[0]?.tokens;
  if (!tokens) return ['The expansion is too long to show.'];
  const code = layOut(tokens.slice(0, SHOWN_TOKENS)) + (tokens.length > SHOWN_TOKENS ? ' ...' : '');
  // A fence longer than any run of backticks in the code keeps the code text.
  const fence = '`'.repeat(Math.max(2, ...(code.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  const shown = code ? `Expands to:\n\n${fence}cpp\n${code}\n${fence}` : 'Expands to nothing.';
  const varies = variants.length > 1 || use.definitions.length > 1;
  return varies ? [shown, 'Other definitions may apply in other builds.'] : [shown];
}

function exitText({ kinds, complete }: Exits): string {
  if (kinds.length > 0) return `**Can leave the caller** with ${kinds.map((kind) => `\`${kind}\``).join(' or ')}.`;
  return complete ? 'Does not leave the caller.' : 'Whether it can leave the caller is unknown.';
}

/** A statement a line, indented by its braces. */
function layOut(tokens: readonly Token[]): string {
  const open: string[] = [];
  let text = '';
  tokens.forEach((token, index) => {
    const previous = tokens[index - 1]?.text;
    const endsLine = open.at(-1) !== '(' && previous === ';';
    const closesLines = token.text === '}' && /\n[^{]*$/.test(text);
    if (token.text === '}' || token.text === ')') open.pop();
    const opensLines = previous === '{' && holdsStatement(tokens, index);
    const indent = '  '.repeat(open.filter((bracket) => bracket === '{').length);
    if (endsLine || opensLines || (closesLines && previous === '}')) text += `\n${indent}`;
    else if (index > 0 && token.spaced) text += ' ';
    text += token.text;
    if (token.text === '{' || token.text === '(') open.push(token.text);
  });
  return text;
}

function holdsStatement(tokens: readonly Token[], from: number): boolean {
  return tokens.slice(from).find(({ text }) => text === ';' || text === '}')?.text === ';';
}
