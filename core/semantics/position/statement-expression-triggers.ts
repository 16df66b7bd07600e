// Tests on tokens that spare the rules on statement expressions a parse. None of them decides a finding.
import { idOf, type TokenList } from '../../preprocessor/tokens.js';
import { BRACED_GROUP } from '../../project/facts.js';
import type { MacroDefinition } from '../../project/macro-definition.js';
import type { MacroUse } from '../../project/macro-use.js';
import type { Project } from '../../project/project.js';
import type { SourceFile } from '../../project/source-file.js';
import { LIMITS } from '../limits.js';
import { bodiesOf } from '../macros/expansion.js';
import { bracketsAround, macroAt } from '../macros/nesting.js';
import { reachOf } from '../macros/reach.js';
import { isOnlyNamed } from '../macros/use-filters.js';
import { statementExpressionsIn } from './statement-expressions.js';

const ids = (words: string) => new Set(words.split(' ').map(idOf));
const STATEMENT_SIGNS = ids('; if for while switch try');
const STATEMENT_ENDS = ids('; { }');
const CLASS_KEYS = ids('struct class union enum');
/** Words that, earlier in a statement, may make a place constant, a loop's head, an allocation or a class's body. */
const SPECIAL_WORDS = ids('for while do new case static struct class union enum <');
/** The nodes under which a statement expression only computes a value. */
const PLAIN_PARENT =
  /^(snippet|condition_clause|argument_list|else_clause|(if|return|expression)_statement|(?!new|lambda)\w+_expression)$/;

/** The triggers of a rule on statement expressions that are written out, in code or in a replacement list. */
export const WRITTEN_OUT = {
  file: (file: SourceFile) => file.mayHold('( {', 'macro body'),
  tokens: ['( {'],
  when: opensStatementExpression,
};

/** Tells `({ f(); })` from `g({ 1, 2 })`. */
function opensStatementExpression(list: TokenList, index: number): boolean {
  const close = list.text(index) === '(' && list.text(index + 1) === '{' ? list.partner(index + 1) : -1;
  return close >= 0 && list.text(close + 1) === ')' && holdsStatement(list, index + 2, close);
}

function holdsStatement(list: TokenList, from: number, to: number): boolean {
  for (let at = from; at < to; at = Math.max(at, list.partner(at)) + 1) {
    if (STATEMENT_SIGNS.has(list.id(at))) return true;
  }
  return false;
}

export function mayUseStatementExpression(file: SourceFile): boolean {
  const names = file.project.memo(macrosWithStatementExpressions, undefined);
  // Past a few names, opening the file is quicker than asking its facts for each.
  return names.size > LIMITS.macros || [...names].some((name) => file.mayMention(name));
}

/**
 * False when a use brings no statement expression, or only into an ordinary expression of a function's body: not a
 * constant, a loop's head, a braced list, or the initialiser of a variable whose type is named.
 */
export function mayPlaceStatementExpression(use: MacroUse): boolean {
  const { file, list, index } = use;
  const { project } = file;
  if (use.enclosing || !project.memo(macrosWithStatementExpressions, undefined).has(use.name)) return false;
  if (isOnlyNamed(use)) return false;
  if (use.directive || !use.definitions.every((definition) => project.memo(isPlain, definition))) return true;
  const { kind, open: body } = file.regionAt(use.start);
  if (kind !== 'function' || index < body) return true;
  let at = index;
  for (const open of bracketsAround(use)) {
    const start = startOfStatement(list, at, open);
    if (start === undefined) return true;
    if (list.text(open) === '{') return (open !== body && !isBlock(list, open)) || mayNameType(list, start, at);
    if (list.text(open) === '[' || macroAt({ file, list, index: open - 1 })) return true;
    at = open;
  }
  return true;
}

/** The first token of the statement that reaches `index` inside one bracket. Absent if a special word lies between. */
function startOfStatement(list: TokenList, index: number, open: number): number | undefined {
  let at = index - 1;
  for (; at > open && !STATEMENT_ENDS.has(list.id(at)); at--) {
    if (SPECIAL_WORDS.has(list.id(at))) return undefined;
    // The parameters of a lambda may have default arguments.
    if (list.text(at) === ']' && at === index - 1) return undefined;
    if (list.text(at) === ')') at = Math.min(at, Math.max(list.partner(at), open + 1));
  }
  // After a `}` the statement may go on, as in `T a{}, b = X();`.
  return list.text(at) === '}' && !list.isWord(at + 1) ? undefined : at + 1;
}

/** Whether the tokens before a value may be `Type name =`. */
function mayNameType(list: TokenList, from: number, to: number): boolean {
  const head = list.slice(from, to).map(({ text }) => text);
  return head.indexOf('=') > 1 && !head.slice(0, head.indexOf('=')).some((text) => /^(auto|\.|->)$/.test(text));
}

/** False for a class's body and a braced list. */
function isBlock(list: TokenList, open: number): boolean {
  for (let at = open - 1; at >= 0 && !STATEMENT_ENDS.has(list.id(at)); at--) {
    if (CLASS_KEYS.has(list.id(at))) return false;
  }
  return holdsStatement(list, open + 1, list.partner(open));
}

/** Whether a macro puts its statement expressions, in every choice of nested definitions, where its use stands. */
function isPlain(definition: MacroDefinition): boolean {
  const { variants, complete } = bodiesOf(definition);
  return (
    complete &&
    variants.every(({ syntax: { kind, root } }) => {
      if (kind === 'fragment') return false;
      return statementExpressionsIn(root).every((block) => {
        let node = block.parent;
        while (node && PLAIN_PARENT.test(node.type)) node = node.parent;
        return !node || node.type === 'compound_statement';
      });
    })
  );
}

function macrosWithStatementExpressions(_: undefined, project: Project): Set<string> {
  const holders = project
    .pathsWith('mention', BRACED_GROUP)
    .flatMap((path) => project.file(path).definitions.filter(holdsOne));
  return new Set(holders.flatMap((definition) => reachOf(definition).macros.map(({ name }) => name)));
}

function holdsOne({ file, bodyRange: { from, to } }: MacroDefinition): boolean {
  const list = file.tokens.directiveTokens;
  for (let index = from; index < to; index++) if (opensStatementExpression(list, index)) return true;
  return false;
}
