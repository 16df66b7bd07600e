// Turns `auto x = f(); CHECK(x);` into `auto x = CHECK(f());`.
import {
  declarationsIn,
  type Invocation,
  initializerOf,
  isSameType,
  type SyntaxNode,
  type TextEdit,
  typeOf,
  typeOfDeclaration,
} from '../../core/api.js';
import { wordsOf } from './arguments.js';
import type { EarlyExit } from './find.js';
import type { Tested } from './tested.js';

const HOLDS_PARAMETER = /^(?:const )?(?:auto\b|__auto_type\b|__typeof__\((\w+)\))[^=]*= ?\(? ?(\w+) ?\)? ?;$/;

export interface Fold {
  readonly parameter: string;
  /** The use as it would be once folded. */
  readonly invocation: Invocation;
  readonly edit: TextEdit;
}

export const FOLDED = 'a declaration is folded into the use that tests it, and so is no longer in scope at the exit';

/** For each use, its fold if it has one. */
export function foldsOf(macro: EarlyExit, tested: Tested, invocations: readonly Invocation[]): (Fold | undefined)[] {
  const parameter = tested.local ? sourceOf(macro, tested) : tested.name;
  return invocations.map((invocation) => (parameter ? foldAt(macro, invocation, parameter) : undefined));
}

/** The parameter in `auto held = (parameter);`, if nothing else evaluates it. */
function sourceOf({ body }: EarlyExit, { local }: Tested): string | undefined {
  const [, typed, name] = HOLDS_PARAMETER.exec(local?.declaration.text ?? '') ?? [];
  const occurrences = body.tokens.filter((token) => token.text === name && body.isParameter(token));
  return occurrences.length === (typed === name ? 2 : 1) ? name : undefined;
}

function foldAt({ definition, body }: EarlyExit, invocation: Invocation, parameter: string): Fold | undefined {
  const { use } = invocation;
  const { file } = use;
  const [name, ...more] = invocation.tokensOf(parameter);
  if (use.name !== definition.name || name?.kind !== 'word' || more.length > 0) return undefined;
  const others = definition.parameters?.filter((other) => other !== parameter) ?? [];
  const isNamedInside = body.tokens.some((token) => token.text === name.text && !body.isParameter(token));
  if (isNamedInside || others.some((other) => wordsOf(invocation, other).includes(name.text))) return undefined;

  const [node, ...rivals] = file.nodesAt(use).map((each) => each.closest('expression_statement')?.previousNamedSibling);
  if (!node || !/^\s*;/.test(file.text.slice(use.end))) return undefined;
  const value = rivals.every((rival) => rival?.start === node.start) ? initialValueOf(node, name.text) : undefined;
  // Anything but white space between the two is a comment or a directive.
  if (!value || !/^\s*;\s*$/.test(file.text.slice(value.end, use.start))) return undefined;
  const written = needsParentheses(value) ? `(${value.text})` : value.text;
  const text = file.text.slice(use.start, name.start) + written + file.text.slice(name.end, use.end);
  return {
    parameter,
    invocation: invocation.with(parameter, value.tokens),
    edit: { path: use.path, start: value.start, end: use.end, text },
  };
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
