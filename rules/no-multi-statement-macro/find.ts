import { idOf, type Token, type TokenList } from '../../core/preprocessor/tokens.js';
import type { MacroDefinition } from '../../core/project/macro-definition.js';
import type { SyntaxNode } from '../../core/syntax/node.js';
import { bodiesOf, type Expansion, isTooLong, looksLikeMacro } from '../analysis/macros/expansion.js';
import { macroAt } from '../analysis/macros/nesting.js';
import { isPrivateHelper } from '../analysis/macros/obstacles.js';
import { isUnbracedBody, placementsOf, placementsOfUse } from '../analysis/macros/placement.js';
import { readOperators, TYPE_WORD } from '../analysis/macros/precedence.js';
import { isRedefinedEverywhere } from '../analysis/macros/reach.js';
import { isEmptyStatement, type Shape, shapeOf, tailOf } from '../analysis/macros/shape.js';
import { isUnit } from '../analysis/types/index.js';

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
const DECLARATION = /declaration$|definition$|_specifier$/;

/** What is wrong with a body's shape through its own tokens, and not only through those of a nested macro. */
export function findFlaw(definition: MacroDefinition): Misshapen | undefined {
  if (isTooLong(definition)) return undefined;
  const own = ownFlaws(definition);
  if (own.size === 0 || !isWorthParsing(definition)) return undefined;
  for (const body of bodiesOf(definition).variants) {
    const shape = shapeOf(body.syntax);
    const flaw = body.syntax.kind === 'statements' ? flawsOf(body, shape).find((each) => own.has(each)) : undefined;
    if (flaw && isCode(body, shape)) return { flaw, body, shape };
  }
  return undefined;
}

/** Most bodies with a `;` are lists of declarations, which their uses tell more cheaply than a parse. */
function isWorthParsing(definition: MacroDefinition): boolean {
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
  const callsMacro = (token: Token, index: number) => looksLikeMacro(token.text) && body[index + 1]?.text === '(';
  const starts = body.filter(startsCode);
  if (starts.length === 0) return body[0]?.text === '{';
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
  if (body.some(definesFunction) && !starts.includes(body[0] as Token)) return false;
  if ((!isUnit(definition.path) && isRedefinedEverywhere(definition)) || isSeenOutsideFunctions(definition))
    return false;
  const { placements } = placementsOf(definition);
  if (placements.some(isUnbracedBody)) return true;
  if (isPrivateHelper(definition)) return false;
  if (placements.some(({ scope }) => scope))
    return placements.every(({ scope, lead }) => scope !== 'declarations' || lead === 'operand');
  return starts.some((token) => !callsMacro(token, body.indexOf(token)));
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
  if (statements.some(({ type }) => /^(case|labeled|attributed)_statement$/.test(type))) return false;
  if (syntax.root.descendantsOfType('case_statement').some((node) => !node.closest('switch_statement'))) return false;
  return !(ending === 'open' && hasEmptyTail(statements.at(-1)));
}

function hasEmptyTail(statement: SyntaxNode | undefined): boolean {
  let node = statement;
  for (let tail = node && tailOf(node); tail; tail = tailOf(tail)) node = tail;
  return !!node && node !== statement && isEmptyStatement(node);
}

/** Whether the body could only stand in a function. A call of a parameter or an unseen macro may be a declaration. */
export function isEvidentlyCode({ flaw, body, shape }: Misshapen): boolean {
  const statements = flaw === 'block' ? (shape.block?.namedChildren ?? []) : shape.statements;
  // With no use in sight, a block that ends by returning may well be a function's body.
  if (flaw === 'block' && statements.at(-1)?.type === 'return_statement') return false;
  return statements.some((statement) => {
    if (statement.type !== 'expression_statement') return !DECLARATION.test(statement.type);
    const expression = statement.firstNamedChild;
    const first = expression && body.tokenOf(expression);
    if (!first || !expression) return false;
    // `Type(const Type &) = delete` reads as an assignment to a call.
    if (expression.type === 'assignment_expression') return expression.firstChild?.type !== 'call_expression';
    if (expression.type === 'binary_expression') return expression.child(1)?.type === '<<';
    if (expression.type !== 'call_expression')
      return /^(update|delete|cast|number|parenthesized|string)_/.test(expression.type);
    return (
      expression.firstChild?.type === 'field_expression' ||
      !(body.parametersIn(first).length > 0 || looksLikeMacro(first.text))
    );
  });
}
