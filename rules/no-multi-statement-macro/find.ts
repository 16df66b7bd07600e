import {
  bodiesOf,
  declaresForCaller,
  type Expansion,
  isEmptyStatement,
  isPrivateHelper,
  isRedefinedEverywhere,
  isTooLong,
  isUnit,
  type Landing,
  landingsOf,
  looksLikeMacro,
  type MacroDefinition,
  type Shape,
  type SyntaxNode,
  shapeOf,
  tailOf,
} from '../../core/api.js';

export type Flaw = 'several' | 'bareIf' | 'block' | 'semicolon';

export interface Misshapen {
  readonly flaw: Flaw;
  readonly body: Expansion;
  readonly shape: Shape;
}

export const DECLARATION = /declaration$|definition$|_specifier$/;
const ONLY_DECLARES =
  /^(using|alias|static_assert|template)_declaration$|^(type|namespace_alias)_definition$|^(case|labeled|attributed)_statement$/;

/** What is wrong with a body's shape through its own tokens, and not only through those of a nested macro. */
export function findFlaw(definition: MacroDefinition): Misshapen | undefined {
  if (isTooLong(definition) || (!isUnit(definition.path) && isRedefinedEverywhere(definition))) return undefined;
  for (const body of bodiesOf(definition).variants) {
    const shape = shapeOf(body.syntax);
    const flaw = body.syntax.kind === 'statements' ? flawOf(body, shape) : undefined;
    if (!flaw || !isCode(body, shape)) continue;
    const isStatement = mayBeUsedAsStatement(definition, flaw) && !declaresForCaller(definition, body);
    return isStatement ? { flaw, body, shape } : undefined;
  }
  return undefined;
}

function isUnbracedBody(landing: Landing): boolean {
  return /^(\)|else|do)$/.test(landing.before?.text ?? '') && /^(if|else|loop)$/.test(landing.lead ?? '');
}

function mayBeUsedAsStatement(definition: MacroDefinition, flaw: Flaw): boolean {
  if (flaw === 'block' && landingsOf(definition).some(({ followsOperator }) => followsOperator)) return false;
  const { landings } = landingsOf(definition);
  if (landings.some(isUnbracedBody)) return true;
  if (isPrivateHelper(definition)) return false;
  if (landings.some(({ scope }) => scope))
    return landings.every((landing) => landing.lead === 'operand' || landing.scope !== 'declarations');
  // With no use in sight, calls of other macros may be declarations.
  const { kind, root } = definition.syntax;
  const callsMacro = (node: SyntaxNode) =>
    node.firstChild?.type === 'call_expression' && looksLikeMacro(node.firstChild.firstChild?.text ?? '');
  return (
    kind === 'fragment' ||
    root.namedChildren.some((node) => !callsMacro(node) && !isEmptyStatement(node) && !DECLARATION.test(node.type))
  );
}

function flawOf(body: Expansion, { kind, statements, ending }: Shape): Flaw | undefined {
  const { syntax, tokens } = body;
  const all = syntax.root.namedChildren;
  const [first] = statements;
  const isPartedByOwn = (node: SyntaxNode) =>
    node !== all.at(-1) && node !== statements.at(-1) && !syntax.tokensOf(node).at(-1)?.origin;
  if (!first) return undefined;
  if ((kind === 'several' || all[0] !== first) && all.some(isPartedByOwn)) return 'several';
  for (let node: SyntaxNode | undefined = first; kind === 'bare-if' && node; node = tailOf(node)) {
    if (node.type === 'if_statement' && body.isOwn(node)) return 'bareIf';
  }
  if (kind === 'block' && body.isOwn(first) && first.namedChildCount > 0) return 'block';
  const endsInOwnSemicolon = ending === 'semicolon' && !tokens.at(-1)?.origin;
  return endsInOwnSemicolon && statements.length === 1 && !hasEmptyTail(first) ? 'semicolon' : undefined;
}

/** Not a list of declarations, a piece of a `switch`, or a head that the caller gives a body. */
function isCode(body: Expansion, { statements, ending }: Shape): boolean {
  const { syntax } = body;
  if (statements.every(({ type }) => DECLARATION.test(type))) return false;
  // `if (c) {} else {...} struct Unused` is one statement, and a declaration that takes the caller's `;`.
  if (statements.length === 2 && statements[1]?.type === 'struct_specifier' && ending === 'open') return false;
  if (
    statements.some((node) => ONLY_DECLARES.test(node.type) && (body.isOwn(node) || node.type.endsWith('_statement')))
  )
    return false;
  if (statements.some((node) => node.firstChild?.text === 'extern')) return false;
  if (syntax.root.descendantsOfType('case_statement').some((node) => !node.closest('switch_statement'))) return false;
  return !(ending === 'open' && hasEmptyTail(statements.at(-1)));
}

function hasEmptyTail(statement: SyntaxNode | undefined): boolean {
  let node = statement;
  for (let tail = node && tailOf(node); tail; tail = tailOf(tail)) node = tail;
  return !!node && node !== statement && isEmptyStatement(node);
}
