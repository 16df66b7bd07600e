// The locals that a macro declares for the code after it, which a view shows as a call or as the head of a loop.
import { expand } from '../../preprocessor/expand.js';
import { idOf, type Token } from '../../preprocessor/tokens.js';
import type { MacroDefinition } from '../../project/macro-definition.js';
import type { Project } from '../../project/project.js';
import type { SourceFile } from '../../project/source-file.js';
import { visibleDefinitions } from '../../project/visibility.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { Snippet } from '../../syntax/snippet.js';
import { LIMITS } from '../limits.js';
import { type Declaration, declarationsIn } from './declarations.js';
import { fileOf } from './names.js';

interface ExpandedUse {
  readonly file: SourceFile;
  readonly end: number;
  readonly tokens: readonly Token[];
}

const PAREN = idOf('(');
const STARTS_NO_DECLARATION = /^(do|if|else|switch|while|for|return|goto|break|continue|throw|[({;])$/;

/** What the macros among a block's statements declare under a name before an offset. */
export function declaredByMacros(block: SyntaxNode, name: string, offset: number): Declaration[] {
  if (block.owner instanceof Snippet) return [];
  const { project } = fileOf(block);
  return (project.memo(usesByLikelyName, block).get(name) ?? [])
    .filter(({ end }) => end <= offset)
    .flatMap((use) => project.memo(declarationsOf, use))
    .filter((each) => each.name === name);
}

/** For a statement such as `FOR_EACH(item, list) body`: the body of its expansion, from which to look a name up. */
export function bodyOfMacroHead(statement: SyntaxNode, name: string): SyntaxNode | undefined {
  if (statement.owner instanceof Snippet) return undefined;
  const { project } = fileOf(statement);
  const use = project.memo(headOf, statement);
  return use?.tokens.some(({ text }) => text === name) ? project.memo(parseWithBody, use) : undefined;
}

function headOf(statement: SyntaxNode): ExpandedUse | undefined {
  const file = fileOf(statement);
  const index = file.tokens.code.indexAt(statement.start);
  return file.project.mayBeMacro(file.tokens.code.id(index)) ? expandedUseAt(file, index) : undefined;
}

function parseWithBody({ file, tokens }: ExpandedUse): SyntaxNode | undefined {
  const last = tokens.at(-1) as Token;
  const body = ['{', '}'].map((text): Token => ({ ...last, kind: 'punctuator', text }));
  return new Snippet(file, [...tokens, ...body], { expanded: true }).root
    .descendantsOfType('compound_statement')
    .at(-1);
}

/** Without its `;`, `Shape &shape = *given` would be read as an expression. */
function declarationsOf({ file, tokens }: ExpandedUse): Declaration[] {
  const end: Token = { ...(tokens.at(-1) as Token), kind: 'punctuator', text: ';' };
  return declarationsIn(new Snippet(file, [...tokens, end], { expanded: true }).root);
}

/** The uses that start a block's statements, by each name that they may declare. It spares parsing the others. */
function usesByLikelyName(block: SyntaxNode, project: Project): Map<string, ExpandedUse[]> {
  const table = new Map<string, ExpandedUse[]>();
  const file = fileOf(block);
  const { code } = file.tokens;
  for (const { start } of block.namedChildren) {
    const index = code.indexAt(start);
    const definition = project.mayBeMacro(code.id(index)) && visibleDefinitions(file, code.text(index), start)[0];
    const use = definition && project.memo(mayDeclare, definition) && expandedUseAt(file, index);
    for (const name of use ? new Set(likelyNamesIn(use.tokens)) : []) {
      table.set(name, [...(table.get(name) ?? []), use as ExpandedUse]);
    }
  }
  return table;
}

function expandedUseAt(file: SourceFile, index: number): ExpandedUse | undefined {
  const { code } = file.tokens;
  const macros = file.macrosAt(code.start(index));
  const macro = macros(code.text(index));
  const last = macro?.parameters && code.id(index + 1) === PAREN ? code.partner(index + 1) : index;
  const tokens = macro && expand(code.slice(index, last + 1), macros, { budget: LIMITS.tokens });
  return tokens?.length ? { file, end: code.end(last), tokens } : undefined;
}

function mayDeclare({ body, file, parameters = [], name }: MacroDefinition): boolean {
  const tokens = expand(body, file.macrosAt(), { budget: LIMITS.tokens, hidden: [name, ...parameters] }) ?? body;
  return mayBeDeclarations(tokens).length > 0;
}

function likelyNamesIn(tokens: readonly Token[]): string[] {
  return mayBeDeclarations(tokens).flatMap((statement) =>
    statement.flatMap(({ kind, text }, at) => {
      const isAfterType = /^[\w*&>,[]/.test(statement[at - 1]?.text ?? '');
      return kind === 'word' && isAfterType ? [text] : [];
    }),
  );
}

/** The outermost statements that do not plainly start as something else, each without what its parentheses hold. */
function mayBeDeclarations(tokens: readonly Token[]): Token[][] {
  const statements: Token[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    const { text } = token;
    if (text === ')' || text === '}') depth--;
    if (depth === 0) statements.at(-1)?.push(token);
    if (text === '(' || text === '{') depth++;
    const first = statements.at(-1)?.[0]?.text ?? '';
    if (depth === 0 && (text === ';' || (text === '}' && STARTS_NO_DECLARATION.test(first)))) statements.push([]);
  }
  return statements.filter(([first]) => first && !STARTS_NO_DECLARATION.test(first.text));
}
