// Tests on a definition's tokens, for triggers. They clear most macros before any is parsed or any use is looked for.
import { idOf, idsOf, type TokenList } from '../../preprocessor/tokens.js';
import type { MacroDefinition } from '../../project/macro-definition.js';
import { startsDeclaration } from '../position/excerpts.js';
import { macroAt } from './nesting.js';

const DECLARING = idsOf(
  'template typedef namespace using public private protected friend virtual operator extern inline case default static_assert _Static_assert class',
);
const OPENERS = idsOf('( [ {');
const CLOSERS = idsOf(') ] }');
const STATEMENT_WORDS = idsOf(
  'if for while do switch try return co_return goto throw delete break continue asm __asm __asm__',
);
const CONTINUATIONS = idsOf('else catch ;');
const TYPE_WORDS = idsOf('void bool char short int long float double signed unsigned const static struct union enum');
const DECLARATOR_STARTS = idsOf('* & && <');
const [SEMICOLON, IF, BRACE, CLOSE_BRACE, WHILE] = [';', 'if', '{', '}', 'while'].map(idOf);

/** Whether a body may be statements that a use cannot stand for: several, an open `if`, a block, or one with its `;`. */
export function mayBeMisshapen(definition: MacroDefinition): boolean {
  const { from, to } = definition.bodyRange;
  const list = definition.file.tokens.directiveTokens;
  const isStatement = STATEMENT_WORDS.has(list.id(from)) || list.id(from) === BRACE;
  let hasFlaw = list.id(from) === BRACE && mayBeBlock(list, from);
  let hasCode = hasFlaw;
  for (let index = from; index < to; index++) {
    const id = list.id(index);
    if (DECLARING.has(id) || CLOSERS.has(id) || (OPENERS.has(id) && list.partner(index) < 0)) return false;
    const previous = index === from ? SEMICOLON : list.id(index - 1);
    hasCode ||=
      STATEMENT_WORDS.has(id) ||
      ((previous === SEMICOLON || previous === CLOSE_BRACE) && mayStartCode(list, index, to));
    if (OPENERS.has(id)) index = list.partner(index);
    const endsLoop = list.id(index + 1) === WHILE && list.partner(index + 2) >= to - 2;
    const isFollowed = index + 1 < to && !CONTINUATIONS.has(list.id(index + 1)) && !endsLoop;
    hasFlaw ||=
      id === IF ||
      (id === SEMICOLON && (isFollowed || index + 1 === to)) ||
      (id === BRACE && isStatement && isFollowed);
  }
  return hasFlaw && hasCode && !isFirstUsedAsDeclaration(definition);
}

function mayBeBlock(list: TokenList, open: number): boolean {
  let hasComma = false;
  for (let index = open + 1; index < list.partner(open); index = Math.max(index, list.partner(index)) + 1) {
    if (list.id(index) === SEMICOLON) return true;
    hasComma ||= list.text(index) === ',';
  }
  return !hasComma;
}

function mayStartCode(list: TokenList, index: number, to: number): boolean {
  if (!list.isWord(index)) return list.id(index) !== SEMICOLON && list.text(index) !== '~';
  const declares = index + 1 < to && (list.isWord(index + 1) || DECLARATOR_STARTS.has(list.id(index + 1)));
  return !declares && !TYPE_WORDS.has(list.id(index));
}

/** A look at the first use in a few files spares following the thousands that a declaring macro may have. */
function isFirstUsedAsDeclaration(definition: MacroDefinition): boolean {
  const { name, file: home } = definition;
  const { project } = home;
  const others = project.pathsWith('mention', name).filter((path) => path !== home.path);
  return [home.path, ...others.slice(0, 3)].some((path) => {
    const file = project.file(path);
    const list = file.tokens.code;
    const index = list.indexesOf(name).find((at) => file !== home || list.start(at) > definition.start);
    const use = index === undefined ? undefined : macroAt({ file, list, index });
    return !!use?.definitions.includes(definition) && startsDeclaration(use);
  });
}
