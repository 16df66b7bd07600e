import {
  bodiesOf,
  declaresForCaller,
  type Expansion,
  idOf,
  isEmptyStatement,
  isPrivateHelper,
  isRedefinedEverywhere,
  isTooLong,
  isUnbracedBody,
  isUnit,
  isWidelyUsed,
  looksLikeMacro,
  type MacroDefinition,
  macroAt,
  placementsOf,
  placementsOfUse,
  readOperators,
  type Shape,
  type SyntaxNode,
  shapeOf,
  type Token,
  type TokenList,
  TYPE_WORD,
  tailOf,
} from '../../core/api.js';

export type Flaw = 'several' | 'bareIf' | 'block' | 'semicolon';

export interface Misshapen {
  readonly flaw: Flaw;
  readonly body: Expansion;
  readonly shape: Shape;
}

const ids = (texts: string) => new Set(texts.split(' ').map(idOf));
const DECLARING = ids(
  'template typedef namespace using public private protected friend virtual operator extern inline case default static_assert _Static_assert class',
);
const OPENERS = ids('( [ {');
const CLOSERS = ids(') ] }');
const [SEMICOLON, IF, BRACE, ELSE, WHILE, CATCH] = [';', 'if', '{', 'else', 'while', 'catch'].map(idOf);
const [COMMA, PAREN] = [',', '('].map(idOf);
const LEADERS = ids('for while switch try do');
const STATEMENT_WORD = /^(if|for|while|do|switch|try|return|co_return|goto|throw|delete|break|continue|_*asm_*)$/;
const FIRST_FILES = 3;
const MANY_MACROS = 8;
export const DECLARATION = /declaration$|definition$|_specifier$/;

/** What is wrong with a body's shape through its own tokens, and not only through those of a nested macro. */
export function findFlaw(definition: MacroDefinition): Misshapen | undefined {
  if (isTooLong(definition)) return undefined;
  const own = ownFlaws(definition);
  const starts = own.size > 0 ? startsOfCode(definition) : undefined;
  if (!starts) return undefined;
  // The uses and the parse can each settle it, so the cheaper one goes first.
  const parsesFirst = isWidelyUsed(definition) && definition.innerUses.length < MANY_MACROS;
  if (!parsesFirst && !mayBeUsedAsStatement(definition, starts)) return undefined;
  for (const body of bodiesOf(definition).variants) {
    const shape = shapeOf(body.syntax);
    const flaw = body.syntax.kind === 'statements' ? flawsOf(body, shape).find((each) => own.has(each)) : undefined;
    if (!flaw || !isCode(body, shape)) continue;
    const isStatement = !declaresForCaller(definition, body) && mayBeUsedAsStatement(definition, starts);
    return isStatement ? { flaw, body, shape } : undefined;
  }
  return undefined;
}

/** The tokens that may start a statement. Absent for a list of declarations, as most bodies with a `;` are. */
function startsOfCode(definition: MacroDefinition): Token[] | undefined {
  const { body } = definition;
  const { depths } = readOperators(body);
  const outermost = body[0]?.text === '{' ? 1 : 0;
  const startsCode = ({ text, kind }: Token, index: number) => {
    if ((depths[index] ?? 0) > outermost || !/^([;{}]|)$/.test(body[index - 1]?.text ?? '')) return false;
    const next = body[index + 1]?.text ?? '';
    if (kind !== 'word') return text !== ';' && text !== '}' && text !== '~';
    return (
      STATEMENT_WORD.test(text) ||
      (!TYPE_WORD.test(text) && !/^([\w*&]+|<)$/.test(next)) ||
      (next !== '<' && /^[A-Z_\d]+$/.test(text) && STATEMENT_WORD.test(next))
    );
  };
  const starts = body.filter(startsCode);
  if (starts.length === 0) return body[0]?.text === '{' ? starts : undefined;
  const definesFunction = ({ text }: Token, index: number) =>
    text === '{' &&
    depths[index] === 0 &&
    index > 0 &&
    !body
      .slice(0, index)
      .some(
        (token, at) =>
          depths[at] === 0 && (STATEMENT_WORD.test(token.text) || token.text === '=' || token.text === ';'),
      );
  if (body.some(definesFunction) && !starts.includes(body[0] as Token)) return undefined;
  if (!isUnit(definition.path) && isRedefinedEverywhere(definition)) return undefined;
  return isSeenOutsideFunctions(definition) ? undefined : starts;
}

