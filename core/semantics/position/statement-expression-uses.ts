// For triggers: the uses of a macro that may put a statement expression where it goes wrong. What a macro does is read
// once from its trees, and only the tokens around each use are looked at.

import { idOf, idsOf, type TokenList } from '../../preprocessor/tokens.js';
import { BRACED_GROUP } from '../../project/facts.js';
import type { MacroDefinition } from '../../project/macro-definition.js';
import type { MacroUse } from '../../project/macro-use.js';
import type { Project } from '../../project/project.js';
import type { SourceFile } from '../../project/source-file.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { isKnownAs } from '../known-names.js';
import { LIMITS } from '../limits.js';
import { bodiesOf, definitionsAt, type Expansion } from '../macros/expansion.js';
import { mayExpandTo } from '../macros/leads-to.js';
import { bracketsAround, holderAt, parameterAt } from '../macros/nesting.js';
import { LOOP_JUMPS } from '../macros/traits.js';
import { isOnlyNamed } from '../macros/use-filters.js';
import { closingAngle } from '../types/angles.js';
import { classAt } from '../types/classes.js';
import type { Declaration } from '../types/declarations.js';
import { typeOfDeclaration } from '../types/declared-types.js';
import { declarationsAt, type Site, sitesOf } from '../types/sites.js';
import { isView } from '../types/traits.js';
import { holdsStatement, opensStatementExpression } from './statement-expression-triggers.js';
import { statementExpressionsIn } from './statement-expressions.js';

/**
 * Where a macro puts a piece of code. What is `enclosed` is an ordinary value in one of the macro's own blocks, and
 * what is `exposed` an ordinary value where the use stands. Only a parse can judge what is `irregular`.
 */
type Placing = 'enclosed' | 'exposed' | 'irregular';

const STATEMENT_ENDS = idsOf('; { }');
const CLASS_KEYS = idsOf('struct class union enum');
const LOOPS = idsOf('for while');
const TESTS = idsOf('for while if switch constexpr');
const [PAREN, CLOSE_PAREN, SQUARE, CLOSE_SQUARE, BRACE, CLOSE_BRACE] = [...'()[]{}'].map(idOf);
const [COMMA, COLON, EQUALS, LESS, SEMICOLON] = [...',:=<;'].map(idOf);
const SCOPE = idOf('::');
const [NEW, CASE, STATIC, AUTO, EXTENSION] = ['new', 'case', 'static', 'auto', '__extension__'].map(idOf);
/** The nodes under which a statement expression only computes a value. */
const PLAIN_PARENT =
  /^(snippet|condition_clause|argument_list|else_clause|(if|return|expression)_statement|(?!new|lambda)\w+_expression)$/;

export function mayUseStatementExpression(file: SourceFile): boolean {
  const names = file.project.memoSmall(macrosWithStatementExpressions, undefined);
  // Past a few names, opening the file is quicker than asking its facts for each.
  return names.size > LIMITS.macros || [...names].some((name) => file.mayMention(name));
}

/**
 * False when a use brings no statement expression, or only into an ordinary expression of a block. A constant, an
 * allocation, a later element of a braced list, a view's initialiser, and a loop's head that it may jump in are not ordinary.
 */
export function mayPlaceStatementExpression(use: MacroUse): boolean {
  const { file, list } = use;
  const { project } = file;
  if (use.enclosing || !project.memoSmall(macrosWithStatementExpressions, undefined).has(use.name)) return false;
  if (isOnlyNamed(use)) return false;
  if (use.directive) return true;
  const own = worstOf(use.definitions.map((definition) => project.memoSmall(placingOfBlocks, definition)));
  if (own !== 'exposed') return own === 'irregular';
  let at = use.index;
  for (const open of bracketsAround(use)) {
    const start = startOfStatement(list, at, open);
    if (start === undefined || mayInitializeView(file, start, at)) return true;
    if (list.id(open) === BRACE) {
      const region = file.regionAt(list.start(open));
      if ((region.open === open && region.kind !== 'function') || opensClass(list, open)) return true;
      if (holdsStatement(list, open + 1, list.partner(open))) return false;
      if (at > open + 1 && holdsOutermost(list, open + 1, at, COMMA)) return true;
    } else if (list.id(open) === SQUARE || list.id(open - 1) === CLOSE_SQUARE) return true;
    else if (LOOPS.has(list.id(open - 1)) && mayJumpInLoop(use)) return true;
    // An `=` in other parentheses may start a default argument.
    else if (!TESTS.has(list.id(open - 1)) && holdsOutermost(list, open + 1, at, EQUALS)) return true;
    const holder = holderAt(use, open);
    const given = holder?.use.definitions.map((each) => placingOfArgument(each, holder.position));
    if (given && worstOf(given) !== 'exposed') return worstOf(given) === 'irregular';
    at = holder ? open - 1 : open;
  }
  return true;
}

/** The first token of the statement that reaches `index` inside one bracket. Absent if a constant or an allocation may hold it. */
function startOfStatement(list: TokenList, index: number, open: number): number | undefined {
  let at = index - 1;
  for (let isLabelled = false; at > open; at--) {
    const id = list.id(at);
    // After a `}` the statement may go on, as in `T a{}, b = X();`.
    if (id === SEMICOLON || (id === CLOSE_BRACE && (list.isWord(at + 1) || list.id(at + 1) === PAREN))) break;
    isLabelled ||= id === COLON;
    if (id === NEW || id === STATIC || id === BRACE || (id === CASE && !isLabelled)) return undefined;
    if (id === LESS && closingAngle(list, at) > index) return undefined;
    if (id === CLOSE_PAREN || id === CLOSE_BRACE) at = Math.min(at, Math.max(list.partner(at), open + 1));
  }
  return at + 1;
}

