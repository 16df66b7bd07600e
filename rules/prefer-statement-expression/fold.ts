// Turns `auto x = f(); CHECK(x);` into `auto x = CHECK(f());`.
import {
  declarationsIn,
  evaluationsOf,
  type Invocation,
  initializerOf,
  invocationsOf,
  isSameType,
  type MacroUse,
  type SyntaxNode,
  type TextEdit,
  typeOf,
  typeOfDeclaration,
} from '../../core/api.js';
import type { EarlyExit } from './find.js';
import { parameterBehind, type Tested } from './tested.js';

export interface Fold {
  readonly use: MacroUse;
  /** The initialiser, which becomes the argument. */
  readonly value: SyntaxNode;
  readonly edit: TextEdit;
}

export const FOLDED = 'a declaration is folded into the use that tests it, and so is no longer in scope at the exit';

export function foldsOf(macro: EarlyExit, tested: Tested): Fold[] {
  const { definition, body } = macro;
  const parameter = parameterBehind(macro, tested);
  if (!parameter) return [];
  // A local must take the argument's own type, and nothing else may evaluate the argument.
  const isDeduced = /^(auto|__auto_type|__typeof__)\b/.test(
    tested.local?.declaration.childForFieldName('type')?.text ?? '',
  );
  if (tested.local && !(isDeduced && evaluationsOf(body, parameter)?.all.length === 1)) return [];
  return invocationsOf(definition).invocations.flatMap((invocation) => foldAt(macro, invocation, parameter) ?? []);
}

function foldAt({ definition, body }: EarlyExit, invocation: Invocation, parameter: string): Fold | undefined {
  const { use } = invocation;
  const { file } = use;
  const [name, ...more] = invocation.tokensOf(parameter);
  if (use.name !== definition.name || name?.kind !== 'word' || more.length > 0) return undefined;
  const inside = [...body.tokens.filter((token) => !body.isParameter(token)), ...(use.arguments?.flat() ?? [])];
  if (inside.filter(({ text }) => text === name.text).length > 1 || file.text[use.end] !== ';') return undefined;

  const [node, ...rivals] = file.nodesAt(use).map((each) => each.closest('expression_statement')?.previousNamedSibling);
  const value =
    node && rivals.every((rival) => rival?.start === node.start) ? initialValueOf(node, name.text) : undefined;
  // Anything but white space between the two is a comment or a directive.
  if (!value || !/^\s*;\s*$/.test(file.text.slice(value.end, use.start))) return undefined;
  const written = needsParentheses(value) ? `(${value.text})` : value.text;
  const text = file.text.slice(use.start, name.start) + written + file.text.slice(name.end, use.end);
  return { use, value, edit: { path: use.path, start: value.start, end: use.end, text } };
}

/** The initialiser of a declaration of just that variable, if the variable has the initialiser's own type. */
function initialValueOf(statement: SyntaxNode, name: string): SyntaxNode | undefined {
  const isInBlock = statement.type === 'declaration' && statement.parent?.type === 'compound_statement';
  const [declaration, ...more] = isInBlock && !statement.hasError ? declarationsIn(statement) : [];
  const value = declaration?.name === name && more.length === 0 ? initializerOf(declaration) : undefined;
  if (!declaration || value?.previousSibling?.type !== '=' || value.type === 'initializer_list') return undefined;
  if (statement.children.some(({ text }) => /^(static|thread_local|constexpr)$/.test(text))) return undefined;
  const type = typeOfDeclaration(declaration);
  const isDeduced = /^(auto|__auto_type)$/.test(statement.childForFieldName('type')?.text ?? '');
  return !type.reference && (isDeduced || isSameType(type, typeOf(value).type) === 'yes') ? value : undefined;
}

/** Only parentheses keep a comma from ending a macro's argument. */
function needsParentheses(value: SyntaxNode): boolean {
  let depth = 0;
  return value.tokens.some(({ text }) => {
    depth += text === '(' ? 1 : text === ')' ? -1 : 0;
    return text === ',' && depth === 0;
  });
}