function mayBeUsedAsStatement(definition: MacroDefinition, starts: readonly Token[]): boolean {
  if (starts.length === 0) return true;
  const { body } = definition;
  const callsMacro = (token: Token) => looksLikeMacro(token.text) && body[body.indexOf(token) + 1]?.text === '(';
  const { placements } = placementsOf(definition);
  if (placements.some(isUnbracedBody)) return true;
  if (isPrivateHelper(definition)) return false;
  if (placements.some(({ scope }) => scope))
    return placements.every(({ scope, lead }) => scope !== 'declarations' || lead === 'operand');
  return starts.some((token) => !callsMacro(token));
}

/** Whether the first files to use it do so where a declaration starts, which spares following all the other uses. */
function isSeenOutsideFunctions(definition: MacroDefinition): boolean {
  const { name, file: home } = definition;
  const { project } = home;
  const others = project.pathsWith('mention', name).filter((path) => path !== home.path);
  return [home.path, ...others.slice(0, FIRST_FILES)].some((path) => {
    const file = project.file(path);
    const list = file.tokens.code;
    const index = list.indexesOf(name).find((at) => file !== home || list.start(at) > definition.start);
    const use = index === undefined ? undefined : macroAt({ file, list, index });
    if (!use?.definitions.includes(definition)) return false;
    const { placements } = placementsOfUse(use, definition);
    return placements.some(({ scope, lead }) => scope === 'declarations' && lead !== 'operand');
  });
}

/** The flaws that the tokens outside all brackets allow. */
function ownFlaws({ file, bodyRange: { from, to } }: MacroDefinition): Set<Flaw> {
  const list = file.tokens.directiveTokens;
  const flaws = new Set<Flaw>();
  const isStatement = list.id(from) === IF || list.id(from) === BRACE || LEADERS.has(list.id(from));
  for (let index = from; index < to; index++) {
    const id = list.id(index);
    if (DECLARING.has(id) || CLOSERS.has(id) || (OPENERS.has(id) && list.partner(index) < 0)) return new Set();
    if (id === IF) flaws.add('bareIf');
    if (id === BRACE && index === from && !isInitializer(list, index)) flaws.add('block');
    if (OPENERS.has(id)) index = list.partner(index);
    if (id !== SEMICOLON && !(id === BRACE && isStatement)) continue;
    const next = list.id(index + 1);
    if (index + 1 === to) flaws.add('semicolon');
    else if (
      next !== ELSE &&
      next !== CATCH &&
      next !== SEMICOLON &&
      !(next === WHILE && list.partner(index + 2) >= to - 2)
    )
      flaws.add('several');
  }
  if (list.id(to - 1) !== SEMICOLON) flaws.delete('semicolon');
  return flaws;
}

/** Braces around a list with commas, and no `;`. */
function isInitializer(list: TokenList, open: number): boolean {
  let hasComma = false;
  for (let index = open + 1, close = list.partner(open); index < close; index++) {
    const id = list.id(index);
    if (id === SEMICOLON) return false;
    hasComma ||= id === COMMA;
    if (id === PAREN) index = Math.max(index, list.partner(index));
  }
  return hasComma;
}

function flawsOf({ syntax }: Expansion, { kind, statements, ending }: Shape): Flaw[] {
  const [first] = syntax.root.namedChildren;
  const flaws: Flaw[] = [];
  if (kind === 'several' || (first && statements.length > 0 && isEmptyStatement(first))) flaws.push('several');
  if (kind === 'bare-if') flaws.push('bareIf');
  if (kind === 'block' && statements[0]?.namedChildren.length) flaws.push('block');
  if (ending === 'semicolon' && statements.length === 1 && !hasEmptyTail(statements[0])) flaws.push('semicolon');
  return flaws;
}

/** Not a list of declarations, a piece of a `switch`, or a head that the caller gives a body. */
function isCode({ syntax }: Expansion, { statements, ending }: Shape): boolean {
  if (statements.every(({ type }) => DECLARATION.test(type))) return false;
  // `if (c) {} else {...} struct Unused` is one statement, and a declaration that takes the caller's `;`.
  if (statements.length === 2 && statements[1]?.type === 'struct_specifier' && ending === 'open') return false;
  if (statements.some(({ type }) => /^(case|labeled|attributed)_statement$/.test(type))) return false;
  if (syntax.root.descendantsOfType('case_statement').some((node) => !node.closest('switch_statement'))) return false;
  return !(ending === 'open' && hasEmptyTail(statements.at(-1)));
}

function hasEmptyTail(statement: SyntaxNode | undefined): boolean {
  let node = statement;
  for (let tail = node && tailOf(node); tail; tail = tailOf(tail)) node = tail;
  return !!node && node !== statement && isEmptyStatement(node);
}