/** Whether the tokens before a value may be `Type name =`, for a type that may be a view. */
function mayInitializeView(file: SourceFile, from: number, value: number): boolean {
  const { code } = file.tokens;
  const equals = value - (code.id(value - 1) === EXTENSION ? 2 : 1);
  if (code.id(equals) !== EQUALS || !code.isWord(equals - 1)) return false;
  if (!code.isWord(equals - 2) && !/^(>>?|,)$/.test(code.text(equals - 2))) return false;
  for (let at = from; at < equals - 1 && code.id(at) !== AUTO; at++) {
    if (code.id(at) === LESS) at = Math.max(at, closingAngle(code, at));
    else if (code.isWord(at) && code.id(at + 1) !== SCOPE) {
      const isMacro = definitionsAt({ file, offset: code.start(at) }, code.text(at)).length > 0;
      if (isMacro || file.project.memoSmall(mayNameView, code.text(at))) return true;
    }
  }
  return false;
}

function mayNameView(name: string, project: Project): boolean {
  if (isKnownAs(`std::${name}`, 'view')) return true;
  const files = [...new Set([...project.filesWith('class', name), ...project.filesWith('alias', name)])];
  const mayBeView = (declaration: Declaration) => {
    const isClass = declaration.kind === 'class' && declaration.node.childForFieldName('body');
    if (!isClass && declaration.kind !== 'alias') return false;
    const type = isClass ? classAt(declaration.node).type : typeOfDeclaration(declaration);
    return type.kind === 'dependent' || (type.kind === 'class' && isView(type) === 'yes');
  };
  // A type that is declared in a function has no site.
  const declaresView = (sites: readonly Site[]) => sites.length === 0 || sites.flatMap(declarationsAt).some(mayBeView);
  return files.length > LIMITS.choices || files.some((file) => declaresView(sitesOf(file, name)));
}

function opensClass(list: TokenList, open: number): boolean {
  for (let at = open - 1; at >= 0 && !STATEMENT_ENDS.has(list.id(at)); at--) {
    if (CLASS_KEYS.has(list.id(at))) return true;
    if (list.id(at) === CLOSE_PAREN) at = Math.min(at, list.partner(at));
  }
  return false;
}

/** Whether a token stands outside all brackets since the last `;` of a range. */
function holdsOutermost(list: TokenList, from: number, to: number, id: number | undefined): boolean {
  for (let at = to - 1; at >= from && list.id(at) !== SEMICOLON; at--) {
    if (list.id(at) === id) return true;
    if (list.partner(at) >= from) at = Math.min(at, list.partner(at));
  }
  return false;
}

function mayJumpInLoop({ file: { project }, list, index, lastIndex }: MacroUse): boolean {
  for (let at = index; at <= lastIndex; at++) {
    if (LOOP_JUMPS.has(list.id(at))) return true;
    const isMacro = list.isWord(at) && project.mayBeMacro(list.id(at));
    if (isMacro && ['break', 'continue'].some((jump) => mayExpandTo(project, list.text(at), jump))) return true;
  }
  return false;
}

function worstOf(placings: readonly Placing[]): Placing {
  return placings.includes('irregular') ? 'irregular' : placings.includes('exposed') ? 'exposed' : 'enclosed';
}

function placingOfBlocks(definition: MacroDefinition): Placing {
  return placingIn(definition, ({ syntax }) => statementExpressionsIn(syntax.root));
}

function placingOfArgument(definition: MacroDefinition, position: number): Placing {
  const parameter = parameterAt(definition, position);
  return parameter
    ? definition.file.project.memory.recall(definition, parameter, placingOfParameter, definition)
    : 'irregular';
}

function placingOfParameter(parameter: string, definition: MacroDefinition): Placing {
  return placingIn(definition, (body) =>
    body.syntax.root
      .descendantsOfType(['identifier', 'type_identifier'])
      .filter((node) => body.tokenOf(node)?.text === parameter && body.isParameter(body.tokenOf(node))),
  );
}

function placingIn(definition: MacroDefinition, pick: (body: Expansion) => SyntaxNode[]): Placing {
  const { variants, complete } = bodiesOf(definition);
  if (!complete || variants.some(({ syntax }) => syntax.kind === 'fragment')) return 'irregular';
  return worstOf(variants.flatMap(pick).map(placingOfNode));
}

function placingOfNode({ parent }: SyntaxNode): Placing {
  if (!parent || parent.type === 'compound_statement') return parent ? 'enclosed' : 'exposed';
  const declaration = parent.type === 'init_declarator' ? parent.parent : null;
  const isPlain = declaration
    ? /^(placeholder_type_specifier|primitive_type)$/.test(declaration.childForFieldName('type')?.type ?? '') &&
      !declaration.children.some(({ text }) => text === 'static')
    : PLAIN_PARENT.test(parent.type);
  return isPlain ? placingOfNode(declaration ?? parent) : 'irregular';
}

/** By names alone, which spares finding every use of these macros. */
function macrosWithStatementExpressions(_: undefined, project: Project): Set<string> {
  const holders = project.pathsWith('mention', BRACED_GROUP).flatMap((path) => project.file(path).definitions);
  return project.withMacrosLeadingTo(holders.filter(holdsOne).map(({ name }) => name));
}

function holdsOne({ file, bodyRange: { from, to } }: MacroDefinition): boolean {
  const list = file.tokens.directiveTokens;
  for (let index = from; index < to; index++) if (opensStatementExpression(list, index)) return true;
  return false;
}
